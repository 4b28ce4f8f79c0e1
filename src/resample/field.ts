// What values are taken from: a map or an image.

import type { ArrayPair } from "../core/batch.ts";
import { DataError } from "../core/errors.ts";
import { bytesPer } from "../fits/encoding.ts";
import { newCells } from "../fits/moves.ts";
import { pixelReader } from "../fits/raster.ts";
import { decode } from "../fits/values.ts";
import type { Grid } from "../grid/grid.ts";
import type { Column } from "../map/column.ts";
import type { Coverage } from "../map/coverage.ts";
import { GatherPlan } from "../map/gather.ts";
import { columnsOfImage, type ImageColumns } from "../map/image-columns.ts";
import { withSkyFirst } from "../map/sky-first.ts";
import type { SkyImage } from "../map/sky-image.ts";
import type { MapParts } from "../map/sky-map.ts";
import type { Frame } from "../sphere/frame.ts";
import { ImageStencil } from "./image-stencil.ts";
import { type Circle, EVERYWHERE, gridPlane, imagePlane, type Plane } from "./plane.ts";

export interface Field {
  readonly frame: Frame;
  readonly columns: readonly Column[];
  readonly circle: Circle;
  /** At least one of these two says where the values lie. */
  readonly grid?: Grid;
  readonly plane?: Plane;
  readonly coverage?: Coverage;
  /** The value under each point, or -1. */
  nearest(lons: Float64Array, lats: Float64Array): Float64Array;
  /** [indices, weights], the same number for each point. */
  weights(lons: Float64Array, lats: Float64Array): ArrayPair;
}

export function mapField({ grid, frame, columns, coverage }: MapParts): Field {
  return {
    frame,
    columns,
    grid,
    coverage,
    plane: gridPlane(grid),
    circle: EVERYWHERE,
    nearest: (lons, lats) => grid.pixelAtMany(lons, lats),
    weights: (lons, lats) => grid.weightsMany(lons, lats),
  };
}

export function imageField(given: SkyImage): Field & ImageColumns {
  const image = withSkyFirst(given);
  const { wcs, parts } = image;
  const celestial = wcs.sky?.celestial;
  if (!celestial)
    throw new DataError("the image has no celestial axes, so its pixels have no place on the sky");
  const [raster] = parts.rasters;
  const plane = imagePlane(wcs, raster.shape);
  const faces = celestial.face === undefined ? 1 : 6;
  if (faces > 1 && raster.shape[2] !== faces)
    throw new DataError(`a CUBEFACE axis needs 6 planes, but NAXIS3 is ${raster.shape[2]}`);
  const own = columnsOfImage(image, faces > 1 ? 3 : 2);
  const stencil = new ImageStencil(wcs, plane);
  return {
    ...own,
    frame: celestial.frame,
    columns: own.columns.map((layout, i) => ({
      ...layout,
      encoding: raster.encoding,
      read: pixelReader(raster, i * faces),
    })),
    plane,
    circle: plane.circle,
    nearest: (lons, lats) => stencil.nearest(lons, lats),
    weights: (lons, lats) => stencil.weights(lons, lats),
  };
}

/** Each column's physical values at `indices`, with NaN for -1. The reads are planned once. */
export async function gatherValues(
  columns: readonly Column[],
  indices: Float64Array,
): Promise<Float64Array[]> {
  const plan = new GatherPlan(indices);
  const results: Float64Array[] = [];
  for (const { read, encoding } of columns) {
    const stored = newCells(indices.length, bytesPer(encoding));
    await plan.gather(read, stored);
    const values = decode(stored.bytes, encoding, new Float64Array(indices.length));
    for (let i = 0; i < values.length; i++) if (indices[i] < 0) values[i] = NaN;
    results.push(values);
  }
  return results;
}
