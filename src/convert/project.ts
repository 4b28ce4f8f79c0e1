// A map or an image to an image in any projection.

import { checkKeys } from "../core/check.ts";
import type { ColumnLayout } from "../map/column.ts";
import { unusualColumns } from "../map/left-out.ts";
import { SkyImage } from "../map/sky-image.ts";
import { checkMap, type SkyMap } from "../map/sky-map.ts";
import { coveringWcs } from "../resample/covering.ts";
import { imageField } from "../resample/field.ts";
import { type ProjectOptions, projectedMap } from "../resample/project.ts";
import { reprojected } from "../resample/reproject.ts";
import { frameFor } from "../sphere/frame.ts";
import { mapOfCells } from "./from-images.ts";

const KEYS =
  "projection parameters size center scale like frame method column kind defaultWidth onProgress signal";

/**
 * For `map`, whose cells are the pixels of `image`. A tile is covered as any small image is.
 * The layout of a map is framed as that map is.
 */
export function framedAsTile<T extends ProjectOptions>(image: SkyImage, map: SkyMap, options: T): T {
  if (options.like || !map.parts.coverage || image.header.has("HPXLAYOU")) return options;
  const field = { ...imageField(image), frame: map.frame };
  const like = coveringWcs(field, options, frameFor(options.frame, map.frame), options.defaultWidth);
  const unset = { projection: undefined, parameters: undefined, size: undefined, center: undefined };
  return { ...options, ...unset, scale: undefined, frame: undefined, like };
}

/** The new image, and the columns that it could have been made of. */
async function projectedWithColumns(
  input: SkyMap | SkyImage,
  options: ProjectOptions,
): Promise<[SkyImage, readonly ColumnLayout[]]> {
  if (!(input instanceof SkyImage)) return [await projectedMap(input, options), input.parts.columns];
  const map = await mapOfCells([input], {});
  if (!map) return [await reprojected(input, options), imageField(input).columns];
  return [await projectedMap(map, framedAsTile(input, map, options)), map.parts.columns];
}

/**
 * A map, or an image, as an image in any projection. Pixels are worked out as they are read or saved.
 * An image whose pixels are cells is taken as the map that it is.
 */
export async function project(input: SkyMap | SkyImage, options: ProjectOptions): Promise<SkyImage> {
  if (!(input instanceof SkyImage)) checkMap(input);
  checkKeys("project", options, KEYS.split(" "));
  const [image, columns] = await projectedWithColumns(input, options);
  const leftOut = options.column === undefined ? unusualColumns(columns, true) : [];
  return leftOut.length > 0 ? new SkyImage({ ...image.parts, leftOut }) : image;
}
