// How much sky a figure shows in a projection that cannot show it all, such as TAN.

import type { SkyMap } from "../map/sky-map.ts";
import { circleAround, movedCircle } from "../resample/cells-near.ts";
import { CUTOUT_SIDE, type Framing, showsOnlyField } from "../resample/framing.ts";
import { resolutionOf } from "../resample/plane.ts";
import type { ProjectOptions } from "../resample/project.ts";
import { frameChange } from "../resample/regrid.ts";
import { toFrame } from "../sphere/frame.ts";

/** In degrees. Wider fields are mostly the projection's stretched edges. */
const WIDEST_FIELD = 40;
const FIGURE_SIDE = 800;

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
  const { coverage } = map.parts;
  const transform = frameChange(map.frame, toFrame(options.frame ?? map.frame));
  const patch = coverage && movedCircle(circleAround(map.grid, coverage), transform);
  return patch && patch.radius < 180
    ? { size: shape, center: patch.center, scale: (2.2 * patch.radius) / Math.min(...shape) }
    : { size: shape, scale: WIDEST_FIELD / Math.max(...shape) };
}
