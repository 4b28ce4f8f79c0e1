// Scattered values of a column, read as the short pages that hold them.
import { grown } from "../core/batch.ts";
import { bytesPer } from "../fits/encoding.ts";
import { type Cells, cellsOf, span } from "../fits/moves.ts";
import { blankBytes, fillWith } from "../fits/values.ts";
import type { Column } from "../map/column.ts";

const PAGE_BITS = 6;
const PAGE = 2 ** PAGE_BITS;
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
function gapToJoin(pages: Float64Array): number {
  for (let gap = WIDEST_GAP / PAGE; gap > 0; gap >>= 1) {
    let held = pages.length;
    for (let i = 1; i < pages.length; i++) {
      const between = pages[i] - pages[i - 1] - 1;
      if (between <= gap) held += between;
    }
    if (held * PAGE <= MOST_HELD) return gap;
  }
  return 0;
}

/** Collects the pages of some indices, then says what to read and where each index will be held. */
export class PageList {
  /** In the order in which they were met, from 1. Entry 0 is the page of blanks. */
  private pages: Float64Array = new Float64Array(1024);
  private count = 1;
  /** A hash table of their entries, at most half full. */
  private table: Int32Array = new Int32Array(2048);

  /** `places` get a value that `finish` completes. A negative index is blank. */
  add(indices: Float64Array, places: Int32Array): void {
    let lastPage = -1;
    let entry = 0;
    for (let k = 0; k < indices.length; k++) {
      const index = indices[k];
      const page = Math.floor(index * (1 / PAGE));
      if (page !== lastPage) entry = page >= 0 ? this.entryOf(page) : 0;
      lastPage = page;
      places[k] = (entry << PAGE_BITS) | (index & (PAGE - 1));
    }
  }

  /** For a column of `size` values. The list is then empty again. */
  finish(size: number, places: readonly Int32Array[]): Reads {
    const rising = this.pages.slice(1, this.count).sort();
    const gap = gapToJoin(rising);
    const heldAt = new Int32Array(this.count);
    const [starts, counts]: number[][] = [[], []];
    let held = PAGE;
    for (let i = 0; i < rising.length; ) {
      const start = rising[i] * PAGE;
      do heldAt[this.entryOf(rising[i])] = held + (rising[i] * PAGE - start);
      while (++i < rising.length && rising[i] - rising[i - 1] - 1 <= gap);
      const count = Math.min(size, (rising[i - 1] + 1) * PAGE) - start;
      starts.push(start);
      counts.push(count);
      held += count;
    }
    for (const list of places) movePlaces(list, heldAt);
    this.count = 1;
    this.table.fill(0);
    return { starts, counts, held };
  }

  private slotOf(page: number): number {
    const { table, pages } = this;
    const mask = table.length - 1;
    // Fibonacci hashing, which keeps apart the pages of rows that are a power of two long.
    let slot = Math.imul(page, 0x9e3779b1) >>> Math.clz32(mask);
    while (table[slot] !== 0 && pages[table[slot]] !== page) slot = (slot + 1) & mask;
    return slot;
  }

  private entryOf(page: number): number {
    return this.table[this.slotOf(page)] || this.newEntry(page);
  }

  private newEntry(page: number): number {
    if (this.count === this.pages.length) {
      this.pages = grown(this.pages);
      this.table = new Int32Array(2 * this.pages.length);
      for (let entry = 1; entry < this.count; entry++) this.table[this.slotOf(this.pages[entry])] = entry;
    }
    this.table[this.slotOf(page)] = this.count;
    this.pages[this.count] = page;
    return this.count++;
  }
}

function movePlaces(places: Int32Array, heldAt: Int32Array): void {
  for (let k = 0; k < places.length; k++)
    places[k] = heldAt[places[k] >> PAGE_BITS] + (places[k] & (PAGE - 1));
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
