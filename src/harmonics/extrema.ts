// The cells of a map that are above all their neighbors, and those that are below.

import { type AbortOptions, pause } from "../core/abort.ts";
import { checkKeys, checkWhole } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import type { ProgressOptions } from "../core/progress.ts";
import { HealpixGrid } from "../grid/healpix.ts";
import { numbersOf } from "../map/column-values.ts";
import type { MapBody } from "../map/parts.ts";
import { type Listing, listingOf } from "../map/scan.ts";
import { type ColumnChoice, chooseColumn } from "../map/select.ts";
import { checkMap, type SkyMap } from "../map/sky-map.ts";
import { cellAtPlace, type Neighbors, neighborsIn } from "./extrema-neighbors.ts";
import { DOUBTFUL, MAXIMUM, MINIMUM, NEITHER, Tiles, UNMARKED } from "./extrema-tiles.ts";

export interface ExtremaOptions extends AbortOptions, ProgressOptions {
  /** Default: the first. */
  column?: ColumnChoice;
  /** Keeps only so many of the highest maxima, and of the lowest minima. Default: all. */
  count?: number;
  /** Counts a flat top or bottom of up to six equal cells, at the first of them. Default false. */
  plateaus?: boolean;
  /** Whether a cell that touches a blank can be one. Default true. */
  borders?: boolean;
}

interface Rules {
  /** The most cells of a plateau. */
  readonly widest: number;
  readonly borders: boolean;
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

/** From the list of a cell's neighbors, on any grid. */
function judged(
  first: number,
  values: Float64Array,
  neighbors: Neighbors,
  { widest, borders }: Rules,
): number {
  const value = values[first];
  const plateau = [first];
  let mark = NEITHER;
  for (const place of plateau)
    for (const other of neighbors(place)) {
      if (other < 0 || Number.isNaN(values[other])) {
        if (!borders) return NEITHER;
      } else if (values[other] !== value) {
        const side = value > values[other] ? MAXIMUM : MINIMUM;
        if (mark !== NEITHER && mark !== side) return NEITHER;
        mark = side;
      } else if (!plateau.includes(other) && (other < first || plateau.push(other) > widest)) return NEITHER;
    }
  return mark;
}

/** The `count` places with the greatest `sign` × value, from the greatest. Equals stay in their order. */
function ranked(places: readonly number[], values: Float64Array, sign: number, count: number): Float64Array {
  // A sort with no callback is far quicker, so each value carries its index in place of its last bits.
  const keys = new Float64Array(places.length);
  const words = new Int32Array(keys.buffer);
  const mask = 2 ** (32 - Math.clz32(keys.length)) - 1;
  for (let i = 0; i < keys.length; i++) {
    keys[i] = 0 - sign * values[places[i]];
    words[2 * i] = (words[2 * i] & ~mask) | i;
  }
  keys.sort();
  const areTied = (i: number, j: number): boolean =>
    words[2 * i + 1] === words[2 * j + 1] && (words[2 * i] ^ words[2 * j]) >>> 0 <= mask;
  const exactly = (a: number, b: number): number => sign * (values[b] - values[a]) || a - b;
  const order = new Uint32Array(keys.length);
  for (let first = 0, end = 0; first < Math.min(count, keys.length); first = end) {
    for (; end < keys.length && areTied(first, end); end++) order[end] = places[words[2 * end] & mask];
    if (end - first > 1) order.subarray(first, end).sort(exactly);
  }
  return new Float64Array(order.subarray(0, count));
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
  const cells = coverage ? places.map((place) => cellAtPlace(coverage, place)) : places;
  const [lons, lats] = grid.centerMany(cells);
  return { cells, lons, lats, values };
}

/** Infinities and the cells that a partial map lacks are blanks, with which nothing is compared. */
export async function findExtrema(map: SkyMap, options: ExtremaOptions = {}): Promise<Extrema> {
  checkMap(map);
  checkKeys("findExtrema", options, ["column", "count", "plateaus", "borders", "signal", "onProgress"]);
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

  const rules = { widest: options.plateaus ? WIDEST_PLATEAU : 1, borders: options.borders ?? true };
  const neighbors = await neighborsIn(parts, listing, signal);
  const { grid, coverage } = parts;
  const tiles =
    grid instanceof HealpixGrid && !listing.ranges ? new Tiles(grid, coverage, values) : undefined;
  const marks = new Uint8Array(values.length).fill(tiles ? UNMARKED : DOUBTFUL);
  const [highs, lows]: number[][] = [[], []];
  const search = (start: number, end: number): void => {
    for (let place = start; place < end; place++) {
      if (Number.isNaN(values[place])) continue;
      if (marks[place] === UNMARKED) tiles?.mark(place, marks, rules.widest);
      const mark = marks[place] === DOUBTFUL ? judged(place, values, neighbors, rules) : marks[place];
      if (mark !== NEITHER) (mark === MAXIMUM ? highs : lows).push(place);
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
