// Which tiles a new HiPS has, and which of them are one job's to write.

import { checkWhole } from "../../core/check.ts";
import type { HealpixGrid } from "../../grid/healpix.ts";
import type { Coverage } from "../../map/coverage.ts";
import type { Tile } from "./tile.ts";

export interface ShareOptions {
  /** Writes only the tiles [first, last], counted from 0 through all orders. */
  range?: readonly number[];
  /** Writes only share k of n, given as [k, n] from 1. */
  part?: readonly number[];
}

const MOST_TILES = 2 ** 22;

/** The deepest tiles that a partial map reaches. */
function coveredTiles(grid: HealpixGrid, coverage: Coverage, area: number): number[] {
  const tiles = new Set<number>();
  const next = (cell: number): number =>
    grid.ordering === "ring" ? cell + 1 : (Math.floor(cell / area) + 1) * area;
  coverage.eachRun(0, coverage.count, (first, _place, count) => {
    for (let cell = first; cell < first + count; cell = next(cell))
      tiles.add(Math.floor(grid.toNested(cell) / area));
  });
  return [...tiles].sort((a, b) => a - b);
}

/** Every tile, order by order. */
export function listTiles(grid: HealpixGrid, coverage: Coverage | undefined, width: number): Tile[] {
  const deepest = Math.log2(grid.nside / width);
  const covered = coverage && coveredTiles(grid, coverage, width ** 2);
  checkWhole("the number of tiles at the deepest order", covered?.length ?? 12 * 4 ** deepest, 0, MOST_TILES);
  return Array.from({ length: deepest + 1 }, (_, order): Tile[] => {
    const indices = covered
      ? new Set(covered.map((index) => Math.floor(index / 4 ** (deepest - order))))
      : Array(12 * 4 ** order).keys();
    return Array.from(indices, (index) => ({ order, index }));
  }).flat();
}

export function chosenTiles(tiles: readonly Tile[], { range, part }: ShareOptions): Tile[] {
  const [first = 0, last = tiles.length - 1] = range ?? [];
  if (range)
    checkWhole(
      "the range's last tile",
      last,
      checkWhole("the range's first tile", first, 0, tiles.length - 1),
    );
  const [share = 1, shares = 1] = part ?? [];
  checkWhole("the part", share, 1, checkWhole("the number of parts", shares, 1));
  // Dealt out in turn, since the low orders cost more a tile.
  return tiles.slice(first, last + 1).filter((_, i) => i % shares === share - 1);
}
