import { type Job, stage } from "../core/progress.ts";
import type { Column } from "../map/column.ts";
import { type Listing, scan } from "../map/scan.ts";
import { SQUARE_DEGREES } from "../sphere/angles.ts";
import { Moments } from "./moments.ts";
import { Ranking } from "./ranking.ts";

export interface StatsPlace {
  readonly lon: number;
  readonly lat: number;
  /** Undefined in a multi-order map. */
  readonly cell?: number;
}

export interface StatsPeaks {
  /** How many the column has. */
  readonly total: number;
  /** The most extreme of them, in order. */
  readonly peaks: readonly (StatsPlace & { readonly value: number })[];
}

export interface StatsExtrema {
  readonly maxima: StatsPeaks;
  readonly minima: StatsPeaks;
}

/** Of the finite values. The mean, the deviation and the percentiles are weighted by area, and NaN if there is no value. */
export interface ColumnStats extends Partial<StatsExtrema> {
  readonly name: string;
  readonly unit: string | undefined;
  readonly count: number;
  /** How many values are left out because they are infinite. */
  readonly infinite: number;
  readonly areaDeg2: number;
  readonly min: number;
  /** The center of the first cell that has it. */
  readonly minAt: StatsPlace | undefined;
  readonly max: number;
  readonly maxAt: StatsPlace | undefined;
  readonly mean: number;
  /** It divides by the count, not by one less. */
  readonly std: number;
  readonly median: number;
  readonly percentiles: readonly { readonly percent: number; readonly value: number }[];
  readonly sum: number;
  /** The sum of each value times its cell's area in steradians. */
  readonly integral: number;
  /** With the other map, if one is given. */
  readonly correlation?: number;
}

/** Each takes 9 MiB. */
const COLUMNS_AT_ONCE = 6;
/** A rank that is within this share of a step between two values is on it. */
const TIE = 1e-12;

function placeAt(listing: Listing, place: number): StatsPlace | undefined {
  if (place < 0) return undefined;
  const [lon, lat] = listing.centerAt(place);
  return { lon, lat, cell: listing.cellsAt?.(place, 1)[0] };
}

/** `bounds` has the values just below and just above each percent, and then the median's. */
function summary(
  listing: Listing,
  column: Column,
  moments: Moments,
  percents: readonly number[],
  bounds: number[],
): ColumnStats {
  const { count, infinite, weight, sum } = moments;
  const unitArea = listing.equalArea ?? 1;
  const valueAt = (i: number): number => bounds[2 * i] + (bounds[2 * i + 1] - bounds[2 * i]) / 2;
  const [min, max] = count > 0 ? [moments.min, moments.max] : [NaN, NaN];
  return {
    ...{ name: column.name, unit: column.unit, count, infinite },
    areaDeg2: weight * unitArea * SQUARE_DEGREES,
    ...{ min, minAt: placeAt(listing, moments.minPlace), max, maxAt: placeAt(listing, moments.maxPlace) },
    mean: moments.mean,
    std: Math.sqrt(moments.spread / weight),
    median: valueAt(percents.length),
    percentiles: percents.map((percent, i) => ({
      percent,
      value: percent === 0 ? min : percent === 100 ? max : valueAt(i),
    })),
    sum,
    integral: moments.weightedSum * unitArea,
  };
}

async function statsOfFew(
  listing: Listing,
  percents: readonly number[],
  { signal, progress }: Job,
): Promise<ColumnStats[]> {
  const moments = listing.columns.map(() => new Moments());
  const rankings = listing.columns.map(() => new Ranking());
  await scan(listing, { signal, progress: stage(progress, 0, 0.6) }, ({ start, values, areas }) => {
    for (const [k, column] of values.entries()) {
      moments[k].add(column, areas, start);
      rankings[k].add(column, areas);
    }
  });
  const shares = [...percents, 50].flatMap((percent) => [percent / 100 - TIE, percent / 100 + TIE]);
  for (const [k, ranking] of rankings.entries())
    ranking.seek(shares.map((share) => share * moments[k].weight));
  for (let pass = 2; rankings.some(({ needsPass }) => needsPass); pass++) {
    const open = [...rankings.keys()].filter((k) => rankings[k].needsPass);
    const job = { signal, progress: pass === 2 ? stage(progress, 0.6, 1) : undefined };
    await scan({ ...listing, columns: open.map((k) => listing.columns[k]) }, job, ({ values, areas }) => {
      for (const [i, k] of open.entries()) rankings[k].add(values[i], areas);
    });
    for (const k of open) rankings[k].endPass();
  }
  return listing.columns.map((column, k) =>
    summary(listing, column, moments[k], percents, rankings[k].values),
  );
}

export async function columnStats(
  listing: Listing,
  percents: readonly number[],
  job: Job,
): Promise<ColumnStats[]> {
  const all = listing.columns;
  const results: ColumnStats[] = [];
  for (let first = 0; first < all.length; first += COLUMNS_AT_ONCE) {
    const columns = all.slice(first, first + COLUMNS_AT_ONCE);
    const progress = stage(job.progress, first / all.length, (first + columns.length) / all.length);
    results.push(...(await statsOfFew({ ...listing, columns }, percents, { ...job, progress })));
  }
  return results;
}
