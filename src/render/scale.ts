// Values to places along the color bar.
import { ParameterError } from "../core/errors.ts";
import { clamp } from "../sphere/angles.ts";
import { type Range, rangeOf } from "./limits.ts";
import type { PngOptions, Stretch } from "./options.ts";
import { quantile, rank, sortedSample } from "./sample.ts";

export interface Scale {
  readonly stretch: Stretch;
  readonly min: number;
  readonly max: number;
  /** Whether any value lies below and above the limits. */
  readonly clipped: readonly [boolean, boolean];
  readonly empty: boolean;
  readonly median: number;
  /** Values beyond this are compact sources, far above the rest. */
  readonly sourcesFrom: number | undefined;
  /** From 0 at `min` to 1 at `max`. */
  place(value: number): number;
  valueAt(place: number): number;
}

export type ScaleOptions = Pick<PngOptions, "min" | "max" | "limits">;

function limits({ stretch, low, high }: Range, options: ScaleOptions): [number, number] {
  const [min, max] = [options.min ?? low, options.max ?? high];
  if (min < max) return [min, max];
  const beyond = (value: number, side: number): number =>
    stretch === "log" ? value * 10 ** side : value + side * (Math.abs(value) / 2 || 1);
  if (options.min !== undefined) return [min, beyond(min, 1)];
  return options.max !== undefined ? [beyond(max, -1), max] : [beyond(min, -1), beyond(max, 1)];
}

function curve(
  stretch: Stretch,
  min: number,
  max: number,
  within: Float64Array,
): [(value: number) => number, (t: number) => number] {
  if (stretch === "log") return [(value) => Math.log(Math.max(value, min)), Math.exp];
  if (stretch === "asinh") {
    // Linear for the bulk of the values around zero, or around the nearer limit, and logarithmic beyond.
    const middle = clamp(0, min, max);
    const spread = within.length > 0 ? quantile(within, 0.75) - quantile(within, 0.25) : 0;
    const soft = clamp(spread / 2, (max - min) / 1000, (max - min) / 10);
    return [(value) => Math.asinh((value - middle) / soft), (t) => middle + soft * Math.sinh(t)];
  }
  if (stretch === "histogram" && within[0] < within[within.length - 1]) {
    const midRank = (value: number): number => (rank(within, value) + rank(within, value, true) - 1) / 2;
    return [midRank, (t) => within[clamp(Math.round(t), 0, within.length - 1)]];
  }
  // Halved, so that the widest limits do not overflow.
  return [(value) => value / 2, (t) => 2 * t];
}

/** With no stretch and no limits, the stretch is the one that suits the values. */
export function makeScale(values: Float64Array, given: Stretch | undefined, options: ScaleOptions): Scale {
  const sorted = sortedSample(values, given === "log" ? 0 : -Infinity);
  const empty = values.every(Number.isNaN);
  if (given === "log" && sorted.length === 0 && !empty) {
    throw new ParameterError("a log stretch needs values above 0, and there are none; use asinh");
  }
  const hasLimit = options.min !== undefined || options.max !== undefined;
  const range = rangeOf(
    sorted.length > 0 ? sorted : Float64Array.of(1),
    given ?? (hasLimit ? "linear" : undefined),
    options.limits ?? "auto",
  );
  const { stretch, sourcesFrom } = range;
  const [min, max] = limits(range, options);
  const [forward, inverse] = curve(
    stretch,
    min,
    max,
    sorted.subarray(rank(sorted, min), rank(sorted, max, true)),
  );
  const [start, end] = [forward(min), forward(max)];
  return {
    stretch,
    min,
    max,
    empty,
    median: quantile(sorted, 0.5),
    sourcesFrom,
    clipped: [values.some((value) => value < min), values.some((value) => value > max)],
    place: (value: number): number => (forward(value) - start) / (end - start),
    valueAt: (place: number): number => inverse(start + place * (end - start)),
  };
}
