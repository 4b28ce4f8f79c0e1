// A pass over a map's values, with the areas of their cells. A multi-order map gives its own cells.

import { pause } from "../core/abort.ts";
import type { ArrayPair, Pair } from "../core/batch.ts";
import { cellRange } from "../core/batch.ts";
import type { Job } from "../core/progress.ts";
import { bytesPer } from "../fits/encoding.ts";
import { decode } from "../fits/values.ts";
import { healpix64 } from "../grid/healpix64.ts";
import { DEEPEST } from "../grid/orders.ts";
import type { Ellipsoid } from "../sphere/ellipsoid.ts";
import type { Column, Ranges } from "./column.ts";
import { areasOf, onOwnCells, orderOfRow } from "./own-cells.ts";
import { listedColumns } from "./partial.ts";
import type { MapBody } from "./parts.ts";

/** Values that are read at once, and that are decoded at once, so as to stay in the cache. */
const READ = 2 ** 16;
const STEP = 2 ** 12;

/** The cells that have values, each at a place from 0. */
export interface Listing {
  readonly count: number;
  /** Each reads by place. */
  readonly columns: readonly Column[];
  /** In steradians, if all the cells have one. */
  readonly equalArea: number | undefined;
  /** For a multi-order map. */
  readonly ranges?: Ranges;
  areasAt(start: number, count: number): Float64Array;
  centerAt(place: number): Pair;
  /** The result may lie in `out`. */
  centersAt(start: number, count: number, out?: ArrayPair): ArrayPair;
  /** The cell's number, unless the map is a multi-order one. */
  cellsAt?(start: number, count: number): Float64Array;
}

export interface Batch {
  readonly start: number;
  /** One array a column, with NaN for blanks. They are used again. */
  readonly values: readonly Float64Array[];
  /** Undefined if the cells are equal. */
  readonly areas: Float64Array | undefined;
}

export function listingOfRanges(
  ranges: Ranges,
  columns: readonly Column[],
  ellipsoid: Ellipsoid | undefined,
): Listing {
  const areas = areasOf(ranges);
  const grids = Array.from({ length: DEEPEST + 1 }, (_, order) =>
    healpix64({ nside: 2 ** order, ordering: "nested", ellipsoid }),
  );
  const centerAt = (place: number): Pair => {
    const order = orderOfRow(ranges, place);
    return grids[order].center(ranges.starts[place] >> BigInt(2 * (DEEPEST - order)));
  };
  return {
    count: areas.length,
    columns,
    ranges,
    equalArea: undefined,
    areasAt: (start, count) => areas.subarray(start, start + count),
    centerAt,
    centersAt(start, count): ArrayPair {
      const centers = Array.from({ length: count }, (_, i) => centerAt(start + i));
      return [Float64Array.from(centers, ([lon]) => lon), Float64Array.from(centers, ([, lat]) => lat)];
    },
  };
}

export function listingOf({ grid, coverage, columns, multiOrder }: MapBody): Listing {
  if (multiOrder) {
    const own = onOwnCells(columns);
    return listingOfRanges(
      own[0].ranges,
      own.map(({ column }) => column),
      grid.ellipsoid,
    );
  }
  const cellsAt = (start: number, count: number): Float64Array =>
    coverage?.cells(start, start + count) ?? cellRange(start, count);
  return {
    count: coverage?.count ?? grid.size,
    columns: coverage ? listedColumns(columns) : columns,
    equalArea: grid.name === "healpix" ? grid.area(0) : undefined,
    cellsAt,
    areasAt: (start, count) => grid.areaMany(cellsAt(start, count)),
    centerAt: (place) => grid.center(cellsAt(place, 1)[0]),
    centersAt: (start, count, out) => grid.centerMany(cellsAt(start, count), out),
  };
}

export async function scan(listing: Listing, job: Job, visit: (batch: Batch) => void): Promise<void> {
  const { count, columns, equalArea } = listing;
  const sizes = columns.map(({ encoding }) => bytesPer(encoding));
  const stored = sizes.map((size) => new Uint8Array(Math.min(READ, count) * size));
  const numbers = columns.map(() => new Float64Array(STEP));
  for (let first = 0; first < count; first += READ) {
    const length = Math.min(READ, count - first);
    await pause(job.signal);
    for (const [k, { read }] of columns.entries())
      await read(first, stored[k].subarray(0, length * sizes[k]));
    for (let done = 0; done < length; done += STEP) {
      const step = Math.min(STEP, length - done);
      const values = columns.map(({ encoding }, k) =>
        decode(stored[k].subarray(done * sizes[k]), encoding, numbers[k].subarray(0, step)),
      );
      visit({
        start: first + done,
        values,
        areas: equalArea ? undefined : listing.areasAt(first + done, step),
      });
    }
    job.progress?.((first + length) / count);
  }
}
