// Any input to the map that a HiPS is cut from.

import { about } from "../core/errors.ts";
import { type Notice, notice } from "../core/notice.ts";
import type { OpenMapOptions } from "../formats/format.ts";
import { OPEN_KEYS } from "../formats/format.ts";
import { needsTurning } from "../formats/hips/properties.ts";
import type { TiledMap } from "../formats/hips/tiler.ts";
import { nearestPowerOfTwo } from "../grid/catalog.ts";
import type { Grid } from "../grid/grid.ts";
import { HealpixGrid, healpix } from "../grid/healpix.ts";
import type { Column } from "../map/column.ts";
import { keepingCompanions, withCompanions } from "../map/companions.ts";
import { otherColumns, withWarnings } from "../map/left-out.ts";
import { ruleOf } from "../map/merge/rules.ts";
import { type ColumnChoices, chooseColumns } from "../map/select.ts";
import { withColumns } from "../map/sky-map.ts";
import { regrid } from "../resample/regrid.ts";
import { bodyName } from "../sphere/ellipsoid.ts";
import { describeFrame, type Frame, type FrameName } from "../sphere/frame.ts";
import type { BinningOptions } from "./binning-options.ts";
import { BINNING_KEYS } from "./binning-options.ts";
import type { ColumnOptions } from "./choices.ts";
import { chosen } from "./choices.ts";
import type { Data, RegionInput } from "./inputs.ts";
import { opened } from "./inputs.ts";
import { mapOfOpened, startingMap } from "./make-map.ts";
import { withinOf } from "./within-option.ts";

export interface TiledOptions extends OpenMapOptions, ColumnOptions, BinningOptions {
  /** The nside of the deepest order. Default: the input's, or the nearest power of two. */
  nside?: number;
  /** Default: the input's, or ICRS if a HiPS cannot state that. */
  frame?: Frame | FrameName;
  /** Tiles only the cells whose centers are in this region. */
  within?: RegionInput;
}

export const TILED_KEYS: readonly string[] = [
  "nside",
  "frame",
  "within",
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

/** The frames of a cube have one type, and their lower orders one rule. Distances are never frames. */
function areAlike(a: Column, b: Column, all: readonly Column[]): boolean {
  const rule = ruleOf(a, all, "area");
  return rule !== "moments" && rule === ruleOf(b, all, "area") && a.encoding.type === b.encoding.type;
}

/** The places of the first column that was chosen, and of the others that can be frames beside it. */
function tiledPlaces(all: readonly Column[], asked: ColumnChoices | undefined): number[] {
  const [first, ...others] = chooseColumns(all, asked).map(({ place }) => place);
  return [first, ...others.filter((place) => areAlike(all[first], all[place], all))];
}

function untiledColumns(all: readonly Column[], asked: ColumnChoices | undefined, tiled: number[]): Notice[] {
  const offered = chooseColumns(all, asked ?? "all");
  return otherColumns(
    offered.map(({ column }) => column),
    offered.flatMap(({ place }, i) => (tiled.includes(place) ? [i] : [])),
  );
}

function movedToSphere({ ellipsoid }: Grid): Notice[] {
  const wording = `a HiPS is on a sphere, so the cells on ${bodyName(ellipsoid)} are resampled`;
  return ellipsoid ? [notice("default-chosen", wording)] : [];
}

/** A standard HEALPix map of one column, of the frames of a cube, or of three colors. */
export async function mapForTiles(data: Data, options: TiledOptions): Promise<TiledMap> {
  const input = await opened(data, options);
  return about(input.name, async () => {
    const given = await startingMap(input, options);
    const asked = chosen(options.column, given.columns);
    const all = given.parts.columns;
    const places = tiledPlaces(all, asked);
    const isAllTiled = places.length > 1 && places.length === chooseColumns(all, asked).length;
    // Planes stay a vector only if it is chosen by its name.
    const [whole, count] = keepingCompanions(given, isAllTiled ? asked : places);
    const { grid } = whole;
    const nside = options.nside ?? nearestPowerOfTwo(Math.sqrt(grid.size / 12));
    const isStandard = grid instanceof HealpixGrid && grid.H === 4 && grid.K === 3 && !grid.ellipsoid;
    const keepsGrid = isStandard && options.nside === undefined && grid.nside === nside;
    const target = keepsGrid ? { grid } : isStandard ? { nside } : { grid: healpix({ nside }) };
    const isTurned = options.frame === undefined && needsTurning(whole.frame);
    const change = { frame: isTurned ? "icrs" : options.frame, ...target };
    const within = await withinOf(input, options);
    const resampled = await (within
      ? mapOfOpened([{ sort: "map", map: whole, name: "" }], { ...change, within })
      : regrid(whole, change));
    // Only in NESTED order can the low orders pass over the sky that a partial map does not reach.
    const moved = resampled.parts.coverage ? await regrid(resampled, { ordering: "nested" }) : resampled;
    const { columns } = moved.parts;
    const map = withColumns(
      moved,
      count > 1 ? columns.slice(0, count) : withCompanions(columns, 0, false).columns,
    );
    const leftOut = input.catalogue && asked === undefined ? [] : untiledColumns(all, asked, places);
    const warnings = [...leftOut, ...(isTurned ? [turnedToIcrs(whole.frame)] : []), ...movedToSphere(grid)];
    return { map: withWarnings(map, warnings), count, recordedGrid: resampled.grid };
  });
}
