import { closeSync, createReadStream, fstatSync, openSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { isAddress } from "../bytes/address.ts";
import type { Input, ReachOptions } from "../bytes/place.ts";
import { Place, placeOf } from "../bytes/place.ts";
import type { ByteSource } from "../bytes/source.ts";
import { DataError } from "../core/errors.ts";
import { attempt, FileStore, fileError, fileScratch, temporaryFile } from "./file.ts";
import { diskFolder } from "./folder.ts";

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

async function placeOfPath(path: string | URL): Promise<Place> {
  const name = path instanceof URL && path.protocol === "file:" ? fileURLToPath(path) : String(path);
  const descriptor = attempt("open", name, () => openSync(name, "r"));
  const stats = fstatSync(descriptor);
  if (stats.isFile()) return new Place(name, new FileStore(descriptor, name));
  if (stats.isFIFO() || stats.isSocket())
    return new Place(name, await spool(createReadStream("", { fd: descriptor }), name));
  closeSync(descriptor);
  if (stats.isDirectory()) return new Place(name, diskFolder(name));
  throw new DataError(`cannot open ${name}: it is a device, not a file`, {
    code: "file-system",
    facts: { input: name },
  });
}

/** Opens a path, and gives what is remote a scratch on disk. Anything else is left for the caller. */
export async function reached<T>(input: T, options?: ReachOptions): Promise<T | Place> {
  options?.signal?.throwIfAborted();
  const isNamed = typeof input === "string" || input instanceof URL;
  if (isNamed && !isAddress(input)) return placeOfPath(input);
  const isResponse = typeof input === "object" && input !== null && "headers" in input && "status" in input;
  return isNamed || isResponse ? placeOf(input as Input, options, fileScratch) : input;
}

/** In turn, so that no more files are opened after one that fails. */
export async function allReached<T>(
  inputs: T | readonly T[],
  options?: ReachOptions,
): Promise<(T | Place)[]> {
  const places: (T | Place)[] = [];
  for (const input of (Array.isArray(inputs) ? inputs : [inputs]) as T[])
    places.push(await reached(input, options));
  return places;
}
