// Values to places along the color bar.
import { ParameterError } from "../core/errors.ts";
import { clamp } from "../sphere/angles.ts";
import type { PngOptions, Stretch } from "./options.ts";

export interface Scale {
  readonly stretch: Stretch;
  readonly min: number;
  readonly max: number;
  /** Whether any value lies below and above the limits. */
  readonly clipped: readonly [boolean, boolean];
  readonly empty: boolean;
  /** From 0 at `min` to 1 at `max`. */
  place(value: number): number;
  valueAt(place: number): number;
}

const MOST_SAMPLES = 2 ** 17;
const TAIL = 0.005;
/** A log stretch spans at most this ratio by default; probability maps reach down to 1e-300. */
const LOG_RANGE = 1e8;

function quantile(sorted: Float64Array, share: number): number {
  return sorted[Math.round(share * (sorted.length - 1))];
}

/** How many of the sorted values are below `value`, or with `inclusive` not above it. */
function rank(sorted: Float64Array, value: number, inclusive = false): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value || (inclusive && sorted[middle] === value)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** An even sample of the finite values, sorted, with the two extremes in it. */
function sample(values: Float64Array, floor: number): Float64Array {
  const usable = new Float64Array(values.length);
  let [count, least, most] = [0, Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (!(value > floor && value < Infinity)) continue;
    usable[count++] = value;
    if (value < least) least = value;
    if (value > most) most = value;
  }
  if (count <= MOST_SAMPLES) return usable.slice(0, count).sort();
  const picked = new Float64Array(MOST_SAMPLES);
  for (let i = 0; i < MOST_SAMPLES; i++) picked[i] = usable[Math.floor((i * count) / MOST_SAMPLES)];
  picked.set([least, most]);
  return picked.sort();
}

function robustLimits(sorted: Float64Array, stretch: Stretch): [number, number] {
  const [least, most] = [sorted[0], sorted[sorted.length - 1]];
  if (stretch === "histogram") return [least, most];
  let [low, high] = [quantile(sorted, TAIL), quantile(sorted, 1 - TAIL)];
  // On a flat floor, as in a localisation or a sparse count, the tail is the picture.
  if (quantile(sorted, 0.5) - low <= 1e-3 * (high - low)) {
    const peak = sorted.subarray(rank(sorted, low + 1e-3 * (most - low), true));
    if (peak.length >= 10) high = Math.max(high, quantile(peak, 1 - TAIL));
  }
  if (low === high) [low, high] = [least, most];
  return [stretch === "log" ? Math.max(low, high / LOG_RANGE) : low, high];
}

function limits(sorted: Float64Array, stretch: Stretch, options: PngOptions): [number, number] {
  const [low, high] = sorted.length > 0 ? robustLimits(sorted, stretch) : [1, 1];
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

export function makeScale(values: Float64Array, stretch: Stretch, options: PngOptions): Scale {
  const sorted = sample(values, stretch === "log" ? 0 : -Infinity);
  const empty = values.every(Number.isNaN);
  if (stretch === "log" && sorted.length === 0 && !empty) {
    throw new ParameterError("a log stretch needs values above 0, and there are none; use asinh");
  }
  const [min, max] = limits(sorted, stretch, options);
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
    clipped: [values.some((value) => value < min), values.some((value) => value > max)],
    place: (value: number): number => (forward(value) - start) / (end - start),
    valueAt: (place: number): number => inverse(start + place * (end - start)),
  };
}
