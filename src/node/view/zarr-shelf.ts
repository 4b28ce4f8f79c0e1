// The chunks of a Zarr store, and nothing else that lies in or beyond its folder. A page cannot list a folder, so
// the metadata is served as one consolidated file, whether the store has one or not.

import { lstatSync, readdirSync, realpathSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Folder } from "../../bytes/folder.ts";
import { objectOf } from "../../formats/zarr/json.ts";
import { consolidate } from "../../formats/zarr/nodes.ts";
import type { Store } from "../../formats/zarr/store.ts";
import { attempt, uniqueName } from "../file.ts";
import { confined, isInside } from "./confined.ts";
import { inMemory, type OpenFile, type Shelf } from "./shelf.ts";

/** The name of a chunk within its array, or of a folder of chunks. */
const CHUNK = /^(c|\d+)([./]\d+){0,32}$/;

export interface ZarrShelf extends Shelf {
  /** The file that the page is to open. */
  readonly entry: string;
}

function arraysOf({ nodes }: Store): string[] {
  return nodes.filter(({ isArray }) => isArray).map(({ path }) => path);
}

function shelfFor(store: Store, chunks: readonly string[], openChunk: Shelf["open"]): ZarrShelf {
  const [entry, text] = consolidate(store.nodes);
  const metadata = inMemory(text);
  const arrays = arraysOf(store);
  return {
    entry,
    paths: [entry, ...chunks],
    async open(path: string): Promise<OpenFile | undefined> {
      if (path === entry) return metadata();
      const isChunk = arrays.some(
        (array) => path.startsWith(`${array}/`) && CHUNK.test(path.slice(array.length + 1)),
      );
      return isChunk ? openChunk(path) : undefined;
    },
  };
}

/** A link that leads out is listed, and fails when it is opened: left out, it would pass for an empty chunk. */
function chunksUnder(root: string, array: string, folder = ""): string[] {
  const here = join(root, array, folder);
  const names = attempt("open", here, () => readdirSync(here)).map((name) => folder + name);
  return names
    .filter((name) => CHUNK.test(name))
    .flatMap((name) => {
      const full = join(root, array, name);
      const isFolder = statSync(full, { throwIfNoEntry: false })?.isDirectory() && isInside(root, full);
      return isFolder ? chunksUnder(root, array, `${name}/`) : `${array}/${name}`;
    });
}

/** `named` is the folder at `name`, which may be one array of the store. The chunks are listed only to be copied. */
export function zarrOnDisk(store: Store, named: Folder, name: string, isListed: boolean): ZarrShelf {
  const root = attempt("open", name, () =>
    realpathSync(store.folder === named ? name : dirname(resolve(name))),
  );
  const chunks = isListed ? arraysOf(store).flatMap((array) => chunksUnder(root, array)) : [];
  return shelfFor(store, chunks, async (path) => {
    const full = join(root, path);
    return attempt("open", full, () => lstatSync(full, { throwIfNoEntry: false })) && confined(root, path)();
  });
}

/** Fetches each file, or each range of a shard, when it is asked for. */
export function zarrOnServer(store: Store): ZarrShelf {
  const { folder } = store;
  const version = uniqueName();
  const isSharded = store.nodes.some(({ document }) =>
    [document.codecs].flat().some((codec) => objectOf(codec).name === "sharding_indexed"),
  );
  return shelfFor(store, [], async (path) => {
    const source = await (isSharded && folder.getRanged ? folder.getRanged(path) : folder.get(path));
    return source && { source, version: isSharded ? version : uniqueName() };
  });
}
