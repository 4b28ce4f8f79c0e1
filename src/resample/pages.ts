// Scattered values of a column, read as the short pages that hold them.
import { bytesPer } from "../fits/encoding.ts";
import { type Cells, cellsOf, span } from "../fits/moves.ts";
import { blankBytes, fillWith } from "../fits/values.ts";
import type { Column } from "../map/column.ts";

/** The inner loop spells out its 6 bits, since V8 takes the constants of a bundle for variables. */
const PAGE = 64;
/** Pages with no more than this many between them are read as one. */
const WIDEST_GAP = 16;
/** The most values in one read. */
export const LONGEST_READ: number = 512 * PAGE;

/** Pages are held in the order in which they were met, after one page of blanks. */
export interface Reads {
  /** In rising order. */
  readonly pages: Float64Array;
  /** Where each is held. */
  readonly places: Int32Array;
  /** Where each read ends in those lists. */
  readonly ends: readonly number[];
  /** How many values are held, and how many a column has. */
  readonly held: number;
  readonly size: number;
}

function endsOfReads(pages: Float64Array): number[] {
  const ends: number[] = [];
  for (let i = 1, first = 0; i <= pages.length; i++) {
    const joins =
      i < pages.length &&
      pages[i] - pages[i - 1] <= WIDEST_GAP + 1 &&
      (pages[i] - pages[first]) * PAGE < LONGEST_READ;
    if (joins) continue;
    ends.push(i);
    first = i;
  }
  return ends;
}

/** Collects the pages of some indices into columns of `size` values. */
export class PageList {
  private readonly size: number;
  private readonly pages: number[] = [];
  /** Where each page is held, or 0. A table is quicker, but only for indices of 31 bits. */
  private readonly table: Int32Array | undefined;
  private readonly sparse: Map<number, number> = new Map();

  constructor(size: number) {
    this.size = size;
    this.table = size < 2 ** 31 ? new Int32Array(Math.ceil(size / PAGE)) : undefined;
  }

  /** Fills in where the value of each index will be held. An index of −1 is blank. */
  add(indices: Float64Array, places: Int32Array): void {
    const { table } = this;
    if (!table) {
      this.addLarge(indices, places);
      return;
    }
    for (let k = 0; k < indices.length; k++) {
      const index = indices[k] | 0;
      places[k] = index < 0 ? 0 : (table[index >> 6] || this.hold(index >> 6)) | (index & 63);
    }
  }

  /** The list is then empty again. */
  finish(): Reads {
    const { table, sparse, size } = this;
    const pages = Float64Array.from(this.pages.splice(0)).sort();
    const places = new Int32Array(pages.length);
    for (let i = 0; i < pages.length; i++) {
      places[i] = table ? table[pages[i]] : (sparse.get(pages[i]) as number);
      if (table) table[pages[i]] = 0;
    }
    sparse.clear();
    return { pages, places, ends: endsOfReads(pages), held: PAGE * (pages.length + 1), size };
  }

  private addLarge(indices: Float64Array, places: Int32Array): void {
    for (let k = 0, last = -1, place = 0; k < indices.length; k++) {
      const page = Math.floor(indices[k] / PAGE);
      if (page !== last) place = page < 0 ? 0 : (this.sparse.get(page) ?? this.hold(page));
      last = page;
      places[k] = place + (indices[k] - page * PAGE);
    }
  }

  private hold(page: number): number {
    const place = PAGE * this.pages.push(page);
    if (this.table) this.table[page] = place;
    else this.sparse.set(page, place);
    return place;
  }
}

/** Whether a place is that of an index of −1. */
export function isNowhere(place: number): boolean {
  return place < PAGE;
}

/** `room` is for all the values that are held, and then the longest read. */
export async function readPages({ read, encoding }: Column, reads: Reads, room: Uint8Array): Promise<Cells> {
  const { pages, places, ends, held, size } = reads;
  const cells = cellsOf(room, bytesPer(encoding));
  const pageBytes = PAGE * cells.size;
  fillWith(span(cells, 0, PAGE), blankBytes(encoding));
  let i = 0;
  for (const end of ends) {
    const first = pages[i];
    await read(first * PAGE, span(cells, held, Math.min(size, (pages[end - 1] + 1) * PAGE) - first * PAGE));
    for (; i < end; i++) {
      const from = held * cells.size + (pages[i] - first) * pageBytes;
      room.copyWithin(places[i] * cells.size, from, from + pageBytes);
    }
  }
  return cellsOf(span(cells, 0, held), cells.size);
}
