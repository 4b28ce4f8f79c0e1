// NESTED numbers past 2^53, without the cost of BigInt. A key is the float that has a 64-bit number's bits.
// Keys sort and compare as their numbers do, so runs of keys combine like any others. They cannot be added.
import type { FacetCell } from "../grid/facets.ts";
import { deinterleave, interleaveWord } from "../grid/morton.ts";
import { DEEPEST } from "../grid/orders.ts";
import type { RegionMode } from "./region.ts";
import { type Runs, roomFor } from "./runs.ts";

const WORD = 2 ** 32;
const key = new Float64Array(1);
/** The low word, then the high one. */
const words = new Uint32Array(key.buffer);

/** The key of cell (x, y) of a facet at order 29. */
export function keyOf(facet: number, x: number, y: number): number {
  words[0] = interleaveWord(x, y);
  words[1] = facet * 2 ** 26 + interleaveWord(x >> 16, y >> 16);
  return key[0];
}

/** The inverse of `keyOf`, for the cell of an order that holds the key. */
export function cellOfKey(start: number, order: number): FacetCell {
  key[0] = start;
  const facet = words[1] >>> 26;
  const [x, y] = ([0, 1] as const).map((lane) => deinterleave(words[0], words[1] & 0x3ffffff, lane));
  return { row: facet >> 2, column: facet & 3, x: x >> (DEEPEST - order), y: y >> (DEEPEST - order) };
}

/** The key that follows a cell's last, where `start` is its first and `order` its order. */
export function endOfCell(start: number, order: number): number {
  const bits = 2 * (DEEPEST - order);
  key[0] = start;
  if (bits >= 32) words[1] += 1 << (bits - 32);
  else {
    words[0] += 1 << bits;
    if (words[0] === 0) words[1]++;
  }
  return key[0];
}

export const WHOLE_SKY: Runs = Float64Array.of(0, keyOf(12, 0, 0));

/** The same memory, as numbers. */
export function numbersOfKeys(keys: Float64Array): BigInt64Array {
  return new BigInt64Array(keys.buffer, keys.byteOffset, keys.length);
}

/** As NESTED numbers of an order that they are rounded to. */
export function numbersAtOrder(keys: Float64Array, order: number): BigInt64Array {
  const shift = BigInt(2 * (DEEPEST - order));
  return numbersOfKeys(keys).map((bound) => bound >> shift);
}

/** The same memory, as keys. */
export function keysOfNumbers(numbers: BigInt64Array): Float64Array {
  return new Float64Array(numbers.buffer, numbers.byteOffset, numbers.length);
}

export function wordsOf(keys: Float64Array): Uint32Array {
  return new Uint32Array(keys.buffer, keys.byteOffset, 2 * keys.length);
}

/** The order of the largest cell that can start at a key. */
function orderAt(start: number): number {
  key[0] = start;
  const word = words[0] || words[1] | (1 << 26);
  const zeros = 31 - Math.clz32(word & -word) + (words[0] === 0 ? 32 : 0);
  return DEEPEST - (zeros >> 1);
}

/** Visits the fewest cells that make up the keys from `first` up to `end`. */
export function eachCellBetween(
  first: number,
  end: number,
  visit: (start: number, order: number) => void,
): void {
  for (let start = first; start < end; ) {
    let order = orderAt(start);
    while (endOfCell(start, order) > end) order++;
    visit(start, order);
    start = endOfCell(start, order);
  }
}

export function eachCellOf(keys: Runs, visit: (start: number, order: number) => void): void {
  for (let i = 0; i < keys.length; i += 2) eachCellBetween(keys[i], keys[i + 1], visit);
}

/** In cells of order 29. */
export function sizeOfKeys(keys: Runs): number {
  const bounds = wordsOf(keys);
  let size = 0;
  for (let i = 0; i < bounds.length; i += 4)
    size += (bounds[i + 3] - bounds[i + 1]) * WORD + (bounds[i + 2] - bounds[i]);
  return size;
}

/** What is added to a start and to an end before they are rounded down, for cells of this size. */
function leadsOf(mode: RegionMode, size: bigint): bigint[] {
  if (mode === "overlap") return [0n, size - 1n];
  if (mode === "inside") return [size - 1n, 0n];
  // A center is a corner of four children. It counts as in the northern one, which is the last.
  const lead = size > 1n ? size / 4n - 1n : 0n;
  return [lead, lead];
}

function isBelow(high: number, low: number, otherHigh: number, otherLow: number): boolean {
  return high < otherHigh || (high === otherHigh && low < otherLow);
}

/** The keys of the cells of an order that a mode chooses. */
export function roundedKeys(keys: Runs, order: number, mode: RegionMode): Runs {
  const size = 1n << BigInt(2 * (DEEPEST - order));
  const [lowMask, highMask, startLead, startHighLead, endLead, endHighLead] = wordsOf(
    keysOfNumbers(BigInt64Array.of(-size, ...leadsOf(mode, size))),
  );
  const bounds = wordsOf(keys);
  const rounded = roomFor(keys.length);
  const out = wordsOf(rounded);
  // In words all through, since a float is slow to read from two that were just written.
  let at = 0;
  for (let i = 0; i < bounds.length; i += 4) {
    const startLow = (bounds[i] + startLead) >>> 0;
    const endLow = (bounds[i + 2] + endLead) >>> 0;
    const fromHigh = (bounds[i + 1] + startHighLead + Number(startLow < bounds[i])) & highMask;
    const toHigh = (bounds[i + 3] + endHighLead + Number(endLow < bounds[i + 2])) & highMask;
    const fromLow = (startLow & lowMask) >>> 0;
    const toLow = (endLow & lowMask) >>> 0;
    if (!isBelow(fromHigh, fromLow, toHigh, toLow)) continue;
    if (at === 0 || isBelow(out[at - 1], out[at - 2], fromHigh, fromLow)) {
      out[at] = fromLow;
      out[at + 1] = fromHigh;
      at += 4;
    }
    out[at - 2] = toLow;
    out[at - 1] = toHigh;
  }
  return rounded.slice(0, at / 2);
}

/** From runs of the NESTED cells of an order, 24 at most. */
export function keysOfRuns(runs: Runs, order: number): Runs {
  const keys = new Float64Array(runs.length);
  const out = wordsOf(keys);
  const size = 4 ** (DEEPEST - order);
  for (let i = 0; i < runs.length; i++) {
    const high = Math.floor((runs[i] * size) / WORD);
    out[2 * i] = runs[i] * size - high * WORD;
    out[2 * i + 1] = high;
  }
  return keys;
}

/** The inverse of `keysOfRuns`, for keys that are rounded to the order. */
export function runsOfKeys(keys: Runs, order: number): Runs {
  const bounds = wordsOf(keys);
  const size = 4 ** (DEEPEST - order);
  return keys.map((_, i) => (bounds[2 * i + 1] * WORD + bounds[2 * i]) / size);
}
