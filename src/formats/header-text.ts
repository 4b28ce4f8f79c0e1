// A header that was saved alone, as lines of text or as cards.

import { type ByteSource, readBytes } from "../bytes/source.ts";
import { decodeText, textEncodingOf } from "../core/text.ts";
import type { Header } from "../fits/header.ts";
import { toHeader } from "../fits/header-input.ts";
import type { Contents, Probe } from "./format.ts";
import { headerToRead } from "./lookup-tables.ts";

const MAX_HEADER_BYTES = 2 ** 23;

/** A header with no data after it, or undefined. */
async function bareHeader(source: ByteSource): Promise<Header | undefined> {
  if (source.size > MAX_HEADER_BYTES) return undefined;
  const bytes = await readBytes(source, 0, source.size);
  const lines = bytes.includes(10) || bytes.includes(13);
  if (textEncodingOf(bytes) === "utf-8" && (bytes.includes(0) || (!lines && bytes.length % 80 > 3)))
    return undefined;
  if (!/CTYPE\d|AMDX1/.test(decodeText(bytes))) return undefined;
  const header = toHeader(bytes);
  return header.cards.some(({ key }) => /^(CTYPE\d|AMDX1)/.test(key)) ? header : undefined;
}

export async function open({ source, options }: Probe): Promise<Contents | undefined> {
  const header = source && (await bareHeader(source));
  if (header) source.close?.();
  return header && { sort: "header", header: await headerToRead(header, undefined, options) };
}
