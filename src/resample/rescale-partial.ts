// A partial map to a whole multiple or fraction of its nside, by its list of cells.

import { bytesPer } from "../fits/encoding.ts";
import { newCells } from "../fits/moves.ts";
import type { HealpixGrid } from "../grid/healpix.ts";
import type { Column } from "../map/column.ts";
import { bytesReader } from "../map/column-values.ts";
import { Coverage, checkListed, sortedOrder } from "../map/coverage.ts";
import { GatherPlan } from "../map/gather.ts";
import { cellsOfSize, type Pieces, wholeCells } from "../map/merge/merger.ts";
import { encodeNumbers, type Numbers } from "../map/merge/numbers.ts";
import { decodeFor, Merge, type MergePlan } from "../map/merge/plan.ts";
import { factorForParts } from "../map/merge/rules.ts";
import { listedColumns, partialColumn } from "../map/partial.ts";
import type { MapParts } from "../map/parts.ts";
import { SkyMap } from "../map/sky-map.ts";
import { dividedLayout, scaledCells } from "./divide.ts";

/** Each new cell takes the listed cell at its `parents` entry. */
async function dividedColumns(
  columns: readonly Column[],
  plan: MergePlan,
  parents: Float64Array,
  parts: number,
): Promise<Column[]> {
  const gather = new GatherPlan(parents);
  const divided: Column[] = [];
  for (const [place, column] of columns.entries()) {
    const layout = dividedLayout(column, plan, place);
    const factor = factorForParts(plan.rules[place], parts);
    let cells = newCells(parents.length, bytesPer(column.encoding));
    await gather.gather(column.read, cells);
    if (factor !== 1) cells = scaledCells(cells, parents.length, column.encoding, layout.encoding, factor);
    divided.push({ ...layout, read: bytesReader(cells.bytes, cells.size) });
  }
  return divided;
}

/** `pieces` takes the listed cells to `size` new ones, each of which holds `parts` old cells. */
async function mergedColumns(
  columns: readonly Column[],
  plan: MergePlan,
  pieces: Pieces,
  size: number,
  parts: number,
): Promise<Column[]> {
  const merged: Column[] = [];
  for (const group of plan.groups) {
    const merge = new Merge(plan, [group], size);
    const inputs: Numbers[] = [];
    for (const place of merge.inputs) {
      const { read, encoding } = columns[place];
      const bytes = new Uint8Array(pieces.count * bytesPer(encoding));
      await read(0, bytes);
      inputs[place] = decodeFor(plan.rules[place], bytes, encoding, new Float64Array(pieces.count));
    }
    merge.add(pieces, inputs);
    merge.finish(cellsOfSize(parts)).forEach((numbers, place) => {
      const layout = plan.layouts[place];
      merged[place] = {
        ...layout,
        read: bytesReader(encodeNumbers(numbers, layout.encoding), bytesPer(layout.encoding)),
      };
    });
  }
  return merged;
}

export async function rescaledPartial(
  parts: MapParts,
  listed: Coverage,
  grid: HealpixGrid,
  plan: MergePlan,
): Promise<SkyMap> {
  const source = parts.grid as HealpixGrid;
  const spread = Math.max(1, grid.nside / source.nside);
  const shrink = Math.max(1, source.nside / grid.nside);
  checkListed(listed.count * spread ** 2);
  const given = listed.cells();
  const cells = new Float64Array(given.length * spread ** 2).map((_, i) => {
    const cell = source.cellOf(given[Math.floor(i / spread ** 2)]);
    cell.x = Math.floor(cell.x / shrink) * spread + (i % spread);
    cell.y = Math.floor(cell.y / shrink) * spread + (Math.floor(i / spread) % spread);
    return grid.indexOf(cell);
  });
  const order = sortedOrder(cells);
  const coverage = Coverage.ofCells(cells.length, (i) => cells[order[i]]);
  const old = listedColumns(parts.columns);
  let columns: Column[];
  if (spread > 1) {
    const parents = new Float64Array(order).map((i) => Math.floor(i / spread ** 2));
    columns = await dividedColumns(old, plan, parents, spread ** 2);
  } else {
    const to = new Uint32Array(order.length);
    for (let i = 1; i < order.length; i++)
      to[i] = to[i - 1] + Number(cells[order[i]] !== cells[order[i - 1]]);
    columns = await mergedColumns(
      old,
      plan,
      { ...wholeCells(to), from: order, areWhole: false },
      coverage.count,
      shrink ** 2,
    );
  }
  const partial = await Promise.all(columns.map((column) => partialColumn(column, coverage)));
  return new SkyMap({ ...parts, grid, columns: partial, coverage, produce: undefined });
}
