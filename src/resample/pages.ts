// Scattered values of a column, read as the short pages that hold them.
import { grown } from "../core/batch.ts";
import { bytesPer } from "../fits/encoding.ts";
import { type Cells, cellsOf, span } from "../fits/moves.ts";
import { blankBytes, fillWith } from "../fits/values.ts";
import type { Column } from "../map/column.ts";

/** The loops spell out its 6 bits, since V8 takes the constants of a bundle for variables. */
const PAGE = 64;
const SLOTS_A_PAGE = 8;
/** Pages with no more than this many values between them are read as one, while few enough are held. */
const WIDEST_GAP = 1024;
const MOST_HELD = 2 ** 22;

/** Stretches of a column, which are held one after another, after one page of blanks. */
export interface Reads {
  readonly starts: number[];
  readonly counts: number[];
  /** How many values that makes. */
  readonly held: number;
}

/** The widest gap that can be read through, between these pages in rising order. */
function gapToJoin(firsts: Float64Array): number {
  for (let gap = WIDEST_GAP; gap >= PAGE; gap /= 2) {
    let held = PAGE * firsts.length;
    for (let i = 1; i < firsts.length; i++) {
      const between = firsts[i] - firsts[i - 1] - PAGE;
      if (between <= gap) held += between;
    }
    if (held <= MOST_HELD) return gap;
  }
  return 0;
}

/** Fibonacci hashing, which keeps apart the pages of rows that are a power of two long. */
function hashOf(index: number, shift: number): number {
  return Math.imul(index >> 6, 0x9e3779b1) >>> shift;
}

/** Collects the pages of some indices, then says what to read and where each index will be held. */
export class PageList {
  /** The first index of each, in the order in which they were met. Entry 0 is the page of blanks. */
  private firsts: Float64Array = new Float64Array(1024).fill(-PAGE);
  private count = 1;
  /** A hash table of their entries, so sparse that most are found at the first try. */
  private table: Int32Array = new Int32Array(SLOTS_A_PAGE * 1024);

  /** `places` get a value that `finish` completes. An index of −1 is blank. */
  add(indices: Float64Array, places: Int32Array): void {
    let { table, firsts } = this;
    let shift = Math.clz32(table.length - 1);
    for (let k = 0; k < indices.length; k++) {
      const low = indices[k] | 0;
      const within = low & 63;
      const first = indices[k] - within;
      let entry = table[hashOf(low, shift)];
      if (firsts[entry] !== first) {
        entry = this.entryOf(first);
        ({ table, firsts } = this);
        shift = Math.clz32(table.length - 1);
      }
      places[k] = (entry << 6) | within;
    }
  }

  /** For a column of `size` values. The list is then empty again. */
  finish(size: number, places: readonly Int32Array[]): Reads {
    const rising = this.firsts.slice(1, this.count).sort();
    const gap = gapToJoin(rising);
    const heldAt = new Int32Array(this.count);
    const [starts, counts]: number[][] = [[], []];
    let held = PAGE;
    for (let i = 0; i < rising.length; ) {
      const start = rising[i];
      do heldAt[this.entryOf(rising[i])] = held + (rising[i] - start);
      while (++i < rising.length && rising[i] - rising[i - 1] - PAGE <= gap);
      const count = Math.min(size, rising[i - 1] + PAGE) - start;
      starts.push(start);
      counts.push(count);
      held += count;
    }
    for (const list of places) movePlaces(list, heldAt);
    this.count = 1;
    this.table.fill(0);
    return { starts, counts, held };
  }

  private slotOf(first: number): number {
    const { table, firsts } = this;
    const mask = table.length - 1;
    let slot = hashOf(first, Math.clz32(mask));
    while (table[slot] !== 0 && firsts[table[slot]] !== first) slot = (slot + 1) & mask;
    return slot;
  }

  private entryOf(first: number): number {
    return first < 0 ? 0 : this.table[this.slotOf(first)] || this.newEntry(first);
  }

  private newEntry(first: number): number {
    if (this.count === this.firsts.length) {
      this.firsts = grown(this.firsts);
      this.table = new Int32Array(SLOTS_A_PAGE * this.firsts.length);
      for (let entry = 1; entry < this.count; entry++) this.table[this.slotOf(this.firsts[entry])] = entry;
    }
    this.table[this.slotOf(first)] = this.count;
    this.firsts[this.count] = first;
    return this.count++;
  }
}

function movePlaces(places: Int32Array, heldAt: Int32Array): void {
  for (let k = 0; k < places.length; k++) {
    const place = places[k];
    places[k] = heldAt[place >> 6] + (place & 63);
  }
}

/** Whether a place is that of a negative index. */
export function isNowhere(place: number): boolean {
  return place < PAGE;
}

/** Fills `into`, which has room for all that is held. */
export async function readPages({ read, encoding }: Column, reads: Reads, into: Uint8Array): Promise<Cells> {
  const { starts, counts } = reads;
  const cells = cellsOf(into, bytesPer(encoding));
  fillWith(span(cells, 0, PAGE), blankBytes(encoding));
  for (let i = 0, at = PAGE; i < starts.length; at += counts[i++])
    await read(starts[i], span(cells, at, counts[i]));
  return cells;
}
