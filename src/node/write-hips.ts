// Puts the files of a HiPS on a disk, and goes on where an earlier run stopped.

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, realpathSync, rmdirSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { Place } from "../bytes/place.ts";
import { bytesOf } from "../bytes/source.ts";
import type { Data } from "../convert/inputs.ts";
import type { TiledOptions } from "../convert/to-tiles.ts";
import { mapForTiles, TILED_KEYS } from "../convert/to-tiles.ts";
import { pause } from "../core/abort.ts";
import { checkKeys } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import type { Told } from "../core/notice.ts";
import type { Job, ProgressOptions } from "../core/progress.ts";
import { type FilePlan, planBytes } from "../fits/write.ts";
import { planTiles, TILING_KEYS, type Tiling, type TilingOptions } from "../formats/hips/plan.ts";
import { formatProperties, type Properties, readProperties } from "../formats/hips/properties.ts";
import { watchedMap } from "../map/watched.ts";
import { attempt } from "./file.ts";
import { diskFolder } from "./folder.ts";
import { reached } from "./input.ts";
import { checkOutputFolder, writeWhole } from "./output.ts";

export interface HipsOptions extends ProgressOptions, TiledOptions, TilingOptions {
  /** Whether a different HiPS in the folder may be replaced. The same one is always taken up where it stopped. */
  overwrite?: boolean;
}

export interface HipsPlan {
  readonly total: number;
  readonly chosen: number;
  /** Whether more threads would finish sooner. */
  readonly isWorthSharing: boolean;
  /** What was done to the column, and what is doubted. */
  report(): Told;
  /** Makes the folder, `properties` and Moc.fits. */
  prepare(): Promise<void>;
  writeTiles(job: Job): Promise<void>;
}

/** Below this many cells, starting a thread costs more than it saves. */
const SHARED_CELLS = 2 ** 21;

function writeFile(path: string, plan: FilePlan): Promise<void> {
  attempt("create", dirname(path), () => mkdirSync(dirname(path), { recursive: true }));
  return writeWhole(path, plan.size, true, (store) => plan.writeTo(store, {}));
}

async function prepare(folder: string, properties: Properties, overwrite: boolean): Promise<void> {
  const isBegun = async (): Promise<boolean> =>
    (await readProperties(diskFolder(folder)))?.hpx_fingerprint === properties.hpx_fingerprint;
  if (await isBegun()) return;
  const present = existsSync(folder)
    ? attempt("write", folder, () => readdirSync(folder)).filter((name) => !name.startsWith("."))
    : [];
  // Another part of the same job may have begun in the meantime.
  if (await isBegun()) return;
  if (present.length > 0 && !overwrite)
    throw new ParameterError(
      (terms) =>
        `${folder} holds other files or another HiPS; use ${terms.option("overwrite", true)} to replace its tiles`,
      { code: "output-exists", facts: { path: folder } },
    );
  for (const name of present.filter((each) => /^Norder\d+$/.test(each)))
    rmSync(join(folder, name), { recursive: true });
  await writeFile(
    join(folder, "properties"),
    planBytes(new TextEncoder().encode(formatProperties(properties))),
  );
}

/** Tells a file from an earlier one of the same name. */
function stampOf(input: Data): string {
  if (input instanceof Place && input.source?.stamp) return input.source.stamp;
  const path = input instanceof Place ? input.name : input;
  const stats = typeof path === "string" && existsSync(path) ? statSync(path) : undefined;
  return stats ? `${stats.size} ${stats.mtimeMs}` : "";
}

/** Its tiles would be removed before they are read. */
function checkNotInput(folder: string, input: Data): void {
  const isOnDisk = input instanceof Place && input.folder?.list;
  if (isOnDisk && existsSync(folder) && realpathSync(folder) === realpathSync(input.name))
    throw new ParameterError(`${folder} is the input; write the new HiPS to another folder`, {
      code: "options-clash",
    });
}

/** Tells this job from any other that has written to the folder. */
function fingerprintOf(input: Data, { settings, sample }: Tiling): string {
  return createHash("sha256")
    .update(JSON.stringify([stampOf(input), ...settings]))
    .update(bytesOf(sample.map((value) => (Number.isNaN(value) ? Infinity : value))))
    .digest("hex")
    .slice(0, 16);
}

export async function planHips(folder: string, input: Data, options: HipsOptions): Promise<HipsPlan> {
  checkKeys("a HiPS", options, [...TILING_KEYS, "overwrite", "onProgress", ...TILED_KEYS]);
  checkOutputFolder(folder);
  const place = await reached(input, options);
  checkNotInput(folder, place);
  const map = watchedMap(await mapForTiles(place, options), options.signal);
  const tiling = await planTiles(map, basename(resolve(folder)), options);
  const { total, chosen, report } = tiling;
  const properties = { ...tiling.properties, hpx_fingerprint: fingerprintOf(place, tiling) };
  return {
    total,
    chosen: chosen.length,
    isWorthSharing: map.grid.size >= SHARED_CELLS && chosen.length > 8 && !map.parts.produce,
    report,
    async prepare(): Promise<void> {
      await prepare(folder, properties, Boolean(options.overwrite));
      for (const { path, plan } of tiling.extras) await writeFile(join(folder, path), await plan());
    },
    async writeTiles({ progress, claim }: Job): Promise<void> {
      for (const [i, tile] of chosen.entries()) {
        if (claim && !claim()) continue;
        await pause(options.signal);
        const missing = tiling.filesOf(tile).filter(({ path }) => !existsSync(join(folder, path)));
        for (const { path, plan } of missing) await writeFile(join(folder, path), await plan());
        if (missing.length > 0) progress?.((i + 1) / chosen.length);
      }
    },
  };
}

/** Takes back a HiPS that was begun in a new or empty folder. */
function discard(folder: string, keepsFolder: boolean): void {
  for (const name of readdirSync(folder))
    if (/^(Norder\d+|properties|Moc\.fits)$/.test(name)) rmSync(join(folder, name), { recursive: true });
  if (!keepsFolder && readdirSync(folder).length === 0) rmdirSync(folder);
}

/** Writes a HiPS: tiles at every order, and `properties`. Tiles that an earlier run finished are left as they are. */
export async function saveHips(folder: string, input: Data, options: HipsOptions = {}): Promise<void> {
  const plan = await planHips(folder, input, options);
  const existed = existsSync(folder);
  const isOwn =
    !options.range &&
    !options.part &&
    (!existed || attempt("write", folder, () => readdirSync(folder)).length === 0);
  try {
    await plan.prepare();
    await plan.writeTiles({ progress: options.onProgress });
  } catch (error) {
    if (isOwn && options.signal?.aborted) discard(folder, existed);
    throw error;
  }
}
