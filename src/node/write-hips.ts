// Puts the files of a HiPS on a disk, and goes on where an earlier run stopped.

import { existsSync, mkdirSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { Place } from "../bytes/place.ts";
import type { Data } from "../convert/inputs.ts";
import type { TiledOptions } from "../convert/to-tiles.ts";
import { mapForTiles, TILED_KEYS } from "../convert/to-tiles.ts";
import { pause } from "../core/abort.ts";
import { checkKeys } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import type { Told } from "../core/notice.ts";
import type { Job, ProgressOptions } from "../core/progress.ts";
import type { FilePlan } from "../fits/write.ts";
import { planTiles, TILING_KEYS, type TilingOptions } from "../formats/hips/plan.ts";
import { watchedMap } from "../map/watched.ts";
import { attempt } from "./file.ts";
import { fingerprintOf } from "./hips-fingerprint.ts";
import { discardHips, namesIn, takeFolder } from "./hips-folder.ts";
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

/** Its tiles would be removed before they are read. */
function checkNotInput(folder: string, input: Data): void {
  const isOnDisk = input instanceof Place && input.folder?.list;
  if (isOnDisk && existsSync(folder) && realpathSync(folder) === realpathSync(input.name))
    throw new ParameterError(`${folder} is the input; write the new HiPS to another folder`, {
      code: "options-clash",
    });
}

export async function planHips(folder: string, input: Data, options: HipsOptions): Promise<HipsPlan> {
  checkKeys("a HiPS", options, [...TILING_KEYS, "overwrite", "onProgress", ...TILED_KEYS]);
  checkOutputFolder(folder);
  const place = await reached(input, options);
  checkNotInput(folder, place);
  const map = watchedMap(await mapForTiles(place, options), options.signal);
  const tiling = await planTiles(map, basename(resolve(folder)), options);
  const { total, chosen, report } = tiling;
  return {
    total,
    chosen: chosen.length,
    isWorthSharing: map.grid.size >= SHARED_CELLS && chosen.length > 8 && !map.parts.produce,
    report,
    async prepare(): Promise<void> {
      const hpx_fingerprint = await fingerprintOf(map, tiling.settings, {});
      await takeFolder(folder, { ...tiling.properties, hpx_fingerprint }, Boolean(options.overwrite));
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

/** Writes a HiPS: tiles at every order, and `properties`. Tiles that an earlier run finished are left as they are. */
export async function saveHips(folder: string, input: Data, options: HipsOptions = {}): Promise<void> {
  const plan = await planHips(folder, input, options);
  const existed = existsSync(folder);
  const isOwn = !options.range && !options.part && namesIn(folder).length === 0;
  try {
    await plan.prepare();
    await plan.writeTiles({ progress: options.onProgress });
  } catch (error) {
    if (isOwn && options.signal?.aborted) discardHips(folder, existed);
    throw error;
  }
}
