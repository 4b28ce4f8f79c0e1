import { tmpdir } from "node:os";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { readBytes } from "../bytes/source.ts";
import { type FileStore, temporaryFile } from "./file.ts";

const CHUNK_BYTES = 2 ** 20;

async function* chunksOf(store: FileStore): AsyncGenerator<Uint8Array> {
  for (let offset = 0; offset < store.size; offset += CHUNK_BYTES)
    yield await readBytes(store, offset, CHUNK_BYTES);
}

/** A file is filled out of order, so it is made whole before it is compressed into `target`. */
export async function fillCompressed(
  target: FileStore,
  size: number,
  fill: (store: FileStore) => Promise<void>,
  signal?: AbortSignal,
): Promise<void> {
  const plain = temporaryFile();
  try {
    plain.reserve(size, tmpdir());
    await fill(plain);
    await pipeline(chunksOf(plain), createGzip({ chunkSize: CHUNK_BYTES }), async (chunks) => {
      for await (const chunk of chunks) {
        signal?.throwIfAborted();
        await target.write(target.size, chunk);
      }
    });
  } finally {
    plain.close();
  }
}
