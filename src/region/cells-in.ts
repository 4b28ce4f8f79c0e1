import { checkChoice, checkKeys } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import { shown } from "../core/text.ts";
import type { Grid } from "../grid/grid.ts";
import { HealpixGrid, healpix } from "../grid/healpix.ts";
import { checkOrder } from "../grid/orders.ts";
import { type Ellipsoid, type EllipsoidLike, toEllipsoid } from "../sphere/ellipsoid.ts";
import type { Frame, FrameName } from "../sphere/frame.ts";
import { numbersAtOrder } from "./keys.ts";
import { checkRegion, REGION_MODES, type Region, type RegionMode, type Selector } from "./region.ts";
import { cellsOf, checkCellCount, countOf, MAX_CELLS, type Runs } from "./runs.ts";
import { selectOnGrid } from "./select/any-grid.ts";
import { selectAtOrder, selectOnHealpix } from "./select/healpix.ts";

export interface CellsInOptions {
  /** Default "center". */
  mode?: RegionMode;
  /** The grid's frame. A region that states another is turned into it. */
  frame?: Frame | FrameName;
}

export interface BodyOptions {
  /** What the cells are on. Default "sphere". */
  ellipsoid?: EllipsoidLike;
}

function gridSelector(grid: Grid): Selector {
  const select: Selector["select"] = (outline, mode) =>
    grid instanceof HealpixGrid ? selectOnHealpix(grid, outline, mode) : selectOnGrid(grid, outline, mode);
  return { cells: grid, ellipsoid: grid.ellipsoid, select };
}

function runsOn(selector: Selector, region: Region, options: CellsInOptions): Runs {
  checkKeys("a search for cells", options, ["mode", "frame"]);
  checkRegion(region);
  const mode = checkChoice("mode", options.mode ?? "center", REGION_MODES);
  return (options.frame === undefined ? region : region.inFrame(options.frame)).runsOn(selector, mode);
}

/** The cells of `cellsIn` as start, end, start, end…, where an end is the first cell past its range. */
export function rangesIn(grid: Grid, region: Region, options: CellsInOptions = {}): Float64Array {
  if (typeof grid?.size !== "number")
    throw new ParameterError(
      `expected a grid with numbers for cells, got ${shown(grid)}; rangesAtOrder goes to order 29`,
    );
  return runsOn(gridSelector(grid), region, options);
}

/** Runs of keys. */
export function keysAtOrder(
  order: number,
  region: Region,
  options: CellsInOptions,
  ellipsoid?: Ellipsoid,
): Runs {
  checkOrder(order);
  const select: Selector["select"] = (outline, mode) => selectAtOrder(order, outline, mode, ellipsoid);
  return runsOn({ cells: order, ellipsoid, select }, region, options);
}

/** As `rangesIn`, for the NESTED HEALPix of nside 2^order, up to order 29. */
export function rangesAtOrder(
  order: number,
  region: Region,
  options: CellsInOptions & BodyOptions = {},
): BigInt64Array {
  checkKeys("a search for cells", options, ["mode", "frame", "ellipsoid"]);
  const { ellipsoid, ...others } = options;
  return numbersAtOrder(keysAtOrder(order, region, others, toEllipsoid(ellipsoid)), order);
}

/** Finer than this, a look at coarse cells costs little beside the search itself. */
const FINE_SIZE = 64 * MAX_CELLS;

/** The numbers of a grid's cells in a region, rising. */
export function cellsIn(grid: Grid, region: Region, options: CellsInOptions = {}): Float64Array {
  if (grid?.size > FINE_SIZE) {
    const coarse = healpix({ nside: 256 });
    const share = countOf(rangesIn(coarse, region, { mode: "inside" })) / coarse.size;
    checkCellCount(Math.floor(share * Number(grid.size)));
  }
  return cellsOf(rangesIn(grid, region, options));
}
