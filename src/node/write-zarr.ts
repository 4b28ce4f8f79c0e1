// A Zarr store appears whole or not at all: it is written under another name, then renamed.
import { existsSync, mkdirSync, realpathSync, renameSync, rmSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { promisify } from "node:util";
import { deflate } from "node:zlib";
import { pause } from "../core/abort.ts";
import { ParameterError } from "../core/errors.ts";
import type { Job } from "../core/progress.ts";
import { type StoreFile, zarrFiles } from "../formats/zarr/write.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { watchedMap } from "../map/watched.ts";
import { attempt, fileError, uniqueName } from "./file.ts";
import { namesIn } from "./hips-folder.ts";
import { checkOutputFolder } from "./output.ts";

const MARKS = [".zgroup", ".zarray", "zarr.json"];
/** Chunks that are being compressed or written at once. */
const AT_ONCE = 4;

/** Gives the path of the folder that will be written. Only a store is ever replaced. */
export function checkStoreOutput(path: string, overwrite: boolean): string {
  checkOutputFolder(path);
  const names = namesIn(path);
  const details = { code: "output-exists", facts: { path } } as const;
  if (names.length > 0 && !MARKS.some((mark) => names.includes(mark)))
    throw new ParameterError(
      `${path} is a folder, but no Zarr store, so it is never replaced; name another`,
      details,
    );
  if (names.length > 0 && !overwrite)
    throw new ParameterError(
      (terms) => `${path} exists; use ${terms.option("overwrite", true)} to replace it`,
      details,
    );
  const full = resolve(path);
  return attempt("write", path, () =>
    existsSync(full) ? realpathSync.native(full) : join(realpathSync.native(dirname(full)), basename(full)),
  );
}

async function writeAll(
  files: AsyncIterable<StoreFile>,
  folder: string,
  shown: string,
  signal?: AbortSignal,
): Promise<void> {
  const write = async ({ path, bytes, isChunk }: StoreFile): Promise<void> => {
    const stored = isChunk ? await promisify(deflate)(bytes, { level: 1, chunkSize: 2 ** 20 }) : bytes;
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    await writeFile(join(folder, path), stored);
  };
  /** Each gives its error, so that none is left unheard while another is awaited. */
  const pending: Promise<unknown>[] = [];
  const waitUntil = async (count: number): Promise<void> => {
    while (pending.length > count) {
      const error = await pending.shift();
      if (error) throw fileError(error, "write", shown);
    }
  };
  try {
    for await (const file of files) {
      pending.push(write(file).catch((error) => error));
      await waitUntil(AT_ONCE - 1);
      await pause(signal);
    }
    await waitUntil(0);
  } finally {
    await Promise.all(pending);
  }
}

function swap(fresh: string, target: string, bin: string): void {
  const isTaken = existsSync(target);
  if (isTaken) renameSync(target, bin);
  try {
    renameSync(fresh, target);
  } catch (error) {
    if (isTaken) renameSync(bin, target);
    throw error;
  }
}

export async function writeZarr(path: string, map: SkyMap, overwrite: boolean, job: Job): Promise<void> {
  const target = checkStoreOutput(path, overwrite);
  const files = zarrFiles(watchedMap(map, job.signal), job);
  const work = join(dirname(target), `.${uniqueName()}.part`);
  const discard = (): void => rmSync(work, { recursive: true, force: true, maxRetries: 3 });
  process.on("exit", discard);
  try {
    await writeAll(files, join(work, "new"), path, job.signal);
    checkStoreOutput(path, overwrite);
    attempt("write", path, () => swap(join(work, "new"), target, join(work, "old")));
  } finally {
    process.off("exit", discard);
    discard();
  }
}
