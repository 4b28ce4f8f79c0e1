import { sinCosMany } from "../sphere/many-angles.ts";
import { type Fft, fftOf } from "./fft.ts";

type Chirp = readonly [sin: Float64Array, cos: Float64Array];

function chirped(from: Float64Array, [sin, cos]: Chirp, to: Float64Array): void {
  for (let j = 0; j < sin.length; j++) {
    to[2 * j] = from[2 * j] * cos[j] + from[2 * j + 1] * sin[j];
    to[2 * j + 1] = from[2 * j + 1] * cos[j] - from[2 * j] * sin[j];
  }
}

/** Conjugated, so that a forward transform undoes it. */
function conjugateProduct(a: Float64Array, b: Float64Array, to: Float64Array): void {
  for (let k = 0; k < to.length; k += 2) {
    to[k] = a[k] * b[k] - a[k + 1] * b[k + 1];
    to[k + 1] = -a[k] * b[k + 1] - a[k + 1] * b[k];
  }
}

function unchirped(from: Float64Array, [sin, cos]: Chirp, to: Float64Array): void {
  const scale = 2 / from.length;
  for (let k = 0; k < sin.length; k++) {
    to[2 * k] = (from[2 * k] * cos[k] - from[2 * k + 1] * sin[k]) * scale;
    to[2 * k + 1] = (-from[2 * k + 1] * cos[k] - from[2 * k] * sin[k]) * scale;
  }
}

/** Σ x(j)·e^(−2πi·jk/n) for any n: directly for a power of two, and otherwise by Bluestein's convolution. */
export class Fourier {
  private readonly plans: Map<number, { fft: Fft; work: Float64Array[] }> = new Map();
  /** The length that `chirp`, e^(−πi·j²/n), and the transform of its conjugate are for. */
  private length = 0;
  private chirp: Chirp = [new Float64Array(0), new Float64Array(0)];

  private planFor(size: number): { fft: Fft; work: Float64Array[] } {
    const plan = this.plans.get(size) ?? {
      fft: fftOf(size),
      work: [0, 1, 2].map(() => new Float64Array(2 * size)),
    };
    this.plans.set(size, plan);
    return plan;
  }

  /** In place, on [real, imaginary, real, …]. */
  transform(data: Float64Array): void {
    const n = data.length / 2;
    if (n === 1) return;
    const size = 2 ** Math.ceil(Math.log2((n & (n - 1)) === 0 ? n : 2 * n - 1));
    const {
      fft,
      work: [a, b, filter],
    } = this.planFor(size);
    if (size === n) {
      fft.transform(a, data);
      data.set(a);
      return;
    }
    if (this.length !== n) {
      this.setChirp(n, a.fill(0));
      fft.transform(filter, a);
    }
    a.fill(0, 2 * n);
    chirped(data, this.chirp, a);
    fft.transform(b, a);
    conjugateProduct(b, filter, a);
    fft.transform(b, a);
    unchirped(b, this.chirp, data);
  }

  /** Also writes the conjugate chirp to `wrapped`, for j from −(n − 1) to n − 1. */
  private setChirp(n: number, wrapped: Float64Array): void {
    const [sin, cos] = [new Float64Array(n), new Float64Array(n)];
    for (let j = 0, square = 0; j < n; square = (square + 2 * j++ + 1) % (2 * n)) sin[j] = (180 * square) / n;
    sinCosMany(sin, cos);
    for (let j = 0; j < n; j++) {
      const mirror = j > 0 ? wrapped.length - 2 * j : 0;
      wrapped[2 * j] = wrapped[mirror] = cos[j];
      wrapped[2 * j + 1] = wrapped[mirror + 1] = sin[j];
    }
    this.length = n;
    this.chirp = [sin, cos];
  }
}
