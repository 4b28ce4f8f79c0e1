// The spectrum of stationary noise, from a knee and a slope or from a table.

import { checkFinite, checkKeys } from "../../core/check.ts";
import { DataError, ParameterError } from "../../core/errors.ts";

/** The power is sigma²·(1 + (knee/f)^alpha), and flat below `fmin`. Frequencies are in Hz. */
export interface KneeNoise {
  /** Samples a second. */
  rate: number;
  /** 0 is white noise. */
  knee: number;
  /** Default 1. */
  alpha?: number;
  /** The white noise of one sample. It scales the weights, and leaves the map as it is. Default 1. */
  sigma?: number;
  fmin?: number;
}

/** A one-sided power spectral density, in the values' unit squared per Hz. */
export interface TabulatedNoise {
  /** Samples a second. Default: twice the last frequency. */
  rate?: number;
  frequencies: ArrayLike<number>;
  powers: ArrayLike<number>;
}

export type Noise = KneeNoise | TabulatedNoise;

export interface NoiseSpectrum {
  readonly rate: number;
  /** The variance that the white noise gives one sample. */
  readonly white: number;
  /** Over `white`, at the frequencies j·rate/PERIOD from 0 to half the rate. */
  readonly powers: Float64Array;
  readonly description: string;
}

/** The spectrum is taken as flat below one cycle in so many samples. */
export const PERIOD: number = 2 ** 18;
/** Past this, rounding in the covariance would drown the weakest power. */
const WIDEST_RANGE = 1e12;

function checkSize(name: string, value: unknown, least: "above 0" | "0 or more"): number {
  if (value === undefined) throw new ParameterError(`the noise needs a ${name}, in Hz`);
  const number = checkFinite(`the noise's ${name}`, value);
  if (number > 0 || (number === 0 && least === "0 or more")) return number;
  throw new ParameterError(`the noise's ${name} must be ${least}, got ${number}`);
}

/** `powerAt` is asked of rising frequencies. */
function sampled(rate: number, powerAt: (frequency: number) => number): Float64Array {
  return new Float64Array(PERIOD / 2 + 1).map((_, j) => powerAt((Math.max(j, 1) * rate) / PERIOD));
}

function isTooWide(powers: Float64Array): boolean {
  const [least, most] = [powers.reduce((a, b) => Math.min(a, b)), powers.reduce((a, b) => Math.max(a, b))];
  return !(most / least <= WIDEST_RANGE);
}

function ofKnee(noise: KneeNoise): NoiseSpectrum {
  checkKeys("noise", noise, ["rate", "knee", "alpha", "sigma", "fmin"]);
  const rate = checkSize("rate", noise.rate, "above 0");
  const knee = checkSize("knee", noise.knee, "0 or more");
  const alpha = checkSize("alpha", noise.alpha ?? 1, "above 0");
  const sigma = checkSize("sigma", noise.sigma ?? 1, "above 0");
  const fmin = checkSize("fmin", noise.fmin ?? 0, "0 or more");
  const powers = sampled(rate, (frequency) => 1 + (knee / Math.max(frequency, fmin)) ** alpha);
  if (isTooWide(powers))
    throw new ParameterError(
      "the noise's power spans more than 12 orders of magnitude; give an fmin, below which it is flat",
    );
  const description = `rate=${rate},knee=${knee},alpha=${alpha},sigma=${sigma}${fmin ? `,fmin=${fmin}` : ""}`;
  return { rate, white: sigma ** 2, powers, description };
}

/** Without the row at 0 Hz, whose power says only how the mean was removed. */
function checkedRows({ frequencies, powers }: TabulatedNoise): [frequency: number, power: number][] {
  if (frequencies?.length === undefined || frequencies.length !== powers?.length)
    throw new ParameterError("the noise needs as many powers as frequencies");
  const rows = Array.from(frequencies, (frequency, i): [number, number] => [frequency, powers[i]]);
  for (const [i, [frequency, power]] of rows.entries()) {
    if (!Number.isFinite(frequency) || frequency < 0 || (i > 0 && frequency <= rows[i - 1][0]))
      throw new DataError(
        `the noise spectrum's frequencies must be 0 or more, and rise, but row ${i + 1} has ${frequency}`,
        { facts: { row: i + 1 } },
      );
    if (!Number.isFinite(power) || power < 0 || (power === 0 && frequency > 0))
      throw new DataError(
        `the noise spectrum has the power ${power} at ${frequency} Hz, in row ${i + 1}; every power must be above 0`,
        { facts: { row: i + 1, frequency, power } },
      );
  }
  const kept = rows.filter(([frequency]) => frequency > 0);
  if (kept.length < 2) throw new DataError("the noise spectrum needs at least two frequencies above 0");
  return kept;
}

/** Power laws join the rows, and the spectrum is flat beyond them. */
function ofTable(noise: TabulatedNoise): NoiseSpectrum {
  checkKeys("a noise spectrum", noise, ["rate", "frequencies", "powers"]);
  const rows = checkedRows(noise);
  const rate = checkSize("rate", noise.rate ?? 2 * rows[rows.length - 1][0], "above 0");
  let above = 1;
  const densities = sampled(rate, (frequency) => {
    while (above < rows.length - 1 && rows[above][0] < frequency) above++;
    const [[f0, p0], [f1, p1]] = [rows[above - 1], rows[above]];
    const part = Math.log(frequency / f0) / Math.log(f1 / f0);
    return p0 * (p1 / p0) ** Math.min(1, Math.max(0, part));
  });
  if (isTooWide(densities))
    throw new DataError(
      "the noise spectrum spans more than 12 orders of magnitude; bring its extremes closer",
    );
  const median = densities.toSorted()[PERIOD / 4];
  return {
    rate,
    white: (median * rate) / 2,
    powers: densities.map((density) => density / median),
    description: `a spectrum of ${rows.length} frequencies, at rate=${rate}`,
  };
}

export function noiseSpectrum(noise: Noise): NoiseSpectrum {
  if (typeof noise !== "object" || noise === null)
    throw new ParameterError("noise must be { rate, knee, alpha } or { frequencies, powers }");
  return "frequencies" in noise || "powers" in noise ? ofTable(noise as TabulatedNoise) : ofKnee(noise);
}
