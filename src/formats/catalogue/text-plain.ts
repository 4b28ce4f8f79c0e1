// Plain numbers straight from the bytes of a table. Any line that is in the least unusual is left to the reader of text.

import { grown } from "../../core/batch.ts";
import type { Task } from "../../core/tasks.ts";
import type { PlainColumn } from "./text-numbers.ts";
import { EXACT_DIGITS, longDecimal, shortDecimal } from "./text-rounding.ts";

export interface PlainLayout {
  readonly separator: string;
  readonly width: number;
  /** At different places within the width. None has the separator for its decimal mark. */
  readonly columns: readonly PlainColumn[];
}

export interface PlainLines {
  readonly lineCount: number;
  /** One array a column, with a place for each line. */
  readonly numbers: Float64Array[];
  /** For each line that was not read: its place, where it starts and where it ends. */
  readonly others: number[];
}

const TAB = 0x09;
const LINE_FEED = 0x0a;
const RETURN = 0x0d;
const SPACE = 0x20;
const QUOTE = 0x22;
const HASH = 0x23;
const PLUS = 0x2b;
const MINUS = 0x2d;
const SLASH = 0x2f;
const ZERO = 0x30;
const LETTER_E = 0x65;
const LAST_ASCII = 0x7e;
const LOWER_CASE = 0x20;
/** What a function gives in place of the next byte's place. */
const NOT_PLAIN = -1;

function threeLetters(bytes: Uint8Array, at: number): number {
  return ((bytes[at] | LOWER_CASE) << 16) | ((bytes[at + 1] | LOWER_CASE) << 8) | bytes[at + 2] | LOWER_CASE;
}

const [NAN, TOTAL, GRAND_TOTAL, SUBTOTAL] = ["nan", "tot", "gra", "sub"].map((word) =>
  threeLetters(new TextEncoder().encode(word), 0),
);

/** Whether a line that starts with text may be a comment or a row of totals. */
function mayBeNoRow(bytes: Uint8Array, at: number): boolean {
  if (bytes[at] === SLASH || bytes[at] > LAST_ASCII) return true;
  const letters = threeLetters(bytes, at);
  return letters === TOTAL || letters === GRAND_TOTAL || letters === SUBTOTAL;
}

/** Puts the number at `start` in `into`, and gives the place after it. */
function readNumber(bytes: Uint8Array, start: number, mark: number, into: Float64Array, row: number): number {
  const sign = bytes[start];
  const first = sign === MINUS || sign === PLUS ? start + 1 : start;
  let at = first;
  let head = 0;
  let digit = bytes[at] - ZERO;
  for (; digit >>> 0 <= 9; digit = bytes[++at] - ZERO) head = 10 * head + digit;
  let count = at - first;
  if (count > EXACT_DIGITS) return NOT_PLAIN;
  let exponent = 0;
  let tail = 0;
  let tailCount = 0;
  if (bytes[at] === mark) {
    const fraction = ++at;
    const headEnd = at + EXACT_DIGITS - count;
    for (digit = bytes[at] - ZERO; digit >>> 0 <= 9 && at < headEnd; digit = bytes[++at] - ZERO)
      head = 10 * head + digit;
    for (; digit >>> 0 <= 9; digit = bytes[++at] - ZERO, tailCount++) tail = 10 * tail + digit;
    exponent = fraction - at;
    count -= exponent;
  }
  if (count === 0) return NOT_PLAIN;
  if ((bytes[at] | LOWER_CASE) === LETTER_E) {
    const powerSign = bytes[++at];
    if (powerSign === MINUS || powerSign === PLUS) at++;
    const powerStart = at;
    let power = 0;
    for (digit = bytes[at] - ZERO; digit >>> 0 <= 9; digit = bytes[++at] - ZERO)
      power = (10 * power + digit) | 0;
    if (at === powerStart || at > powerStart + 4) return NOT_PLAIN;
    exponent += powerSign === MINUS ? 0 - power : power;
  }
  const size = tailCount === 0 ? shortDecimal(head, exponent) : longDecimal(head, tail, tailCount, exponent);
  into[row] = sign === MINUS ? -size : size;
  return Number.isNaN(size) ? NOT_PLAIN : at;
}

class Scanner {
  private readonly separator: number;
  private readonly width: number;
  private readonly columns: readonly PlainColumn[];
  /** For each field, which of the columns it is, or -1. */
  private readonly columnAt: Int32Array;
  private readonly marks: Uint8Array;
  /** 1 for each byte that a field of text may hold. */
  private readonly isText: Uint8Array;
  private readonly isPadding: Uint8Array = new Uint8Array(256);
  private numbers: Float64Array[];

  constructor({ separator, width, columns }: PlainLayout) {
    this.separator = separator.charCodeAt(0);
    this.width = width;
    this.columns = columns;
    this.columnAt = new Int32Array(width).fill(-1);
    for (const [i, { place }] of columns.entries()) this.columnAt[place] = i;
    this.marks = Uint8Array.from(columns, ({ mark }) => mark.charCodeAt(0));
    // Beyond ASCII there is more white space.
    this.isText = new Uint8Array(256).fill(1, SPACE, separator === " " ? LAST_ASCII + 1 : 256);
    for (const byte of [QUOTE, HASH, this.separator]) this.isText[byte] = 0;
    this.isPadding[SPACE] = 1;
    this.isPadding[TAB] = separator === "\t" ? 0 : 1;
    this.numbers = columns.map(() => new Float64Array(1024));
  }

  /** Undefined if a quotation mark may join lines, or if most are not plain. */
  scan(bytes: Uint8Array): PlainLines | undefined {
    const others: number[] = [];
    let row = 0;
    for (let start = 0; start < bytes.length; row++) {
      if (row === this.numbers[0].length) this.numbers = this.numbers.map(grown);
      let end = this.readLine(bytes, start, row);
      if (end === NOT_PLAIN) {
        for (end = start; bytes[end] !== LINE_FEED && bytes[end] !== RETURN; end++)
          if (bytes[end] === QUOTE) return undefined;
        others.push(row, start, end);
        if (others.length > 2 * row + 300) return undefined;
      }
      start = bytes[end] === RETURN && bytes[end + 1] === LINE_FEED ? end + 2 : end + 1;
    }
    return { lineCount: row, numbers: this.numbers.map((each) => each.slice(0, row)), others };
  }

  /** Gives the place of the line's end. */
  private readLine(bytes: Uint8Array, start: number, row: number): number {
    const { separator, width, columnAt, isText, isPadding } = this;
    let at = start;
    while (isPadding[bytes[at]]) at++;
    if (columnAt[0] < 0 && mayBeNoRow(bytes, at)) return NOT_PLAIN;
    for (let place = 0; ; ) {
      const fieldStart = at;
      const column = columnAt[place];
      if (column < 0) while (isText[bytes[at]]) at++;
      else at = this.readField(bytes, at, column, row);
      if (at === NOT_PLAIN || (separator === SPACE && at === fieldStart)) return NOT_PLAIN;
      const fieldEnd = at;
      while (isPadding[bytes[at]]) at++;
      if (++place === width) break;
      if (separator === SPACE ? at === fieldEnd : bytes[at++] !== separator) return NOT_PLAIN;
      while (isPadding[bytes[at]]) at++;
    }
    while (bytes[at] === separator) at++;
    return bytes[at] === LINE_FEED || bytes[at] === RETURN ? at : NOT_PLAIN;
  }

  /** A value may be blank or NaN. A position that is either is looked at more closely. */
  private readField(bytes: Uint8Array, start: number, column: number, row: number): number {
    const { scale, limit, isNeeded } = this.columns[column];
    const into = this.numbers[column];
    const end = readNumber(bytes, start, this.marks[column], into, row);
    if (end !== NOT_PLAIN) {
      into[row] *= scale;
      return Math.abs(into[row]) <= limit ? end : NOT_PLAIN;
    }
    if (isNeeded) return NOT_PLAIN;
    into[row] = NaN;
    return threeLetters(bytes, start) === NAN ? start + 3 : start;
  }
}

/** Each part is whole lines. */
export const PLAIN_LINES: Task<PlainLayout, Uint8Array, PlainLines | undefined> = {
  name: "plain-lines",
  start(layout: PlainLayout): (bytes: Uint8Array) => PlainLines | undefined {
    const scanner = new Scanner(layout);
    return (bytes) => scanner.scan(bytes);
  },
};
