// Tables of text as people save them: any usual separator and encoding, with titles, comments and blank lines.

import { type ByteSource, readBytes } from "../../bytes/source.ts";
import { DataError } from "../../core/errors.ts";
import { shown, textEncodingOf } from "../../core/text.ts";
import { parseAngle } from "../../sphere/sexagesimal.ts";

export interface Row {
  /** From 1. */
  readonly line: number;
  readonly fields: readonly string[];
  /** For a point that was given directly, and so is on no line of a file. */
  readonly isArgument?: boolean;
}

export interface TextRows {
  /** The rows before the data, where the names of the columns may be. */
  readonly titles: readonly (readonly string[])[];
  readonly rows: readonly Row[];
}

const CHUNK_BYTES = 2 ** 18;
const MAX_LINE = 2 ** 20;
const MAX_TITLES = 1000;

/** What a spreadsheet saves for a failed formula. It looks like a comment, but its row is data. */
const FAILED_CELL =
  /^\s*"?#(N\/A|NV|DIV\/0!|NAME\?|(VALUE|REF|NUM|NULL|SPILL|CALC|WERT|BEZUG|ZAHL)!)($|[",;|\s])/;

function isComment(text: string): boolean {
  return /^\s*"?(#|\/\/)/.test(text) && !FAILED_CELL.test(text);
}

/** Whole lines at a time, never cut inside quotes. */
async function* piecesOf(source: ByteSource): AsyncGenerator<string> {
  const start = await readBytes(source, 0, CHUNK_BYTES);
  const encoding = textEncodingOf(start);
  if (encoding === "utf-8" && start.includes(0))
    throw new DataError("this is not a text file; save the table as CSV");
  // Spreadsheets on Windows save a degree sign as one byte.
  const legacy = encoding === "utf-8" && new TextDecoder().decode(start, { stream: true }).includes("\ufffd");
  const decoder = new TextDecoder(legacy ? "latin1" : encoding);
  let text = "";
  for (let offset = 0; offset < source.size; offset += CHUNK_BYTES) {
    text = (text + decoder.decode(await readBytes(source, offset, CHUNK_BYTES), { stream: true })).replace(
      /\r\n|\r(?!$)/g,
      "\n",
    );
    if (offset + CHUNK_BYTES >= source.size) break;
    const end = text.lastIndexOf("\n") + 1;
    const quoted = (text.slice(0, end).match(/(^|[,;\t|])"|"($|[,;\t|])/gm)?.length ?? 0) % 2 === 1;
    if (end === 0 && text.length > MAX_LINE)
      throw new DataError(`a line is longer than ${MAX_LINE} characters`);
    if (end === 0 || (quoted && text.length < MAX_LINE)) continue;
    yield text.slice(0, end - 1);
    text = text.slice(end);
  }
  // DOS tools end a file with Ctrl-Z.
  yield (text + decoder.decode()).replace(/[\r\x1a]+$/, "");
}

/** A separator that most lines have, or a space for any run of white space. */
function separatorOf(text: string): string {
  const declared = /^"?sep=(.)/i.exec(text)?.[1];
  const lines = text.split("\n", 2000).filter((line) => line.trim() !== "" && !isComment(line));
  const bare = lines
    .map((line) =>
      line
        .replace(/"[^"]*"/g, "0")
        .replace(/#.*/, "")
        .trim(),
    )
    .filter((line) => /\d/.test(line) || lines.length < 3);
  const usual = (test: RegExp): boolean => 2 * bare.filter((line) => test.test(line)).length >= bare.length;
  if (declared) return declared;
  if (usual(/;/)) return ";";
  if (usual(/\|/)) return "|";
  const decimalCommas =
    bare.every((line) => !/,.*\.|\..*,|,\s|\s,|,[^\d]|[^\d],|,\d+,/.test(line)) &&
    usual(/\d\s+[+\-−]?\d/) &&
    !usual(/^[+-]?\d+ \d+ \d+,\d+ \d+ \d+$/);
  if (usual(/,/) && !decimalCommas) return ",";
  return usual(/\S\t+\S/) && usual(/\S \S|\t\t/) && !usual(/ \t|\t /) ? "\t" : " ";
}

/** Splits lines into trimmed fields. */
async function splitter(separator: string): Promise<(text: string) => string[][]> {
  if (separator === " ")
    return (text) =>
      text
        .split("\n")
        .map((line) => line.match(/"[^"]*"|\S+/g)?.map((field) => field.replace(/^"(.*)"$/, "$1")) ?? []);
  const { parse } = (await import("papaparse")).default;
  return (text) =>
    parse<string[]>(text.replace(/([,;]) +"/g, '$1"'), { delimiter: separator, newline: "\n" }).data;
}

export function isNumeric(field: string): boolean {
  return parseAngle(field, false) !== undefined;
}

/** Without a comment or empty fields at its end. */
function trimmed(given: readonly string[]): string[] {
  const fields: string[] = [];
  for (const field of given) {
    const comment = field.includes("#") ? field.search(/(^|\s)#(\s|$)/) : -1;
    fields.push((comment < 0 ? field : field.slice(0, comment)).trim());
    if (comment >= 0) break;
  }
  while (fields.at(-1) === "") fields.pop();
  return fields;
}

/** A row of words is a title. So is one with a number among its words, unless the next row is like it. */
function isTitle({ fields }: Row, next: Row | undefined): boolean {
  if (FAILED_CELL.test(fields[0])) return false;
  const numbers = fields.filter(isNumeric).length;
  if (numbers === 0 || !next) return numbers === 0;
  return (
    2 * numbers <= fields.length &&
    !isNumeric(fields[0]) &&
    (next.fields.length !== fields.length || !next.fields.some(isNumeric))
  );
}

/** The rows of a table, some thousands at a time. */
export async function* textRows(source: ByteSource): AsyncGenerator<TextRows> {
  const titles: (readonly string[])[] = [];
  let split: ((text: string) => string[][]) | undefined;
  let [line, started] = [0, false];
  for await (const text of piecesOf(source)) {
    split ??= await splitter(separatorOf(text));
    let rows: Row[] = [];
    for (const given of text === "" ? [[]] : split(text)) {
      line++;
      if (!isComment(given[0] ?? "")) rows.push({ line, fields: trimmed(given) });
      // The names of the columns are often in a comment.
      else if (!started && titles.length < MAX_TITLES && rows.every(({ fields }) => !fields.some(isNumeric)))
        titles.push(
          trimmed([given[0].replace(/^\s*(#+|\/\/)/, ""), ...given.slice(1)]).filter(
            (field, i) => i > 0 || field,
          ),
        );
      for (const field of given) if (field.includes("\n")) line += field.split("\n").length - 1;
    }
    rows = rows.filter(({ fields }) => fields.length > 0);
    const total = rows.find(({ fields }) => /^(grand |sub-?)?totals?:?$/i.test(fields[0]));
    if (total)
      throw new DataError(
        `line ${total.line} is a row of totals, not a point; delete it, or start it with #`,
      );
    while (!started && rows.length > 0 && isTitle(rows[0], rows[1])) {
      titles.push((rows.shift() as Row).fields);
      if (titles.length > 2 * MAX_TITLES)
        throw new DataError(`the first ${MAX_TITLES} lines hold no row of numbers`);
    }
    started ||= rows.length > 0;
    if (rows.length > 0) yield { titles, rows };
  }
  if (!started)
    throw new DataError(
      `no line holds a row of numbers${titles.length > 0 ? `; the last is ${shown(titles.at(-1)?.join(" "))}` : ""}`,
      { code: "unknown-format" },
    );
}
