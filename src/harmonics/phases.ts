// Between coefficients and the Fourier terms along each parallel, for a chunk of latitudes and their mirror images.
import type { Steps } from "../core/abort.ts";
import { type Alm, almIndex } from "./alm.ts";
import type { Complexes, Legendre } from "./legendre.ts";
import { ScalarLegendre, SpinLegendre } from "./recursions.ts";

/** For each field, the terms m = 0…lmax of each latitude in turn: first of the given ones, then of their mirrors. */
export type Phases = readonly Complexes[];

/** One m at a time. */
class Orders {
  readonly lmax: number;
  /** Work arrays: by l for each spin's sign, and by latitude for each side. */
  readonly byDegree: Complexes[];
  readonly byLatitude: Complexes[];
  private readonly count: number;

  constructor(lmax: number, count: number) {
    this.lmax = lmax;
    this.count = count;
    this.byDegree = [0, 1].map(() => new Float64Array(2 * lmax + 6));
    this.byLatitude = [0, 1].map(() => new Float64Array(2 * count));
  }

  /** Adds (re + i·im) times one m of the coefficients to `into`. */
  load(m: number, { real, imaginary }: Alm, re: number, im: number, into: Complexes): void {
    for (let l = m, at = almIndex(this.lmax, m, m); l <= this.lmax; l++, at++) {
      into[2 * l] += re * real[at] - im * imaginary[at];
      into[2 * l + 1] += re * imaginary[at] + im * real[at];
    }
  }

  /** The other way. */
  store(m: number, { real, imaginary }: Alm, re: number, im: number, from: Complexes): void {
    for (let l = m, at = almIndex(this.lmax, m, m); l <= this.lmax; l++, at++) {
      real[at] += re * from[2 * l] - im * from[2 * l + 1];
      imaginary[at] += re * from[2 * l + 1] + im * from[2 * l];
    }
  }

  /** Adds (re + i·im) times one m of one side's phases to `terms`, or with `outward` the reverse. */
  move(
    m: number,
    side: number,
    phases: Complexes,
    re: number,
    im: number,
    terms: Complexes,
    outward: boolean,
  ): void {
    const pitch = 2 * (this.lmax + 1);
    for (let i = 0, at = side * this.count * pitch + 2 * m; i < 2 * this.count; i += 2, at += pitch) {
      if (outward) {
        phases[at] += re * terms[i] - im * terms[i + 1];
        phases[at + 1] += re * terms[i + 1] + im * terms[i];
      } else {
        terms[i] += re * phases[at] - im * phases[at + 1];
        terms[i + 1] += re * phases[at + 1] + im * phases[at];
      }
    }
  }
}

function* eachOrder<T extends Legendre>(
  lmax: number,
  functions: T[],
  work: (m: number, functions: T[]) => void,
): Steps {
  for (let m = 0; m <= lmax && functions.every((each) => each.moveTo(m)); m++) {
    work(m, functions);
    yield;
  }
}

// With ± for the spin's sign: Q ± iU = Σ −(E ± iB) · Y(±2), as in Zaldarriaga & Seljak 1997 and HEALPix.
const SIGNS = [1, -1];

function bothSpins(lmax: number, latitudes: readonly number[]): SpinLegendre[] {
  return SIGNS.map((sign) => new SpinLegendre(lmax, 2 * sign, latitudes));
}

/** The phases must start as zeros. */
export function* toPhases([T, E, B]: readonly Alm[], latitudes: readonly number[], phases: Phases): Steps {
  const { lmax } = T;
  const orders = new Orders(lmax, latitudes.length);
  const { byDegree: coefficients, byLatitude: sides } = orders;
  yield* eachOrder(lmax, [new ScalarLegendre(lmax, latitudes)], (m, [scalar]) => {
    orders.load(m, T, 1, 0, coefficients[0].fill(0));
    scalar.synthesize(coefficients[0], sides[0], sides[1]);
    for (const side of [0, 1]) orders.move(m, side, phases[0], 1, 0, sides[side], true);
  });
  if (!E || lmax < 2) return;
  yield* eachOrder(lmax, bothSpins(lmax, latitudes), (m, functions) => {
    for (const [k, sign] of SIGNS.entries()) {
      orders.load(m, E, -1, 0, coefficients[k].fill(0));
      orders.load(m, B, 0, -sign, coefficients[k]);
    }
    for (const k of [0, 1]) {
      functions[k].synthesize(coefficients[k], coefficients[1 - k], sides[0], sides[1]);
      for (const side of [0, 1]) {
        orders.move(m, side, phases[1], 0.5, 0, sides[side], true);
        orders.move(m, side, phases[2], 0, -SIGNS[k ^ side] / 2, sides[side], true);
      }
    }
  });
}

/** Adds to the coefficients. */
export function* fromPhases([T, E, B]: readonly Alm[], latitudes: readonly number[], phases: Phases): Steps {
  const { lmax } = T;
  const orders = new Orders(lmax, latitudes.length);
  const { byDegree: coefficients, byLatitude: sides } = orders;
  yield* eachOrder(lmax, [new ScalarLegendre(lmax, latitudes)], (m, [scalar]) => {
    for (const side of [0, 1]) orders.move(m, side, phases[0], 1, 0, sides[side].fill(0), false);
    scalar.analyze(coefficients[0].fill(0), sides[0], sides[1]);
    orders.store(m, T, 1, 0, coefficients[0]);
  });
  if (!E || lmax < 2) return;
  yield* eachOrder(lmax, bothSpins(lmax, latitudes), (m, functions) => {
    for (const each of coefficients) each.fill(0);
    for (const k of [0, 1]) {
      for (const side of [0, 1]) {
        orders.move(m, side, phases[1], 1, 0, sides[side].fill(0), false);
        orders.move(m, side, phases[2], 0, SIGNS[k ^ side], sides[side], false);
      }
      functions[k].analyze(coefficients[k], coefficients[1 - k], sides[0], sides[1]);
    }
    for (const [k, sign] of SIGNS.entries()) {
      orders.store(m, E, -0.5, 0, coefficients[k]);
      orders.store(m, B, 0, sign / 2, coefficients[k]);
    }
  });
}
