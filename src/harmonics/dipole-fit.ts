// The least-squares fit of m + d·n to values in the directions n, from sums that are gathered in one pass.

import { DataError } from "../core/errors.ts";
import type { Listing } from "../map/scan.ts";
import { authalicMany, type Ellipsoid } from "../sphere/ellipsoid.ts";
import { sinCosMany } from "../sphere/many-angles.ts";
import { along, dot, scaled, type Vector3 } from "../sphere/vector.ts";

/** The spread of a disc of about 1° in radius. Below it, a dipole cannot be told from a monopole. */
const LEAST_SPREAD = 1e-9;

export type Directions = readonly [xs: Float64Array, ys: Float64Array, zs: Float64Array];

/** Gives the unit vectors of a listing's cells, on the sphere of equal area. Each call overwrites the last. */
export function directionsOf(
  listing: Listing,
  ellipsoid: Ellipsoid | undefined,
): (start: number, count: number) => Directions {
  let buffers: Float64Array[] = [];
  return (start, count): Directions => {
    if (!(buffers[0]?.length >= count)) buffers = Array.from({ length: 4 }, () => new Float64Array(count));
    const [xs, cosines, lons, lats] = buffers.map((buffer) => buffer.subarray(0, count));
    const [ys, geodetic] = listing.centersAt(start, count, [lons, lats]);
    const zs = authalicMany(geodetic, ellipsoid);
    sinCosMany(ys, xs);
    sinCosMany(zs, cosines);
    for (let i = 0; i < count; i++) {
      xs[i] *= cosines[i];
      ys[i] *= cosines[i];
    }
    return [xs, ys, zs];
  };
}

export interface Solution {
  readonly monopole: number;
  readonly vector: Vector3;
  /** About the variance of n along the axis on which it varies least: 1/9 for the whole sphere. */
  readonly spread: number;
}

/** Gauss and Jordan's elimination. A covariance needs no exchange of rows, and has no pivot below 0. */
function inverseOf(matrix: readonly Vector3[]): Vector3[] | undefined {
  const left = [...matrix];
  const right: Vector3[] = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  for (let k = 0; k < 3; k++) {
    const pivot = left[k][k];
    if (!(pivot > 0)) return undefined;
    [left[k], right[k]] = [scaled(left[k], 1 / pivot), scaled(right[k], 1 / pivot)];
    for (const row of [(k + 1) % 3, (k + 2) % 3]) {
      const factor = -left[row][k];
      [left[row], right[row]] = [along(left[row], left[k], factor), along(right[row], right[k], factor)];
    }
  }
  return right;
}

/** Directions and values are counted from the first, so that a small patch or a large mean loses no digits. */
export class DipoleSums {
  count = 0;
  infinite = 0;
  private origin: Vector3 = [0, 0, 0];
  private level = 0;
  /** Of 1, x, y, z; xx, xy, xz, yy, yz, zz; v, vx, vy, vz. */
  private readonly sums = new Float64Array(14);

  /** `areas` is undefined if the cells are equal. */
  add(values: Float64Array, areas: Float64Array | undefined, [xs, ys, zs]: Directions): void {
    if (this.count === 0) {
      const first = values.findIndex(Number.isFinite);
      if (first >= 0) [this.origin, this.level] = [[xs[first], ys[first], zs[first]], values[first]];
    }
    const x0 = this.origin[0];
    const y0 = this.origin[1];
    const z0 = this.origin[2];
    const level = this.level;
    // Plain variables, since V8 would box those of a destructured list.
    let s = 0;
    let sx = 0;
    let sy = 0;
    let sz = 0;
    let sxx = 0;
    let sxy = 0;
    let sxz = 0;
    let syy = 0;
    let syz = 0;
    let szz = 0;
    let sv = 0;
    let svx = 0;
    let svy = 0;
    let svz = 0;
    let count = 0;
    for (let i = 0; i < values.length; i++) {
      if (!Number.isFinite(values[i])) {
        if (!Number.isNaN(values[i])) this.infinite++;
        continue;
      }
      const w = areas ? areas[i] : 1;
      const x = xs[i] - x0;
      const y = ys[i] - y0;
      const z = zs[i] - z0;
      const v = w * (values[i] - level);
      count++;
      s += w;
      sx += w * x;
      sy += w * y;
      sz += w * z;
      sxx += w * x * x;
      sxy += w * x * y;
      sxz += w * x * z;
      syy += w * y * y;
      syz += w * y * z;
      szz += w * z * z;
      sv += v;
      svx += v * x;
      svy += v * y;
      svz += v * z;
    }
    this.count += count;
    for (const [k, sum] of [s, sx, sy, sz, sxx, sxy, sxz, syy, syz, szz, sv, svx, svy, svz].entries())
      this.sums[k] += sum;
  }

  get mean(): number {
    return this.level + this.sums[10] / this.sums[0];
  }

  /** The normal equations, with the monopole eliminated: cov(n, n) d = cov(n, v). */
  solve(name: string): Solution {
    const [, x, y, z, xx, xy, xz, yy, yz, zz, v, vx, vy, vz] = this.sums.map((sum) => sum / this.sums[0]);
    const middle: Vector3 = [x, y, z];
    const inverse = inverseOf([
      along([xx, xy, xz], middle, -x),
      along([xy, yy, yz], middle, -y),
      along([xz, yz, zz], middle, -z),
    ]);
    const spread = inverse ? 1 / (inverse[0][0] + inverse[1][1] + inverse[2][2]) : 0;
    if (!inverse || !(spread > LEAST_SPREAD))
      throw new DataError(
        `${name} has values in ${this.count === 1 ? "one cell" : `${this.count} cells`}, on too small a patch or along one circle, so no dipole can be told from its monopole; the monopole alone can be removed`,
        { code: "incomplete", facts: { count: this.count } },
      );
    const trend = along([vx, vy, vz], middle, -v);
    const vector: Vector3 = [dot(inverse[0], trend), dot(inverse[1], trend), dot(inverse[2], trend)];
    return { monopole: this.mean - dot(vector, along(this.origin, middle, 1)), vector, spread };
  }
}
