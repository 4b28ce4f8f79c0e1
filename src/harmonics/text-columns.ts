// Columns of numbers by l, as people type them and as CAMB, CLASS and numpy write them.
import { isGzip } from "../bytes/gzip.ts";
import { type ByteSource, readBytes } from "../bytes/source.ts";
import { DataError } from "../core/errors.ts";
import { byteSize, decodeText, shown } from "../core/text.ts";

const MAX_TEXT_BYTES = 2 ** 25;
const MAX_FIRST_DEGREE = 100;
const NUMBER = /^[+-]?((\d+\.?\d*|\.\d+)([ed][+-]?\d+)?|nan|inf(inity)?)$/i;
const DEGREE_NAME = /^(l|ell|ℓ|multipole)$/i;

export interface TextColumns {
  /** Of `columns`, if a line names them. */
  readonly names: readonly string[] | undefined;
  /** Without that of l, and each from l = 0, with zeros before `first`. */
  readonly columns: readonly Float64Array[];
  /** The l of the first row. */
  readonly first: number;
  readonly comments: string;
}

function wordsOf(line: string): string[] {
  const separator = [";", ",", "\t"].find((mark) => line.includes(mark));
  const words =
    separator && separator !== "\t" ? line.replace(/[;,\s]+$/, "").split(separator) : line.split(/\s+/);
  return words.map((word) => word.trim().replace(/^(["'])(.*)\1$/, "$2"));
}

function numberOf(word: string): number {
  return Number(word.replace(/inf(inity)?/i, "Infinity").replace(/d/i, "e"));
}

async function textOf(source: ByteSource): Promise<string> {
  if (source.size > MAX_TEXT_BYTES)
    throw new DataError(`a table by l may be at most ${byteSize(MAX_TEXT_BYTES)} of text`, {
      code: "too-large",
    });
  const bytes = await readBytes(source, 0, source.size);
  if (isGzip(bytes)) throw new DataError("a table by l is not read from gzipped text; unpack it first");
  return decodeText(bytes).replaceAll("−", "-");
}

function rowsOf(text: string): { rows: number[][]; names: string[] | undefined; comments: string[] } {
  const rows: number[][] = [];
  const comments: string[] = [];
  let names: string[] | undefined;
  for (const [i, line] of text.split(/\r\n?|\n/).entries()) {
    const [data, ...remarks] = line.split("#").map((part) => part.trim());
    if (remarks.length > 0 && rows.length === 0 && !data) comments.push(remarks.join(" ").trim());
    if (/^[,;]*$/.test(data) || /^sep=.$/.test(data)) continue;
    const words = wordsOf(data);
    const odd = words.find((word) => !NUMBER.test(word));
    if (odd !== undefined && !names && rows.length === 0 && !words.some((word) => NUMBER.test(word)))
      names = words;
    else if (odd !== undefined) throw new DataError(`line ${i + 1} has ${shown(odd)}, which is not a number`);
    else if (words.length !== (names ?? rows[0] ?? words).length)
      throw new DataError(`line ${i + 1} has ${words.length} columns, not ${(names ?? rows[0]).length}`);
    else rows.push(words.map(numberOf));
  }
  if (rows.length === 0) throw new DataError("the file holds no rows of numbers");
  // CLASS numbers its names, as in 2:TT.
  names ??= comments
    .map((comment) => wordsOf(comment).map((word) => word.replace(/^\d+:/, "")))
    .findLast((words) => words.length === rows[0].length && words.some(isKnownName));
  return { rows, names, comments };
}

function isKnownName(word: string): boolean {
  return DEGREE_NAME.test(word) || /^([TEB]{2}|[BCD]_?\(?(l|ell)\)?)$/i.test(word);
}

/** Rows with no names: l is whole numbers that vary, or the centers of bins, which rise. */
function startsWithDegrees(rows: readonly number[][]): boolean {
  if (rows[0].length < 2) return false;
  const areWhole = rows.every(([l]) => Number.isInteger(l)) && rows.some(([l]) => l !== rows[0][0]);
  return areWhole || rows.every(([l], i) => l >= 0 && (i === 0 || l - rows[i - 1][0] >= 1));
}

export async function readTextColumns(source: ByteSource): Promise<TextColumns> {
  const { rows, names, comments } = rowsOf(await textOf(source));
  const place = names ? names.findIndex((name) => DEGREE_NAME.test(name)) : startsWithDegrees(rows) ? 0 : -1;
  const first = place < 0 ? 0 : rows[0][place];
  const gap = place < 0 ? -1 : rows.findIndex((row, i) => row[place] !== first + i);
  if (gap >= 0 || !(Number.isInteger(first) && first >= 0 && first <= MAX_FIRST_DEGREE))
    throw new DataError(
      `the rows must run over every l, as bins do not; ${gap > 0 ? `${rows[gap][place]} follows ${rows[gap - 1][place]}` : `the first is ${first}`}`,
    );
  const kept = rows[0].map((_, i) => i).filter((i) => i !== place);
  if (kept.length === 0) throw new DataError("the file has no column but l");
  return {
    names: names && kept.map((i) => names[i]),
    columns: kept.map((i) => new Float64Array(first + rows.length).map((_, l) => rows[l - first]?.[i] ?? 0)),
    first,
    comments: comments.join("\n"),
  };
}
