// Columns of numbers from a whole table. Any thread reads the plain lines; this one reads the others, in their order.

import type { Progress } from "../../core/progress.ts";
import { resultsOf, type TaskOptions } from "../../core/tasks.ts";
import type { Row } from "./table-columns.ts";
import type { Line } from "./text-lines.ts";
import { decoded, type Piece } from "./text-pieces.ts";
import { PLAIN_LINES, type PlainLayout, type PlainLines } from "./text-plain.ts";
import type { TextTable } from "./text-table.ts";

export interface Reading extends PlainLayout {
  /** The same columns from rows of any form. */
  readonly numbersOf: (rows: readonly Row[]) => Float64Array[];
}

const NO_BYTES = new Uint8Array(0);

/** The layout alone, if lines of it can be plain. */
function plainLayout({ separator, width, columns }: Reading): PlainLayout | undefined {
  const places = new Set(columns.map(({ place }) => place));
  if (places.size < columns.length || columns.some(({ place, mark }) => place >= width || mark === separator))
    return undefined;
  const plain = columns.map(({ place, mark, scale, limit, isNeeded }) => ({
    place,
    mark,
    scale,
    limit,
    isNeeded,
  }));
  return { separator, width, columns: plain };
}

/** Fills in the lines that were not plain, and closes the gaps of those that are no rows. */
function completed(
  table: TextTable,
  piece: Piece,
  plain: PlainLines,
  { numbersOf }: Reading,
): Float64Array[] {
  const { lineCount, numbers, others } = plain;
  const { reader } = table;
  const first = reader.line;
  reader.line += lineCount;
  if (others.length === 0) return numbers;
  const lines: Line[] = [];
  const isGap = new Uint8Array(lineCount);
  for (let i = 0; i < others.length; i += 3) {
    lines.push(
      reader.unquotedLine(decoded(piece.bytes.subarray(others[i + 1], others[i + 2])), first + others[i]),
    );
    isGap[others[i]] = 1;
  }
  const rows = table.rowsIn(lines);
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
export async function* numberBatches(
  table: TextTable,
  reading: Reading,
  options: TaskOptions,
  progress: Progress | undefined,
): AsyncGenerator<Float64Array[]> {
  yield reading.numbersOf(table.rows);
  if (table.isWhole) return;
  const { reader } = table;
  for await (const [piece, plain] of scanned(table.pieces, plainLayout(reading), options)) {
    yield plain && !reader.isWithinQuotes
      ? completed(table, piece, plain, reading)
      : reading.numbersOf(table.rowsIn(await reader.linesOf(piece)));
    progress?.(piece.fraction);
  }
}
