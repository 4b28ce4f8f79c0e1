import { closeSync, createReadStream, fstatSync, openSync } from "node:fs";
import { type ByteSource, type BytesLike, toSource } from "../bytes/source.ts";
import { DataError } from "../core/errors.ts";
import { attempt, FileStore, fileError, temporaryFile } from "./file.ts";

/** A path, a file: URL, or anything that the browser's functions take. */
export type Input = string | URL | BytesLike;

/** A pipe cannot be read out of order, so it is copied to a temporary file. */
export async function spool(stream: AsyncIterable<Uint8Array>, name: string): Promise<ByteSource> {
  const store = temporaryFile();
  try {
    for await (const chunk of stream) await store.write(store.size, chunk);
  } catch (error) {
    store.close();
    throw fileError(error, "read", name);
  }
  return store;
}

export async function openSource(input: Input): Promise<ByteSource> {
  if (typeof input !== "string" && !(input instanceof URL)) return toSource(input);
  const name = String(input);
  const descriptor = attempt("open", name, () => openSync(input, "r"));
  const stats = fstatSync(descriptor);
  if (stats.isFile()) return new FileStore(descriptor, name);
  if (stats.isFIFO() || stats.isSocket()) return spool(createReadStream("", { fd: descriptor }), name);
  closeSync(descriptor);
  throw new DataError(
    `cannot open ${name}: it is ${stats.isDirectory() ? "a folder" : "a device"}, not a file`,
  );
}

/** Opens `input` with `open`, and closes the file again if that fails. */
export async function opened<T>(input: Input, open: (source: ByteSource) => Promise<T>): Promise<T> {
  const source = await openSource(input);
  try {
    return await open(source);
  } catch (error) {
    if (source !== input) source.close?.();
    throw error;
  }
}
