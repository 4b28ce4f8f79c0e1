import { lstatSync, openSync, readdirSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Folder } from "../bytes/folder.ts";
import type { ByteSource } from "../bytes/source.ts";
import { attempt, FileStore, fileScratch } from "./file.ts";

/** A file that may not be read, or a link to one that is gone, must not pass for a blank tile or chunk. */
function isAbsent(file: string): boolean {
  try {
    return !lstatSync(file, { throwIfNoEntry: false });
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ENOTDIR";
  }
}

export function diskFolder(root: string): Folder {
  return {
    scratch: fileScratch,
    parent: () => ({ folder: diskFolder(dirname(resolve(root))), name: basename(resolve(root)) }),
    async get(path: string): Promise<ByteSource | undefined> {
      const file = join(root, path);
      if (isAbsent(file)) return undefined;
      return new FileStore(
        attempt("open", file, () => openSync(file, "r")),
        file,
      );
    },
    async list(path: string): Promise<string[]> {
      const folder = join(root, path);
      return attempt("open", folder, () => readdirSync(folder));
    },
  };
}
