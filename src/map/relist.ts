import { joined } from "../core/batch.ts";
import { DataError } from "../core/errors.ts";
import { bytesPer } from "../fits/encoding.ts";
import { decode } from "../fits/values.ts";
import type { Grid } from "../grid/grid.ts";
import type { Column } from "./column.ts";
import { inOrder, pickedColumn } from "./column-values.ts";
import { Coverage, checkListed, sortedOrder } from "./coverage.ts";
import { GatherPlan } from "./gather.ts";
import { partialColumn } from "./partial.ts";
import type { MapBody } from "./parts.ts";
import { SkyMap } from "./sky-map.ts";

const NO_BLANKS = "every cell is listed, since none is blank: 0 is a value";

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
  const notes = cells.length < map.grid.size ? map.notes : [...map.notes, NO_BLANKS];
  return new SkyMap({ ...map.parts, columns, coverage, notes, produce: undefined, multiOrder: undefined });
}

/** What cells in any order cover, unless that is all; and the way to sort their rows, unless they are sorted. */
export function sortedListing(
  grid: Grid,
  cells: Float64Array,
  indexName: string,
): { coverage?: Coverage; plan?: GatherPlan } {
  const stray = cells.findIndex((cell) => !(cell >= 0 && cell < grid.size && Number.isInteger(cell)));
  if (stray >= 0)
    throw new DataError(
      `${indexName} is ${cells[stray]} in row ${stray + 1}, but the cells are 0 to ${grid.size - 1}`,
    );
  const order = sortedOrder(cells);
  const twice = order.findIndex((row, i) => i > 0 && cells[row] === cells[order[i - 1]]);
  if (twice >= 0)
    throw new DataError(
      `${indexName} has the duplicate index ${cells[order[twice]]}, in rows ${order[twice - 1] + 1} and ${order[twice] + 1}`,
    );
  const coverage =
    cells.length < grid.size ? Coverage.ofCells(cells.length, (i) => cells[order[i]]) : undefined;
  const plan = order.some((row, i) => row !== i) ? new GatherPlan(new Float64Array(order)) : undefined;
  return { coverage, plan };
}

/** A partial map from cells in any order, and columns with a value for each. */
export async function listedBody(
  grid: Grid,
  cells: Float64Array,
  given: readonly Column[],
  indexName: string,
): Promise<MapBody> {
  const { coverage, plan } = sortedListing(grid, cells, indexName);
  const columns: Column[] = [];
  for (const column of given) {
    const sorted = plan ? await pickedColumn(column, plan, cells.length) : column;
    columns.push(coverage ? await partialColumn(sorted, coverage) : sorted);
  }
  return { grid, columns, coverage };
}
