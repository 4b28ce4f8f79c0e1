// The files of a site, wherever their bytes are. Only what is put on a shelf can be served or copied.

import { constants, fstatSync, openSync } from "node:fs";
import { type ByteSource, memoryStore, readBytes } from "../../bytes/source.ts";
import { DataError } from "../../core/errors.ts";
import { attempt, FileStore, uniqueName } from "../file.ts";
import type { Parts, Span } from "./range.ts";

const PIECE_BYTES = 2 ** 20;

/** Whoever opens one closes it. */
export interface OpenFile {
  readonly source: ByteSource;
  /** Differs whenever the bytes may. */
  readonly version: string;
  /** Gets several ranges in a way of its own. Undefined if they cannot be had at once. */
  parts?(spans: readonly Span[]): Promise<Parts | undefined>;
}

export type Opener = () => OpenFile;

export interface Shelf {
  /** Paths are relative, and use "/". A folder on another server cannot list its own. */
  readonly paths: readonly string[];
  /** Undefined if there is no such file. */
  open(path: string): Promise<OpenFile | undefined>;
}

export function shelfOf(files: ReadonlyMap<string, Opener>): Shelf {
  return { paths: [...files.keys()], open: async (path) => files.get(path)?.() };
}

/** Each shelf lies under a prefix of the paths. The first that fits is taken. */
export function joinedShelf(shelves: readonly (readonly [prefix: string, shelf: Shelf])[]): Shelf {
  return {
    paths: shelves.flatMap(([prefix, { paths }]) => paths.map((path) => prefix + path)),
    async open(path: string): Promise<OpenFile | undefined> {
      const found = shelves.find(([prefix]) => path.startsWith(prefix));
      return found?.[1].open(path.slice(found[0].length));
    },
  };
}

/** It is opened anew each time, so a page that is reloaded sees a file that was written again. */
export function onDisk(path: string): Opener {
  return () => {
    // A pipe that has taken the file's place must not stall the server.
    const descriptor = attempt("open", path, () => openSync(path, constants.O_RDONLY | constants.O_NONBLOCK));
    const source = new FileStore(descriptor, path);
    const stats = fstatSync(descriptor, { bigint: true });
    if (stats.isFile()) return { source, version: `${stats.ino}-${stats.size}-${stats.mtimeNs}` };
    source.close();
    throw new DataError(`${path} is no longer a file`, { code: "source-changed", facts: { input: path } });
  };
}

/** The source stays open for its owner. */
export function held(source: ByteSource): Opener {
  const lent: ByteSource = { size: source.size, scratch: source.scratch, read: source.read.bind(source) };
  const version = uniqueName();
  return () => ({ source: lent, version });
}

export function inMemory(contents: Uint8Array | string): Opener {
  return held(memoryStore(typeof contents === "string" ? new TextEncoder().encode(contents) : contents));
}

export async function* piecesOf(source: ByteSource, start: number, end: number): AsyncGenerator<Uint8Array> {
  for (let at = start; at < end; at += PIECE_BYTES)
    yield await readBytes(source, at, Math.min(PIECE_BYTES, end - at));
}
