// The cells of a map that are above all their neighbors, and those that are below.

import { type AbortOptions, pause } from "../core/abort.ts";
import { checkKeys, checkWhole } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import type { ProgressOptions } from "../core/progress.ts";
import { HealpixGrid } from "../grid/healpix.ts";
import { numbersOf } from "../map/column-values.ts";
import { lastAtMost } from "../map/coverage.ts";
import type { MapBody } from "../map/parts.ts";
import { type Listing, listingOf } from "../map/scan.ts";
import { type ColumnChoice, chooseColumn } from "../map/select.ts";
import { checkMap, type SkyMap } from "../map/sky-map.ts";
import { cellAtPlace, type Neighbors, neighborsIn, placeOfCell } from "./extrema-neighbors.ts";

export interface ExtremaOptions extends AbortOptions, ProgressOptions {
  /** Default: the first. */
  column?: ColumnChoice;
  /** Keeps only so many of the highest maxima, and of the lowest minima. Default: all. */
  count?: number;
  /** Counts a flat top or bottom of up to six equal cells, at the first of them. Default false. */
  plateaus?: boolean;
}

/** Cells, with their centers and values. */
export interface Peaks {
  /** How many the map has, whatever `count` keeps. */
  readonly total: number;
  /** Undefined in a multi-order map. */
  readonly cells: Float64Array | undefined;
  readonly lons: Float64Array;
  readonly lats: Float64Array;
  readonly values: Float64Array;
}

export interface Extrema {
  /** The highest first. */
  readonly maxima: Peaks;
  /** The lowest first. */
  readonly minima: Peaks;
}

/** A column is held in memory. This is more than a whole sky of nside 4096. */
const MOST_CELLS = 2 ** 28;
/** As many as meet at a corner, where a beam gives them equal shares. */
const WIDEST_PLATEAU = 6;
const STEP = 2 ** 12;
/** The steps to the eight neighbors, with the two on the same ring first. */
const [STEPS_X, STEPS_Y] = [
  [1, -1, 1, -1, 1, -1, 0, 0],
  [-1, 1, 1, -1, 0, 0, 1, -1],
];

/** 1 for a maximum, −1 for a minimum, and 0 for neither. */
type Judge = (place: number) => number;

function anyGridJudge(values: Float64Array, neighbors: Neighbors, widest: number): Judge {
  return (first): number => {
    const value = values[first];
    const plateau = [first];
    let sign = 0;
    for (const place of plateau)
      for (const other of neighbors(place)) {
        const side = other < 0 ? NaN : Math.sign(value - values[other]);
        if (side !== 0) {
          if (Number.isNaN(side) || side === -sign) return 0;
          sign = side;
        } else if (!plateau.includes(other) && (other < first || plateau.push(other) > widest)) return 0;
      }
    return sign;
  };
}

/** Inside a facet the neighbors are a step away in x and y, and two or three of them settle most cells. */
function healpixJudge(
  grid: HealpixGrid,
  { coverage }: MapBody,
  values: Float64Array,
  widest: number,
  slowly: Judge,
): Judge {
  const last = grid.nside - 1;
  return (place): number => {
    const cell = grid.cellOf(cellAtPlace(coverage, place));
    const { x, y } = cell;
    if (x === 0 || y === 0 || x === last || y === last) return slowly(place);
    const value = values[place];
    let [above, below, equal] = [0, 0, 0];
    for (let k = 0; k < 8; k++) {
      cell.x = x + STEPS_X[k];
      cell.y = y + STEPS_Y[k];
      const other = placeOfCell(coverage, grid.indexOf(cell));
      if (other < 0) return 0;
      if (value > values[other]) above = 1;
      else if (value < values[other]) below = 1;
      else if (value !== values[other] || ++equal === widest) return 0;
      if (above === below && above === 1) return 0;
    }
    return equal > 0 ? slowly(place) : above - below;
  };
}

/** The `count` places with the greatest `sign` × value, from the greatest. Equals stay in their order. */
function ranked(places: readonly number[], values: Float64Array, sign: number, count: number): Float64Array {
  const keys = new Float64Array(places.length).map((_, i) => -sign * values[places[i]]);
  const sorted = keys.slice().sort();
  const order = new Float64Array(Math.min(count, keys.length));
  const taken = new Uint32Array(keys.length);
  for (let i = keys.length - 1; i >= 0; i--) {
    if (!(keys[i] <= sorted[order.length - 1])) continue;
    const end = lastAtMost(sorted, keys[i]);
    const rank = end - taken[end]++;
    if (rank < order.length) order[rank] = places[i];
  }
  return order;
}

function peaksAt(
  { grid, coverage }: MapBody,
  listing: Listing,
  places: Float64Array,
  all: Float64Array,
): Omit<Peaks, "total"> {
  const values = places.map((place) => all[place]);
  if (listing.ranges) {
    const [lons, lats] = [0, 1].map((k) => places.map((place) => listing.centerAt(place)[k]));
    return { cells: undefined, lons, lats, values };
  }
  const cells = places.map((place) => cellAtPlace(coverage, place));
  const [lons, lats] = grid.centerMany(cells);
  return { cells, lons, lats, values };
}

/** A cell that touches a blank, an infinity or the border of a partial map is neither a maximum nor a minimum. */
export async function findExtrema(map: SkyMap, options: ExtremaOptions = {}): Promise<Extrema> {
  checkMap(map);
  checkKeys("findExtrema", options, ["column", "count", "plateaus", "signal", "onProgress"]);
  const { signal, onProgress } = options;
  const { parts } = map;
  const count = options.count === undefined ? Infinity : checkWhole("count", options.count, 0);
  const listing = listingOf({ ...parts, columns: [chooseColumn(parts.columns, options.column ?? 0)] });
  if (listing.count > MOST_CELLS)
    throw new ParameterError(
      (terms) =>
        `extrema are found among at most ${MOST_CELLS} cells, and the map has ${listing.count}; ${terms.call("toMap")} can cut it or make it coarser`,
      { code: "too-large", facts: { count: listing.count } },
    );
  if (signal) await parts.prepare?.(signal);
  const values = await numbersOf(listing.columns[0], listing.count, signal);
  for (let place = 0; place < values.length; place++)
    if (!Number.isFinite(values[place])) values[place] = NaN;

  const widest = options.plateaus ? WIDEST_PLATEAU : 1;
  const slowly = anyGridJudge(values, await neighborsIn(parts, listing, signal), widest);
  const judge =
    parts.grid instanceof HealpixGrid && !listing.ranges
      ? healpixJudge(parts.grid, parts, values, widest, slowly)
      : slowly;
  const [highs, lows]: number[][] = [[], []];
  const search = (start: number, end: number): void => {
    for (let place = start; place < end; place++) {
      const sign = Number.isNaN(values[place]) ? 0 : judge(place);
      if (sign !== 0) (sign > 0 ? highs : lows).push(place);
    }
  };
  for (let start = 0; start < values.length; start += STEP) {
    const end = Math.min(start + STEP, values.length);
    await pause(signal);
    search(start, end);
    onProgress?.(end / values.length);
  }
  const peaksOf = (places: number[], sign: number): Peaks => ({
    total: places.length,
    ...peaksAt(parts, listing, ranked(places, values, sign, count), values),
  });
  return { maxima: peaksOf(highs, 1), minima: peaksOf(lows, -1) };
}
