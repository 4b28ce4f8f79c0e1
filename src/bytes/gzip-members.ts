// A gzip file read member by member, as RFC 1952 allows. Browsers' own inflaters stop after the first.
import {
  Z_BUF_ERROR,
  Z_NO_FLUSH,
  Z_OK,
  Z_STREAM_END,
  ZStream,
  zlibInflate,
  zlibInflateInit2,
  zlibInflateReset,
} from "pako";
import { DataError } from "../core/errors.ts";
import { type ByteSource, readBytes } from "./source.ts";

const PIECE_BYTES = 2 ** 16;
/** zlib's way to ask for a gzip wrapper, whose checksum it then tests. */
const GZIP_WINDOW_BITS = 16 + 15;
/** Tapes and archives pad with zeros, and a careless server adds the end of a line. */
const PADDING = [0, 10, 13, 32];

function damaged(problem: string): DataError {
  return new DataError(`the gzip data is truncated or damaged: ${problem}`, { code: "truncated" });
}

function skipPadding(stream: ZStream): void {
  while (stream.avail_in > 0 && PADDING.includes(stream.input[stream.next_in])) {
    stream.next_in++;
    stream.avail_in--;
  }
}

/** The inflated bytes of every member, but for the first `skipped` of them. */
export async function* inflateMembers(source: ByteSource, skipped: number): AsyncGenerator<Uint8Array> {
  const stream = new ZStream();
  zlibInflateInit2(stream, GZIP_WINDOW_BITS);
  stream.output = new Uint8Array(PIECE_BYTES);
  let isBetween = false;
  let total = 0;
  for (let offset = 0; offset < source.size; offset += PIECE_BYTES) {
    stream.input = await readBytes(source, offset, PIECE_BYTES);
    [stream.next_in, stream.avail_in] = [0, stream.input.length];
    do {
      if (isBetween) skipPadding(stream);
      if (isBetween && stream.avail_in === 0) break;
      [stream.next_out, stream.avail_out] = [0, PIECE_BYTES];
      const status = zlibInflate(stream, Z_NO_FLUSH);
      if (status !== Z_OK && status !== Z_STREAM_END && status !== Z_BUF_ERROR) throw damaged(stream.msg);
      const first = Math.max(0, skipped - total);
      total += stream.next_out;
      if (first < stream.next_out) yield stream.output.slice(first, stream.next_out);
      isBetween = status === Z_STREAM_END;
      if (isBetween) zlibInflateReset(stream);
    } while (stream.avail_in > 0 || stream.avail_out === 0);
  }
  if (!isBetween) throw damaged("it ends too early");
}
