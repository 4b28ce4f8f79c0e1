// The "spline" method on an image: the cubic B-spline through its pixels, worked out patch by patch.
import type { ArrayPair } from "../core/batch.ts";
import { gatherValues, type ImageField } from "./field.ts";
import { sampleField } from "./sample.ts";
import { POLE } from "./spline.ts";

const PATCH = 128;
/** A pixel this far from a point has less than 1e-7 of a pull on it. */
const MARGIN = 14;
const SIDE = PATCH + 2 * MARGIN;

/** Values to coefficients along one line of a patch: one filter each way. */
function prefilter(values: Float64Array, first: number, step: number): void {
  const last = first + (SIDE - 1) * step;
  for (let at = first + step; at <= last; at += step) values[at] += POLE * values[at - step];
  for (let at = last - step; at >= first; at -= step) values[at] += POLE * values[at + step];
  for (let at = first; at <= last; at += step) values[at] *= -6 * POLE;
}

/** Along one line, each blank takes the nearest value, so that it makes no step for the spline to ring at. */
function fillBlanks(values: Float64Array, first: number, step: number): void {
  for (let i = 0, known = -1; i <= SIDE; i++) {
    if (i < SIDE && !Number.isFinite(values[first + i * step])) continue;
    if (known < 0 && i === SIDE) return;
    for (let k = known + 1; k < i; k++) {
      const nearest = i === SIDE || (known >= 0 && k - known < i - k) ? known : i;
      values[first + k * step] = values[first + nearest * step];
    }
    known = i;
  }
}

function coefficientsOf(pixels: Float64Array): Float64Array {
  const values = pixels.slice();
  for (const pass of [fillBlanks, prefilter]) {
    for (let j = 0; j < SIDE; j++) pass(values, j * SIDE, 1);
    for (let i = 0; i < SIDE; i++) pass(values, i, SIDE);
  }
  return values;
}

function setWeights(t: number, weights: Float64Array): void {
  const s = 1 - t;
  weights[0] = (s * s * s) / 6;
  weights[1] = (4 - 3 * t * t * (1 + s)) / 6;
  weights[2] = (4 - 3 * s * s * (1 + t)) / 6;
  weights[3] = (t * t * t) / 6;
}

const [ACROSS, UP] = [new Float64Array(4), new Float64Array(4)];

/** NaN if any of the sixteen pixels around the point is blank. */
function splineAt(coefficients: Float64Array, pixels: Float64Array, x: number, y: number): number {
  const first = (Math.floor(y) - 1) * SIDE + Math.floor(x) - 1;
  setWeights(x - Math.floor(x), ACROSS);
  setWeights(y - Math.floor(y), UP);
  let sum = 0;
  for (let j = 0; j < 4; j++)
    for (let i = 0, at = first + j * SIDE; i < 4; i++, at++)
      sum += ACROSS[i] * UP[j] * coefficients[at] + 0 * pixels[at];
  return sum;
}

/** The points in each patch, by the number of the patch's first pixel. */
function byPatch({ stencil, plane }: ImageField, [xs, ys]: ArrayPair): Map<number, number[]> {
  const patches = new Map<number, number[]>();
  const start = (at: number): number => Math.max(0, PATCH * Math.floor(at / PATCH));
  for (let k = 0; k < xs.length; k++) {
    if (!stencil.covers(xs[k], ys[k])) continue;
    const first = plane.squareAt(start(xs[k]), start(ys[k]));
    if (!patches.get(first)?.push(k)) patches.set(first, [k]);
  }
  return patches;
}

/** One array a column, at points in the image's frame. Beside a blank or an edge, a point is bilinear. */
export async function splineImage(field: ImageField, [lons, lats]: ArrayPair): Promise<Float64Array[]> {
  const [xs, ys] = field.plane.place(lons.slice(), lats.slice());
  const results = field.columns.map(() => new Float64Array(xs.length).fill(NaN));
  const doubtful = new Set<number>();
  for (const [first, points] of byPatch(field, [xs, ys])) {
    const [left, bottom] = [(first % field.width) - MARGIN, Math.floor(first / field.width) - MARGIN];
    const indices = new Float64Array(SIDE * SIDE);
    for (let k = 0; k < indices.length; k++)
      indices[k] = field.stencil.pixelAt(left + (k % SIDE), bottom + Math.floor(k / SIDE));
    for (const [place, column] of field.columns.entries()) {
      const [pixels] = await gatherValues({ ...field, columns: [column] }, indices);
      const coefficients = coefficientsOf(pixels);
      for (const k of points) {
        results[place][k] = splineAt(coefficients, pixels, xs[k] - left, ys[k] - bottom);
        if (Number.isNaN(results[place][k])) doubtful.add(k);
      }
    }
  }
  const points = Float64Array.from(doubtful);
  const linear = await sampleField(
    field,
    [points.map((k) => lons[k]), points.map((k) => lats[k])],
    field.frame,
    true,
  );
  for (const [place, values] of results.entries())
    for (const [i, k] of points.entries()) if (Number.isNaN(values[k])) values[k] = linear[place][i];
  return results;
}
