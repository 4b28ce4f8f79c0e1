// A file of text as pieces of whole lines, whatever its encoding and its line ends.

import { type ByteSource, readBytes } from "../../bytes/source.ts";
import { textEncodingOf } from "../../core/text.ts";

export interface Piece {
  /** UTF-8, or a code page of Windows. They end with a line end, unless `isTooLong`. */
  readonly bytes: Uint8Array;
  readonly isLast: boolean;
  /** The start of a line that is past the limit. No piece follows it. */
  readonly isTooLong: boolean;
  /** How much of the file has been read, from 0 to 1. */
  readonly fraction: number;
}

export const PIECE_BYTES: number = 2 ** 18;
/** For a line, and for text within quotes. */
export const LONGEST_ROW: number = 2 ** 23;

const LINE_FEED = 0x0a;
const RETURN = 0x0d;
/** DOS tools end a file with it. */
const CONTROL_Z = 0x1a;

function joined(first: Uint8Array, second: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(first.length + second.length);
  bytes.set(first);
  bytes.set(second, first.length);
  return bytes;
}

/** Gives `rest` followed by the part of the file at `offset`. UTF-16 becomes UTF-8. */
async function readerOf(
  source: ByteSource,
): Promise<(rest: Uint8Array, offset: number) => Promise<Uint8Array>> {
  const encoding = textEncodingOf(await readBytes(source, 0, 4));
  if (encoding === "utf-8")
    return async (rest, offset) => {
      const bytes = new Uint8Array(rest.length + Math.min(PIECE_BYTES, source.size - offset));
      bytes.set(rest);
      await source.read(offset, bytes.subarray(rest.length));
      return bytes;
    };
  const decoder = new TextDecoder(encoding);
  return async (rest, offset) => {
    const stream = offset + PIECE_BYTES < source.size;
    const text = decoder.decode(await readBytes(source, offset, PIECE_BYTES), { stream });
    return joined(rest, new TextEncoder().encode(text));
  };
}

/** A return at the very end may be half of a line end. */
function endOfLines(bytes: Uint8Array): number {
  const feed = bytes.lastIndexOf(LINE_FEED);
  return 1 + (feed >= 0 ? feed : bytes.lastIndexOf(RETURN, -2));
}

function withLineEnd(bytes: Uint8Array): Uint8Array {
  let end = bytes.length;
  while (bytes[end - 1] === CONTROL_Z) end--;
  const text = bytes.subarray(0, end);
  return bytes[end - 1] === LINE_FEED ? text : joined(text, Uint8Array.of(LINE_FEED));
}

export async function* piecesOf(source: ByteSource): AsyncGenerator<Piece> {
  const read = await readerOf(source);
  let rest: Uint8Array = new Uint8Array(0);
  for (let offset = 0; offset < source.size; offset += PIECE_BYTES) {
    const bytes = await read(rest, offset);
    const end = endOfLines(bytes);
    const fraction = Math.min(1, (offset + PIECE_BYTES) / source.size);
    if (end === 0 && bytes.length > LONGEST_ROW)
      return yield { bytes, isLast: true, isTooLong: true, fraction };
    if (fraction === 1) return yield { bytes: withLineEnd(bytes), isLast: true, isTooLong: false, fraction };
    rest = bytes.subarray(end);
    if (end > 0) yield { bytes: bytes.subarray(0, end), isLast: false, isTooLong: false, fraction };
  }
}

const UTF_8 = new TextDecoder("utf-8", { fatal: true });

/** Spreadsheets on Windows save a degree sign as one byte. */
export function decoded(bytes: Uint8Array): string {
  try {
    return UTF_8.decode(bytes);
  } catch {
    const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return new TextDecoder(hasMark ? "utf-8" : "latin1").decode(bytes);
  }
}

/** Every line ends with \n. Files that were joined have a byte-order mark where each began. */
export function textOf({ bytes }: Piece): string {
  return decoded(bytes).replace(/\r\n?/g, "\n").replaceAll("\n\ufeff", "\n");
}
