// An analysis whose iterations stay among the rings' Fourier terms. With A an analysis, S a synthesis and t the map, the
// iteration a ← a + A(t − S·a) is a = A·c with c ← c + t − S·A·c. S·A is quick, so only the last A is done in full.
import { type Progress, stage } from "../core/progress.ts";
import type { Grid } from "../grid/grid.ts";
import { sind } from "../sphere/angles.ts";
import { type Alm, createAlm } from "./alm.ts";
import { MOST_POINTS } from "./cauchy.ts";
import { foldsOf, someFolds, subtractBand } from "./folds.ts";
import type { Complexes } from "./legendre.ts";
import { type Couple, latitudesOf } from "./parallels.ts";
import { addTo, bandStage, chunksOf, ringStage, type Visit } from "./passes.ts";
import { BAND, type Chunk, type Folds, PITCH } from "./phase-table.ts";
import { ROUND_TRIP_TASK, type RoundTripPart, type RoundTripSetup } from "./round-trip.ts";
import type { Errand, Stage, Stages, Workspace } from "./stages.ts";

/** On a smaller grid, whole passes take no longer than setting this up. */
const LEAST_CELLS = 2 ** 16;
/** How many numbers are copied between places at which the work may stop. */
const PIECE = 2 ** 16;

interface Settings {
  readonly lmax: number;
  readonly iterations: number;
  /** The highest l of the result. */
  readonly wanted: number;
  readonly fields: number;
  readonly progress: Progress | undefined;
}

/** Undefined where the iteration is left to whole passes. */
export function foldsWorthUsing(grid: Grid, couples: readonly Couple[], lmax: number): Folds | undefined {
  if (grid.size < LEAST_CELLS || grid.ringCount > MOST_POINTS || lmax < 2) return undefined;
  // The round trip divides by the gaps between rings, and by those to the poles.
  const heights = new Set([-1, 1, ...couples.flat().map(({ latitude }) => sind(latitude))]);
  return heights.size === grid.ringCount + 2 ? foldsOf(grid, couples, lmax) : undefined;
}

/** Takes S·A of the setup's terms from `rests`. */
function roundTripStage(
  space: Workspace,
  setup: RoundTripSetup,
  rests: readonly Complexes[],
  progress: Progress | undefined,
): Stage {
  const { folds } = setup;
  const orders = Math.max(...folds.reaches);
  function* errands(): Generator<Errand<RoundTripPart>> {
    for (let m = BAND * Math.floor((orders - 1) / BAND); m >= 0; m -= BAND) {
      const bands = rests.map(() => space.borrow(setup.latitudes.length * PITCH));
      const finish = (): void => {
        for (const [field, band] of bands.entries()) {
          subtractBand(folds, rests[field], m, band);
          space.giveBack(band);
        }
        progress?.(1 - m / orders);
      };
      yield [{ m, bands }, finish];
    }
  }
  return { task: ROUND_TRIP_TASK, setup, errands: errands(), space };
}

/** For each field, sets `to` to `from`, or adds it. */
function* carry(to: readonly Complexes[], from: readonly Complexes[], adds: boolean): Stages {
  for (const [field, terms] of from.entries()) {
    for (let start = 0; start < terms.length; start += PIECE) {
      const piece = terms.subarray(start, start + PIECE);
      if (adds) addTo(to[field], start, piece);
      else to[field].set(piece, start);
      yield;
    }
  }
}

/** Turns the setup's terms from t into the last c. */
function* iterate(space: Workspace, setup: RoundTripSetup, rounds: number, progress?: Progress): Stages {
  const [given, next] = [0, 1].map(() => setup.terms.map(({ length }) => new Float64Array(length)));
  for (const copy of [given, next]) yield* carry(copy, setup.terms, false);
  for (let round = 0; round < rounds; round++) {
    yield* carry(next, given, true);
    yield roundTripStage(space, setup, next, stage(progress, round / rounds, (round + 1) / rounds));
    yield* carry(setup.terms, next, false);
  }
}

/** `fill` gives the values times their cells' areas. */
export function* foldedAnalysis(
  space: Workspace,
  couples: readonly Couple[],
  folds: Folds,
  fill: Visit,
  { lmax, iterations, wanted, fields, progress }: Settings,
): Stages<Alm[]> {
  const terms = Array.from({ length: fields }, () => space.borrow(folds.length));
  const latitudes = latitudesOf(couples);
  const whole: Chunk = { lmax, latitudes, tables: terms, folds, isAnalysis: true };
  // In the time of one iteration, the rings take about 1, and the last analysis 1 for each thousand degrees.
  const total = 1 + iterations + wanted / 1000;
  const [ringsEnd, roundsEnd] = [1 / total, (1 + iterations) / total];
  yield ringStage(space, whole, couples, fill, stage(progress, 0, ringsEnd));
  yield* iterate(space, { lmax, latitudes, folds, terms }, iterations, stage(progress, ringsEnd, roundsEnd));
  const alms = terms.map(() => createAlm(wanted));
  for (const [start, end, own] of chunksOf(couples.length, stage(progress, roundsEnd, 1))) {
    const chunk = {
      ...whole,
      lmax: wanted,
      latitudes: latitudes.slice(start, end),
      folds: someFolds(folds, start, end),
    };
    yield bandStage(space, chunk, alms, own);
  }
  for (const each of terms) space.giveBack(each);
  return alms;
}
