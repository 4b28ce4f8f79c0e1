// The standard projections work on a few hundred points at a time, so that their sines and arctangents are
// taken by the vector kernel and their algebra is a plain loop. A single point is a list of one.
import { type BatchFunction, eachPoint, type PointFunction, setInvalid } from "../core/batch.ts";
import { clamp, wrap180 } from "../sphere/angles.ts";
import { atan2Many, kernelFor, SPHERE_CONSTANTS, sinCosMany } from "../sphere/many-angles.ts";
import { SLACK } from "../sphere/sphere-constants.ts";
import type { RawProjection } from "./definition.ts";

const CHUNK = 512;

/** Changes both coordinates in place. NaN in either means that the point is outside. */
export type Pass = (a: Float64Array, b: Float64Array) => void;

export interface Passes {
  readonly forward: Pass;
  readonly inverse: Pass;
}

/** Work arrays by their length. Chunks are whole, of one point, or the last of a batch. */
const kept = new Map<number, Float64Array[]>();

/** Work array `index`, as long as `like`. Those from 7 up belong to this file. */
export function spare(index: number, like: Float64Array): Float64Array {
  let arrays = kept.get(like.length);
  if (!arrays) {
    if (kept.size > 8) kept.clear();
    arrays = Array.from({ length: 10 }, () => new Float64Array(like.length));
    kept.set(like.length, arrays);
  }
  return arrays[index];
}

/** Sines and cosines of (angle − origin) · scale, in the work arrays 2 · pair and the next. */
export function sinCos(
  pair: number,
  angles: Float64Array,
  origin = 0,
  scale = 1,
): [Float64Array, Float64Array] {
  const sines = spare(2 * pair, angles);
  const cosines = spare(2 * pair + 1, angles);
  if (origin === 0 && scale === 1) sines.set(angles);
  else for (let i = 0; i < sines.length; i++) sines[i] = (angles[i] - origin) * scale;
  sinCosMany(sines, cosines);
  return [sines, cosines];
}

/** Replaces each y with offset + scale · atan2(y, x), for x one number or one a point. */
export function arctan(ys: Float64Array, xs: Float64Array | number, scale = 1, offset = 0): void {
  atan2Many(ys, typeof xs === "number" ? spare(7, ys).fill(xs) : xs);
  if (scale !== 1 || offset !== 0) for (let i = 0; i < ys.length; i++) ys[i] = offset + scale * ys[i];
}

/** Replaces each s with offset + scale · asin(factor · s). What rounding has put just past ±1 counts as ±1. */
export function arcsin(sines: Float64Array, factor: number, scale = 1, offset = 0): void {
  const cosines = spare(7, sines);
  for (let i = 0; i < sines.length; i++) {
    const sine = factor * sines[i];
    const square = (1 - sine) * (1 + sine);
    sines[i] = sine;
    cosines[i] = Math.sqrt(square < 0 && square > -2e-13 ? 0 : square);
  }
  arctan(sines, cosines, scale, offset);
}

/** A pass from a function of one point, for what has to be solved point by point. */
export function pointByPoint(transform: PointFunction): Pass {
  return (a, b): void => eachPoint(transform, a, b, a, b);
}

/** What goes before and after a pass. The twins are in simd/assembly/checks.ts. */
const CHECKS = {
  keepOnSphere(phi, theta, out): void {
    out[0] = wrap180(phi);
    out[1] = Math.abs(theta) <= 90 ? theta : NaN;
  },
  keepFinite(x, y, out): void {
    out[0] = x;
    out[1] = y;
    if (!(Number.isFinite(x) && Number.isFinite(y))) setInvalid(out);
  },
  keepNative(phi, theta, out): void {
    out[0] = clamp(phi, -180, 180);
    out[1] = clamp(theta, -90, 90);
    if (!(Math.abs(phi) <= 180 + SLACK && Math.abs(theta) <= 90 + SLACK)) setInvalid(out);
  },
} satisfies Record<string, PointFunction>;

type Check = keyof typeof CHECKS;

function check(name: Check, ...arrays: Parameters<BatchFunction>): void {
  const kernel = kernelFor(arrays[0]);
  if (kernel) kernel.run(name, SPHERE_CONSTANTS, ...arrays);
  else eachPoint(CHECKS[name], ...arrays);
}

/** Its points have been checked on the way in. */
function single(pass: Pass, after: Check): PointFunction {
  const [first, second] = [new Float64Array(1), new Float64Array(1)];
  const finish = CHECKS[after];
  return (a, b, out): void => {
    first[0] = a;
    second[0] = b;
    pass(first, second);
    finish(first[0], second[0], out);
  };
}

function batch(before: Check, pass: Pass, after: Check): BatchFunction {
  return (a, b, outA, outB): void => {
    for (let start = 0, end = CHUNK; start < a.length; start = end, end += CHUNK) {
      const given = a.subarray(start, end);
      const [first, second] = [spare(8, given), spare(9, given)];
      check(before, given, b.subarray(start, end), first, second);
      pass(first, second);
      check(after, first, second, outA.subarray(start, end), outB.subarray(start, end));
    }
  };
}

export function fromPasses({ forward, inverse }: Passes): RawProjection {
  return {
    forward: single(forward, "keepFinite"),
    inverse: single(inverse, "keepNative"),
    forwardMany: batch("keepOnSphere", forward, "keepFinite"),
    inverseMany: batch("keepFinite", inverse, "keepNative"),
  };
}
