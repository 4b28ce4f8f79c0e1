import { joined } from "../core/batch.ts";
import { bytesPer } from "../fits/encoding.ts";
import { decode } from "../fits/values.ts";
import { inOrder } from "../formats/fits-map/write.ts";
import type { Column } from "./column.ts";
import { Coverage, checkListed } from "./coverage.ts";
import { GatherPlan } from "./gather.ts";
import { partialColumn } from "./partial.ts";
import { pickedColumn } from "./reorder.ts";
import { SkyMap } from "./sky-map.ts";

/** The places among `count` at which any of `deciding` has a value, and every column's values there. */
export async function withoutBlanks(
  columns: readonly Column[],
  deciding: readonly Column[],
  count: number,
): Promise<[Column[], Float64Array]> {
  const found: Float64Array[] = [];
  let total = 0;
  await inOrder(deciding, count)((start, length, stored) => {
    const values = stored.map((bytes, i) =>
      decode(bytes, deciding[i].encoding, new Float64Array(bytes.length / bytesPer(deciding[i].encoding))),
    );
    const places = new Float64Array(length)
      .map((_, i) => start + i)
      .filter((_, i) => values.some((column) => !Number.isNaN(column[i])));
    total += places.length;
    checkListed(total);
    found.push(places);
  }, {});
  const places = joined(found);
  const plan = new GatherPlan(places);
  const kept: Column[] = [];
  for (const column of columns) kept.push(await pickedColumn(column, plan, places.length));
  return [kept, places];
}

/** The map with only the cells listed that have a value. */
export async function asPartial(map: SkyMap): Promise<SkyMap> {
  if (map.parts.coverage) return map;
  const [listed, cells] = await withoutBlanks(map.parts.columns, map.parts.columns, map.grid.size);
  const coverage = Coverage.ofCells(cells.length, (i) => cells[i]);
  const columns = await Promise.all(listed.map((column) => partialColumn(column, coverage)));
  return new SkyMap({ ...map.parts, columns, coverage, produce: undefined, multiOrder: undefined });
}
