import { type BatchFunction, eachPoint, type PairOutput, type PointFunction } from "../core/batch.ts";
import { inSlots } from "../simd/kernel.ts";
import { atan2d, cosd, DEGREES, sind, wrap180, wrap360 } from "./angles.ts";
import { kernelFor } from "./many-angles.ts";
import type { Matrix3 } from "./matrix3.ts";
import { sphereConstants } from "./sphere-constants.ts";

/** Into [−180, 180]. The far meridian is +180, where the layouts put its cells, unless `given` is negative. */
function nativeLongitude(lon: number, given: number): number {
  const wrapped = wrap180(lon);
  return wrapped === -180 && given >= 0 ? 180 : wrapped;
}

/**
 * Turns points by a matrix, counting longitudes from `from` before and from `to` after. They come out as
 * native longitudes, or else in [0, 360). The twin is simd/assembly/sphere-kernel.ts.
 */
export class Turn {
  private readonly matrix: Float64Array;
  private readonly from: number;
  private readonly to: number;
  private readonly isNative: boolean;
  /** Listed when a kernel first needs them, since most headers are only written. */
  private constants: readonly number[] | undefined;

  constructor(matrix: Matrix3, from = 0, to = 0, isNative = false) {
    this.matrix = Float64Array.from(matrix);
    this.from = from;
    this.to = to;
    this.isNative = isNative;
  }

  apply(lon: number, lat: number, out: PairOutput): void {
    const cos = Math.abs(lat) <= 90 ? cosd(lat) : NaN;
    this.turnVector(cos * cosd(lon - this.from), cos * sind(lon - this.from), sind(lat), out);
    out[0] = this.isNative ? nativeLongitude(out[0], lon) : wrap360(out[0]);
  }

  applyMany(lons: Float64Array, lats: Float64Array, outLons: Float64Array, outLats: Float64Array): void {
    this.run(this.isNative ? "turnTo180" : "turnTo360", this.apply, [lons, lats, outLons, outLats]);
  }

  /** In place, for a matrix that keeps the poles or exchanges them. `from` plays no part. */
  shiftMany(lons: Float64Array, lats: Float64Array): void {
    this.run(this.isNative ? "shiftTo180" : "shiftTo360", this.shift, [lons, lats, lons, lats]);
  }

  /** In place, from TAN's plane, whose point (x, y) is the vector (−y, x, 180/π). `from` plays no part. */
  fromTangentPlane(xs: Float64Array, ys: Float64Array): void {
    this.run("fromTangent", this.fromTangent, [xs, ys, xs, ys]);
  }

  /** In place. `to` plays no part. */
  toTangentPlane(lons: Float64Array, lats: Float64Array): void {
    this.run("toTangent", this.toTangent, [lons, lats, lons, lats]);
  }

  private run(name: string, twin: PointFunction, arrays: Parameters<BatchFunction>): void {
    const kernel = kernelFor(arrays[0]);
    if (kernel) {
      this.constants ??= inSlots(sphereConstants(this.matrix, this.from, this.to));
      kernel.run(name, this.constants, ...arrays);
    } else eachPoint(twin.bind(this), ...arrays);
  }

  private shift(given: number, lat: number, out: PairOutput): void {
    const sense = this.matrix[8];
    const lon = Math.abs(lat) <= 90 ? given : NaN;
    out[0] = this.isNative ? nativeLongitude(this.to + sense * lon, lon) : wrap360(this.to + sense * lon);
    out[1] = Number.isFinite(lon) ? sense * lat + 0 : NaN;
  }

  private turnVector(x: number, y: number, z: number, out: PairOutput): void {
    const m = this.matrix;
    const newX = m[0] * x + m[1] * y + m[2] * z;
    const newY = m[3] * x + m[4] * y + m[5] * z;
    out[0] = this.to + atan2d(newY, newX);
    out[1] = atan2d(m[6] * x + m[7] * y + m[8] * z, Math.sqrt(newX * newX + newY * newY));
  }

  private fromTangent(x: number, y: number, out: PairOutput): void {
    this.turnVector(0 - y, x, DEGREES, out);
    out[0] = wrap360(out[0]);
  }

  private toTangent(lon: number, lat: number, out: PairOutput): void {
    const m = this.matrix;
    const cos = Math.abs(lat) <= 90 ? cosd(lat) : NaN;
    const x = cos * cosd(lon - this.from);
    const y = cos * sind(lon - this.from);
    const z = sind(lat);
    const height = m[6] * x + m[7] * y + m[8] * z;
    const scale = height > 0 ? DEGREES / height : NaN;
    out[0] = scale * (m[3] * x + m[4] * y + m[5] * z);
    out[1] = scale * (0 - (m[0] * x + m[1] * y + m[2] * z));
  }
}
