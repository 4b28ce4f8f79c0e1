// Writes the viewer and its inputs as a static site, whole or not at all.

import { existsSync, lstatSync, mkdirSync, openSync, readdirSync, renameSync, rmSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Input } from "../../bytes/place.ts";
import { pause } from "../../core/abort.ts";
import { checkKeys } from "../../core/check.ts";
import { ParameterError } from "../../core/errors.ts";
import { messagesOf, type Notice } from "../../core/notice.ts";
import { type Job, type ProgressOptions, stage } from "../../core/progress.ts";
import { attempt, FileStore, uniqueName } from "../file.ts";
import { namesIn } from "../hips-folder.ts";
import { checkOutputFolder } from "../output.ts";
import { LIST, PAGE } from "./page.ts";
import { type OpenFile, piecesOf, type Shelf } from "./shelf.ts";
import { INPUTS, openSite, VIEWER_KEYS, type ViewerOptions } from "./site.ts";

export interface SaveViewerOptions extends ViewerOptions, ProgressOptions {
  /** Whether a folder that is not empty may be used. Its viewer is replaced, and other files stay. */
  overwrite?: boolean;
}

export interface SavedViewer {
  readonly warnings: readonly string[];
  readonly warningDetails: readonly Notice[];
}

function checkEmpty(folder: string): void {
  if (namesIn(folder).every((name) => name.startsWith("."))) return;
  throw new ParameterError(
    (terms) => `${folder} is not empty; use ${terms.option("overwrite", true)} to replace the viewer in it`,
    { code: "output-exists", facts: { path: folder } },
  );
}

/** A folder that only shares a name with one of ours is the user's, and is never removed. */
function checkNoForeignFolder(folder: string, names: readonly string[]): void {
  if (existsSync(join(folder, LIST)) && existsSync(join(folder, PAGE))) return;
  const path = names
    .map((name) => join(folder, name))
    .find((each) => lstatSync(each, { throwIfNoEntry: false })?.isDirectory());
  if (path)
    throw new ParameterError(`${path} is in the way, and is no part of a viewer; name another folder`, {
      code: "output-exists",
      facts: { path },
    });
}

async function copyFile({ source }: OpenFile, path: string, shown: string, job: Job): Promise<void> {
  attempt("write", shown, () => mkdirSync(dirname(path), { recursive: true }));
  const store = new FileStore(
    attempt("write", shown, () => openSync(path, "wx")),
    shown,
  );
  try {
    store.reserve(source.size, dirname(path));
    let done = 0;
    for await (const piece of piecesOf(source, 0, source.size)) {
      await store.write(done, piece);
      done += piece.length;
      job.progress?.(done / source.size);
      await pause(job.signal);
    }
  } finally {
    store.close();
  }
}

/** Each file that may be large counts as one step of the progress. */
async function copyAll(site: Shelf, target: string, shown: string, { signal, progress }: Job): Promise<void> {
  const steps = site.paths.filter((path) => path.startsWith(`${INPUTS}/`)).length;
  for (const [i, path] of site.paths.entries()) {
    const file = (await site.open(path)) as OpenFile;
    const step = i < steps ? stage(progress, i / steps, (i + 1) / steps) : undefined;
    try {
      await copyFile(file, join(target, path), join(shown, path), { signal, progress: step });
    } finally {
      file.source.close?.();
    }
  }
}

/** Renames alone, with no wait between them. If one fails, those before it are taken back. */
function swap(folder: string, names: readonly string[], fresh: string, bin: string): void {
  const [old, made] = [readdirSync(folder), readdirSync(fresh)];
  const moves = [
    ...names.filter((name) => old.includes(name)).map((name) => [join(folder, name), join(bin, name)]),
    ...names.filter((name) => made.includes(name)).map((name) => [join(fresh, name), join(folder, name)]),
  ];
  mkdirSync(bin);
  for (const [i, [from, to]] of moves.entries()) {
    try {
      renameSync(from, to);
    } catch (error) {
      for (const [back, moved] of moves.slice(0, i).reverse()) renameSync(moved, back);
      throw error;
    }
  }
}

function nearestFolder(path: string): string {
  return existsSync(path) ? path : nearestFolder(dirname(path));
}

async function writeSite(site: Shelf, folder: string, job: Job): Promise<void> {
  const names = [...new Set([INPUTS, ...site.paths.map((path) => path.split("/")[0])])];
  checkNoForeignFolder(folder, names);
  const target = resolve(folder);
  const work = join(nearestFolder(target), `.${uniqueName()}.part`);
  const [fresh, bin] = [join(work, "new"), join(work, "old")];
  const discard = (): void => rmSync(work, { recursive: true, force: true });
  process.on("exit", discard);
  try {
    await copyAll(site, fresh, folder, job);
    attempt("write", folder, () => {
      if (existsSync(target)) return swap(target, names, fresh, bin);
      mkdirSync(dirname(target), { recursive: true });
      renameSync(fresh, target);
    });
  } finally {
    process.off("exit", discard);
    discard();
  }
}

export async function saveViewer(
  folder: string,
  inputs: Input | readonly Input[],
  options: SaveViewerOptions,
): Promise<SavedViewer> {
  checkKeys("saveViewer", options, [...VIEWER_KEYS, "overwrite", "onProgress"]);
  checkOutputFolder(folder);
  if (!options.overwrite) checkEmpty(folder);
  const site = await openSite(inputs, options, false);
  try {
    await writeSite(site, folder, { signal: options.signal, progress: options.onProgress });
    return { warnings: messagesOf(site.warnings), warningDetails: site.warnings };
  } finally {
    site.close();
  }
}
