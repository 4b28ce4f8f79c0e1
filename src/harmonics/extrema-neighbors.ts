// Which places of a map's listing touch which.

import { runPausing, type Steps } from "../core/abort.ts";
import { ParameterError } from "../core/errors.ts";
import { healpix64 } from "../grid/healpix64.ts";
import { DEEPEST } from "../grid/orders.ts";
import type { Ranges } from "../map/column.ts";
import { type Coverage, lastAtMost } from "../map/coverage.ts";
import { orderOfRow } from "../map/own-cells.ts";
import type { MapBody } from "../map/parts.ts";
import type { Listing } from "../map/scan.ts";

/** Each keeps a list of its neighbors. */
const MOST_RANGES = 2 ** 21;

/** The places of the cells that touch the one at a place, with −1 for a cell that is not listed. */
export type Neighbors = (place: number) => readonly number[];

export function placeOfCell(coverage: Coverage | undefined, cell: number): number {
  if (!coverage) return cell;
  const run = lastAtMost(coverage.starts, cell);
  const place = coverage.places[run] + cell - coverage.starts[run];
  return place < coverage.places[run + 1] ? place : -1;
}

export function cellAtPlace(coverage: Coverage | undefined, place: number): number {
  if (!coverage) return place;
  const run = lastAtMost(coverage.places, place);
  return coverage.starts[run] + place - coverage.places[run];
}

/** Two cells that touch are found from the smaller, one of whose equals lies in the larger. */
function* touchingRanges(ranges: Ranges): Steps<number[][]> {
  const { starts, ends } = ranges;
  const grids = Array.from({ length: DEEPEST + 1 }, (_, order) =>
    healpix64({ nside: 2 ** order, ordering: "nested" }),
  );
  const touching = Array.from(starts, (): number[] => []);
  const isCovered = (first: number, start: bigint, end: bigint): boolean => {
    if (starts[first] !== start) return false;
    let row = first;
    while (ends[row] < end && starts[row + 1] === ends[row]) row++;
    return ends[row] >= end;
  };
  for (let row = 0; row < starts.length; row++) {
    if (row % 256 === 0) yield;
    const size = ends[row] - starts[row];
    for (const cell of grids[orderOfRow(ranges, row)].neighbors(starts[row] / size)) {
      const [start, end] = [cell * size, (cell + 1n) * size];
      const other = lastAtMost(starts, start);
      if (ends[other] >= end) {
        touching[row].push(other);
        if (ends[other] - starts[other] > size) touching[other].push(row);
      } else if (!isCovered(other, start, end)) touching[row].push(-1);
    }
  }
  return touching;
}

export async function neighborsIn(
  { grid, coverage }: MapBody,
  { ranges, count }: Listing,
  signal?: AbortSignal,
): Promise<Neighbors> {
  if (!ranges)
    return (place) => grid.neighbors(cellAtPlace(coverage, place)).map((cell) => placeOfCell(coverage, cell));
  if (count > MOST_RANGES)
    throw new ParameterError(
      (terms) =>
        `extrema are found among at most ${MOST_RANGES} cells of many sizes, and the map has ${count}; ${terms.call("toMap")} can flatten it`,
      { code: "too-large", facts: { count } },
    );
  const touching = await runPausing(touchingRanges(ranges), signal);
  return (place) => touching[place];
}
