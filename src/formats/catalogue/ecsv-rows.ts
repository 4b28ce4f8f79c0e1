// The header and the rows of an ECSV file, as text.

import type { ByteSource } from "../../bytes/source.ts";
import { DataError } from "../../core/errors.ts";
import type { Progress } from "../../core/progress.ts";
import { byteSize } from "../../core/text.ts";
import { type Line, type LineReader, tooLong } from "./text-lines.ts";
import { piecesOf, textOf } from "./text-pieces.ts";

const MOST_HEADER = 2 ** 23;

/** The YAML of the comments that start the file. */
export async function headerOf(source: ByteSource): Promise<string> {
  let header = "";
  for await (const piece of piecesOf(source)) {
    if (piece.isTooLong) throw tooLong(header.split("\n").length);
    const text = textOf(piece);
    const end = text.search(/^[ \t]*[^#\s]/m);
    header += end < 0 ? text : text.slice(0, end);
    if (header.length > MOST_HEADER)
      throw new DataError(`the ECSV header is longer than ${byteSize(MOST_HEADER)}`, { code: "too-large" });
    if (end >= 0) break;
  }
  return header.replace(/^[ \t]*(##.*|#\s*%ECSV.*|# ?)/gm, "");
}

function isRow({ fields, isComment }: Line): boolean {
  return !isComment && (fields.length > 1 || Boolean(fields[0]));
}

/** Some thousands of rows at a time. The very first holds the names of the columns. */
export async function* rowsOf(
  source: ByteSource,
  reader: LineReader,
  progress?: Progress,
): AsyncGenerator<Line[]> {
  for await (const piece of piecesOf(source)) {
    const rows = (await reader.linesOf(piece)).filter(isRow);
    if (rows.length > 0) yield rows;
    progress?.(piece.fraction);
  }
}
