// Outputs appear whole or not at all: they are written under another name, then renamed.

import {
  chmodSync,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
} from "node:fs";
import { basename, dirname, isAbsolute, join, resolve, sep } from "node:path";
import { hasScheme } from "../bytes/address.ts";
import { pause } from "../core/abort.ts";
import { ParameterError } from "../core/errors.ts";
import { attempt, FileStore, fileError, uniqueName } from "./file.ts";

const unfinished = new Set<string>();

/** For a process that is about to end. */
export function discardUnfinished(): void {
  for (const path of unfinished) rmSync(path, { force: true });
}

function checkLocal(path: string): void {
  if (path === "") throw new ParameterError("the output's name is empty");
  if (hasScheme(path)) throw new ParameterError("the output cannot be a URL; give a path");
}

/** Undefined if nothing is there. Any other failure, such as a file on the way, is an error. */
function statsOf(path: string, stat: (path: string) => Stats): Stats | undefined {
  try {
    return stat(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw fileError(error, "write", path);
  }
}

/** Where a path's links end, whether or not anything is there. A link stays, and the file behind it is written. */
function targetOf(path: string): string {
  const folder = realpathSync.native(dirname(path));
  if (!statsOf(path, lstatSync)?.isSymbolicLink()) return join(folder, basename(path));
  const link = readlinkSync(path);
  // Not joined, since the system follows a link before it takes "..".
  return targetOf(isAbsolute(link) ? link : `${folder}${sep}${link}`);
}

function exists(path: string, problem: string, mend: string): ParameterError {
  return new ParameterError(
    (terms) => `${path} ${problem}; use ${terms.option("overwrite", true)} to ${mend}`,
    {
      code: "output-exists",
      facts: { path },
    },
  );
}

/** Gives the path of the file that will be written. */
export function checkOutput(path: string, overwrite: boolean): string {
  checkLocal(path);
  const stats = statsOf(path, statSync);
  if (stats ? !stats.isFile() : path.endsWith("/") || path.endsWith(sep))
    throw new ParameterError(`${path} is not a file, so it cannot be the output`);
  if (stats && !overwrite) throw exists(path, "exists", "replace it");
  const target = attempt("write", path, () => targetOf(path));
  if (!overwrite && statsOf(path, lstatSync))
    throw exists(path, "is a link to a missing file", "make that file");
  return target;
}

export function namesStore(path: string): boolean {
  return /[^/\\]\.zarr[/\\]?$/i.test(path);
}

/** Refuses a path at which no folder is, or can be made. */
export function checkOutputFolder(path: string): void {
  checkLocal(path);
  for (let at = resolve(path); ; at = dirname(at)) {
    const name = at === resolve(path) ? path : at;
    const stats = statsOf(name, statSync);
    if (stats?.isDirectory()) return;
    if (stats) throw new ParameterError(`${name} is not a folder, so it cannot hold the output`);
    if (statsOf(at, lstatSync))
      throw new ParameterError(`${name} is a link to a missing folder; make that folder, or remove the link`);
    if (at === dirname(at)) return;
  }
}

/** Makes a file of `size` bytes with what `fill` writes. A name that ends in .gz has it compressed. */
export async function writeWhole(
  path: string,
  size: number,
  overwrite: boolean,
  fill: (store: FileStore) => Promise<void>,
  signal?: AbortSignal,
): Promise<void> {
  const target = checkOutput(path, overwrite);
  const existing = statsOf(path, statSync);
  const temporary = join(dirname(target), `.${uniqueName()}.part`);
  const store = new FileStore(
    attempt("write", path, () => openSync(temporary, "wx+")),
    path,
  );
  if (unfinished.size === 0) process.on("exit", discardUnfinished);
  unfinished.add(temporary);
  try {
    if (/\.gz$/i.test(path)) await (await import("./gzip.ts")).fillCompressed(store, size, fill, signal);
    else {
      store.reserve(size, dirname(target));
      await fill(store);
    }
    await pause(signal);
    store.close();
    checkOutput(path, overwrite);
    if (existing) attempt("write", path, () => chmodSync(temporary, existing.mode));
    attempt("write", path, () => renameSync(temporary, target));
  } finally {
    rmSync(temporary, { force: true });
    unfinished.delete(temporary);
    if (unfinished.size === 0) process.off("exit", discardUnfinished);
    store.close();
  }
}
