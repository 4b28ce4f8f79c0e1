// Where a row ends. A quotation mark opens a field only if another closes it as RFC 4180 says; any other is stray.

import { parseAngle } from "../../sphere/sexagesimal.ts";
import { LONGEST_ROW } from "./text-pieces.ts";

export interface Dialect {
  /** A space stands for any run of white space. */
  readonly separator: string;
  /** As in ECSV: only a whole line is a comment, and a quotation mark must be closed. */
  readonly isStrict: boolean;
}

export interface Extent {
  /** Well-formed: with no comment, no padding before a quotation mark, and no stray one that would open a field. */
  readonly text: string;
  /** The place of the row's last newline. */
  readonly end: number;
  /** What the quoted fields of several lines hold. */
  readonly spanning: readonly string[];
  readonly isUnclosed: boolean;
}

/** It looks the same in a message, and opens nothing. */
const STRAY_QUOTE = "”";
const LONGEST_NUMBER = 64;

export function isNumeric(field: string): boolean {
  return parseAngle(field, false) !== undefined;
}

function isPadding(character: string, separator: string): boolean {
  return character === " " || (character === "\t" && separator !== "\t");
}

/** Where the field starts that a quotation mark would open, or -1 if the mark is within a field. */
function fieldStart(text: string, rowStart: number, quote: number, separator: string): number {
  let start = quote;
  while (start > rowStart && isPadding(text[start - 1], separator)) start--;
  if (separator === " ") return start === rowStart || start < quote ? quote : -1;
  return start === rowStart || text[start - 1] === separator ? start : -1;
}

/** The next quotation mark that is not doubled, or -1. */
function closingQuote(text: string, opening: number): number {
  let quote = text.indexOf('"', opening + 1);
  while (quote >= 0 && text[quote + 1] === '"') quote = text.indexOf('"', quote + 2);
  return quote;
}

function endsField(text: string, quote: number, { separator, isStrict }: Dialect): boolean {
  let end = quote + 1;
  while (isPadding(text[end], separator)) end++;
  const isPadded = end > quote + 1;
  if (separator === " ") return isPadded || text[end] === "\n";
  return text[end] === separator || text[end] === "\n" || (isPadded && !isStrict && text[end] === "#");
}

function fieldEnd(text: string, from: number, separator: string): number {
  let end = from;
  while (text[end] !== separator && text[end] !== "\n") end++;
  return end;
}

/** A # that stands alone starts a comment after a number or in the last field. "Star # 5,10,20" is a row. */
function startsComment(text: string, rowStart: number, hash: number, separator: string): boolean {
  const before = text.slice(Math.max(rowStart, hash - LONGEST_NUMBER), hash);
  const isSpaced = /\s/.test(text[hash - 1]);
  if (isSpaced && before.trimEnd().endsWith('"')) return true;
  if (!/\s/.test(text[hash + 1]) || !(isSpaced || text[hash - 1] === separator)) return false;
  if (separator === " " || (isSpaced && text[fieldEnd(text, hash, separator)] === "\n")) return true;
  return isNumeric(before.split(separator).findLast((field) => field.trim() !== "") ?? "");
}

/** The row at `start` of whole lines. Undefined if it may go on in the lines that are still to come. */
export function extentOf(text: string, start: number, dialect: Dialect, isLast: boolean): Extent | undefined {
  const { separator, isStrict } = dialect;
  const marks = isStrict ? /["\n]/g : /["#\n]/g;
  const spanning: string[] = [];
  let [kept, from, isUnclosed] = ["", start, false];
  for (marks.lastIndex = start; marks.test(text); ) {
    const at = marks.lastIndex - 1;
    if (text[at] === "\n" || (text[at] === "#" && startsComment(text, start, at, separator)))
      return { text: kept + text.slice(from, at), end: text.indexOf("\n", at), spanning, isUnclosed };
    if (text[at] === "#" && separator !== " ") marks.lastIndex = fieldEnd(text, at, separator);
    const opening = text[at] === '"' ? fieldStart(text, start, at, separator) : -1;
    if (opening < 0) continue;
    const closing = closingQuote(text, at);
    if (closing < 0 && !isLast && text.length - start <= LONGEST_ROW) return undefined;
    const isClosed = closing >= 0 && closing - start <= LONGEST_ROW;
    kept += text.slice(from, opening);
    if (isClosed && endsField(text, closing, dialect)) {
      const held = text.slice(at + 1, closing);
      if (held.includes("\n")) spanning.push(held);
      from = at;
      marks.lastIndex = closing + 1;
    } else {
      isUnclosed ||= !isClosed;
      kept += STRAY_QUOTE;
      from = at + 1;
    }
  }
  return undefined;
}

/** The fields of a well-formed row that are parted by white space, for which CSV has no rule. */
export function splitAtSpaces(text: string): string[] {
  if (!text.includes('"')) return text.match(/\S+/g) ?? [];
  const fields: string[] = [];
  const words = /[^ \t]+/g;
  for (let word = words.exec(text); word; word = words.exec(text)) {
    const closing = word[0][0] === '"' ? closingQuote(text, word.index) : -1;
    fields.push(closing < 0 ? word[0] : text.slice(word.index + 1, closing).replaceAll('""', '"'));
    if (closing >= 0) words.lastIndex = closing + 1;
  }
  return fields;
}
