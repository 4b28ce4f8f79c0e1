// Calabretta & Greisen 2002, section 5.1: the projections whose radius depends on θ alone.
import { atan2d, DEGREES, RADIANS, tand } from "../sphere/angles.ts";
import type { CodedProjection } from "./definition.ts";
import { arcsin, arctan, type Passes, sinCos, spare } from "./passes.ts";
import { firstTurn, solveRising } from "./solve.ts";
import { define, demand, slots } from "./standard.ts";

/** Changes one coordinate in place. */
type Radial = (a: Float64Array) => void;

/** Eq. 12–15, from R(θ) and its inverse. */
function radial(radius: Radial, latitude: Radial): Passes {
  return {
    forward(a, b): void {
      radius(b);
      const [sin, cos] = sinCos(0, a);
      for (let i = 0; i < a.length; i++) {
        a[i] = b[i] * sin[i];
        b[i] *= -cos[i];
      }
    },
    inverse(a, b): void {
      const down = spare(0, a);
      for (let i = 0; i < a.length; i++) {
        down[i] = -b[i];
        b[i] = Math.sqrt(a[i] * a[i] + b[i] * b[i]);
      }
      arctan(a, down);
      latitude(b);
    },
  };
}

function each(transform: (value: number) => number): Radial {
  return (a): void => {
    for (let i = 0; i < a.length; i++) a[i] = transform(a[i]);
  };
}

/** Replaces θ with `factor` · tan((90 − θ) · share). */
function zenithTangents(a: Float64Array, share: number, factor: number): void {
  const [sin, cos] = sinCos(0, a, 90, -share);
  for (let i = 0; i < a.length; i++) a[i] = cos[i] > 0 ? (factor * sin[i]) / cos[i] : NaN;
}

function complement(a: Float64Array): void {
  for (let i = 0; i < a.length; i++) a[i] = 90 - a[i];
}

/** R as a polynomial in the zenith distance, as far as it keeps rising. */
function createPolynomial(all: readonly number[]): Passes {
  const terms = all.slice(0, all.findLastIndex((term) => term !== 0) + 1);
  demand(terms[1] > 0 || (terms.length === 2 && terms[1] < 0), "P1 must be above 0");
  const work = new Float64Array(2);
  let target = 0;
  const evaluate = (zeta: number, out: Float64Array): void => {
    let value = 0;
    let slope = 0;
    for (let m = terms.length - 1; m >= 0; m--) {
      slope = slope * zeta + value;
      value = value * zeta + terms[m];
    }
    out[0] = value - target;
    out[1] = slope;
  };
  const at = (zeta: number, which: number): number => {
    target = 0;
    evaluate(zeta, work);
    return work[which];
  };
  const reach = terms.length > 2 ? firstTurn((zeta) => at(zeta, 1), Math.PI) : Math.PI;
  const widest = at(reach, 0);
  return radial(
    (a) => {
      for (let i = 0; i < a.length; i++) {
        const zeta = (90 - a[i]) * RADIANS;
        let value = 0;
        for (let m = terms.length - 1; m >= 0; m--) value = value * zeta + terms[m];
        a[i] = zeta > reach ? NaN : value * DEGREES;
      }
    },
    each((r) => {
      target = r * RADIANS;
      const linear = (target - terms[0]) / terms[1];
      if (terms.length === 2 || Math.abs(linear) < 1e-13) return 90 - linear * DEGREES;
      return !(linear >= 0) || target > widest + 1e-13
        ? NaN
        : 90 - solveRising(evaluate, 0, reach, linear) * DEGREES;
    }),
  );
}

/** In t = tan((90 − θ)/2), Airy's radius is ln(1 + t²)/t + c·t. */
function createAiry(thetaB: number): Passes {
  demand(thetaB > -90 && thetaB <= 90, `thetaB must be above -90 and at most 90, got ${thetaB}`);
  const ratio = (t: number): number => (t < 1e-9 ? 1 : Math.log1p(t * t) / (t * t));
  const c = ratio(tand((90 - thetaB) / 2));
  let target = 0;
  const evaluate = (t: number, out: Float64Array): void => {
    const share = ratio(t);
    out[0] = t * (share + c) - target;
    out[1] = 2 / (1 + t * t) - share + c;
  };
  return radial(
    (a) => {
      zenithTangents(a, 0.5, 1);
      for (let i = 0; i < a.length; i++) a[i] *= (ratio(a[i]) + c) * DEGREES;
    },
    each((r) => {
      target = r * RADIANS;
      return r > 0 ? 90 - 2 * atan2d(solveRising(evaluate, 0, target / c, target / (0.9 + c)), 1) : 90 - r;
    }),
  );
}

const POLE: [number, number] = [0, 90];
const COEFFICIENTS = Array.from({ length: 30 }, (_, m) => ({ name: `P${m}`, pv: m, default: 0 }));

export const ZENITHAL: readonly CodedProjection[] = [
  define("TAN", POLE, [], () =>
    radial(
      (a) => zenithTangents(a, 1, DEGREES),
      (a) => arctan(a, DEGREES, -1, 90),
    ),
  ),
  define("STG", POLE, [], () =>
    radial(
      (a) => zenithTangents(a, 0.5, 2 * DEGREES),
      (a) => arctan(a, 2 * DEGREES, -2, 90),
    ),
  ),
  define("ARC", POLE, [], () => radial(complement, complement)),
  define("ZPN", POLE, COEFFICIENTS, (given) => createPolynomial(COEFFICIENTS.map(({ name }) => given[name]))),
  define("ZEA", POLE, [], () =>
    radial(
      (a) => {
        const [sin] = sinCos(0, a, 90, -0.5);
        for (let i = 0; i < a.length; i++) a[i] = 2 * DEGREES * sin[i];
      },
      (a) => arcsin(a, RADIANS / 2, -2, 90),
    ),
  ),
  define("AIR", POLE, slots({ thetaB: 90 }), ({ thetaB }) => createAiry(thetaB)),
];
