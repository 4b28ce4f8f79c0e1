import { checkMemory } from "../bytes/source.ts";
import type { AbortOptions } from "../core/abort.ts";
import { cellRange, commonLength } from "../core/batch.ts";
import { checkKeys, checkWhole } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import type { ProgressOptions } from "../core/progress.ts";
import { describeGrid, type Grid } from "../grid/grid.ts";
import { authalicMany } from "../sphere/ellipsoid.ts";
import { type Alm, checkAlms, checkLmax, MAX_LMAX } from "./alm.ts";
import { type Parallel, parallelsOf, parallelsThrough } from "./parallels.ts";
import { analysis, synthesis, USUAL_ITERATIONS } from "./series.ts";
import { runStages, type Stages, shareStages } from "./stages.ts";

const MAX_POINTS = 2 ** 22;

export interface AnalysisOptions extends ProgressOptions {
  /** Default: the most that the grid carries. */
  lmax?: number;
  /** How many times what is left over is analyzed again. Default 3. */
  iterations?: number;
  /** Default: `console.warn`. */
  onWarning?: (message: string) => void;
}

/** The highest l that a grid can tell apart: 3·nside − 1 for HEALPix, and rings − 1 for GLESP's full rings. */
export function carriedLmax(grid: Grid): number {
  return Math.min(Math.floor(Math.sqrt(0.75 * grid.size)), grid.ringCount || Infinity) - 1;
}

export function isList<T>(given: T | readonly T[]): given is readonly T[] {
  return Array.isArray(given) && typeof given[0] === "object";
}

/** A transform returns at once; but with a signal it takes turns with other work, may use threads, and gives a promise. */
export interface Abortable {
  signal: AbortSignal;
}

export function run<T>(stages: Stages<T>, { signal }: AbortOptions): T | Promise<T> {
  return signal ? shareStages(stages, signal) : runStages(stages);
}

/** The coefficients of a map; or T, E and B of [T, Q, U]. Blanks count as zeros, as a mask makes them. */
export function analyze(
  grid: Grid,
  values: ArrayLike<number>,
  options: AnalysisOptions & Abortable,
): Promise<Alm>;
export function analyze(
  grid: Grid,
  values: readonly ArrayLike<number>[],
  options: AnalysisOptions & Abortable,
): Promise<Alm[]>;
export function analyze(grid: Grid, values: ArrayLike<number>, options?: AnalysisOptions): Alm;
export function analyze(grid: Grid, values: readonly ArrayLike<number>[], options?: AnalysisOptions): Alm[];
export function analyze(
  grid: Grid,
  values: ArrayLike<number> | readonly ArrayLike<number>[],
  options: AnalysisOptions & AbortOptions = {},
): Alm | Alm[] | Promise<Alm | Alm[]> {
  checkKeys("analyze", options, ["lmax", "iterations", "onProgress", "onWarning", "signal"]);
  function* stages(): Stages<Alm | Alm[]> {
    const maps = isList(values) ? values : [values];
    const lmax = checkAnalysis(grid, options);
    if ((maps.length !== 1 && maps.length !== 3) || commonLength(maps) !== grid.size)
      throw new ParameterError(
        `expected one map, or T, Q and U, of ${grid.size} values; got ${maps.length} of ${maps[0].length}`,
      );
    const alms = yield* analysis(grid, maps, { ...options, lmax }, Boolean(options.signal));
    return isList(values) ? alms : alms[0];
  }
  return run(stages(), options);
}

/** Refuses what can be refused before any value is read, and gives lmax. */
export function checkAnalysis(
  grid: Grid,
  { lmax, iterations = USUAL_ITERATIONS, onWarning = console.warn }: AnalysisOptions,
): number {
  if (!(grid?.ringCount > 0))
    throw new ParameterError(
      `analysis needs a grid with rings, which ${grid?.name} lacks; regrid the map to healpix or glesp first`,
    );
  checkWhole("iterations", iterations, 0, 100);
  checkMemory(8 * grid.size, "lower the map's resolution first");
  const carried = carriedLmax(grid);
  if (lmax === undefined && carried > MAX_LMAX)
    onWarning(`lmax is held to its limit of ${MAX_LMAX}, though the grid carries ${carried}`);
  if (lmax !== undefined && checkLmax(lmax) > carried)
    onWarning(
      `lmax ${lmax} is past the ${carried} that ${describeGrid(grid)} carries, so the higher terms are aliases`,
    );
  return lmax ?? Math.min(carried, MAX_LMAX);
}

function* synthesizeOn(
  parallels: readonly Parallel[],
  given: Alm | readonly Alm[],
  size: number,
  options: ProgressOptions & AbortOptions,
): Stages<Float64Array | Float64Array[]> {
  checkKeys("synthesize", options, ["onProgress", "signal"]);
  const maps = yield* synthesis(
    parallels,
    size,
    checkAlms(given),
    options.onProgress,
    Boolean(options.signal),
  );
  return isList(given) ? maps : maps[0];
}

/** The sky at any points, in about lmax² steps for each latitude among them. NaN for a point not on the sphere. */
export function synthesizeAt(
  alm: Alm,
  lons: ArrayLike<number>,
  lats: ArrayLike<number>,
  options: ProgressOptions & Abortable,
): Promise<Float64Array>;
export function synthesizeAt(
  alm: readonly Alm[],
  lons: ArrayLike<number>,
  lats: ArrayLike<number>,
  options: ProgressOptions & Abortable,
): Promise<Float64Array[]>;
export function synthesizeAt(
  alm: Alm,
  lons: ArrayLike<number>,
  lats: ArrayLike<number>,
  options?: ProgressOptions,
): Float64Array;
export function synthesizeAt(
  alm: readonly Alm[],
  lons: ArrayLike<number>,
  lats: ArrayLike<number>,
  options?: ProgressOptions,
): Float64Array[];
export function synthesizeAt(
  alm: Alm | readonly Alm[],
  lons: ArrayLike<number>,
  lats: ArrayLike<number>,
  options: ProgressOptions & AbortOptions = {},
): Float64Array | Float64Array[] | Promise<Float64Array | Float64Array[]> {
  const count = commonLength([lons, lats]);
  if (count > MAX_POINTS)
    throw new ParameterError(`at most ${MAX_POINTS} points can be synthesized at once, got ${count}`);
  return run(synthesizeOn(parallelsThrough(lons, lats), alm, count, options), options);
}

/** The map of some coefficients on any grid; or T, Q and U of [T, E, B]. */
export function synthesize(grid: Grid, alm: Alm, options: ProgressOptions & Abortable): Promise<Float64Array>;
export function synthesize(
  grid: Grid,
  alm: readonly Alm[],
  options: ProgressOptions & Abortable,
): Promise<Float64Array[]>;
export function synthesize(grid: Grid, alm: Alm, options?: ProgressOptions): Float64Array;
export function synthesize(grid: Grid, alm: readonly Alm[], options?: ProgressOptions): Float64Array[];
export function synthesize(
  grid: Grid,
  alm: Alm | readonly Alm[],
  options: ProgressOptions & AbortOptions = {},
): Float64Array | Float64Array[] | Promise<Float64Array | Float64Array[]> {
  return run(synthesizeOn(parallelsToFill(grid), alm, grid.size, options), options);
}

/** Refuses a grid that is too large. `source` is the grid that the coefficients came from. */
export function parallelsToFill(grid: Grid, source: Grid = grid): Parallel[] {
  checkMemory(8 * grid.size, "choose a coarser grid");
  if (grid.ringCount > 0) return parallelsOf(grid, source);
  checkWhole("the size of a grid without rings", grid.size, 1, MAX_POINTS);
  const [lons, lats] = grid.centerMany(cellRange(0, grid.size));
  return parallelsThrough(lons, authalicMany(lats, source.ellipsoid));
}
