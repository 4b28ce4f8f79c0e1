import {
  type ArrayPair,
  asNumber,
  commonLength,
  outputArray,
  outputPair,
  type Pair,
  type PairOutput,
} from "../core/batch.ts";
import { checkWhole } from "../core/check.ts";
import type { Grid, Ring } from "./grid.ts";

/** The most points that `boundary` puts on one edge. */
export const MAX_BOUNDARY_STEPS = 65536;

/** What every grid shares: the checks on indices, and the single and batch forms of each function. */
export abstract class BaseGrid implements Grid {
  abstract readonly name: string;
  abstract readonly parameters: Readonly<Record<string, number | string>>;
  abstract readonly size: number;
  abstract get ringCount(): number;
  abstract get stencilSize(): number;

  abstract pixelAt(lon: number, lat: number): number;
  abstract ring(index: number): Ring;
  protected abstract centerOf(pixel: number, out: PairOutput): void;
  protected abstract boundaryOf(pixel: number, steps: number): Pair[];
  protected abstract neighborsOf(pixel: number): number[];
  /** Writes `stencilSize` entries from `at`; false when the point is not on the sphere. */
  protected abstract weightsAt(lon: number, lat: number, out: ArrayPair, at: number): boolean;

  protected areaOf(_pixel: number): number {
    return (4 * Math.PI) / this.size;
  }

  protected has(pixel: number): boolean {
    return pixel >= 0 && pixel < this.size && Number.isInteger(pixel);
  }

  center(pixel: number): Pair {
    const out: Pair = [NaN, NaN];
    if (this.has(pixel)) this.centerOf(pixel, out);
    return out;
  }

  area(pixel: number): number {
    return this.has(pixel) ? this.areaOf(pixel) : NaN;
  }

  boundary(pixel: number, steps = 1): Pair[] {
    checkWhole("steps", steps, 1, MAX_BOUNDARY_STEPS);
    return this.has(pixel) ? this.boundaryOf(pixel, steps) : [];
  }

  neighbors(pixel: number): number[] {
    return this.has(pixel) ? this.neighborsOf(pixel) : [];
  }

  weights(lon: number, lat: number): [number[], number[]] {
    const [pixels, weights] = this.weightsMany([lon], [lat]);
    return [[...pixels], [...weights]];
  }

  pixelAtMany(lons: ArrayLike<number>, lats: ArrayLike<number>, out?: Float64Array): Float64Array {
    const pixels = outputArray(Float64Array, commonLength([lons, lats]), out);
    for (let i = 0; i < pixels.length; i++) pixels[i] = this.pixelAt(lons[i], lats[i]);
    return pixels;
  }

  centerMany(pixels: ArrayLike<number>, out?: ArrayPair): ArrayPair {
    const [lons, lats] = outputPair(commonLength([pixels]), out);
    const point = new Float64Array(2);
    for (let i = 0; i < lons.length; i++) {
      if (this.has(pixels[i])) this.centerOf(pixels[i], point);
      else point.fill(NaN);
      lons[i] = point[0];
      lats[i] = point[1];
    }
    return [lons, lats];
  }

  areaMany(pixels: ArrayLike<number>, out?: Float64Array): Float64Array {
    return this.eachPixel(pixels, out, this.area);
  }

  weightsMany(lons: ArrayLike<number>, lats: ArrayLike<number>, out?: ArrayPair): ArrayPair {
    const size = this.stencilSize;
    const result = outputPair(commonLength([lons, lats]) * size, out);
    for (let i = 0; i < lons.length; i++) {
      if (this.weightsAt(asNumber(lons[i]), asNumber(lats[i]), result, i * size)) continue;
      result[0].fill(-1, i * size, (i + 1) * size);
      result[1].fill(NaN, i * size, (i + 1) * size);
    }
    return result;
  }

  protected eachPixel(
    pixels: ArrayLike<number>,
    out: Float64Array | undefined,
    method: (pixel: number) => number,
  ): Float64Array {
    const results = outputArray(Float64Array, commonLength([pixels]), out);
    for (let i = 0; i < results.length; i++) results[i] = method.call(this, pixels[i]);
    return results;
  }
}
