import type { ByteSource, Scratch } from "./source.ts";

/** Files under one root, on disk or on a server. Paths are relative, and use "/". */
export interface Folder {
  /** Undefined if there is no such file. */
  get(path: string): Promise<ByteSource | undefined>;
  /** The names in a folder. A server has no such list. */
  list?(path: string): Promise<string[]>;
  readonly scratch?: Scratch;
}
