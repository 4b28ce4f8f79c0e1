// An image of a region.

import type { Grid } from "../grid/grid.ts";
import type { Region } from "../region/region.ts";
import { CUTOUT_SIDE, type Framing, showsOnlyField } from "../resample/framing.ts";
import { resolutionOf } from "../resample/plane.ts";
import { DEGREES, RADIANS } from "../sphere/angles.ts";
import { FIGURE_SIDE, WIDEST_FIELD } from "./figure-field.ts";
import { circleAroundRegion } from "./within.ts";

export { regionFor } from "../map/cut.ts";
export { maskedImage } from "../map/mask-image.ts";

const LONGEST_SIDE = 4096;

/** What the options leave open of a field around the region. A figure of a small region is a TAN field. */
export function framedOn(
  region: Region,
  options: Framing & { figure?: unknown; like?: unknown },
  grid: Grid | undefined,
): Framing {
  const { figure, like, center, size, scale } = options;
  const circle = circleAroundRegion(region);
  const projection = options.projection ?? (figure && circle.radius < WIDEST_FIELD ? "TAN" : undefined);
  if (like || center || !projection || circle.radius >= 180 || !showsOnlyField({ ...options, projection }))
    return {};
  // As wide as the circle is in TAN, which stretches it most.
  const width = 2.05 * Math.tan(circle.radius * RADIANS) * DEGREES;
  const pixel = scale ?? (grid && !figure ? resolutionOf(grid) : undefined);
  const usualSide = figure ? FIGURE_SIDE : CUTOUT_SIDE;
  const shape = size ?? [pixel ? Math.min(Math.ceil(width / pixel), LONGEST_SIDE) : usualSide];
  return { projection, center: circle.center, size: shape, scale: scale ?? width / Math.min(...shape) };
}
