// The viewer's own files, and the list that tells it what to open.

import { readdirSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { attempt } from "../file.ts";
import { viewerFolder } from "../viewer-folder.ts";
import { inMemory, type Opener, onDisk, type Shelf, shelfOf } from "./shelf.ts";

export const PAGE = "index.html";
/** It also marks a folder as holding a viewer. */
export const LIST = "inputs.json";

export interface Entry {
  readonly name: string;
  /** From the page. A folder's ends in "/". */
  readonly url: string;
  /** The library's options for opening it, and a column. */
  readonly options?: object;
}

/** The list comes first and the page last, so a page that has been copied has all that it needs. */
export function pageShelf(inputs: readonly Entry[], overlays: readonly Entry[] = []): Shelf {
  const folder = viewerFolder();
  const names = attempt("open", folder, () => readdirSync(folder, { recursive: true, encoding: "utf8" }));
  const files = new Map<string, Opener>([
    [LIST, inMemory(`${JSON.stringify({ inputs, overlays }, null, 2)}\n`)],
  ]);
  for (const name of [...names.filter((each) => each !== PAGE), PAGE]) {
    const path = join(folder, name);
    if (statSync(path).isFile()) files.set(name.replaceAll(sep, "/"), onDisk(path));
  }
  return shelfOf(files);
}
