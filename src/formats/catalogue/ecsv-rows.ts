// The header and the rows of an ECSV file, as text.

import type { ByteSource } from "../../bytes/source.ts";
import { DataError } from "../../core/errors.ts";
import { allOf, byteSize, shown } from "../../core/text.ts";
import type { Rest } from "./text-batches.ts";
import { type Line, LineReader, tooLong } from "./text-lines.ts";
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

function checkWidths(rows: Line[], width: number): Line[] {
  const odd = rows.find(({ fields }) => fields.length !== width);
  if (!odd) return rows;
  const { line, fields } = odd;
  throw new DataError(`line ${line} has ${fields.length} fields, but the table has ${width} columns`, {
    facts: { line },
  });
}

function checkNames({ fields }: Line, names: readonly string[], separator: string): void {
  if (fields.length === names.length && names.every((name, i) => name.trim() === fields[i])) return;
  throw new DataError(
    `the ECSV header declares the columns ${allOf([...names], 12)}, parted by ${shown(separator)}, but the table starts with ${shown(fields.join(separator))}`,
    { code: "header" },
  );
}

/** A table whose first rows have been read. The rest can be read once. */
export interface EcsvRows extends Rest<Line> {
  readonly first: readonly Line[];
}

/** Each row is checked against the `names` in the header. */
export async function openRows(
  source: ByteSource,
  separator: string,
  names: readonly string[],
): Promise<EcsvRows> {
  const reader = new LineReader({ separator, isStrict: true });
  const pieces = piecesOf(source);
  const width = names.length;
  const rowsIn = (lines: readonly Line[]): Line[] => checkWidths(lines.filter(isRow), width);
  for (let next = await pieces.next(); !next.done; next = await pieces.next()) {
    const [title, ...rows] = (await reader.linesOf(next.value)).filter(isRow);
    if (!title) continue;
    checkNames(title, names, separator);
    return { first: rowsIn(rows), pieces, reader, size: source.size, width, rowsIn };
  }
  throw new DataError("the ECSV file is truncated: no table follows its header", { code: "truncated" });
}
