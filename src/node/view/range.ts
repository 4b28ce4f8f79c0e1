// Ranges of bytes, as RFC 9110 has them in sections 14.2 and 14.6.

import type { ByteSource } from "../../bytes/source.ts";

/** Several ranges are answered from memory, so more than this is answered with the whole file. */
export const MOST_PARTS_BYTES: number = 2 ** 26;

/** The bytes from `start` up to `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Undefined if it is malformed. It is empty if the file has none of its bytes. */
function spanOf(text: string, size: number): Span | undefined {
  const [, first, last] = /^(\d*)-(\d*)$/.exec(text.trim()) ?? [];
  if (!first && !last) return undefined;
  if (!first) return { start: Math.max(0, size - Number(last)), end: size };
  if (last && Number(last) < Number(first)) return undefined;
  return { start: Math.min(Number(first), size), end: last ? Math.min(Number(last) + 1, size) : size };
}

function totalOf(spans: readonly Span[]): number {
  return spans.reduce((sum, { start, end }) => sum + end - start, 0);
}

/** Those that lie in the file. Undefined for a header that is passed over, so that the whole file is sent. */
export function spansOf(header: string | undefined, size: number): Span[] | undefined {
  const list = /^bytes=(.+)$/i.exec(header ?? "")?.[1];
  const asked = list?.split(",").map((text) => spanOf(text, size));
  if (!asked?.every((span) => span !== undefined)) return undefined;
  const spans = asked.filter(({ start, end }) => start < end);
  return spans.length > 1 && totalOf(spans) > MOST_PARTS_BYTES ? undefined : spans;
}

export function contentRange({ start, end }: Span, size: number): string {
  return `bytes ${start}-${end - 1}/${size}`;
}

/** An answer that holds several ranges. */
export interface Parts {
  readonly type: string;
  readonly body: Uint8Array;
}

export async function partsOf(source: ByteSource, spans: readonly Span[]): Promise<Parts> {
  const boundary = crypto.randomUUID().slice(-12);
  const heads = spans.map(
    (span) => `\r\n--${boundary}\r\nContent-Range: ${contentRange(span, source.size)}\r\n\r\n`,
  );
  const tail = `\r\n--${boundary}--\r\n`;
  const body = Buffer.alloc(heads.join("").length + totalOf(spans) + tail.length);
  let at = 0;
  for (const [i, { start, end }] of spans.entries()) {
    at += body.write(heads[i], at);
    await source.read(start, body.subarray(at, at + end - start));
    at += end - start;
  }
  body.write(tail, at);
  return { type: `multipart/byteranges; boundary=${boundary}`, body };
}
