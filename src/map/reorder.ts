import { bytesPer } from "../fits/encoding.ts";
import { newCells } from "../fits/moves.ts";
import { HealpixGrid } from "../grid/healpix.ts";
import type { Ordering } from "../grid/healpix-options.ts";
import type { Column } from "./column.ts";
import { pickedColumn, rowBytes } from "./column-values.ts";
import { Coverage, sortedOrder } from "./coverage.ts";
import { deferredMap } from "./deferred.ts";
import { GatherPlan } from "./gather.ts";
import { listedColumns, partialColumn } from "./partial.ts";
import { PatchMover, patchesOf, patchSide } from "./patch.ts";
import { SkyMap } from "./sky-map.ts";

async function reorderedPartial(map: SkyMap, listed: Coverage, grid: HealpixGrid): Promise<SkyMap> {
  const source = map.grid as HealpixGrid;
  const cells = listed.cells();
  source[grid.ordering === "ring" ? "toRingMany" : "toNestedMany"](cells, cells);
  const order = sortedOrder(cells);
  const coverage = Coverage.ofCells(cells.length, (i) => cells[order[i]]);
  const plan = new GatherPlan(new Float64Array(order));
  const columns: Column[] = [];
  for (const column of listedColumns(map.parts.columns))
    columns.push(await partialColumn(await pickedColumn(column, plan, order.length), coverage));
  return new SkyMap({ ...map.parts, grid, columns, coverage, produce: undefined });
}

/** A HEALPix map in another ordering, moved square by square. */
export async function reordered(map: SkyMap, ordering: Ordering): Promise<SkyMap> {
  const source = map.grid as HealpixGrid;
  if (source.ordering === ordering) return map;
  const grid = new HealpixGrid({ ...source.parameters, ordering });
  const { columns, coverage } = map.parts;
  if (coverage) return reorderedPartial(map, coverage, grid);
  return deferredMap({ ...map.parts, grid }, columns, async (write, { progress }) => {
    const side = patchSide(grid.nside, rowBytes(columns));
    const views = columns.map(({ encoding }) => ({
      cells: newCells(side * side, bytesPer(encoding)),
      origin: 0,
      stepX: 1,
      stepY: side,
    }));
    const [reader, writer] = [new PatchMover(source), new PatchMover(grid)];
    let done = 0;
    for (const patch of patchesOf(grid, side)) {
      done += patch.width * patch.height;
      for (const [i, { read }] of columns.entries()) await reader.read(read, patch, views[i]);
      await writer.write(write, patch, views);
      progress?.(done / grid.size);
    }
  });
}
