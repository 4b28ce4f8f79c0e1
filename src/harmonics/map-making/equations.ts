// PᵀN⁻¹P·m = PᵀN⁻¹d: Verkhodanov & Doroshkevich, equation 4.

import type { Steps } from "../../core/abort.ts";
import { Fourier } from "../fourier.ts";
import { InverseNoise } from "./inverse-noise.ts";
import { PERIOD } from "./noise.ts";
import type { Pointing } from "./pointing.ts";

/** A shorter gap is well enough conditioned as it is. */
const LONG_GAP = 32;

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** to += factor·from. */
export function addScaled(to: Float64Array, factor: number, from: Float64Array): void {
  for (let i = 0; i < to.length; i++) to[i] += factor * from[i];
}

export class Equations {
  private readonly pointing: Pointing;
  private readonly powers: Float64Array;
  /** For each stretch. */
  private readonly filters: readonly Float64Array[];
  /** It holds the data until `start` has used them, and is then room to work in. */
  private readonly samples: Float64Array;
  private readonly weighted: Float64Array;
  /** Of N⁻¹. */
  private readonly diagonal: number;
  private readonly inverseNoise: InverseNoise = new InverseNoise();
  private readonly fourier: Fourier = new Fourier();

  constructor(
    pointing: Pointing,
    samples: Float64Array,
    powers: Float64Array,
    filters: readonly Float64Array[],
  ) {
    [this.pointing, this.samples, this.powers, this.filters] = [pointing, samples, powers, filters];
    this.weighted = new Float64Array(
      pointing.stretches.reduce((most, [start, end]) => Math.max(most, end - start), 0),
    );
    this.diagonal = powers.reduce((sum, power) => sum + 1 / power, 0) / powers.length;
  }

  /** The binned map, with PᵀN⁻¹ of what it leaves of the data, and the χ² of that. */
  *start(): Steps<{ binned: Float64Array; residual: Float64Array; chiSquare: number }> {
    const { pointing, samples } = this;
    const [binned, residual] = [new Float64Array(pointing.size), new Float64Array(pointing.size)];
    for (const [start, end] of pointing.stretches)
      pointing.collect(samples.subarray(start, end), start, residual);
    // A gap's own unknown takes all of its sample.
    binned.set(residual);
    pointing.average(residual, binned);
    for (const [start, end] of pointing.stretches) {
      const sky = this.weighted.subarray(0, end - start);
      pointing.scan(binned, start, sky);
      addScaled(samples.subarray(start, end), -1, sky);
    }
    return { binned, residual, chiSquare: yield* this.collectWeighted(residual) };
  }

  /** product = PᵀN⁻¹P·unknowns. Gives its dot product with them. */
  *multiply(unknowns: Float64Array, product: Float64Array): Steps<number> {
    for (const [start, end] of this.pointing.stretches)
      this.pointing.scan(unknowns, start, this.samples.subarray(start, end));
    return yield* this.collectWeighted(product);
  }

  /** A rough solution: the cells as if the noise were white, and each gap as if it were alone. */
  *precondition(residual: Float64Array, rough: Float64Array): Steps {
    const { pointing, diagonal } = this;
    rough.set(residual);
    pointing.average(residual, rough);
    for (let i = 0; i < rough.length; i++) rough[i] /= diagonal;
    for (const [start, end] of pointing.gaps) {
      if (end - start < LONG_GAP) continue;
      this.colorGap(residual.subarray(start, end), rough.subarray(start, end));
      yield;
    }
  }

  /** Multiplies by the noise's power in a series of sines, which are held at the gap's ends as the noise is. */
  private colorGap(from: Float64Array, to: Float64Array): void {
    const period = 2 * (from.length + 1);
    const odd = new Float64Array(2 * period);
    for (let i = 1; i <= from.length; i++) {
      odd[2 * i] = from[i - 1];
      odd[2 * (period - i)] = -from[i - 1];
    }
    this.fourier.transform(odd);
    for (let k = 0; k < period; k++)
      odd[2 * k + 1] *= this.powers[Math.round((Math.min(k, period - k) * PERIOD) / period)];
    // A second forward transform reverses the sequence, which for an odd one is a change of sign.
    this.fourier.transform(odd);
    for (let i = 1; i <= to.length; i++) to[i - 1] = -odd[2 * i] / period;
  }

  /** sums = PᵀN⁻¹·samples. Gives samplesᵀN⁻¹samples. */
  private *collectWeighted(sums: Float64Array): Steps<number> {
    let chiSquare = 0;
    sums.fill(0);
    for (const [i, [start, end]] of this.pointing.stretches.entries()) {
      const [samples, weighted] = [this.samples.subarray(start, end), this.weighted.subarray(0, end - start)];
      yield* this.inverseNoise.apply(this.filters[i], samples, weighted);
      this.pointing.collect(weighted, start, sums);
      chiSquare += dot(samples, weighted);
    }
    return chiSquare;
  }
}
