// Saying which body a map's cells are on. No value is moved.
import { ParameterError } from "../core/errors.ts";
import { briefGrid } from "../grid/grid.ts";
import { HealpixGrid, healpix } from "../grid/healpix.ts";
import { splitAuthalic } from "../sphere/authalic-frame.ts";
import { type EllipsoidLike, toEllipsoid } from "../sphere/ellipsoid.ts";
import type { MapBody, MapParts } from "./parts.ts";
import { rangedLookUp } from "./ranged-look-up.ts";

/** The same cells and values, taken to be on `ellipsoid`. "sphere" takes an ellipsoid away. */
export function onEllipsoid<Body extends MapBody>(body: Body, ellipsoid: EllipsoidLike | undefined): Body {
  if (ellipsoid === undefined) return body;
  if (!body.grid.ellipsoid && !toEllipsoid(ellipsoid)) return body;
  if (!(body.grid instanceof HealpixGrid))
    throw new ParameterError(`only HEALPix can be on an ellipsoid, not ${briefGrid(body.grid)}`, {
      code: "grid-unsuitable",
    });
  const grid = healpix({ ...body.grid.parameters, ellipsoid });
  if (grid.parameters.ellipsoid === body.grid.parameters.ellipsoid) return body;
  const columns = body.columns.map((column) =>
    column.ranged ? { ...column, lookUp: rangedLookUp(column.ranged, grid.ellipsoid) } : column,
  );
  const own = body.multiOrder;
  const multiOrder = own?.region ? { ...own, region: own.region.onEllipsoid(grid.ellipsoid) } : own;
  // The lower orders of a HiPS would still be on the sphere.
  return { ...body, grid, columns, multiOrder, pyramid: undefined };
}

/** Plain HEALPix in an authalic frame is HEALPix on that ellipsoid, and a map always says it the second way. */
export function withGeodeticFrame(parts: MapParts): MapParts {
  const [frame, ellipsoid] = splitAuthalic(parts.frame);
  if (!ellipsoid || !(parts.grid instanceof HealpixGrid)) return parts;
  if (parts.grid.ellipsoid)
    throw new ParameterError(
      "a grid on an ellipsoid has geodetic latitudes, so its frame cannot be an authalic one",
      { code: "options-clash" },
    );
  return onEllipsoid({ ...parts, frame }, ellipsoid);
}
