// The body that a GeoTIFF puts an image on.
import type { SkyImage } from "../../map/sky-image.ts";
import { authalicOf } from "../../sphere/authalic.ts";
import { splitAuthalic } from "../../sphere/authalic-frame.ts";
import type { Frame } from "../../sphere/frame.ts";
import { WGS84 } from "./geo-fields.ts";
import { type Body, unplaceable } from "./placing.ts";

function bodyWithAxes({ a, b }: { a: number; b: number }): Body {
  return { major: a, minor: b, radius: a === b ? a : a * authalicOf(1 - (b / a) ** 2).radius };
}

/** PROJ takes latitudes as geodetic, and makes them authalic for HEALPix on an ellipsoid, as a layout does. */
export function bodyOf({ wcs, parts }: SkyImage): Body {
  const code = wcs.projection?.code;
  const [, authalic] = splitAuthalic(wcs.frame as Frame);
  if (authalic && code !== "HPX") throw unplaceable(`authalic latitudes in ${code}`);
  const ellipsoid = authalic ?? parts.shown?.map.grid.ellipsoid;
  const body = ellipsoid ? bodyWithAxes(ellipsoid) : WGS84;
  // The projections of FITS have the formulas of a sphere.
  return authalic || code === "CAR" ? body : { major: body.radius, minor: body.radius, radius: body.radius };
}
