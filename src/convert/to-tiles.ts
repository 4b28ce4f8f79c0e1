// Any input to the map that a HiPS is cut from.

import { about } from "../core/errors.ts";
import { type Notice, notice } from "../core/notice.ts";
import type { OpenMapOptions } from "../formats/format.ts";
import { OPEN_KEYS } from "../formats/format.ts";
import { needsTurning } from "../formats/hips/properties.ts";
import type { TiledMap } from "../formats/hips/tiler.ts";
import { nearestPowerOfTwo } from "../grid/catalog.ts";
import { HealpixGrid, healpix } from "../grid/healpix.ts";
import { areColors } from "../map/color.ts";
import { keepingCompanions, withCompanions } from "../map/companions.ts";
import { otherColumns, withWarnings } from "../map/left-out.ts";
import { type ColumnChoices, chooseColumns } from "../map/select.ts";
import { type SkyMap, withColumns } from "../map/sky-map.ts";
import { regrid } from "../resample/regrid.ts";
import { describeFrame, type Frame, type FrameName } from "../sphere/frame.ts";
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
  /** Default: the input's, or ICRS if a HiPS cannot state that. */
  frame?: Frame | FrameName;
}

export const TILED_KEYS: readonly string[] = [
  "nside",
  "frame",
  "column",
  "kind",
  ...BINNING_KEYS,
  ...OPEN_KEYS,
];

function turnedToIcrs(frame: Frame): Notice {
  return notice(
    "default-chosen",
    (terms) =>
      `a HiPS cannot be in the ${describeFrame(frame)} frame, so the map is resampled to ICRS; ${terms.option("frame")} chooses another`,
    { frame },
  );
}

/** A HiPS holds one column or three colors: the first of those that were chosen, or else of all. */
function untiledColumns({ parts }: SkyMap, choice: ColumnChoices | undefined): Notice[] {
  const offered = chooseColumns(parts.columns, choice ?? "all").map(({ column }) => column);
  return areColors(offered) ? [] : otherColumns(offered, [0]);
}

/** A standard HEALPix map of the chosen column, followed by the columns that its merging needs; or of three colors. */
export async function mapForTiles(data: Data, options: TiledOptions): Promise<TiledMap> {
  const input = await opened(data, options);
  return about(input.name, async () => {
    const given = await startingMap(input, options);
    const asked = chosen(options.column, given.columns);
    const choice = asked ?? (areColors(given.parts.columns) ? "all" : 0);
    const [whole] = keepingCompanions(given, choice);
    const { grid } = whole;
    const nside = options.nside ?? nearestPowerOfTwo(Math.sqrt(grid.size / 12));
    const isStandard = grid instanceof HealpixGrid && grid.H === 4 && grid.K === 3;
    const keepsGrid = isStandard && options.nside === undefined && grid.nside === nside;
    const target = keepsGrid ? { grid } : isStandard ? { nside } : { grid: healpix({ nside }) };
    const isTurned = options.frame === undefined && needsTurning(whole.frame);
    const moved = await regrid(whole, { frame: isTurned ? "icrs" : options.frame, ...target });
    const { columns } = moved.parts;
    const map = areColors(columns) ? moved : withColumns(moved, withCompanions(columns, 0, false).columns);
    const leftOut = input.catalogue && asked === undefined ? [] : untiledColumns(given, asked);
    const warnings = [...leftOut, ...(isTurned ? [turnedToIcrs(whole.frame)] : [])];
    return { map: withWarnings(map, warnings), count: areColors(columns) ? 3 : 1 };
  });
}
