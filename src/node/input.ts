import { closeSync, createReadStream, fstatSync, lstatSync, openSync, readlinkSync } from "node:fs";
import { basename, dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { hasScheme } from "../bytes/address.ts";
import { namesItsFolder } from "../bytes/folder.ts";
import type { Input, ReachOptions } from "../bytes/place.ts";
import { Place, placeOf } from "../bytes/place.ts";
import type { ByteSource } from "../bytes/source.ts";
import type { RegionInput } from "../convert/inputs.ts";
import { DataError } from "../core/errors.ts";
import { namesShape } from "../region/text/recognize.ts";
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

/** Undefined for a URL that is not a local file's. */
export function pathOf(input: string | URL): string | undefined {
  if (typeof input === "string" && !hasScheme(input)) return input;
  const isLocal = /^file:\/\/(localhost)?\//i.test(String(input));
  return isLocal ? attempt("open", String(input), () => fileURLToPath(input)) : undefined;
}

/** A listing shows a link whose file is gone, so "no such file" would puzzle. */
function opened(name: string): number {
  try {
    return openSync(name, "r");
  } catch (error) {
    const isMissing = (error as NodeJS.ErrnoException).code === "ENOENT";
    if (!isMissing || !lstatSync(name, { throwIfNoEntry: false })) throw fileError(error, "open", name);
    throw new DataError(`cannot open ${name}: it is a link to ${readlinkSync(name)}, which is missing`, {
      cause: error,
      code: "not-found",
      facts: { input: name, systemCode: "ENOENT" },
    });
  }
}

async function placeOfPath(name: string): Promise<Place> {
  const descriptor = opened(name);
  const stats = fstatSync(descriptor);
  if (stats.isFile() && namesItsFolder(basename(name))) {
    closeSync(descriptor);
    return new Place(dirname(name), diskFolder(dirname(name)));
  }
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
  const path = isNamed ? pathOf(input) : undefined;
  if (path !== undefined) return placeOfPath(path);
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

export function regionReached<T>(input: T, options?: ReachOptions): Promise<T | Place> | T {
  return namesShape(input) ? input : reached(input, options);
}

export async function withRegionReached<T extends ReachOptions & { within?: RegionInput }>(
  options: T | undefined,
): Promise<T | undefined> {
  return options?.within === undefined
    ? options
    : { ...options, within: await regionReached(options.within, options) };
}
