// Plain numbers straight from the bytes of a table. Any line that is in the least unusual is left to the reader of text.

import type { Task } from "../../core/tasks.ts";
import { WASM } from "../../simd/generated/text-kernel.ts";
import { instantiate } from "../../simd/kernel.ts";
import type { PlainColumn } from "./text-numbers.ts";
import type { Dialect } from "./text-quotes.ts";

export interface PlainLayout extends Dialect {
  readonly width: number;
  readonly columns: readonly PlainColumn[];
}

export interface PlainLines {
  readonly lineCount: number;
  /** One array a column, with a place for each line. */
  readonly numbers: Float64Array[];
  /** For each line that was not read: its place, where it starts and where it ends. */
  readonly others: number[];
}

interface TextKernel {
  readonly memory: WebAssembly.Memory;
  scan(...addressesAndCounts: number[]): number;
  stoppedAt(): number;
}

const LINE_FEED = 0x0a;
const RETURN = 0x0d;
const SEPARATORS = ",;|\t ";

// The kernel's memory, after its own tables: the layout, the text, then the numbers.
const FIELD_BYTES = 32;
const MOST_FIELDS = 2 ** 12;
const MOST_TEXT = 2 ** 19;
const LAYOUT = 2 ** 16;
const TEXT = LAYOUT + FIELD_BYTES * MOST_FIELDS;
const NUMBERS = TEXT + MOST_TEXT;

/** Null where WebAssembly is forbidden. */
let loaded: TextKernel | null | undefined;

/** The layout alone, if lines of it can be plain. */
export function plainLayout({ separator, isStrict, width, columns }: PlainLayout): PlainLayout | undefined {
  const isApart = new Set(columns.map(({ place }) => place)).size === columns.length;
  const fits =
    width <= MOST_FIELDS && columns.every(({ place, mark }) => place < width && mark !== separator);
  if (!isApart || !fits || !SEPARATORS.includes(separator)) return undefined;
  const plain = columns.map(({ place, mark, scale, limit, isNeeded }) => ({
    place,
    mark,
    scale,
    limit,
    isNeeded,
  }));
  return { separator, isStrict, width, columns: plain };
}

/** Each column has `room` for so many numbers. */
function storeLayout(memory: ArrayBuffer, { width, columns }: PlainLayout, room: number): void {
  new Uint8Array(memory, LAYOUT, FIELD_BYTES * width).fill(0);
  for (const [i, { place, mark, scale, limit, isNeeded }] of columns.entries()) {
    const field = LAYOUT + FIELD_BYTES * place;
    new Uint32Array(memory, field).set([NUMBERS + 8 * room * i, mark.charCodeAt(0), Number(isNeeded)]);
    new Float64Array(memory, field + 16).set([scale, limit]);
  }
}

/** Undefined if most lines are not plain, or they are too long or too many for the kernel. */
function scan(kernel: TextKernel, layout: PlainLayout, bytes: Uint8Array): PlainLines | undefined {
  if (bytes.length >= MOST_TEXT) return undefined;
  const { buffer } = kernel.memory;
  const { separator, isStrict, width, columns } = layout;
  const room = Math.floor((buffer.byteLength - NUMBERS) / 8 / columns.length);
  storeLayout(buffer, layout, room);
  const text = new Uint8Array(buffer, TEXT, bytes.length + 1);
  text.set(bytes);
  text[bytes.length] = 0;
  const others: number[] = [];
  let row = 0;
  for (let next = 0; ; row++) {
    row = kernel.scan(TEXT + next, row, room, LAYOUT, width, separator.charCodeAt(0), Number(isStrict));
    const start = kernel.stoppedAt() - TEXT;
    if (start === bytes.length) break;
    if (row === room || others.length > 2 * row + 300) return undefined;
    let end = start;
    while (bytes[end] !== LINE_FEED && bytes[end] !== RETURN) end++;
    others.push(row, start, end);
    next = bytes[end] === RETURN && bytes[end + 1] === LINE_FEED ? end + 2 : end + 1;
  }
  const numbers = columns.map((_, i) => new Float64Array(buffer, NUMBERS + 8 * room * i, row).slice());
  return { lineCount: row, numbers, others };
}

/** Each part is whole lines. */
export const PLAIN_LINES: Task<PlainLayout, Uint8Array, PlainLines | undefined> = {
  name: "plain-lines",
  start(layout: PlainLayout): (bytes: Uint8Array) => PlainLines | undefined {
    if (loaded === undefined) loaded = (instantiate(WASM) as TextKernel | undefined) ?? null;
    return (bytes) => (loaded ? scan(loaded, layout, bytes) : undefined);
  },
};
