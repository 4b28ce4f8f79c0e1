// How much sky a figure shows in a projection that cannot show it all, such as TAN.

import type { Grid } from "../grid/grid.ts";
import { healpix } from "../grid/healpix.ts";
import type { Ranges } from "../map/column.ts";
import { rangedOf } from "../map/multi-order.ts";
import { cellsTouched } from "../map/ranges.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { circleAround, movedCircle } from "../resample/cells-near.ts";
import { CUTOUT_SIDE, type Framing, showsOnlyField } from "../resample/framing.ts";
import { type Circle, EVERYWHERE, resolutionOf } from "../resample/plane.ts";
import type { ProjectOptions } from "../resample/project.ts";
import { frameChange } from "../resample/regrid.ts";
import { frameFor } from "../sphere/frame.ts";

/** In degrees. Wider fields are mostly the projection's stretched edges. */
export const WIDEST_FIELD = 40;
export const FIGURE_SIDE = 800;
/** In degrees. A field of a smaller radius is a speck on the whole sky. */
const SPECK = 5;
/** So many cells trace a multi-order map's outline well enough to frame it. */
const OUTLINE_CELLS = 1000;

/** From ever finer cells, until they are many or lie far apart. */
function circleAroundRanges(ranges: Ranges, { ellipsoid }: Grid): Circle {
  let circle = EVERYWHERE;
  for (let order = 4; order <= 24; order += 2) {
    const touched = cellsTouched(ranges, order);
    circle = circleAround(healpix({ nside: 2 ** order, ordering: "nested", ellipsoid }), touched);
    if (touched.count > OUTLINE_CELLS || circle.radius >= 180) break;
  }
  return circle;
}

/** A circle around the cells of a partial or a multi-order map. */
function patchOf({ grid, parts }: SkyMap): Circle {
  if (parts.coverage) return circleAround(grid, parts.coverage);
  return parts.multiOrder ? circleAroundRanges(rangedOf(parts.columns)[0].ranges, grid) : EVERYWHERE;
}

/** Whether this is a MOC or a multi-order map that would be lost in a figure of the whole sky. */
export function isSpeck(map: SkyMap): boolean {
  return map.parts.multiOrder !== undefined && patchOf(map).radius < SPECK;
}

/** Whether a partial map's cells all fit in such a figure. */
export function isOneField(map: SkyMap): boolean {
  const {
    grid,
    parts: { coverage },
  } = map;
  return coverage !== undefined && coverage.count > 0 && circleAround(grid, coverage).radius < WIDEST_FIELD;
}

/** What the options leave open of the center, size and scale. With no center, a small patch is shown whole. */
export function figureField(map: SkyMap, options: ProjectOptions): Framing {
  const { projection, center, size, scale } = options;
  if (!projection || scale !== undefined || !showsOnlyField(options)) return {};
  if (center) {
    const side = Math.max(...(size ?? [CUTOUT_SIDE]));
    return { scale: Math.min(resolutionOf(map.grid), WIDEST_FIELD / side) };
  }
  const shape = size ?? [FIGURE_SIDE];
  const transform = frameChange(map.frame, frameFor(options.frame, map.frame));
  const patch = movedCircle(patchOf(map), transform);
  return patch.radius < 180
    ? { size: shape, center: patch.center, scale: (2.2 * patch.radius) / Math.min(...shape) }
    : { size: shape, scale: WIDEST_FIELD / Math.max(...shape) };
}
