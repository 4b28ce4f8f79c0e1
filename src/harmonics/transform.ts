import { checkMemory } from "../bytes/source.ts";
import { type AbortOptions, runPausing, runSteps, type Steps } from "../core/abort.ts";
import { commonLength } from "../core/batch.ts";
import { checkKeys, checkWhole } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import { type Progress, type ProgressOptions, stage } from "../core/progress.ts";
import { describeGrid, type Grid } from "../grid/grid.ts";
import { type Alm, checkAlms, checkLmax, createAlm, MAX_LMAX } from "./alm.ts";
import { copyMasked } from "./blanks.ts";
import { CHUNK } from "./legendre.ts";
import { type Couple, couplesOf, type Line, type Parallel, parallelsOf, RingTransform } from "./parallels.ts";
import { fromPhases, toPhases } from "./phases.ts";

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

/** Works through the latitudes in chunks, so that only a chunk's Fourier terms are held. */
function* eachChunk(
  couples: readonly Couple[],
  alms: readonly Alm[],
  progress: Progress | undefined,
  work: (
    latitudes: number[],
    phases: Float64Array[],
    eachLine: (visit: (lines: Line[], field: number) => void) => Steps,
  ) => Steps,
): Steps {
  const pitch = 2 * (alms[0].lmax + 1);
  const phases = alms.map(() => new Float64Array(2 * Math.min(CHUNK, couples.length) * pitch));
  for (let start = 0; start < couples.length; start += CHUNK) {
    const chunk = couples.slice(start, start + CHUNK);
    for (const terms of phases) terms.fill(0);
    yield* work(
      chunk.map(([{ latitude }]) => latitude),
      phases,
      function* (visit) {
        for (const [i, couple] of chunk.entries()) {
          for (const [field, terms] of phases.entries()) {
            const at = (side: number): number => (side * chunk.length + i) * pitch;
            visit(
              couple.map(
                (parallel, side): Line => [parallel as Parallel, terms.subarray(at(side), at(side) + pitch)],
              ),
              field,
            );
          }
          yield;
        }
      },
    );
    progress?.((start + chunk.length) / couples.length);
  }
}

function addSynthesis(
  couples: readonly Couple[],
  alms: readonly Alm[],
  maps: readonly Float64Array[],
  sign: number,
  progress?: Progress,
): Steps {
  const rings = new RingTransform(alms[0].lmax);
  return eachChunk(couples, alms, progress, function* (latitudes, phases, eachLine) {
    yield* toPhases(alms, latitudes, phases);
    yield* eachLine((lines, field) => rings.synthesize(lines, maps[field], sign));
  });
}

function addAnalysis(
  grid: Grid,
  couples: readonly Couple[],
  alms: readonly Alm[],
  maps: readonly ArrayLike<number>[],
  progress?: Progress,
): Steps {
  const rings = new RingTransform(alms[0].lmax);
  return eachChunk(couples, alms, progress, function* (latitudes, phases, eachLine) {
    yield* eachLine((lines, field) => rings.analyze(lines, maps[field], grid));
    yield* fromPhases(alms, latitudes, phases);
  });
}

function isList<T>(given: T | readonly T[]): given is readonly T[] {
  return Array.isArray(given) && typeof given[0] === "object";
}

/** A transform returns at once; but with a signal it takes turns with other work, and so gives a promise. */
export interface Abortable {
  signal: AbortSignal;
}

function run<T>(steps: Steps<T>, { signal }: AbortOptions): T | Promise<T> {
  return signal ? runPausing(steps, signal) : runSteps(steps);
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
  function* steps(): Steps<Alm | Alm[]> {
    return isList(values)
      ? yield* analysis(grid, values, options)
      : (yield* analysis(grid, [values], options))[0];
  }
  return run(steps(), options);
}

export function* analysis(
  grid: Grid,
  maps: readonly ArrayLike<number>[],
  options: AnalysisOptions,
): Steps<Alm[]> {
  const lmax = checkAnalysis(grid, options);
  if ((maps.length !== 1 && maps.length !== 3) || commonLength(maps) !== grid.size)
    throw new ParameterError(
      `expected one map, or T, Q and U, of ${grid.size} values; got ${maps.length} of ${maps[0].length}`,
    );
  const iterations = options.iterations ?? 3;
  const [couples, alms] = [couplesOf(parallelsOf(grid)), maps.map(() => createAlm(lmax))];
  const step = (k: number): Progress | undefined =>
    stage(options.onProgress, k / (2 * iterations + 1), (k + 1) / (2 * iterations + 1));
  yield* addAnalysis(grid, couples, alms, maps, step(0));
  const rests = iterations > 0 ? maps.map(() => new Float64Array(grid.size)) : [];
  for (let round = 1; round <= iterations; round++) {
    for (const [i, map] of maps.entries()) copyMasked(map, rests[i]);
    yield* addSynthesis(couples, alms, rests, -1, step(2 * round - 1));
    yield* addAnalysis(grid, couples, alms, rests, step(2 * round));
  }
  return alms;
}

/** Refuses what can be refused before any value is read, and gives lmax. */
export function checkAnalysis(
  grid: Grid,
  { lmax, iterations = 3, onWarning = console.warn }: AnalysisOptions,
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
  blank: Float64Array,
  options: ProgressOptions,
): Steps<Float64Array | Float64Array[]> {
  checkKeys("synthesize", options, ["onProgress", "signal"]);
  const alms = checkAlms(given);
  const maps = alms.map((_, i) => (i > 0 ? blank.slice() : blank));
  yield* addSynthesis(couplesOf(parallels), alms, maps, 1, options.onProgress);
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
  const blank = new Float64Array(commonLength([lons, lats]));
  if (blank.length > MAX_POINTS)
    throw new ParameterError(`at most ${MAX_POINTS} points can be synthesized at once, got ${blank.length}`);
  const rows = new Map<number, number[]>();
  for (let i = 0; i < blank.length; i++) {
    if (!(Math.abs(lats[i]) <= 90 && Number.isFinite(lons[i]))) blank[i] = NaN;
    else if (!rows.get(lats[i])?.push(i)) rows.set(lats[i], [i]);
  }
  const parallels = Array.from(
    rows,
    ([latitude, places]): Parallel => ({
      latitude,
      count: places.length,
      firstLongitude: 0,
      pixels: () => places,
      longitude: (k) => lons[places[k]],
    }),
  );
  return run(synthesizeOn(parallels, alm, blank, options), options);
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
  checkMemory(8 * grid.size, "choose a coarser grid");
  if (grid.ringCount > 0)
    return run(synthesizeOn(parallelsOf(grid), alm, new Float64Array(grid.size), options), options);
  checkWhole("the size of a grid without rings", grid.size, 1, MAX_POINTS);
  return synthesizeAt(
    alm as Alm,
    ...grid.centerMany(new Float64Array(grid.size).map((_, cell) => cell)),
    options,
  );
}
