// IRAF's limits for an image of stars (Tody 1986): a line is fitted to the sorted values, less those far from it,
// and its slope is widened about the median.
import { quantile } from "./sample.ts";

const SAMPLES = 1000;
const CONTRAST = 0.25;
/** In standard deviations. */
const REJECTION = 2.5;
const ROUNDS = 5;

interface Line {
  readonly slope: number;
  at(place: number): number;
}

function meanOf(places: readonly number[], term: (place: number) => number): number {
  return places.reduce((sum, place) => sum + term(place), 0) / places.length;
}

function fittedLine(values: Float64Array, places: readonly number[]): Line {
  const [x, y] = [meanOf(places, (i) => i), meanOf(places, (i) => values[i])];
  const slope = meanOf(places, (i) => (i - x) * (values[i] - y)) / meanOf(places, (i) => (i - x) ** 2);
  return { slope, at: (place) => y + slope * (place - x) };
}

/** Undefined if under half of the values lie near any line. */
function robustSlope(values: Float64Array): number | undefined {
  const reach = Math.floor(values.length / 200);
  let kept = [...values.keys()];
  let slope = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const line = fittedLine(values, kept);
    const miss = (place: number): number => Math.abs(values[place] - line.at(place));
    const limit = REJECTION * Math.sqrt(meanOf(kept, (place) => miss(place) ** 2));
    const near = new Set(kept.filter((place) => miss(place) <= limit));
    const isNear = (place: number): boolean => place < 0 || place >= values.length || near.has(place);
    kept = [...near].filter((place) => isNear(place - reach) && isNear(place + reach));
    slope = line.slope;
    if (kept.length < Math.max(5, values.length / 2)) return undefined;
  }
  return slope;
}

export function zscale(sorted: Float64Array): [number, number] {
  const count = Math.min(SAMPLES, sorted.length);
  const values = Float64Array.from({ length: count }, (_, i) => quantile(sorted, (i + 0.5) / count));
  const reach = ((robustSlope(values) ?? Infinity) / CONTRAST) * (count / 2);
  const median = quantile(sorted, 0.5);
  if (!(reach > 0)) return [sorted[0], sorted[sorted.length - 1]];
  return [Math.max(values[0], median - reach), Math.min(values[count - 1], median + reach)];
}
