import type { ByteSource, Scratch } from "./source.ts";

/** Files under one root, on disk or on a server. Paths are relative, and use "/". */
export interface Folder {
  /** Undefined if there is no such file. */
  get(path: string): Promise<ByteSource | undefined>;
  /** The same, for a file of which only parts are wanted. */
  getRanged?(path: string): Promise<ByteSource | undefined>;
  /** The folder that holds this one, and this one's name in it. */
  parent?(): { folder: Folder; name: string } | undefined;
  /** The file by which a server's folder was known. */
  readonly mark?: string;
  /** The names in a folder. A server has no such list. */
  list?(path: string): Promise<string[]>;
  readonly scratch?: Scratch;
}

export const HIPS_MARK = "properties";
export const ZARR_MARKS: readonly string[] = [".zmetadata", "zarr.json", ".zgroup", ".zarray"];

/** A HiPS or a Zarr store may be named by one of the files that describe it. */
export function namesItsFolder(name: string): boolean {
  return name === HIPS_MARK || name === ".zattrs" || ZARR_MARKS.includes(name);
}
