// Questions of a probability map. A credible region is the densest cells that together hold a share of the whole.
import { checkFinite } from "../core/check.ts";
import { DataError, ParameterError } from "../core/errors.ts";
import { type Notice, notice } from "../core/notice.ts";
import type { Job } from "../core/progress.ts";
import type { ColumnLayout } from "../map/column.ts";
import { lastAtMost } from "../map/coverage.ts";
import { isProbability, kindOf } from "../map/kind.ts";
import { type Listing, listingOf, scan } from "../map/scan.ts";
import { type SkyMap, withColumns } from "../map/sky-map.ts";
import { solidAngleOf } from "../map/units.ts";
import { SQUARE_DEGREES } from "../sphere/angles.ts";
import { Ranking } from "./ranking.ts";

export interface CredibleArea {
  readonly percent: number;
  /** Of the last cells, it counts only as much as is needed. */
  readonly areaDeg2: number;
  /** The least probability a steradian within it. */
  readonly density: number;
}

/** Each cell's density, and its share of the probability, neither divided by the total. Blanks are 0. */
type Visit = (densities: Float64Array, masses: Float64Array, start: number) => void;

/** A total that is further from 1 is remarked on. */
const ROUNDING = 1e-3;

export function checkPercent(name: string, value: unknown): number {
  const percent = checkFinite(name, value);
  if (percent >= 0 && percent <= 100) return percent;
  throw new ParameterError(`${name} must be a percentage from 0 to 100, got ${percent}`);
}

/** The map with only the first column that is named as a probability, or else its first. */
export function probabilityColumn(map: SkyMap): SkyMap {
  const { columns } = map.parts;
  return withColumns(map, [columns.find(isProbability) ?? columns[0]]);
}

/** A value becomes a density when it is divided by its cell's area, or else multiplied by `perSteradian`. */
export function densityScaleOf(column: ColumnLayout): { isPerCell: boolean; perSteradian: number } {
  return { isPerCell: kindOf(column) === "amount", perSteradian: 1 / (solidAngleOf(column.unit) ?? 1) };
}

function scanProbability(listing: Listing, job: Job, visit: Visit): Promise<void> {
  const [column] = listing.columns;
  const { isPerCell, perSteradian } = densityScaleOf(column);
  let masses = new Float64Array(0);
  return scan(listing, job, ({ start, values: [values], areas }) => {
    if (masses.length !== values.length) masses = new Float64Array(values.length);
    for (let i = 0; i < values.length; i++) {
      const value = Number.isNaN(values[i]) ? 0 : values[i];
      if (!(value >= 0 && value < Infinity))
        throw new DataError(`${column.name} has the value ${value}, so it is not a probability`);
      const area = areas ? areas[i] : (listing.equalArea as number);
      values[i] = isPerCell ? value / area : value * perSteradian;
      masses[i] = isPerCell ? value : values[i] * area;
    }
    visit(values, masses, start);
  });
}

function sumOf(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

export async function totalOf(map: SkyMap, job: Job): Promise<number> {
  let total = 0;
  await scanProbability(listingOf(map.parts), job, (_, masses) => {
    total += sumOf(masses);
  });
  return total;
}

/** A map of one column, whose values need not add up to 1. */
export class Probability {
  readonly listing: Listing;
  total = 0;
  private readonly map: SkyMap;
  private readonly job: Job;
  private readonly ranking: Ranking = new Ranking();

  private constructor(map: SkyMap, job: Job) {
    this.map = map;
    this.listing = listingOf(map.parts);
    this.job = job;
  }

  static async of(map: SkyMap, job: Job): Promise<Probability> {
    const probability = new Probability(map, job);
    await probability.scan((densities, masses) => {
      probability.total += sumOf(masses);
      probability.ranking.add(densities, masses);
    });
    if (probability.total > 0) return probability;
    throw new DataError(`${map.columns[0].name} is nowhere above 0, so it is not a probability`);
  }

  /** A column that says nothing of itself may be per cell, on a grid where that makes no difference. */
  get warnings(): Notice[] {
    const { name, kind } = this.map.columns[0];
    const totals = [this.total, kind === "amount" ? NaN : this.total / (this.listing.equalArea ?? NaN)];
    if (totals.some((total) => Math.abs(total - 1) < ROUNDING)) return [];
    const total = Number(this.total.toPrecision(6));
    const words = `${name} ${kind === "amount" ? "adds up" : "integrates"} to ${total}, not 1; probabilities are shares of that`;
    return [notice("kind-doubtful", words, { total: this.total })];
  }

  scan(visit: Visit): Promise<void> {
    return scanProbability(this.listing, this.job, visit);
  }

  /** The least density in each credible region. */
  async thresholds(percents: readonly number[]): Promise<number[]> {
    const { ranking } = this;
    ranking.seek(percents.map((percent) => (1 - percent / 100) * this.total));
    while (ranking.needsPass) {
      await this.scan((densities, masses) => ranking.add(densities, masses));
      ranking.endPass();
    }
    return ranking.values;
  }

  async areas(percents: readonly number[]): Promise<CredibleArea[]> {
    const thresholds = await this.thresholds(percents);
    const [areas, held, onEdge] = [0, 1, 2].map(() => new Float64Array(percents.length));
    await this.scan((densities, masses) => {
      for (const [k, threshold] of thresholds.entries()) {
        for (let i = 0; i < densities.length; i++) {
          if (densities[i] < threshold) continue;
          if (densities[i] === threshold) onEdge[k] += masses[i];
          else {
            areas[k] += masses[i] / densities[i];
            held[k] += masses[i];
          }
        }
      }
    });
    return percents.map((percent, k) => {
      const needed =
        percent === 100
          ? onEdge[k]
          : Math.min(Math.max((percent / 100) * this.total - held[k], 0), onEdge[k]);
      return {
        percent,
        areaDeg2: (areas[k] + needed / thresholds[k]) * SQUARE_DEGREES,
        density: thresholds[k] / this.total,
      };
    });
  }

  /** For each place, the share that lies in cells at least as dense as its own. -1 is a cell with no value. */
  async levelsAt(places: Float64Array): Promise<Float64Array> {
    const sought = [...places.keys()].filter((i) => places[i] >= 0).sort((a, b) => places[a] - places[b]);
    const own = places.map((place) => (Number.isNaN(place) ? NaN : 0));
    let next = 0;
    await this.scan((densities, _, start) => {
      for (; places[sought[next]] < start + densities.length; next++)
        own[sought[next]] = densities[places[sought[next]] - start];
    });
    const steps = own.filter((density) => density >= 0).sort();
    const above = new Float64Array(steps.length + 1);
    await this.scan((densities, masses) => {
      for (let i = 0; i < densities.length; i++) above[lastAtMost(steps, densities[i]) + 1] += masses[i];
    });
    for (let i = steps.length - 1; i > 0; i--) above[i] += above[i + 1];
    return own.map((density) =>
      density > 0 ? Math.min(1, above[lastAtMost(steps, density) + 1] / this.total) : density + 1,
    );
  }
}
