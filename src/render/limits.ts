// Which values get the ends of the color bar, and which stretch suits them.
import type { Limits, Stretch } from "./options.ts";
import { quantile, rank } from "./sample.ts";
import { zscale } from "./zscale.ts";

export interface Range {
  readonly stretch: Stretch;
  readonly low: number;
  readonly high: number;
  /** Values beyond this are compact sources, far above the rest. */
  readonly sourcesFrom?: number;
}

const TAIL = 0.005;
/** A log stretch spans at most this ratio by default; probability maps reach down to 1e-300. */
const LOG_RANGE = 1e8;
/** A picture is dark if most of its signal has less than this share of a linear bar. */
const DARK = 0.08;
/** In spans of the bulk: where a source begins, and how far the bar follows it. */
const SOURCE = 3;
const BRIGHTEST = 30;

/** On a flat floor, as in a localization or a sparse count, the tail is the picture. */
function aboveFloor(sorted: Float64Array, flatness: number): Float64Array | undefined {
  const [low, most] = [quantile(sorted, TAIL), sorted[sorted.length - 1]];
  if (quantile(sorted, 0.5) - low > flatness * (quantile(sorted, 1 - TAIL) - low)) return undefined;
  return sorted.subarray(rank(sorted, low + 1e-3 * (most - low), true));
}

function percentiles(sorted: Float64Array): [number, number] {
  let [low, high] = [quantile(sorted, TAIL), quantile(sorted, 1 - TAIL)];
  const peak = aboveFloor(sorted, 1e-3);
  if (peak && low === high) {
    // Under one value in a hundred is off the floor, to either side.
    const below = sorted.subarray(0, rank(sorted, low));
    if (below.length > 0) low = quantile(below, TAIL);
    if (peak.length > 0) high = quantile(peak, 1 - TAIL);
  } else if (peak && peak.length >= 10) high = Math.max(high, quantile(peak, 1 - TAIL));
  return [low, high];
}

/** Sparse counts are mostly 1. The skirt of a smooth peak is no more of its signal than the floor is. */
function typicalOf(peak: Float64Array): number {
  return quantile(peak, peak[0] === quantile(peak, 0.5) ? 0.5 : 0.9);
}

/** Linear, unless that would leave the picture dark, or its sources no brighter than its noise. */
function suitedRange(sorted: Float64Array): Range {
  const [low, high] = percentiles(sorted);
  const [span, most] = [high - low, sorted[sorted.length - 1]];
  // A floor that is less flat has detail of its own, as the sky around the Galaxy does.
  const peak = aboveFloor(sorted, 1e-6);
  const typical = peak?.length ? typicalOf(peak) : quantile(sorted, 0.75);
  const isDark = typical > low && typical - low < DARK * span;
  if (isDark) return { stretch: "asinh", low, high: Math.max(high, quantile(sorted, 1 - TAIL / 10)) };
  const sourcesFrom = high + SOURCE * span;
  if (peak || !(most > sourcesFrom)) return { stretch: "linear", low, high };
  return { stretch: "asinh", low, high: Math.min(most, high + BRIGHTEST * span), sourcesFrom };
}

/** `sorted` is not empty. With no stretch, the one that suits the values. */
export function rangeOf(sorted: Float64Array, given: Stretch | undefined, limits: Limits): Range {
  if (!given && limits === "auto") return suitedRange(sorted);
  const stretch = given ?? "linear";
  const isWhole = limits === "minmax" || (limits === "auto" && stretch === "histogram");
  if (isWhole) return { stretch, low: sorted[0], high: sorted[sorted.length - 1] };
  const [low, high] = limits === "zscale" ? zscale(sorted) : percentiles(sorted);
  return { stretch, low: stretch === "log" ? Math.max(low, high / LOG_RANGE) : low, high };
}
