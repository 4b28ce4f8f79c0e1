// A MOC's cells on a standard HEALPix grid, and a grid's cells as a MOC's. Whole numbers decide both.
import { isPowerOfTwo } from "../../core/check.ts";
import type { Grid } from "../../grid/grid.ts";
import { HealpixGrid } from "../../grid/healpix.ts";
import { nsideToOrder } from "../../grid/orders.ts";
import { cellOfKey, eachCellOf, keysOfRuns, roundedKeys, runsOfKeys } from "../keys.ts";
import type { RegionMode, Selector } from "../region.ts";
import { RunList, type Runs } from "../runs.ts";
import { addRings } from "../select/blocks.ts";
import { bandOfRuns, nestedRuns } from "../select/ring-to-nested.ts";

/** Whether its cells are those of a MOC, in either ordering. */
export function hasOrder(grid: Grid): grid is HealpixGrid {
  return grid instanceof HealpixGrid && grid.H === 4 && grid.K === 3 && isPowerOfTwo(grid.nside);
}

/** Undefined for a grid whose cells are not a MOC's. */
export function runsOfMoc(keys: Runs, selector: Selector, mode: RegionMode): Runs | undefined {
  if (typeof selector.cells === "number") return roundedKeys(keys, selector.cells, mode);
  const grid = selector.cells;
  if (!hasOrder(grid)) return undefined;
  const order = nsideToOrder(grid.nside);
  const rounded = roundedKeys(keys, order, mode);
  if (grid.ordering === "nested") return runsOfKeys(rounded, order);
  const list = new RunList();
  const add = addRings(grid);
  eachCellOf(rounded, (start, own) => add(list, cellOfKey(start, order), 2 ** (order - own)));
  return list.finish();
}

/** For a grid that `hasOrder`. */
export function keysOnGrid(grid: HealpixGrid, runs: Runs): Runs {
  const isNested = grid.ordering === "nested" || runs.length === 0;
  return keysOfRuns(
    isNested ? runs : nestedRuns(grid, runs, bandOfRuns(grid, runs)),
    nsideToOrder(grid.nside),
  );
}
