// Any input to the map that a HiPS is cut from.

import { about } from "../core/errors.ts";
import type { OpenMapOptions } from "../formats/format.ts";
import { OPEN_KEYS } from "../formats/format.ts";
import { nearestPowerOfTwo } from "../grid/catalog.ts";
import { HealpixGrid, healpix } from "../grid/healpix.ts";
import { keepingCompanions, withCompanions } from "../map/companions.ts";
import { type SkyMap, withColumns } from "../map/sky-map.ts";
import { regrid } from "../resample/regrid.ts";
import type { Frame } from "../sphere/frame.ts";
import type { ColumnOptions } from "./choices.ts";
import { chosen } from "./choices.ts";
import type { Data } from "./inputs.ts";
import { opened } from "./inputs.ts";
import type { BinningOptions } from "./map-options.ts";
import { BINNING_KEYS } from "./map-options.ts";
import { startingMap } from "./to-map.ts";

export interface TiledOptions extends OpenMapOptions, ColumnOptions, BinningOptions {
  /** The nside of the deepest order. Default: the input's, or the nearest power of two. */
  nside?: number;
  frame?: Frame | string;
}

export const TILED_KEYS: readonly string[] = [
  "nside",
  "frame",
  "column",
  "kind",
  ...BINNING_KEYS,
  ...OPEN_KEYS,
];

/** A standard HEALPix map of the chosen column, followed by the columns that its merging needs. */
export async function mapForTiles(data: Data, options: TiledOptions): Promise<SkyMap> {
  const input = await opened(data, options);
  return about(input.name, async () => {
    const given = await startingMap(input, options);
    const [whole] = keepingCompanions(given, chosen(options.column, given.columns) ?? 0);
    const { grid } = whole;
    const nside = options.nside ?? nearestPowerOfTwo(Math.sqrt(grid.size / 12));
    const isStandard = grid instanceof HealpixGrid && grid.H === 4 && grid.K === 3;
    const keepsGrid = isStandard && options.nside === undefined && grid.nside === nside;
    const target = isStandard ? { nside } : { grid: healpix({ nside }) };
    const map = await regrid(whole, { frame: options.frame, ...(!keepsGrid && target) });
    return withColumns(map, withCompanions(map.parts.columns, 0, false).columns);
  });
}
