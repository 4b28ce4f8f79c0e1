// The "spline" method: a periodic cubic spline along each ring, then a natural one across the rings.
// Verkhodanov & Doroshkevich 2013, section 4.2.

import { checkMemory } from "../bytes/source.ts";
import { DataError, ParameterError } from "../core/errors.ts";
import type { Ring } from "../grid/grid.ts";
import { numbersOf } from "../map/column-values.ts";
import { lastAtMost } from "../map/coverage.ts";
import { SkyMap } from "../map/sky-map.ts";
import { modulo } from "../sphere/angles.ts";

/** A value's pull on a cubic spline falls by this factor a knot. */
export const POLE: number = Math.sqrt(3) - 2;
/** Rings taken on each side of a point. Those beyond would add less than 1e-5 of their curvature. */
const REACH = 9;

/** Replaces a ring's values with the coefficients of its periodic B-spline: one filter eastward, and one back. */
function prefilter(values: Float64Array): void {
  const count = values.length;
  for (const direction of [1, -1]) {
    let sum = 0;
    for (let i = -32; i < count; i++) {
      const at = modulo(direction * i, count);
      sum = values[at] + POLE * sum;
      if (i >= 0) values[at] = sum;
    }
  }
  for (let i = 0; i < count; i++) values[i] *= -6 * POLE;
}

function alongRing(coefficients: Float64Array, firstLongitude: number, lon: number): number {
  const count = coefficients.length;
  const place = modulo(((lon - firstLongitude) * count) / 360, count);
  const west = place | 0;
  const t = place - west;
  const s = 1 - t;
  const outer =
    s * s * s * coefficients[(west + count - 1) % count] + t * t * t * coefficients[(west + 2) % count];
  return (
    (outer +
      (4 - 3 * t * t * (1 + s)) * coefficients[west] +
      (4 - 3 * s * s * (1 + t)) * coefficients[(west + 1) % count]) /
    6
  );
}

/** The weights of the knots in a natural cubic spline, at `x` between the middle two. */
function knotWeights(knots: readonly number[], x: number): Float64Array {
  const steps = knots.slice(1).map((knot, i) => knot - knots[i]);
  const t = (x - knots[REACH - 1]) / steps[REACH - 1];
  // The tridiagonal system for the second derivatives is symmetric, so it is solved for their two factors instead.
  const [pull, diagonal] = [new Float64Array(knots.length), new Float64Array(knots.length)];
  pull[REACH - 1] = ((1 - t) ** 3 - (1 - t)) * steps[REACH - 1] ** 2;
  pull[REACH] = (t ** 3 - t) * steps[REACH - 1] ** 2;
  for (let i = 1; i < steps.length; i++) {
    const factor = i > 1 ? steps[i - 1] / diagonal[i - 1] : 0;
    diagonal[i] = 2 * (steps[i - 1] + steps[i]) - factor * steps[i - 1];
    pull[i] -= factor * pull[i - 1];
  }
  for (let i = steps.length - 1; i > 0; i--) pull[i] = (pull[i] - steps[i] * pull[i + 1]) / diagonal[i];
  const weights = new Float64Array(knots.length);
  weights.set([1 - t, t], REACH - 1);
  for (const [i, step] of steps.entries()) {
    weights[i] += (pull[i + 1] - pull[i]) / step;
    weights[i + 1] -= (pull[i + 1] - pull[i]) / step;
  }
  return weights;
}

/** A whole meridian circle: down the rings, and up them again on the far side. */
function circleOf(rings: readonly Ring[]): { ring: number; turn: number; angle: number }[] {
  const near = rings.map(({ latitude }, ring) => ({ ring, turn: 0, angle: 90 - latitude }));
  const far = near
    .filter(({ angle }) => angle % 180 !== 0)
    .map(({ ring, angle }) => ({ ring, turn: 180, angle: 360 - angle }));
  return [...near, ...far.reverse()];
}

function interpolator(
  rings: readonly Ring[],
  coefficients: readonly Float64Array[],
): (lons: ArrayLike<number>, lats: ArrayLike<number>) => Float64Array {
  const circle = circleOf(rings);
  const angles = Float64Array.from(circle, ({ angle }) => angle);
  return (lons, lats) => {
    let [row, knots, weights]: [number, typeof circle, Float64Array] = [NaN, [], new Float64Array(0)];
    return Float64Array.from(lons, (lon, i) => {
      if (!(Math.abs(lats[i]) <= 90 && Number.isFinite(lon))) return NaN;
      if (lats[i] !== row) {
        row = lats[i];
        const first = lastAtMost(angles, 90 - row) - REACH + 1;
        knots = Array.from({ length: 2 * REACH }, (_, k) => circle[modulo(first + k, circle.length)]);
        weights = knotWeights(
          knots.map(({ angle }, k) => angle + 360 * Math.floor((first + k) / circle.length)),
          90 - row,
        );
      }
      let sum = 0;
      for (let k = 0; k < knots.length; k++)
        sum +=
          weights[k] *
          alongRing(coefficients[knots[k].ring], rings[knots[k].ring].firstLongitude, lon + knots[k].turn);
      return sum;
    });
  };
}

/** The map with columns that are looked up on their splines, which "nearest" then samples. */
export async function splined(map: SkyMap): Promise<SkyMap> {
  const { grid, columns } = map.parts;
  checkMemory(8 * grid.size * (columns.length + 1), "choose fewer columns, or the bilinear method");
  const rings = Array.from({ length: grid.ringCount }, (_, ring) => grid.ring(ring));
  if (rings.length === 0 || rings.some(({ evenlySpaced }) => !evenlySpaced))
    throw new ParameterError(
      `a spline needs rings of evenly spaced cells, which this ${grid.name} grid lacks; use the bilinear method`,
    );
  const made = [];
  for (const column of columns) {
    const values = await numbersOf(column, grid.size);
    if (!values.every(Number.isFinite))
      throw new DataError(
        `${column.name} has blank or infinite cells, which a spline would spread; use the bilinear method`,
      );
    const coefficients = rings.map(({ count, pixel }) =>
      new Float64Array(count).map((_, place) => values[pixel(place)]),
    );
    for (const ring of coefficients) prefilter(ring);
    made.push({ ...column, lookUp: interpolator(rings, coefficients) });
  }
  return new SkyMap({ ...map.parts, columns: made, coverage: undefined, produce: undefined });
}
