// One synthesis or analysis, as stages. It works through the latitudes in chunks, so that only a chunk's Fourier terms
// are held. Only the caller's thread sees the maps and the coefficients: a part is given a copy of its share.
import { type Progress, stage } from "../core/progress.ts";
import type { Alm } from "./alm.ts";
import { CHUNK, ordersAt } from "./legendre.ts";
import type { Couple, Parallel } from "./parallels.ts";
import { BAND, type Chunk, tableLength } from "./phase-table.ts";
import { BAND_TASK, type BandPart, bandRange } from "./phases.ts";
import { RING_TASK, type RingPart } from "./rings.ts";
import type { Errand, Stages, Workspace } from "./stages.ts";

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

function addTo(sums: Float64Array, start: number, values: Float64Array): void {
  for (let k = 0; k < values.length; k++) sums[start + k] += values[k];
}

/** Number by number, since a user's coefficients may be in any kind of list. */
function copyFrom(whole: ArrayLike<number>, start: number, values: Float64Array): void {
  for (let k = 0; k < values.length; k++) values[k] = whole[start + k];
}

class Pass {
  private readonly space: Workspace;
  private readonly alms: readonly Alm[];
  private readonly visit: Visit;
  private readonly isAnalysis: boolean;
  private readonly lmax: number;

  constructor(space: Workspace, alms: readonly Alm[], visit: Visit, isAnalysis: boolean) {
    this.space = space;
    this.alms = alms;
    this.visit = visit;
    this.isAnalysis = isAnalysis;
    this.lmax = alms[0].lmax;
  }

  *stages(all: readonly Couple[], progress: Progress | undefined): Stages {
    const { space, lmax, isAnalysis } = this;
    const size = Math.ceil(all.length / Math.ceil(all.length / CHUNK));
    for (let start = 0; start < all.length; start += size) {
      const couples = all.slice(start, start + size);
      const tables = this.alms.map(() => space.borrow(tableLength(lmax, size)));
      const setup: Chunk = { lmax, latitudes: couples.map(([{ latitude }]) => latitude), tables, isAnalysis };
      const own = stage(progress, start / all.length, (start + couples.length) / all.length);
      const turn = isAnalysis ? RINGS_SHARE : 1 - RINGS_SHARE;
      const [first, second] = [stage(own, 0, turn), stage(own, turn, 1)];
      const rings = { task: RING_TASK, errands: this.rings(couples, isAnalysis ? first : second) };
      const bands = { task: BAND_TASK, errands: this.bands(setup, isAnalysis ? second : first) };
      for (const each of isAnalysis ? [rings, bands] : [bands, rings]) yield { ...each, setup, space };
      for (const table of tables) space.giveBack(table);
    }
  }

  private *bands({ latitudes }: Chunk, progress: Progress | undefined): Generator<Errand<BandPart>> {
    const { space, lmax, alms, isAnalysis } = this;
    const orders = ordersAt(lmax, latitudes[latitudes.length - 1]);
    const [, total] = bandRange(lmax, BAND * Math.floor((orders - 1) / BAND));
    const wholes = alms.flatMap(({ real, imaginary }) => [real, imaginary]);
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

  private *rings(couples: readonly Couple[], progress: Progress | undefined): Generator<Errand<RingPart>> {
    for (let first = 0, end = 0; first < couples.length; first = end) {
      for (let work = 0; end < couples.length && work < RING_PART; end++)
        work += workOf(couples[end], this.lmax);
      const done = end / couples.length;
      yield this.ringErrand(first, couples.slice(first, end), () => progress?.(done));
    }
  }

  private ringErrand(first: number, couples: readonly Couple[], onDone: () => void): Errand<RingPart> {
    const { space, isAnalysis } = this;
    const parallels = couples.flat();
    const length = parallels.reduce((sum, { count }) => sum + count, 0);
    const values = this.alms.map(() => space.borrow(length));
    const visitAll = (): void => {
      for (const [field, own] of values.entries()) {
        let at = 0;
        for (const parallel of parallels) {
          this.visit(parallel, field, own.subarray(at, at + parallel.count));
          at += parallel.count;
        }
      }
    };
    const circles = couples.map((couple) =>
      couple.map(({ count, firstLongitude, longitudes }) => ({
        count,
        firstLongitude,
        longitudes: longitudes?.(),
      })),
    );
    if (isAnalysis) visitAll();
    const finish = (): void => {
      if (!isAnalysis) visitAll();
      for (const own of values) space.giveBack(own);
      onDone();
    };
    return [{ first, circles, values }, finish];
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
  return new Pass(space, alms, take, false).stages(couples, progress);
}

/** Adds to the coefficients. `fill` gives the values times their cells' areas. */
export function analysisPass(
  space: Workspace,
  couples: readonly Couple[],
  alms: readonly Alm[],
  fill: Visit,
  progress: Progress | undefined,
): Stages {
  return new Pass(space, alms, fill, true).stages(couples, progress);
}
