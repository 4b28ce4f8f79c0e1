// A file on another server, for a page that may not read it from there.

import { Address, Client } from "../../bytes/http-request.ts";
import type { ByteSource } from "../../bytes/source.ts";
import { MOST_PARTS_BYTES, type Parts, type Span } from "./range.ts";
import { held, type Opener } from "./shelf.ts";

/** Scattered ranges are passed on as they are, since the source's own cache would fetch all that lies between. */
export function relayed(source: ByteSource, url: URL, signal: AbortSignal | undefined): Opener {
  const file = held(source)();
  const [address, client] = [new Address(url), new Client({ signal })];
  const parts = (spans: readonly Span[]): Promise<Parts | undefined> =>
    client.retry(address.name, async (exchange) => {
      const ranges = spans.map(({ start, end }) => `${start}-${end - 1}`);
      const { status, headers } = await address.get(exchange, ranges.join(","));
      const type = headers.get("content-type") ?? "";
      if (status !== 206 || !/^multipart\/byteranges/i.test(type)) return undefined;
      const pieces: Uint8Array[] = [];
      let size = 0;
      for (let piece = await exchange.next(); piece; piece = await exchange.next()) {
        size += piece.length;
        if (size > 2 * MOST_PARTS_BYTES) return undefined;
        pieces.push(piece);
      }
      return { type, body: Buffer.concat(pieces) };
    });
  return () => ({ ...file, parts });
}
