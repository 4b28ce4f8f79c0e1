// Columns of numbers from a whole table. Any thread reads the plain lines; this one reads the others, in their order.

import type { AbortOptions } from "../../core/abort.ts";
import type { Progress } from "../../core/progress.ts";
import { resultsOf, type TaskOptions } from "../../core/tasks.ts";
import type { Line, LineReader } from "./text-lines.ts";
import type { PlainColumn } from "./text-numbers.ts";
import { decoded, type Piece } from "./text-pieces.ts";
import { PLAIN_LINES, type PlainLayout, type PlainLines, plainLayout } from "./text-plain.ts";

/** What is left of a table. */
export interface Rest<Row> {
  readonly pieces: AsyncIterable<Piece>;
  readonly reader: LineReader;
  /** In bytes. */
  readonly size: number;
  readonly width: number;
  rowsIn(lines: readonly Line[]): readonly Row[];
}

interface Reading<Row> extends Rest<Row> {
  readonly columns: readonly PlainColumn[];
  /** The same columns from rows that are not plain. */
  numbersOf(rows: readonly Row[]): Float64Array[];
}

type Numbered = Pick<Line, "line">;

const NO_BYTES = new Uint8Array(0);
/** About what one thread scans in a second. */
const BYTES_A_SECOND = 2e8;

/** Fills in the lines that were not plain, and closes the gaps of those that are no rows. */
async function completed<Row extends Numbered>(
  { bytes }: Piece,
  { lineCount, numbers, others }: PlainLines,
  { reader, rowsIn, numbersOf }: Reading<Row>,
): Promise<Float64Array[] | undefined> {
  const first = reader.line;
  const places = others.filter((_, i) => i % 3 === 0);
  const texts = places.map((_, i) => decoded(bytes.subarray(others[3 * i + 1], others[3 * i + 2])));
  const lines = await reader.linesAmong(lineCount, places, texts);
  if (!lines) return undefined;
  if (lines.length === 0) return numbers;
  const rows = rowsIn(lines);
  const isGap = new Uint8Array(lineCount);
  for (const place of places) isGap[place] = 1;
  for (const { line } of rows) isGap[line - first] = 0;
  return numbersOf(rows).map((late, column) => {
    const all = numbers[column];
    for (const [i, { line }] of rows.entries()) all[line - first] = late[i];
    let kept = 0;
    for (let i = 0; i < lineCount; i++) if (!isGap[i]) all[kept++] = all[i];
    return all.subarray(0, kept);
  });
}

/** Each piece with its plain lines, if it has any. */
async function* scanned(
  pieces: AsyncIterable<Piece>,
  layout: PlainLayout | undefined,
  options: TaskOptions,
): AsyncGenerator<[Piece, PlainLines | undefined]> {
  if (!layout) {
    for await (const piece of pieces) yield [piece, undefined];
    return;
  }
  const waiting: Piece[] = [];
  async function* parts(): AsyncGenerator<Uint8Array> {
    for await (const piece of pieces) {
      waiting.push(piece);
      yield piece.isTooLong ? NO_BYTES : piece.bytes;
    }
  }
  for await (const plain of resultsOf(PLAIN_LINES, layout, parts(), options)) {
    const piece = waiting.shift() as Piece;
    yield [piece, piece.isTooLong ? undefined : plain];
  }
}

/** One array a column, some thousands of rows at a time. */
export async function* numberBatches<Row extends Numbered>(
  reading: Reading<Row>,
  { signal, progress }: AbortOptions & { readonly progress?: Progress },
): AsyncGenerator<Float64Array[]> {
  const { pieces, reader, size, width, columns, rowsIn, numbersOf } = reading;
  const layout = plainLayout({ ...reader.dialect, width, columns });
  for await (const [piece, plain] of scanned(pieces, layout, { seconds: size / BYTES_A_SECOND, signal })) {
    const numbers = plain && (await completed(piece, plain, reading));
    yield numbers ?? numbersOf(rowsIn(await reader.linesOf(piece)));
    progress?.(piece.fraction);
  }
}
