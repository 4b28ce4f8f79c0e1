import { checkMemory } from "../../bytes/source.ts";
import { grown } from "../../core/batch.ts";
import type { Merger, Pieces } from "./merger.ts";
import type { Numbers } from "./numbers.ts";

/** An entry is [cell, high word, value, area]. */
const FIELDS = 4;
/** Areas this close are a tie, which the lower label wins whatever the order of the cells. */
const TIE = 1e-9;

const HASHED = new Float64Array(1);
const HASHED_WORDS = new Int32Array(HASHED.buffer);

function hash(cell: number, high: number, value: number): number {
  // Adding 0 makes -0 the same as 0.
  HASHED[0] = value + 0;
  const mixed = Math.imul(Math.imul(cell, 0x9e3779b1) ^ HASHED_WORDS[0] ^ high, 0x85ebca6b) ^ HASHED_WORDS[1];
  const spread = Math.imul(mixed ^ (mixed >>> 16), 0xc2b2ae35);
  return spread ^ (spread >>> 15);
}

/** Labels: a new cell has the value that covers most of it. */
export class Labels implements Merger {
  private readonly size: number;
  /** The area of each label in each cell. There may be more than a Map holds. */
  private entries: Float64Array = new Float64Array(256 * FIELDS);
  private used = 0;
  /** A hash table of entries, numbered from 1. */
  private slots: Uint32Array = new Uint32Array(512);
  private hasHigh = false;

  constructor(size: number) {
    this.size = size;
  }

  private slotOf(cell: number, high: number, value: number): number {
    const { slots, entries } = this;
    const mask = slots.length - 1;
    for (let slot = hash(cell, high, value) & mask; ; slot = (slot + 1) & mask) {
      const at = FIELDS * (slots[slot] - 1);
      if (at < 0 || (entries[at] === cell && entries[at + 1] === high && entries[at + 2] === value))
        return slot;
    }
  }

  private grow(): void {
    checkMemory(
      2 * this.entries.byteLength,
      "the labels are too many; choose a coarser result, or the nearest method",
    );
    const entries = grown(this.entries);
    this.entries = entries;
    this.slots = new Uint32Array(2 * this.slots.length);
    for (let n = 0, at = 0; n < this.used; n++, at += FIELDS)
      this.slots[this.slotOf(entries[at], entries[at + 1], entries[at + 2])] = n + 1;
  }

  add({ count, to, from, areas }: Pieces, [input]: readonly Numbers[]): void {
    this.hasHigh ||= input.high !== undefined;
    for (let k = 0; k < count; k++) {
      const value = input.values[from ? from[k] : k];
      if (Number.isNaN(value)) continue;
      const high = input.high ? input.high[from ? from[k] : k] : 0;
      if (FIELDS * this.used === this.entries.length) this.grow();
      const slot = this.slotOf(to[k], high, value);
      if (this.slots[slot] === 0) {
        this.entries.set([to[k], high, value], FIELDS * this.used);
        this.slots[slot] = ++this.used;
      }
      this.entries[FIELDS * this.slots[slot] - 1] += areas[k];
    }
  }

  finish(): Numbers[] {
    const { entries, size } = this;
    const [values, high, most] = [
      new Float64Array(size).fill(NaN),
      new Float64Array(size),
      new Float64Array(size),
    ];
    for (let at = 0; at < FIELDS * this.used; at += FIELDS) {
      const cell = entries[at];
      const area = entries[at + 3];
      const isLower = (entries[at + 1] - high[cell] || entries[at + 2] - values[cell]) < 0;
      if (area <= most[cell] * (isLower ? 1 - TIE : 1 + TIE)) continue;
      high[cell] = entries[at + 1];
      values[cell] = entries[at + 2];
      most[cell] = area;
    }
    return [{ values, high: this.hasHigh ? high : undefined }];
  }
}
