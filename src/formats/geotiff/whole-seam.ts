// PROJ puts each point between x = ±180, so it seeks the two halves of a cell on that meridian at opposite corners.
import { layoutOf } from "../../layout/to-image.ts";
import { imageToMap } from "../../layout/to-map.ts";
import type { SkyImage } from "../../map/sky-image.ts";
import { authalicFrame } from "../../sphere/authalic-frame.ts";
import { type Frame, sameFrame } from "../../sphere/frame.ts";
import { chartOf } from "../../wcs/chart.ts";

/** The x of the image's corners, in degrees. */
function cornersOf({ wcs: { matrix, axes }, shape }: SkyImage): number[] {
  const along = (axis: number): number[] =>
    [0.5, shape[axis] + 0.5].map((pixel) => matrix[0][axis] * (pixel - axes[axis].crpix));
  return along(0).flatMap((a) => along(1).map((b) => a + b));
}

/** A rotated layout that reaches ±180 is laid out again, with the facet there whole at both ends. */
export async function withWholeSeam(image: SkyImage): Promise<SkyImage> {
  const { wcs, header, shape, parts } = image;
  const chart = chartOf(wcs);
  const isRotated = "kind" in chart && chart.kind.name === "healpix" && wcs.projection?.code === "HPX";
  const corners = cornersOf(image);
  if (!isRotated || header.string("HPXSEAM") === "both" || corners.every((x) => Math.abs(x) <= 180))
    return image;
  // A patch at one end would otherwise be at both, with the whole globe between them.
  const isAtOneEnd = [-1, 1].some((side) => corners.every((x) => side * x > 90));
  const { nside } = chart.plane;
  const { shown } = parts;
  const isOwn =
    shown &&
    header.has("HPXLAYOU") &&
    !shown.isInside &&
    shown.map.grid.parameters.nside === nside &&
    sameFrame(authalicFrame(shown.map.frame, shown.map.grid.ellipsoid), wcs.frame as Frame);
  return layoutOf(isOwn ? shown.map : await imageToMap(image), {
    column: isOwn ? shown.columns : "all",
    seam: "both",
    center: wcs.axes[0].crval + (isAtOneEnd ? 180 : 0),
    crop: shape[0] * shape[1] < (5 * nside) ** 2,
  });
}
