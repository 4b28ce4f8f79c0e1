// Moves stored values without decoding them, as whole words. Offsets and steps count values, not bytes.
import { storedKernel } from "../simd/stored.ts";

export type Words = Uint8Array | Uint16Array | Int32Array;

/** Bytes seen as values of one size. An 8-byte value is two lanes of 32 bits, so no NaN is ever touched. */
export interface Cells {
  readonly bytes: Uint8Array;
  readonly size: number;
  readonly words: Words;
  readonly lanes: number;
}

export function cellsOf(bytes: Uint8Array, size: number): Cells {
  const { buffer, byteOffset, length } = bytes;
  const Type = size >= 4 ? Int32Array : size === 2 ? Uint16Array : Uint8Array;
  const words = new Type(buffer as ArrayBuffer, byteOffset, length / Type.BYTES_PER_ELEMENT);
  return { bytes, size, words, lanes: size === 8 ? 2 : 1 };
}

export function newCells(count: number, size: number): Cells {
  return cellsOf(new Uint8Array(count * size), size);
}

/** The bytes of `count` values from `start`. */
export function span({ bytes, size }: Cells, start: number, count: number): Uint8Array {
  return bytes.subarray(start * size, (start + count) * size);
}

/** The arguments must be made 32-bit integers by the caller: a float step would slow the loop threefold. */
function copyWords(
  to: Words,
  at: number,
  step: number,
  from: Words,
  start: number,
  stride: number,
  n: number,
): void {
  for (let i = 0, d = at, s = start; i < n; i++, d = (d + step) | 0, s = (s + stride) | 0) to[d] = from[s];
}

/** Fewer values are quicker in a loop than through the engine's own copying, or a kernel. */
const LONG_RUN = 64;

function reverse({ bytes, words, lanes }: Cells, start: number, count: number): void {
  if (lanes === 1) words.subarray(start, start + count).reverse();
  else new BigInt64Array(bytes.buffer, bytes.byteOffset + 8 * start, count).reverse();
}

/** Copies `count` values, taking one every `fromStep` and putting one every `toStep`. */
export function copyRun(
  to: Cells,
  toStart: number,
  toStep: number,
  from: Cells,
  fromStart: number,
  fromStep: number,
  count: number,
): void {
  const { lanes, size } = to;
  const isAdjacent = Math.abs(toStep * fromStep) === 1;
  if (count >= LONG_RUN && isAdjacent && to.bytes.byteOffset % size === 0) {
    const at = toStep > 0 ? toStart : toStart - count + 1;
    to.bytes.set(span(from, fromStep > 0 ? fromStart : fromStart - count + 1, count), at * size);
    if (toStep !== fromStep) reverse(to, at, count);
    return;
  }
  for (let lane = 0; lane < lanes; lane++) {
    const at = (toStart * lanes + lane) | 0;
    const start = (fromStart * lanes + lane) | 0;
    copyWords(to.words, at, (toStep * lanes) | 0, from.words, start, (fromStep * lanes) | 0, count | 0);
  }
}

/** Value i of line j is at start + i·along + j·across. */
export interface Lines {
  readonly cells: Cells;
  readonly start: number;
  readonly along: number;
  readonly across: number;
}

/** Lines side by side share cache lines and pages, so four at once take half the time. */
function copyFours(to: Lines, from: Lines, lane: number, count: number, lines: number): void {
  const { words: target, lanes } = to.cells;
  const { words: origin } = from.cells;
  const [step, toNext] = [(to.along * lanes) | 0, (to.across * lanes) | 0];
  const [stride, fromNext] = [(from.along * lanes) | 0, (from.across * lanes) | 0];
  for (let line = 0; line < lines; line += 4) {
    let d = (to.start * lanes + lane + line * toNext) | 0;
    let s = (from.start * lanes + lane + line * fromNext) | 0;
    for (let i = 0; i < count; i++, d = (d + step) | 0, s = (s + stride) | 0) {
      target[d] = origin[s];
      target[(d + toNext) | 0] = origin[(s + fromNext) | 0];
      target[(d + 2 * toNext) | 0] = origin[(s + 2 * fromNext) | 0];
      target[(d + 3 * toNext) | 0] = origin[(s + 3 * fromNext) | 0];
    }
  }
}

/** Copies `lines` lines of `count` values each. `lines` is a multiple of 4. */
export function copyLines(to: Lines, from: Lines, count: number, lines: number): void {
  for (let lane = 0; lane < to.cells.lanes; lane++) copyFours(to, from, lane, count | 0, lines | 0);
}

export function copyValue(to: Cells, at: number, from: Cells, index: number): void {
  if (to.lanes === 1) {
    to.words[at] = from.words[index];
  } else {
    to.words[2 * at] = from.words[2 * index];
    to.words[2 * at + 1] = from.words[2 * index + 1];
  }
}

function exchangeWords(words: Words, [a, b]: Words): void {
  for (let i = 0; i < words.length; i++) {
    const word = words[i];
    if (word === a) words[i] = b;
    else if (word === b) words[i] = a;
  }
}

function exchangePairs(words: Words, [a0, a1, b0, b1]: Words): void {
  for (let i = 0; i < words.length; i += 2) {
    const isA = words[i] === a0 && words[i + 1] === a1;
    if (!isA && !(words[i] === b0 && words[i + 1] === b1)) continue;
    words[i] = isA ? b0 : a0;
    words[i + 1] = isA ? b1 : a1;
  }
}

/** `pair` holds two values of 4 or 8 bytes. Each is put wherever the other is in `bytes`. */
export function exchange(bytes: Uint8Array, pair: Cells): void {
  const kernel = bytes.length >= LONG_RUN * pair.size ? storedKernel() : undefined;
  if (kernel) kernel.exchange(bytes, pair.bytes);
  else (pair.lanes === 1 ? exchangeWords : exchangePairs)(cellsOf(bytes, pair.size).words, pair.words);
}

/** Copies `count` fields of `size` bytes between buffers that need not be aligned. Steps are in bytes. */
export function copyFields(
  to: Uint8Array,
  toStart: number,
  toStep: number,
  from: Uint8Array,
  fromStart: number,
  fromStep: number,
  size: number,
  count: number,
): void {
  if (size > 32) {
    for (let i = 0, s = fromStart; i < count; i++, s += fromStep)
      to.set(from.subarray(s, s + size), toStart + i * toStep);
    return;
  }
  const target = new DataView(to.buffer, to.byteOffset, to.length);
  const origin = new DataView(from.buffer, from.byteOffset, from.length);
  for (let byte = 0; byte < size; ) {
    const whole = size - byte >= 4;
    let d = toStart + byte;
    let s = fromStart + byte;
    if (whole)
      for (let i = 0; i < count; i++, d += toStep, s += fromStep)
        target.setInt32(d, origin.getInt32(s, true), true);
    else for (let i = 0; i < count; i++, d += toStep, s += fromStep) to[d] = from[s];
    byte += whole ? 4 : 1;
  }
}
