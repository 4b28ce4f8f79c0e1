// Arcs of the double grid, worked out from the HEALPix rings that they lie on and between.
import { bytesPer } from "../fits/encoding.ts";
import { type Cells, cellsOf, copyValue, newCells } from "../fits/moves.ts";
import type { DoubleHealpixGrid } from "../grid/double.ts";
import type { HealpixGrid } from "../grid/healpix.ts";
import type { LatticeRows } from "../grid/lattice-rows.ts";
import type { Arc } from "../grid/ring-lattice.ts";
import { HeldArcs } from "./arcs.ts";
import type { Column } from "./column.ts";
import { type Meeting, type PairMaker, pairMaker } from "./corners.ts";

/** The places of a HEALPix ring that must be read. */
interface Need {
  readonly depth: number;
  west: number;
  east: number;
}

/** A ring of the double grid has two places for each of HEALPix's, and its rows are its depths. */
export class DoubleArcs {
  private readonly rows: LatticeRows;
  private readonly held: HeldArcs;
  private readonly makePairs: PairMaker;
  private readonly onePair: Cells;

  constructor(grid: DoubleHealpixGrid, source: HealpixGrid, column: Column) {
    const size = bytesPer(column.encoding);
    this.rows = grid.rows;
    this.held = new HeldArcs(source, column.read, size);
    this.makePairs = pairMaker(column);
    this.onePair = newCells(2, size);
  }

  /** Reads the HEALPix cells that these arcs need. They are one a ring, from north to south. */
  load(arcs: readonly Arc[]): Promise<void> {
    const needs = Array.from(this.needsOf(arcs).values());
    return this.held.load(
      needs.map(({ depth, west, east }): Arc => ({ depth, first: west, count: east - west + 1 })),
    );
  }

  private needsOf(arcs: readonly Arc[]): Map<number, Need> {
    const needs = new Map<number, Need>();
    for (const arc of arcs) this.addNeeds(arc, needs);
    return needs;
  }

  private addNeeds({ depth, first, count }: Arc, needs: Map<number, Need>): void {
    const isPole = this.rows.halfWidth(depth) === 0;
    for (let ring = Math.max(1, depth - 1); ring <= Math.min(depth + 1, this.rows.height - 1); ring++) {
      const west = isPole ? 0 : this.placeOn(ring, depth, first) - 1;
      const east = isPole ? 3 : this.placeOn(ring, depth, first + count - 1) + 1;
      const need = needs.get(ring) ?? { depth: ring, west, east };
      need.west = Math.min(need.west, west);
      need.east = Math.max(need.east, east);
      needs.set(ring, need);
    }
  }

  /** Fills `bytes` with cells of the loaded arcs, from the index `start`. */
  read(start: number, bytes: Uint8Array): void {
    const { rows } = this;
    const into = cellsOf(bytes, this.onePair.size);
    const count = bytes.length / into.size;
    for (let done = 0; done < count; ) {
      const depth = rows.rowOf(start + done);
      const place = start + done - rows.rowStart(depth);
      const goreWidth = Math.max(1, 2 * rows.halfWidth(depth));
      const length = Math.min(count - done, goreWidth - (place % goreWidth));
      this.readInGore(depth, place, length, into, done);
      done += length;
    }
  }

  private readInGore(depth: number, first: number, count: number, into: Cells, at: number): void {
    const { held, onePair } = this;
    const lead = this.isCorner(depth, first) ? 1 : 0;
    if (lead) {
      this.makePairs(this.meetingAt(depth, first), onePair, 0, 1);
      copyValue(into, at, onePair, 1);
    }
    const pairs = Math.floor((count - lead) / 2);
    if (pairs > 0) this.makePairs(this.meetingAt(depth, first + lead + 1), into, at + lead, pairs);
    if (lead + 2 * pairs < count)
      copyValue(into, at + count - 1, held.cells, held.indexOf(depth, Math.floor((first + count - 1) / 2)));
  }

  private isCorner(depth: number, place: number): boolean {
    const { nside } = this.rows;
    return place % 2 === (depth > nside && depth < 3 * nside ? (depth - nside) % 2 : 0);
  }

  /** The HEALPix place on `ring` that is straight north or south of a place of the double grid. */
  private placeOn(ring: number, depth: number, place: number): number {
    const halfWidth = this.rows.halfWidth(depth);
    const middle = 2 * Math.floor(place / (2 * halfWidth)) + 1;
    return Math.floor((place + middle * (this.rows.halfWidth(ring) - halfWidth)) / 2);
  }

  private meetingAt(depth: number, place: number): Meeting {
    const standIn = this.rows.halfWidth(depth) > 0 ? 1 - (place % 2) : undefined;
    return { cells: this.held.cells, starts: this.cellsAround(depth, place), standIn };
  }

  /** Where the cells that meet at a corner are held: west, east, north and south. */
  private cellsAround(depth: number, place: number): number[] {
    const { rows, held } = this;
    const halfWidth = rows.halfWidth(depth);
    if (halfWidth === 0) return [0, 1, 2, 3].map((each) => held.indexOf(depth === 0 ? 1 : depth - 1, each));
    const west = held.indexOf(depth, Math.floor((place - 1) / 2));
    const meeting = [west, west + 1];
    const isOnSeam = place % (2 * halfWidth) === 0;
    for (let ring = depth - 1; ring <= depth + 1; ring += 2) {
      // On a seam, the shorter ring has no cell, and the longer has one on either side.
      const growth = isOnSeam ? rows.halfWidth(ring) - halfWidth : 0;
      const beside = this.placeOn(ring, depth, place);
      if (growth >= 0) meeting.push(held.indexOf(ring, beside));
      if (growth > 0) meeting.push(held.indexOf(ring, beside - 1));
    }
    return meeting;
  }
}
