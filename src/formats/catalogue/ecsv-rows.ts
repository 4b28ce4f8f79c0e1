// The header and the rows of an ECSV file, as text.

import { type ByteSource, readBytes } from "../../bytes/source.ts";
import { DataError } from "../../core/errors.ts";
import { byteSize, textEncodingOf } from "../../core/text.ts";

export const CHUNK_BYTES: number = 2 ** 18;
const MOST_HEADER = 2 ** 23;
const MOST_ROW = 2 ** 23;
const COMMENT_LINES = /^[ \t]*#.*$/gm;

/** Whole lines at a time, each with its newline. */
async function* linesOf(source: ByteSource): AsyncGenerator<string> {
  const decoder = new TextDecoder(textEncodingOf(await readBytes(source, 0, 4)));
  let text = "";
  for (let offset = 0; offset < source.size; offset += CHUNK_BYTES) {
    text += decoder.decode(await readBytes(source, offset, CHUNK_BYTES), { stream: true });
    if (offset + CHUNK_BYTES >= source.size) text = `${text.replace(/\x1a$/, "")}\n`;
    text = text.replace(/\r\n|\r(?!$)/g, "\n");
    const end = text.lastIndexOf("\n") + 1;
    if (end > 0) yield text.slice(0, end);
    text = text.slice(end);
    if (text.length > MOST_ROW)
      throw new DataError(`a line is longer than ${byteSize(MOST_ROW)}`, { code: "too-large" });
  }
}

/** The YAML of the comments that start the file. */
export async function headerOf(source: ByteSource): Promise<string> {
  let header = "";
  for await (const text of linesOf(source)) {
    const end = text.search(/^[ \t]*[^#\s]/m);
    header += end < 0 ? text : text.slice(0, end);
    if (header.length > MOST_HEADER)
      throw new DataError(`the ECSV header is longer than ${byteSize(MOST_HEADER)}`, { code: "too-large" });
    if (end >= 0) break;
  }
  return header.replace(/^[ \t]*(##.*|#\s*%ECSV.*|# ?)/gm, "");
}

/** Any run of spaces parts two fields, so that columns may be aligned. */
function splitAtSpaces(text: string): string[][] {
  const rows: string[][] = [[]];
  for (const token of text.match(/"[^"]*(?:""[^"]*)*"|[^ \t\n]+|\n/g) ?? []) {
    if (token === "\n") rows.push([]);
    else rows[rows.length - 1].push(token[0] === '"' ? token.slice(1, -1).replaceAll('""', '"') : token);
  }
  return rows.filter((row) => row.length > 0);
}

async function splitter(delimiter: string): Promise<(text: string) => string[][]> {
  if (delimiter === " ") return splitAtSpaces;
  const { parse } = (await import("papaparse")).default;
  return (text) =>
    parse<string[]>(text, { delimiter, newline: "\n" }).data.filter(
      (row) => row.length > 1 || row[0].trim() !== "",
    );
}

/** Drops the lines that start with #, but not within quotes. Undefined if the text ends within quotes. */
function withoutComments(text: string): string | undefined {
  if (!text.includes('"')) return text.includes("#") ? text.replace(COMMENT_LINES, "") : text;
  let isOpen = false;
  const bare = text.replace(/^[ \t]*#.*$|(?<=^|[\s,])"[^"]*(?:""[^"]*)*("?)/gm, (match, closing) => {
    isOpen ||= closing === "";
    return closing === undefined ? "" : match;
  });
  return isOpen ? undefined : bare;
}

/** Some thousands of rows at a time. The very first holds the names of the columns. */
export async function* rowsOf(source: ByteSource, delimiter: string): AsyncGenerator<string[][]> {
  const split = await splitter(delimiter);
  let held = "";
  for await (const text of linesOf(source)) {
    held += text;
    const bare = withoutComments(held);
    if (bare === undefined && held.length > MOST_ROW) break;
    if (bare === undefined) continue;
    held = "";
    const rows = split(bare);
    if (rows.length > 0) yield rows;
  }
  if (held) throw new DataError("a quotation mark in the table is never closed");
}
