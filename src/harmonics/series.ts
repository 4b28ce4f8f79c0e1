// Whole analyses and syntheses of maps that have been checked, as the passes that they take.
import { type Progress, stage } from "../core/progress.ts";
import type { Grid } from "../grid/grid.ts";
import { HealpixGrid } from "../grid/healpix.ts";
import { type Alm, createAlm, resizedAlm } from "./alm.ts";
import { maskedValue } from "./blanks.ts";
import { foldedAnalysis, foldsWorthUsing } from "./folded-analysis.ts";
import { couplesOf, type Parallel, parallelsOf } from "./parallels.ts";
import { analysisPass, passSeconds, synthesisPass, type Visit } from "./passes.ts";
import { type Stages, Workspace } from "./stages.ts";

export interface Analysis {
  readonly lmax: number;
  readonly iterations?: number;
  /** The highest l of the result, if less than lmax. The higher ones still take part in the iteration. */
  readonly wanted?: number;
  readonly onProgress?: Progress;
}

export const USUAL_ITERATIONS: number = 3;

/** Replaces the values of some cells with what the map has over them, times their areas. */
function weighRest(grid: Grid, map: ArrayLike<number>, cells: ArrayLike<number>, values: Float64Array): void {
  const commonArea = grid instanceof HealpixGrid ? grid.area(0) : 0;
  for (let k = 0; k < values.length; k++)
    values[k] = (maskedValue(map, cells[k]) - values[k]) * (commonArea || grid.area(cells[k]));
}

/** Room for each field's values on each parallel. */
function roomFor(
  parallels: readonly Parallel[],
  size: number,
  fields: number,
): Map<Parallel, Float64Array[]> {
  const wholes = Array.from({ length: fields }, () => new Float64Array(size));
  let end = 0;
  return new Map(
    parallels.map((parallel) => {
      end += parallel.count;
      return [parallel, wholes.map((whole) => whole.subarray(end - parallel.count, end))];
    }),
  );
}

export function* analysis(
  grid: Grid,
  maps: readonly ArrayLike<number>[],
  { lmax, iterations = USUAL_ITERATIONS, wanted = lmax, onProgress }: Analysis,
  mayShare: boolean,
): Stages<Alm[]> {
  const parallels = parallelsOf(grid);
  const couples = couplesOf(parallels);
  const passes = 2 * iterations + 1;
  const step = (k: number): Progress | undefined => stage(onProgress, k / passes, (k + 1) / passes);
  const space = new Workspace(mayShare ? passes * passSeconds(couples, lmax, maps.length) : 0);
  const readMap: Visit = (parallel, field, values) =>
    weighRest(grid, maps[field], parallel.pixels(), values.fill(0));
  const folds = iterations > 0 ? foldsWorthUsing(grid, couples, lmax) : undefined;
  if (folds) {
    const settings = { lmax, iterations, wanted, fields: maps.length, progress: onProgress };
    return yield* foldedAnalysis(space, couples, folds, readMap, settings);
  }

  let alms = maps.map(() => createAlm(iterations > 0 ? lmax : wanted));
  yield* analysisPass(space, couples, alms, readMap, step(0));
  if (iterations === 0) return alms;

  const rests = roomFor(parallels, grid.size, maps.length);
  const restOn = (parallel: Parallel, field: number): Float64Array =>
    (rests.get(parallel) as Float64Array[])[field];
  const keepRest: Visit = (parallel, field, values) => {
    weighRest(grid, maps[field], parallel.pixels(), values);
    restOn(parallel, field).set(values);
  };
  const readRest: Visit = (parallel, field, values) => values.set(restOn(parallel, field));
  for (let round = 1; round <= iterations; round++) {
    yield* synthesisPass(space, couples, alms, keepRest, step(2 * round - 1));
    if (round === iterations && wanted < lmax) alms = alms.map((alm) => resizedAlm(alm, wanted));
    yield* analysisPass(space, couples, alms, readRest, step(2 * round));
  }
  return alms;
}

/** For each field, `size` values: NaN at a place that is on no parallel. */
export function* synthesis(
  parallels: readonly Parallel[],
  size: number,
  alms: readonly Alm[],
  onProgress: Progress | undefined,
  mayShare: boolean,
): Stages<Float64Array[]> {
  const maps = alms.map(() => new Float64Array(size));
  if (parallels.reduce((sum, { count }) => sum + count, 0) < size) for (const map of maps) map.fill(NaN);
  const couples = couplesOf(parallels);
  const write: Visit = (parallel, field, values) => {
    const [map, cells] = [maps[field], parallel.pixels()];
    for (let k = 0; k < values.length; k++) map[cells[k]] = values[k];
  };
  const space = new Workspace(mayShare ? passSeconds(couples, alms[0].lmax, alms.length) : 0);
  yield* synthesisPass(space, couples, alms, write, onProgress);
  return maps;
}
