import { DataError } from "../core/errors.ts";
import { byteSize } from "../core/text.ts";
import type { Inflater } from "./gzip.ts";
import type { ByteSource } from "./source.ts";
import { checkMemory, memoryScratch } from "./source.ts";

// A gzip file of unknown size as a source that can be read in any order.

/** A gzip file that is not FITS states no size, so this bounds it. */
const MOST_INFLATED_BYTES = 2 ** 36;
/** It can only be text, and neither a row nor a header of cards is as long as this. */
const MOST_UNBROKEN_BYTES = 2 ** 24;
const FIRST_STORE_BYTES = 2 ** 20;

/** The pieces, unless they go on too long with no end of a line, as a gzip bomb does. */
async function* asText(pieces: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let unbroken = 0;
  for await (const piece of pieces) {
    unbroken = piece.includes(10) || piece.includes(13) ? 0 : unbroken + piece.length;
    if (unbroken > MOST_UNBROKEN_BYTES)
      throw new DataError(
        `the gzip data is not FITS, nor text: it goes on for ${byteSize(MOST_UNBROKEN_BYTES)} with no end of a line`,
        { code: "too-large" },
      );
    yield piece;
  }
}

/** The inflated bytes, in stores that double in size. */
export async function inflated(inflater: Inflater, packed: ByteSource): Promise<ByteSource> {
  const stores: ByteSource[] = [];
  const sizeOf = (store: number): number => FIRST_STORE_BYTES * 2 ** store;
  const startOf = (store: number): number => sizeOf(store) - FIRST_STORE_BYTES;
  const close = (): void => {
    for (const each of [...stores, packed]) each.close?.();
  };
  let size = 0;
  let write = memoryScratch(0).write;
  try {
    for await (const piece of asText(inflater.pieces())) {
      if (size === startOf(stores.length)) {
        if (!packed.scratch)
          checkMemory(startOf(stores.length + 1), "inflate it first, or open it through fits-hpx/node");
        if (size > MOST_INFLATED_BYTES)
          throw new DataError("the gzip data inflates past the limit of 64 GiB", { code: "too-large" });
        const store = (packed.scratch ?? memoryScratch)(sizeOf(stores.length));
        stores.push(store);
        write = store.write.bind(store);
      }
      await write(size - startOf(stores.length - 1), piece);
      size += piece.length;
    }
  } catch (error) {
    for (const store of stores) store.close?.();
    throw error;
  }
  const read = async (offset: number, into: Uint8Array): Promise<void> => {
    for (const [i, store] of stores.entries()) {
      const [from, to] = [Math.max(offset, startOf(i)), Math.min(offset + into.length, startOf(i + 1))];
      if (from < to) await store.read(from - startOf(i), into.subarray(from - offset, to - offset));
    }
  };
  return { size, read, scratch: packed.scratch, close };
}
