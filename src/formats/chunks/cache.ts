// Decoded chunks, within a limit of memory.
import type { NumberArray } from "../arrays/dataset.ts";
import { type Box, copyOverlap, type FilledBox, overlap, product } from "./numbers.ts";

/** A map keeps the values that it has read, so this is for chunks that several reads share. */
const CACHE_BYTES = 32 * 2 ** 20;
const MOST_ENTRIES = 2 ** 14;

interface Entry {
  /** What it holds, or will. */
  box: Box;
  filled: Promise<FilledBox>;
  ready?: FilledBox;
  /** The part that was last wanted, such as one step of a chunk that holds many. */
  used: Box;
}

function cut(from: FilledBox, box: Box): FilledBox {
  const Numbers = from.values.constructor as new (length: number) => NumberArray;
  const part = { ...box, values: new Numbers(product(box.count)) };
  copyOverlap(from, part);
  return part;
}

export class ChunkCache {
  /** The least lately used first. */
  private readonly entries: Map<string, Entry> = new Map();
  private bytes = 0;

  /** Gives at least the `used` part of the chunk at `box`. */
  get(key: string, box: Box, used: Box, load: () => Promise<NumberArray>): Promise<FilledBox> {
    const held = this.entries.get(key);
    if (held && product(overlap(held.box, used).count) === product(used.count)) {
      held.used = used;
      this.entries.delete(key);
      this.entries.set(key, held);
      return held.filled;
    }
    this.drop(key);
    const entry: Entry = { box, used, filled: load().then((values) => ({ ...box, values })) };
    this.entries.set(key, entry);
    entry.filled.then(
      (ready) => this.entries.get(key) === entry && this.hold(entry, ready),
      () => this.entries.get(key) === entry && this.drop(key),
    );
    return entry.filled;
  }

  clear(): void {
    this.entries.clear();
    this.bytes = 0;
  }

  private drop(key: string): void {
    this.bytes -= this.entries.get(key)?.ready?.values.byteLength ?? 0;
    this.entries.delete(key);
  }

  /** Room is made first by cutting chunks down to what was used of them, and then by dropping them. */
  private hold(newest: Entry, ready: FilledBox): void {
    newest.ready = ready;
    this.bytes += ready.values.byteLength;
    const limit = Math.max(CACHE_BYTES, ready.values.byteLength + CACHE_BYTES / 2);
    for (const entry of this.entries.values()) {
      if (this.bytes <= limit) break;
      if (entry === newest || !entry.ready || product(entry.used.count) === entry.ready.values.length)
        continue;
      const part = cut(entry.ready, entry.used);
      this.bytes -= entry.ready.values.byteLength - part.values.byteLength;
      Object.assign(entry, { box: entry.used, ready: part, filled: Promise.resolve(part) });
    }
    for (const [key, entry] of this.entries) {
      if (this.bytes <= limit && this.entries.size <= MOST_ENTRIES) break;
      if (entry !== newest && entry.ready) this.drop(key);
    }
  }
}
