// Arcs of neighboring HEALPix rings in memory, whatever the order of the map that they belong to.
import { type Cells, newCells, span, type Words } from "../fits/moves.ts";
import type { ReadValues } from "../fits/table.ts";
import { newCell } from "../grid/facets.ts";
import type { HealpixGrid } from "../grid/healpix.ts";
import { spreadBits } from "../grid/morton.ts";
import { type Arc, RingLattice } from "../grid/ring-lattice.ts";
import { modulo } from "../sphere/angles.ts";

/** The bits of a NESTED index that hold x, and y. */
const X_BITS = 0x15555555;
const Y_BITS = 0x2aaaaaaa;
const LARGEST_TILE = 128;

/** The parts of arcs that lie in one tile, an aligned square of a facet. */
export interface TileCuts {
  /** The NESTED index of the tile's first cell, which is its southernmost. */
  readonly start: number;
  /** For each part: where it is among the arcs, its count, and its first cell's index in the tile. */
  readonly cuts: number[];
}

/** Lower tiles waste less on the rings that are not wanted. */
export function tileSide(nside: number, rings: number): number {
  return Math.min(nside, LARGEST_TILE, 2 ** Math.floor(Math.log2(Math.max(16, rings))));
}

/** Adds the parts of an arc, which is at `at` among the arcs, to the tiles that it crosses. */
function cutArc(
  grid: HealpixGrid,
  { depth, first, count }: Arc,
  at: number,
  side: number,
  tiles: Map<number, TileCuts>,
): void {
  const { facets, nside, H } = grid;
  const across = nside / side;
  const cell = newCell();
  for (let done = 0; done < count; ) {
    facets.fromRing(depth, modulo(first + done, facets.size(depth - 1)), cell);
    const { row, column } = cell;
    // Eastward, x rises and y falls, until one of them leaves the facet.
    for (let x = cell.x | 0, y = cell.y | 0; x < nside && y >= 0 && done < count; ) {
      const i = x & (side - 1);
      const j = y & (side - 1);
      const key = ((row * H + column) * across + (y - j) / side) * across + (x - i) / side;
      let tile = tiles.get(key);
      if (!tile) {
        tile = { start: grid.indexOf({ row, column, x: x - i, y: y - j }), cuts: [] };
        tiles.set(key, tile);
      }
      const length = Math.min(count - done, side - i, j + 1) | 0;
      tile.cuts.push((at + done) | 0, length, spreadBits(i) | (spreadBits(j) << 1));
      done += length;
      x += length;
      y -= length;
    }
  }
}

/** Arcs lie one after another in a buffer. This says which of their cells are in which tile. */
export function tileCuts(grid: HealpixGrid, arcs: readonly Arc[], side: number): Iterable<TileCuts> {
  const tiles = new Map<number, TileCuts>();
  let at = 0;
  for (const arc of arcs) {
    cutArc(grid, arc, at, side, tiles);
    at += arc.count;
  }
  return tiles.values();
}

// The carries of x + 1 and y − 1 pass over the other's bits.

function cutsFromTile(cuts: readonly number[], arcs: Words, tile: Words, shift: number, lane: number): void {
  for (let k = 0; k < cuts.length; k += 3) {
    const end = (cuts[k] + cuts[k + 1]) | 0;
    for (let at = cuts[k] | 0, x = cuts[k + 2] & X_BITS, y = cuts[k + 2] & Y_BITS; at < end; at++) {
      arcs[(at << shift) | lane] = tile[((x | y) << shift) | lane];
      x = (x - X_BITS) & X_BITS;
      y = (y - 1) & Y_BITS;
    }
  }
}

function cutsToTile(cuts: readonly number[], arcs: Words, tile: Words, shift: number, lane: number): void {
  for (let k = 0; k < cuts.length; k += 3) {
    const end = (cuts[k] + cuts[k + 1]) | 0;
    for (let at = cuts[k] | 0, x = cuts[k + 2] & X_BITS, y = cuts[k + 2] & Y_BITS; at < end; at++) {
      tile[((x | y) << shift) | lane] = arcs[(at << shift) | lane];
      x = (x - X_BITS) & X_BITS;
      y = (y - 1) & Y_BITS;
    }
  }
}

export function moveCuts({ cuts }: TileCuts, arcs: Cells, tile: Cells, toTile: boolean): void {
  const move = toTile ? cutsToTile : cutsFromTile;
  for (let lane = 0; lane < arcs.lanes; lane++) move(cuts, arcs.words, tile.words, arcs.lanes - 1, lane);
}

/** The arcs of one column that were last read. */
export class HeldArcs {
  cells: Cells;
  private readonly grid: HealpixGrid;
  private readonly rings: RingLattice;
  private readonly read: ReadValues;
  private readonly held: Map<number, { first: number; at: number }> = new Map();

  constructor(grid: HealpixGrid, read: ReadValues, size: number) {
    this.grid = grid;
    this.rings = new RingLattice(grid);
    this.read = read;
    this.cells = newCells(0, size);
  }

  /** One arc a ring, from north to south. */
  async load(arcs: readonly Arc[]): Promise<void> {
    const total = this.hold(arcs);
    const { bytes, size } = this.cells;
    // Doubled, since the rings of a cap grow from one call to the next.
    if (bytes.length < total * size) this.cells = newCells(2 * total, size);
    await (this.grid.ordering === "ring" ? this.readRings(arcs) : this.readTiles(arcs));
  }

  /** Where a cell is in `cells`. The cells east of it follow, as far as its arc goes. */
  indexOf(depth: number, place: number): number {
    const { first, at } = this.held.get(depth) as { first: number; at: number };
    return at + modulo(place - first, this.rings.size(depth));
  }

  /** Gives how many cells the arcs have. */
  private hold(arcs: readonly Arc[]): number {
    this.held.clear();
    let total = 0;
    for (const { depth, first, count } of arcs) {
      this.held.set(depth, { first, at: total });
      total += count;
    }
    return total;
  }

  private async readRings(arcs: readonly Arc[]): Promise<void> {
    for (const arc of arcs) {
      for (const { start, count, at } of this.rings.stretchesOf(arc, this.indexOf(arc.depth, arc.first)))
        await this.read(start, span(this.cells, at, count));
    }
  }

  private async readTiles(arcs: readonly Arc[]): Promise<void> {
    const side = tileSide(this.grid.nside, arcs.length);
    const tile = newCells(side * side, this.cells.size);
    for (const cuts of tileCuts(this.grid, arcs, side)) {
      await this.read(cuts.start, tile.bytes);
      moveCuts(cuts, this.cells, tile, false);
    }
  }
}
