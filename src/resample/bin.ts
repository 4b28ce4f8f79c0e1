// Points into cells. With errors, the mean is the map-maker for white noise: Verkhodanov & Doroshkevich, section 2.

import { memoryScratch } from "../bytes/source.ts";
import { commonLength, grown } from "../core/batch.ts";
import { checkChoice, checkKeys } from "../core/check.ts";
import { DataError, ParameterError } from "../core/errors.ts";
import { notice } from "../core/notice.ts";
import type { Grid } from "../grid/grid.ts";
import { historyCard } from "../map/account.ts";
import { columnOf } from "../map/create.ts";
import { listedBody } from "../map/relist.ts";
import { SkyMap } from "../map/sky-map.ts";
import { type Frame, type FrameName, toFrame, UNKNOWN_FRAME } from "../sphere/frame.ts";

export type Statistic = "count" | "sum" | "mean";
export const STATISTICS: readonly Statistic[] = ["count", "sum", "mean"];

export interface BinOptions {
  grid: Grid;
  /** Default "count". A sum has the columns SUM and HITS; a mean has MEAN, HITS and WEIGHT. */
  statistic?: Statistic;
  /** The frame of the points and of the map. */
  frame?: Frame | FrameName;
  unit?: string;
}

export interface Points {
  lons: ArrayLike<number>;
  lats: ArrayLike<number>;
  values?: ArrayLike<number>;
  /** Inverse variances, for a mean. Default 1. */
  weights?: ArrayLike<number>;
}

/** A larger grid keeps only the cells that are hit, and gives a partial map. */
export const LARGEST_FULL: number = 12 * 2048 ** 2;
export const MOST_HIT: number = 2 ** 24 - 1;

/** Gives how many are no cell. The loop is short so that many reads of a large map are under way at once. */
function countInto(hits: Float64Array, cells: Float64Array): number {
  let missed = 0;
  for (let i = 0; i < cells.length; i++) {
    const cell = cells[i] | 0;
    if (cell < 0) missed++;
    else hits[cell]++;
  }
  return missed;
}

/** Takes points in any number of batches. */
export class Binner {
  private readonly options: BinOptions;
  private readonly statistic: Statistic;
  private readonly slots: Map<number, number> | undefined;
  private hits: Float64Array;
  private totals: Float64Array;
  private weights: Float64Array;
  private cells: Float64Array = new Float64Array(0);
  private given = 0;
  private skipped = 0;

  /** @internal `isPartial` keeps only the cells that are hit, whatever the grid. */
  constructor(options: BinOptions, isPartial = false) {
    checkKeys("createBinner", options, ["grid", "statistic", "frame", "unit"]);
    if (typeof options.grid?.size !== "number")
      throw new ParameterError("createBinner needs a grid, such as healpix({ nside: 64 })");
    this.options = { ...options, frame: toFrame(options.frame ?? UNKNOWN_FRAME) };
    this.statistic = checkChoice("statistic", options.statistic ?? "count", STATISTICS);
    this.slots = isPartial || options.grid.size > LARGEST_FULL ? new Map() : undefined;
    const size = this.slots ? 1024 : options.grid.size;
    [this.hits, this.totals, this.weights] = [
      new Float64Array(size),
      new Float64Array(size),
      new Float64Array(size),
    ];
  }

  private slotOf(cell: number): number {
    const { slots } = this;
    if (!slots) return cell;
    const known = slots.get(cell);
    if (known !== undefined) return known;
    if (slots.size === MOST_HIT)
      throw new DataError(`at this resolution, at most ${MOST_HIT} cells may be hit; choose a coarser grid`, {
        code: "too-large",
      });
    slots.set(cell, slots.size);
    if (slots.size > this.hits.length)
      [this.hits, this.totals, this.weights] = [this.hits, this.totals, this.weights].map(grown);
    return slots.size - 1;
  }

  /** A point with no position, a value of NaN, or a weight that is not above 0 and finite is skipped and counted. */
  add({ lons, lats, values, weights }: Points): this {
    const { statistic } = this;
    if (statistic !== "count" && !values) throw new ParameterError(`a ${statistic} needs values`);
    commonLength([lons, lats, values ?? lons, weights ?? lons]);
    if (this.cells.length < lons.length) this.cells = new Float64Array(2 * lons.length);
    const cells = this.options.grid.pixelAtMany(lons, lats, this.cells.subarray(0, lons.length));
    this.given += cells.length;
    if (statistic === "count" && !this.slots) {
      this.skipped += countInto(this.hits, cells);
      return this;
    }
    for (let i = 0; i < cells.length; i++) {
      const cell = cells[i];
      const value = statistic === "count" ? 0 : (values as ArrayLike<number>)[i];
      const weight = statistic === "mean" && weights ? weights[i] : 1;
      if (cell < 0 || Number.isNaN(value) || !(weight > 0 && weight < Infinity)) {
        this.skipped++;
        continue;
      }
      const slot = this.slotOf(cell);
      this.hits[slot]++;
      if (statistic !== "count") this.totals[slot] += weight * value;
      if (statistic === "mean") this.weights[slot] += weight;
    }
    return this;
  }

  toMap(): Promise<SkyMap> {
    return this.mapWith(this.options);
  }

  /** @internal For points whose frame and unit are known only once they have been read. */
  async mapWith({ frame, unit }: Pick<BinOptions, "frame" | "unit">): Promise<SkyMap> {
    const { grid } = this.options;
    const count = this.slots?.size ?? grid.size;
    const hits = this.hits.subarray(0, count);
    const hitColumn = {
      name: "HITS",
      values:
        this.given >= 2 ** 31 && hits.some((each) => each >= 2 ** 31) ? hits.slice() : new Int32Array(hits),
    };
    const columns = {
      count: () => [hitColumn],
      sum: () => [
        { name: "SUM", kind: "amount" as const, unit, values: this.totals.slice(0, count) },
        hitColumn,
      ],
      mean: () => [
        // A mean of counts is not an amount, whatever its unit suggests.
        {
          name: "MEAN",
          kind: unit ? ("intensity" as const) : undefined,
          unit,
          values: hits.map((_, i) => this.totals[i] / this.weights[i]),
        },
        hitColumn,
        { name: "WEIGHT", kind: "weight" as const, values: this.weights.slice(0, count) },
      ],
    }
      [this.statistic]()
      .map((column) => columnOf(column, column.name, count));
    const body = this.slots
      ? await listedBody(grid, Float64Array.from(this.slots.keys()), columns, "the cell")
      : { grid, columns };
    const warnings =
      this.skipped > 0
        ? [
            notice(
              "points-skipped",
              `${this.skipped} ${this.skipped === 1 ? "point was" : "points were"} skipped, for want of a position, a value or a usable error`,
              { count: this.skipped },
            ),
          ]
        : [];
    const cards = [historyCard(`the ${this.statistic} of the points in each cell`)];
    return new SkyMap({ ...body, frame: frame as Frame, cards, warnings, scratch: memoryScratch });
  }
}

export function createBinner(options: BinOptions): Binner {
  return new Binner(options);
}
