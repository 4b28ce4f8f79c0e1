// Outputs appear whole or not at all: they are written under another name, then renamed.

import { chmodSync, openSync, realpathSync, renameSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { hasScheme } from "../bytes/address.ts";
import { pause } from "../core/abort.ts";
import { ParameterError } from "../core/errors.ts";
import { attempt, FileStore, uniqueName } from "./file.ts";

const unfinished = new Set<string>();

/** For a process that is about to end. */
export function discardUnfinished(): void {
  for (const path of unfinished) rmSync(path, { force: true });
}

export function checkLocal(path: string): void {
  if (hasScheme(path)) throw new ParameterError("the output cannot be a URL; give a path");
}

export function checkOutput(path: string, overwrite: boolean): void {
  checkLocal(path);
  const stats = attempt("write", path, () => statSync(path, { throwIfNoEntry: false }));
  if (!stats) attempt("write", path, () => statSync(dirname(path)));
  else if (!stats.isFile()) throw new ParameterError(`${path} is not a file, so it cannot be the output`);
  else if (!overwrite)
    throw new ParameterError(
      (terms) => `${path} exists; use ${terms.option("overwrite", true)} to replace it`,
      { code: "output-exists", facts: { path } },
    );
}

/** Makes a file of `size` bytes with what `fill` writes. A name that ends in .gz has it compressed. */
export async function writeWhole(
  path: string,
  size: number,
  overwrite: boolean,
  fill: (store: FileStore) => Promise<void>,
  signal?: AbortSignal,
): Promise<void> {
  checkOutput(path, overwrite);
  const existing = statSync(path, { throwIfNoEntry: false });
  // A link stays a link, and the file behind it is replaced.
  const target = existing ? realpathSync(path) : path;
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
