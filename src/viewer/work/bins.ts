// Many cells to one pixel, or to one coarser cell.
import type { ArrayPair } from "../../core/batch.ts";
import type { Size } from "../view.ts";

/** A mean of flags or of labels would be none of them, and a mean of a coverage would fade its small parts. */
export type Merging = "mean" | "largest";

export class Bins<Values extends Float32Array | Float64Array> {
  /** NaN where nothing has come. */
  readonly values: Values;
  readonly weights: Float32Array;
  private readonly merging: Merging;

  constructor(values: Values, merging: Merging) {
    values.fill(NaN);
    this.values = values;
    this.weights = new Float32Array(values.length);
    this.merging = merging;
  }

  /** A bin of -1 is passed over, and so is a blank. Infinities show only where nothing else does. */
  add(bins: ArrayLike<number>, given: ArrayLike<number>, shares?: ArrayLike<number>): void {
    const { values, weights } = this;
    const isMean = this.merging === "mean";
    for (let i = 0; i < bins.length; i++) {
      const bin = bins[i] | 0;
      const value = given[i];
      if (bin < 0 || Number.isNaN(value)) continue;
      if (weights[bin] === 0) values[bin] = value;
      if (!Number.isFinite(value)) continue;
      const share = shares ? shares[i] : 1;
      weights[bin] += share;
      if (isMean) values[bin] += ((value - values[bin]) * share) / weights[bin];
      else if (value > values[bin]) values[bin] = value;
    }
  }
}

/** The pixel at each place of a picture, or -1. */
export function pixelsAt([xs, ys]: ArrayPair, { width, height }: Size): Int32Array {
  const pixels = new Int32Array(xs.length);
  for (let i = 0; i < xs.length; i++) {
    const isInside = xs[i] >= 0 && xs[i] < width && ys[i] >= 0 && ys[i] < height;
    pixels[i] = isInside ? (ys[i] | 0) * width + (xs[i] | 0) : -1;
  }
  return pixels;
}
