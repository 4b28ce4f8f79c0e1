// N⁻¹ for a stretch of stationary noise. If a is the filter that whitens it, N⁻¹ is a convolution with a's
// autocorrelation, less H² at each end, where H(i, j) = a(i + j + 1): Gohberg & Semencul 1972. So no end wraps.

import type { Steps } from "../../core/abort.ts";
import { DataError } from "../../core/errors.ts";
import { type Fft, fftOf } from "../fft.ts";
import { PERIOD } from "./noise.ts";

/** The covariance is met up to this lag, and continued past it with the greatest entropy. */
export const LONGEST_LAG: number = 2 ** 14;

function autocovariance(powers: Float64Array): Float64Array {
  const [spectrum, lags] = [new Float64Array(2 * PERIOD), new Float64Array(2 * PERIOD)];
  for (let j = 0; j < PERIOD; j++) spectrum[2 * j] = powers[Math.min(j, PERIOD - j)] / PERIOD;
  fftOf(PERIOD).transform(lags, spectrum);
  return new Float64Array(LONGEST_LAG + 1).map((_, lag) => lags[2 * lag]);
}

/** One step of the Levinson–Durbin recursion, in place. Gives the new variance of the prediction's error. */
function raiseOrder(a: Float64Array, order: number, covariance: Float64Array, variance: number): number {
  let sum = 0;
  for (let j = 0; j < order; j++) sum += a[j] * covariance[order - j];
  const reflection = -sum / variance;
  for (let low = 0, high = order; low <= high; low++, high--) {
    const first = a[low];
    const last = a[high];
    a[low] = first + reflection * last;
    a[high] = last + reflection * first;
  }
  return variance * (1 - reflection * reflection);
}

/** The whitening filter for stretches of each of these lengths. */
export function* whiteningFilters(powers: Float64Array, lengths: readonly number[]): Steps<Float64Array[]> {
  const covariance = autocovariance(powers);
  const orders = lengths.map((length) => Math.min(length - 1, LONGEST_LAG));
  const wanted = new Set(orders);
  const filters = new Map<number, Float64Array>();
  const a = new Float64Array(LONGEST_LAG + 1).fill(1, 0, 1);
  let variance = covariance[0];
  for (let order = 0; filters.size < wanted.size; order++) {
    if (order > 0) variance = raiseOrder(a, order, covariance, variance);
    if (!(variance > 0))
      throw new DataError("the noise spectrum is too steep to invert; flatten its low end");
    const scale = 1 / Math.sqrt(variance);
    if (wanted.has(order))
      filters.set(
        order,
        a.slice(0, order + 1).map((each) => each * scale),
      );
    if (order % 256 === 0) yield;
  }
  return orders.map((order) => filters.get(order) as Float64Array);
}

/** Convolves two real sequences at once, as the real and imaginary parts of `data`. */
class Convolver {
  readonly size: number;
  readonly data: Float64Array;
  /** The transform of the filter. */
  readonly response: Float64Array;
  private readonly spare: Float64Array;
  private readonly fft: Fft;

  constructor(size: number) {
    this.size = size;
    [this.data, this.response, this.spare] = [0, 1, 2].map(() => new Float64Array(2 * size));
    this.fft = fftOf(size);
  }

  setFilter(filter: Float64Array): void {
    this.data.fill(0);
    for (let i = 0; i < filter.length; i++) this.data[2 * i] = filter[i];
    this.fft.transform(this.response, this.data);
  }

  /** The filter becomes its own autocorrelation. */
  square(): void {
    const { response } = this;
    for (let k = 0; k < response.length; k += 2) {
      response[k] = response[k] * response[k] + response[k + 1] * response[k + 1];
      response[k + 1] = 0;
    }
  }

  /** With its parts exchanged before and after, a forward transform is the inverse. The caller reads them so. */
  convolveAndExchange(): void {
    const { data, spare, response, fft } = this;
    const scale = 1 / this.size;
    fft.transform(spare, data);
    for (let k = 0; k < spare.length; k += 2) {
      const real = spare[k] * response[k] - spare[k + 1] * response[k + 1];
      spare[k] = (spare[k] * response[k + 1] + spare[k + 1] * response[k]) * scale;
      spare[k + 1] = real * scale;
    }
    fft.transform(data, spare);
  }
}

/** Sets `y` to −H²x at both ends, and to 0 between them. */
function setEnds(convolver: Convolver, order: number, x: Float64Array, y: Float64Array): void {
  const { data } = convolver;
  const last = x.length - 1;
  // H·x is the filter's convolution with x reversed, from `order` on.
  data.fill(0);
  for (let i = 0; i < order; i++) {
    data[2 * (order - 1 - i)] = x[i];
    data[2 * (order - 1 - i) + 1] = x[last - i];
  }
  convolver.convolveAndExchange();
  // To reverse the numbers also puts each pair back in order.
  data.copyWithin(0, 2 * order, 4 * order).fill(0, 2 * order);
  data.subarray(0, 2 * order).reverse();
  convolver.convolveAndExchange();
  y.fill(0);
  for (let i = 0; i < order; i++) {
    y[i] -= data[2 * (order + i) + 1];
    y[last - i] -= data[2 * (order + i)];
  }
}

/** Overlap-save: adds the convolution to two blocks of `y`, from `start` on. */
function addBlocks(
  convolver: Convolver,
  order: number,
  start: number,
  x: Float64Array,
  y: Float64Array,
): void {
  const { data, size } = convolver;
  const step = size - 2 * order;
  data.fill(0);
  for (let part = 0; part < 2; part++) {
    const first = start + part * step - order;
    const end = Math.min(x.length, first + size);
    for (let i = Math.max(0, first); i < end; i++) data[2 * (i - first) + part] = x[i];
  }
  convolver.convolveAndExchange();
  for (let part = 0; part < 2; part++) {
    const first = start + part * step - order;
    const end = Math.min(x.length, first + order + step);
    for (let i = first + order; i < end; i++) y[i] += data[2 * (i - first) + 1 - part];
  }
}

export class InverseNoise {
  private readonly convolvers: Map<number, Convolver> = new Map();

  /** y = N⁻¹x, for the noise that `filter` whitens. */
  *apply(filter: Float64Array, x: Float64Array, y: Float64Array): Steps {
    const order = filter.length - 1;
    const size = 2 ** Math.ceil(Math.log2(Math.max(4, 4 * order)));
    const convolver = this.convolvers.get(size) ?? new Convolver(size);
    this.convolvers.set(size, convolver);
    convolver.setFilter(filter);
    setEnds(convolver, order, x, y);
    convolver.square();
    for (let start = 0; start < x.length; start += 2 * (size - 2 * order)) {
      addBlocks(convolver, order, start, x, y);
      yield;
    }
  }
}
