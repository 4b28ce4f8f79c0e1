// A variable's values along the cells at one step, read a chunk at a time.

import { bytesPer } from "../../fits/encoding.ts";
import type { ReadValues } from "../../fits/table.ts";
import type { Variable } from "./dataset.ts";
import type { Packing } from "./packing.ts";

/** One step of level 10 in float32 fits. */
const KEPT_BYTES = 2 ** 26;
/** A chunk of one step is cheap to decode again, so its slice counts as this many times its size. */
const CHEAP_WEIGHT = 4;
const AT_ONCE = 6;

/** The latest slices of chunks. A chunk may hold many steps, so this keeps far more than a cache of chunks could. */
export class Slices {
  private readonly kept = new Map<string, { bytes: Promise<Uint8Array>; size: number }>();
  private size = 0;

  get(key: string, size: number, load: () => Promise<Uint8Array>): Promise<Uint8Array> {
    const entry = this.kept.get(key) ?? { bytes: load(), size };
    if (!this.kept.delete(key)) {
      this.size += size;
      entry.bytes.catch(() => this.drop(key));
    }
    this.kept.set(key, entry);
    for (const oldest of this.kept.keys()) {
      if (this.size <= KEPT_BYTES || this.kept.size <= AT_ONCE) break;
      this.drop(oldest);
    }
    return entry.bytes;
  }

  private drop(key: string): void {
    this.size -= this.kept.get(key)?.size ?? 0;
    this.kept.delete(key);
  }
}

/** Runs `work` for the numbers from `first` to `last`, several at a time, since each may wait on a network. */
export async function eachOf(first: number, last: number, work: (n: number) => Promise<void>): Promise<void> {
  let next = first;
  const run = async (): Promise<void> => {
    while (next <= last) await work(next++);
  };
  try {
    await Promise.all(Array.from({ length: Math.min(AT_ONCE, last - first + 1) }, run));
  } finally {
    next = Infinity;
  }
}

/** Reads along `dimension`, from the place `origin` on the others. */
export function rowReader(
  variable: Variable,
  dimension: string,
  origin: readonly number[],
  { encoding, store }: Packing,
  slices: Slices,
): ReadValues {
  const axis = variable.dimensions.indexOf(dimension);
  const size = bytesPer(encoding);
  const ones = origin.map(() => 1);
  const direct = async (start: number, into: Uint8Array): Promise<void> =>
    store(await variable.read(origin.with(axis, start), ones.with(axis, into.length / size)), into);
  const step = variable.chunks?.[axis];
  const weight = variable.chunks?.every((length, k) => k === axis || length === 1) ? CHEAP_WEIGHT : 1;
  return async (start, into): Promise<void> => {
    if (into.length === 0) return;
    if (!step) return direct(start, into);
    const end = start + into.length / size;
    await eachOf(Math.floor(start / step), Math.floor((end - 1) / step), async (chunk) => {
      const from = chunk * step;
      const length = size * Math.min(step, variable.shape[axis] - from);
      const slice = await slices.get(`${chunk}/${variable.name}`, weight * length, async () => {
        const bytes = new Uint8Array(length);
        await direct(from, bytes);
        return bytes;
      });
      const first = Math.max(start, from);
      into.set(slice.subarray((first - from) * size, (end - from) * size), (first - start) * size);
    });
  };
}
