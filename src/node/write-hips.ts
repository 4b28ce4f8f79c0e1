// Puts the files of a HiPS on a disk, and goes on where an earlier run stopped.

import { existsSync, realpathSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { Place } from "../bytes/place.ts";
import type { Data } from "../convert/inputs.ts";
import type { TiledOptions } from "../convert/to-tiles.ts";
import { mapForTiles, TILED_KEYS } from "../convert/to-tiles.ts";
import { checkKeys } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import type { Told } from "../core/notice.ts";
import { type Progress, type ProgressOptions, stage } from "../core/progress.ts";
import { type HipsStore, writeTiles } from "../formats/hips/files.ts";
import { planTiles, TILING_KEYS, type TilingOptions } from "../formats/hips/plan.ts";
import { watchedMap } from "../map/watched.ts";
import { fingerprintOf } from "./hips-fingerprint.ts";
import { discardHips, namesIn, takeFolder, writeFile } from "./hips-folder.ts";
import { reached, withRegionReached } from "./input.ts";
import { checkOutputFolder } from "./output.ts";

export interface HipsOptions extends ProgressOptions, TiledOptions, TilingOptions {
  /** Whether a different HiPS in the folder may be replaced. The same one is always taken up where it stopped. */
  overwrite?: boolean;
  /** Adds the viewer, as the folder's index.html. */
  viewer?: boolean;
}

export interface HipsPlan {
  readonly total: number;
  readonly chosen: number;
  /** What was done to the columns, and what is doubted. */
  report(): Told;
  write(progress?: Progress): Promise<void>;
}

/** About how much of the work the fingerprint is. */
const FINGERPRINTED = 0.05;

/** Its tiles would be removed before they are read. */
function checkNotInput(folder: string, input: Data): void {
  const isOnDisk = input instanceof Place && input.folder?.list;
  if (isOnDisk && existsSync(folder) && realpathSync(folder) === realpathSync(input.name))
    throw new ParameterError(`${folder} is the input; write the new HiPS to another folder`, {
      code: "options-clash",
    });
}

export async function planHips(folder: string, input: Data, options: HipsOptions): Promise<HipsPlan> {
  checkKeys("a HiPS", options, [...TILING_KEYS, "overwrite", "viewer", "onProgress", ...TILED_KEYS]);
  checkOutputFolder(folder);
  const viewer = options.viewer ? await import("./view/beside-hips.ts") : undefined;
  if (!options.overwrite) viewer?.checkNoOtherPage(folder);
  const place = await reached(input, options);
  checkNotInput(folder, place);
  const { signal } = options;
  const tiled = await mapForTiles(place, { ...(await withRegionReached(options)) });
  const map = watchedMap(tiled.map, signal);
  const tiling = await planTiles({ ...tiled, map }, basename(resolve(folder)), options);
  const store: HipsStore = {
    has: (path) => existsSync(join(folder, path)),
    write: (path, bytes) => writeFile(join(folder, path), bytes),
  };
  return {
    total: tiling.tiles.length,
    chosen: tiling.chosen.length,
    report: tiling.report,
    async write(progress?: Progress): Promise<void> {
      const reading = { signal, progress: stage(progress, 0, FINGERPRINTED) };
      const hpx_fingerprint = await fingerprintOf(map, tiling.settings, reading);
      await takeFolder(folder, { ...tiling.properties, hpx_fingerprint }, Boolean(options.overwrite));
      store.write("Moc.fits", tiling.moc);
      await writeTiles(tiling, store, { signal, progress: stage(progress, FINGERPRINTED, 1) });
      await viewer?.writeViewerBeside(folder);
    },
  };
}

/** Writes a HiPS: tiles at every order, and `properties`. Tiles that an earlier run finished are left as they are. */
export async function saveHips(folder: string, input: Data, options: HipsOptions = {}): Promise<void> {
  const plan = await planHips(folder, input, options);
  const existed = existsSync(folder);
  const isOwn = !options.range && !options.part && namesIn(folder).length === 0;
  try {
    await plan.write(options.onProgress);
  } catch (error) {
    if (isOwn && options.signal?.aborted) discardHips(folder, existed);
    throw error;
  }
}
