// Calabretta & Greisen 2002, sections 5.4 and 5.5.
import { atan2d, cosd, DEGREES, RADIANS, sind, tand } from "../sphere/angles.ts";
import { SANSON } from "./cylindrical.ts";
import type { CodedProjection } from "./definition.ts";
import { arcsin, arctan, type Passes, pointByPoint, sinCos, spare } from "./passes.ts";
import { solveRising } from "./solve.ts";
import { define, demand, perWidth, slots } from "./standard.ts";

/** The constant of the cone, and R(θ) and its inverse in place. R has the sign of the constant. */
type Cone = [C: number, radius: (a: Float64Array) => void, latitude: (a: Float64Array) => void];

function conic(code: string, coneOf: (thetaA: number, eta: number) => Cone): CodedProjection {
  return define(
    code,
    ({ thetaA }) => [0, thetaA],
    slots({ thetaA: undefined, eta: 0 }),
    ({ thetaA, eta }) => {
      demand(thetaA !== 0 && Math.abs(thetaA) <= 90, `thetaA must be within ±90 and not 0, got ${thetaA}`);
      const [C, radius, latitude] = coneOf(thetaA, eta);
      const middle = Float64Array.of(thetaA);
      radius(middle);
      const [apex] = middle;
      const sign = Math.sign(thetaA);
      demand(Number.isFinite(apex + C) && C !== 0, `thetaA = ${thetaA} and eta = ${eta} make no cone`);
      return {
        forward(a, b): void {
          radius(b);
          fromPolar(a, b, C, apex);
        },
        inverse(a, b): void {
          toPolar(a, b, sign, apex);
          for (let i = 0; i < a.length; i++)
            a[i] = perWidth((a[i] / C) * Math.abs(b[i]) * RADIANS, Math.abs(b[i]) * RADIANS);
          latitude(b);
        },
      };
    },
  );
}

/** From the angle `scale` · a and the radius b, about an apex on the y axis. */
function fromPolar(a: Float64Array, b: Float64Array, scale: number, apex: number): void {
  const [sin, cos] = sinCos(0, a, 0, scale);
  for (let i = 0; i < a.length; i++) {
    a[i] = b[i] * sin[i];
    b[i] = apex - b[i] * cos[i];
  }
}

/** The radius takes the given sign. */
function toPolar(a: Float64Array, b: Float64Array, sign: number, apex: number): void {
  const down = spare(0, a);
  for (let i = 0; i < a.length; i++) {
    down[i] = sign * (apex - b[i]);
    b[i] = sign * Math.sqrt(a[i] * a[i] + down[i] * down[i]);
    a[i] *= sign;
  }
  arctan(a, down);
}

function perspectiveCone(thetaA: number, eta: number): Cone {
  demand(cosd(eta) > 0, `eta must be within ±90, got ${eta}`);
  const [scale, cot] = [DEGREES * cosd(eta), tand(90 - thetaA)];
  return [
    sind(thetaA),
    (a) => {
      const [sin, cos] = sinCos(0, a, thetaA);
      for (let i = 0; i < a.length; i++) a[i] = cos[i] > 0 ? scale * (cot - sin[i] / cos[i]) : NaN;
    },
    (a) => {
      for (let i = 0; i < a.length; i++) a[i] = cot - a[i] / scale;
      arctan(a, 1, 1, thetaA);
    },
  ];
}

function equalAreaCone(thetaA: number, eta: number): Cone {
  const [first, second] = [sind(thetaA - eta), sind(thetaA + eta)];
  const gamma = first + second;
  const scale = (2 * DEGREES) / gamma;
  return [
    gamma / 2,
    (a) => {
      const [sin] = sinCos(0, a);
      for (let i = 0; i < a.length; i++)
        a[i] = scale * Math.sqrt(Math.max(0, 1 + first * second - gamma * sin[i]));
    },
    (a) => {
      for (let i = 0; i < a.length; i++) a[i] = 1 + first * second - (a[i] * a[i]) / (scale * scale);
      arcsin(a, 1 / gamma);
    },
  ];
}

function equidistantCone(thetaA: number, eta: number): Cone {
  const shrink = eta === 0 ? 1 : sind(eta) / (eta * RADIANS);
  const apex = thetaA + (DEGREES * cosd(eta) * tand(90 - thetaA)) / shrink;
  const fromApex = (a: Float64Array): void => {
    for (let i = 0; i < a.length; i++) a[i] = apex - a[i];
  };
  return [sind(thetaA) * shrink, fromApex, fromApex];
}

function conformalCone(thetaA: number, eta: number): Cone {
  const half = (theta: number): number => tand((90 - theta) / 2);
  const [first, second] = [thetaA - eta, thetaA + eta];
  const C =
    eta === 0 ? sind(thetaA) : Math.log(cosd(second) / cosd(first)) / Math.log(half(second) / half(first));
  const psi = (DEGREES * cosd(first)) / (C * half(first) ** C);
  return [
    C,
    (a) => {
      const [sin, cos] = sinCos(0, a, 90, -0.5);
      for (let i = 0; i < a.length; i++) a[i] = psi * Math.exp(C * Math.log(Math.abs(sin[i] / cos[i])));
    },
    (a) => {
      for (let i = 0; i < a.length; i++) a[i] = Math.exp(Math.log(a[i] / psi) / C);
      arctan(a, 1, -2, 90);
    },
  ];
}

function createBonne(theta1: number): Passes {
  demand(Math.abs(theta1) <= 90, `theta1 must be within ±90, got ${theta1}`);
  if (theta1 === 0) return SANSON;
  const apex = DEGREES * tand(90 - theta1) + theta1;
  const sign = Math.sign(theta1);
  return {
    forward(a, b): void {
      const [, cos] = sinCos(0, b);
      for (let i = 0; i < a.length; i++) {
        b[i] = apex - b[i];
        a[i] = b[i] === 0 ? 0 * a[i] : (a[i] * cos[i]) / b[i];
      }
      fromPolar(a, b, DEGREES, apex);
    },
    inverse(a, b): void {
      toPolar(a, b, sign, apex);
      const [, cos] = sinCos(0, b, apex);
      for (let i = 0; i < a.length; i++) {
        a[i] = perWidth(a[i] * b[i] * RADIANS, cos[i]);
        b[i] = apex - b[i];
      }
    },
  };
}

function createPolyconic(): Passes {
  let [east, north] = [0, 0];
  /** A point lies on the circle of its parallel. Times sin θ, that equation rises with θ and has no pole. */
  const onParallel = (theta: number, out: Float64Array): void => {
    const rise = north - theta;
    const square = east * east + rise * rise;
    out[0] = square * sind(theta * DEGREES) - 2 * rise * cosd(theta * DEGREES);
    out[1] = (square + 2) * cosd(theta * DEGREES);
  };
  return {
    forward(a, b): void {
      const [sin, cos] = sinCos(0, b);
      const angle = spare(4, a);
      for (let i = 0; i < a.length; i++) angle[i] = a[i] * sin[i];
      const [sinHalf, cosHalf] = sinCos(1, angle, 0, 0.5);
      for (let i = 0; i < a.length; i++) {
        if (Math.abs(b[i]) < 1e-100) continue;
        const chord = (2 * DEGREES * cos[i] * sinHalf[i]) / sin[i];
        a[i] = chord * cosHalf[i];
        b[i] += chord * sinHalf[i];
      }
    },
    inverse: pointByPoint((x, y, out) => {
      east = x * RADIANS;
      north = Math.abs(y) * RADIANS;
      if (!(north >= 1e-100) || (Math.abs(x) < 1e-13 && Math.abs(y) <= 90)) {
        out[0] = north < 1e-100 ? x : 0;
        out[1] = y;
        return;
      }
      const theta = solveRising(onParallel, 0, Math.min(north, Math.PI / 2), north / (1 + (east * east) / 2));
      const sin = sind(theta * DEGREES);
      const angle = atan2d(east * sin, cosd(theta * DEGREES) - (north - theta) * sin);
      out[0] = angle / sin;
      out[1] = Math.sign(y) * theta * DEGREES;
    }),
  };
}

export const CONIC: readonly CodedProjection[] = [
  conic("COP", perspectiveCone),
  conic("COE", equalAreaCone),
  conic("COD", equidistantCone),
  conic("COO", conformalCone),
  define("BON", [0, 0], slots({ theta1: undefined }), ({ theta1 }) => createBonne(theta1)),
  define("PCO", [0, 0], [], createPolyconic),
];
