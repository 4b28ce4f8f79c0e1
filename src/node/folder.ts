import { existsSync, openSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { Folder } from "../bytes/folder.ts";
import type { ByteSource } from "../bytes/source.ts";
import { attempt, FileStore, fileScratch } from "./file.ts";

export function diskFolder(root: string): Folder {
  return {
    scratch: fileScratch,
    async get(path: string): Promise<ByteSource | undefined> {
      const file = join(root, path);
      if (!existsSync(file)) return undefined;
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
