// One synthesis or analysis, as stages. It works through the latitudes in chunks, so that only a chunk's Fourier terms
// are held. Only the caller's thread sees the maps and the coefficients: a part is given a copy of its share.
import { type Progress, stage } from "../core/progress.ts";
import type { Alm } from "./alm.ts";
import { CHUNK, ordersAt } from "./legendre.ts";
import { type Couple, latitudesOf, type Parallel } from "./parallels.ts";
import { BAND, type Chunk, tableLength } from "./phase-table.ts";
import { BAND_TASK, type BandPart, bandRange } from "./phases.ts";
import { RING_TASK, type RingPart } from "./rings.ts";
import type { Errand, Stage, Stages, Workspace } from "./stages.ts";

/** Fills, or takes, one field's values on a parallel. */
export type Visit = (parallel: Parallel, field: number, values: Float64Array) => void;

/** About how many values and terms the rings of one part have. */
const RING_PART = 2 ** 16;
/** The rings' share of the time, as progress counts it. */
const RINGS_SHARE = 0.15;

/** About how long one thread takes over a pass. */
export function passSeconds(couples: readonly Couple[], lmax: number, fields: number): number {
  const ringWork = couples.reduce((sum, couple) => sum + workOf(couple, lmax), 0);
  return 1.5e-10 * couples.length * lmax ** 2 * (fields > 1 ? 5 : 1) + 1e-8 * ringWork * fields;
}

function workOf(couple: Couple, lmax: number): number {
  return couple.reduce(
    (sum, { count, longitudes }) => sum + lmax + count * (longitudes ? 1 + lmax / 4 : 1),
    0,
  );
}

export function addTo(sums: Float64Array, start: number, values: Float64Array): void {
  for (let k = 0; k < values.length; k++) sums[start + k] += values[k];
}

/** Number by number, since a user's coefficients may be in any kind of list. */
function copyFrom(whole: ArrayLike<number>, start: number, values: Float64Array): void {
  for (let k = 0; k < values.length; k++) values[k] = whole[start + k];
}

/** Between a chunk's tables and the coefficients. An analysis adds to them. */
export function bandStage(
  space: Workspace,
  setup: Chunk,
  alms: readonly Alm[],
  progress: Progress | undefined,
): Stage {
  const { lmax, latitudes, isAnalysis } = setup;
  const orders = ordersAt(lmax, latitudes[latitudes.length - 1]);
  const [, total] = bandRange(lmax, BAND * Math.floor((orders - 1) / BAND));
  const wholes = alms.flatMap(({ real, imaginary }) => [real, imaginary]);
  function* errands(): Generator<Errand<BandPart>> {
    for (let m = 0; m < orders; m += BAND) {
      const [start, end] = bandRange(lmax, m);
      const coefficients = wholes.map(() => space.borrow(end - start));
      if (!isAnalysis) for (const [i, share] of coefficients.entries()) copyFrom(wholes[i], start, share);
      const finish = (): void => {
        for (const [i, share] of coefficients.entries()) {
          if (isAnalysis) addTo(wholes[i], start, share);
          space.giveBack(share);
        }
        progress?.(end / total);
      };
      yield [{ m, coefficients }, finish];
    }
  }
  return { task: BAND_TASK, setup, errands: errands(), space };
}

function visitAll(parallels: readonly Parallel[], values: readonly Float64Array[], visit: Visit): void {
  for (const [field, own] of values.entries()) {
    let at = 0;
    for (const parallel of parallels) {
      visit(parallel, field, own.subarray(at, at + parallel.count));
      at += parallel.count;
    }
  }
}

/** Between a chunk's tables and the values on its couples. */
export function ringStage(
  space: Workspace,
  setup: Chunk,
  couples: readonly Couple[],
  visit: Visit,
  progress: Progress | undefined,
): Stage {
  const { lmax, tables, isAnalysis } = setup;
  const errandFor = (first: number, end: number): Errand<RingPart> => {
    const own = couples.slice(first, end);
    const parallels = own.flat();
    const length = parallels.reduce((sum, { count }) => sum + count, 0);
    const values = tables.map(() => space.borrow(length));
    const circles = own.map((couple) =>
      couple.map(({ count, firstLongitude, longitudes }) => ({
        count,
        firstLongitude,
        longitudes: longitudes?.(),
      })),
    );
    if (isAnalysis) visitAll(parallels, values, visit);
    const finish = (): void => {
      if (!isAnalysis) visitAll(parallels, values, visit);
      for (const each of values) space.giveBack(each);
      progress?.(end / couples.length);
    };
    return [{ first, circles, values }, finish];
  };
  function* errands(): Generator<Errand<RingPart>> {
    for (let first = 0, end = 0; first < couples.length; first = end) {
      for (let work = 0; end < couples.length && work < RING_PART; end++) work += workOf(couples[end], lmax);
      yield errandFor(first, end);
    }
  }
  return { task: RING_TASK, setup, errands: errands(), space };
}

/** Where each chunk of so many couples begins and ends, and its share of the progress. */
export function* chunksOf(
  count: number,
  progress: Progress | undefined,
): Generator<[start: number, end: number, progress: Progress | undefined]> {
  const size = Math.ceil(count / Math.ceil(count / CHUNK));
  for (let start = 0; start < count; start += size) {
    const end = Math.min(start + size, count);
    yield [start, end, stage(progress, start / count, end / count)];
  }
}

function* pass(
  space: Workspace,
  all: readonly Couple[],
  alms: readonly Alm[],
  visit: Visit,
  isAnalysis: boolean,
  progress: Progress | undefined,
): Stages {
  const [{ lmax }] = alms;
  for (const [start, end, own] of chunksOf(all.length, progress)) {
    const couples = all.slice(start, end);
    const tables = alms.map(() => space.borrow(tableLength(lmax, couples.length)));
    const setup: Chunk = { lmax, latitudes: latitudesOf(couples), tables, isAnalysis };
    if (isAnalysis) {
      yield ringStage(space, setup, couples, visit, stage(own, 0, RINGS_SHARE));
      yield bandStage(space, setup, alms, stage(own, RINGS_SHARE, 1));
    } else {
      yield bandStage(space, setup, alms, stage(own, 0, 1 - RINGS_SHARE));
      yield ringStage(space, setup, couples, visit, stage(own, 1 - RINGS_SHARE, 1));
    }
    for (const table of tables) space.giveBack(table);
  }
}

/** Gives the sky of the coefficients to `take`. */
export function synthesisPass(
  space: Workspace,
  couples: readonly Couple[],
  alms: readonly Alm[],
  take: Visit,
  progress: Progress | undefined,
): Stages {
  return pass(space, couples, alms, take, false, progress);
}

/** Adds to the coefficients. `fill` gives the values times their cells' areas. */
export function analysisPass(
  space: Workspace,
  couples: readonly Couple[],
  alms: readonly Alm[],
  fill: Visit,
  progress: Progress | undefined,
): Stages {
  return pass(space, couples, alms, fill, true, progress);
}
