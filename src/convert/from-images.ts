// Images to a map: by moving their pixels if those are cells, and else by resampling.

import { about, DataError } from "../core/errors.ts";
import { briefGrid } from "../grid/grid.ts";
import { imageToMap } from "../layout/to-map.ts";
import { MAX_LISTED } from "../map/coverage.ts";
import { withSkyFirst } from "../map/sky-first.ts";
import type { SkyImage } from "../map/sky-image.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { angle } from "../report/map-report.ts";
import { listedShareOf } from "../resample/candidates.ts";
import { type ImageField, imageField } from "../resample/field.ts";
import { mosaic } from "../resample/mosaic.ts";
import { skyShareOf } from "../resample/to-grid.ts";
import { chartOf } from "../wcs/chart.ts";
import { SKY_AREA } from "../wcs/footprint.ts";
import { changed, finished, withNote } from "./change-map.ts";
import { chosen } from "./choices.ts";
import type { MapOptions } from "./map-options.ts";
import { givesResolution, targetGrid } from "./target-grid.ts";

/** The finest that a map can be: it numbers its cells with doubles. */
const MOST_CELLS = 12 * 4 ** 24;
/** A long strip makes a full map, which may have this many cells, or this many for each pixel. */
const [USUAL_FULL, MOST_GROWTH] = [12 * 2048 ** 2, 16];

function areCellsOf(images: readonly SkyImage[], name: string): boolean {
  return images
    .map((image) => chartOf(image.wcs))
    .every((chart) => "kind" in chart && chart.kind.name === name);
}

export function hasCells(image: SkyImage): boolean {
  return "kind" in chartOf(withSkyFirst(image).wcs);
}

/** Undefined if the pixels are not the cells of one grid. */
export async function mapOfCells(
  images: readonly SkyImage[],
  options: MapOptions,
): Promise<SkyMap | undefined> {
  const { grid, nside, ordering, partial } = options;
  const keepsDouble =
    typeof grid === "string" && grid.toLowerCase() === "double" && areCellsOf(images, "double");
  try {
    return await imageToMap(images, {
      partial,
      grid: keepsDouble ? "double" : undefined,
      ordering: !nside && !grid && areCellsOf(images, "healpix") ? ordering : undefined,
    });
  } catch (error) {
    if (error instanceof DataError && (error.code === "not-cells" || error.code === "inputs-differ"))
      return undefined;
    throw error;
  }
}

/** The most cells that a grid can have if the map is to stay within reach of the images' own size. */
function affordableCells(fields: readonly ImageField[], isPartial: boolean): number {
  const total = (of: (field: ImageField) => number): number =>
    fields.reduce((sum, field) => sum + of(field), 0);
  // The nearest nside has up to twice the cells that are asked for.
  if (isPartial) return MAX_LISTED / total(listedShareOf) / 2;
  return Math.max(USUAL_FULL, MOST_GROWTH * total(({ size }) => size));
}

async function resampled(images: readonly SkyImage[], options: MapOptions): Promise<SkyMap> {
  const { frame, method, assumeFrame } = options;
  const fields = images.map(imageField);
  const pixel = fields.reduce(
    (finest, { plane }) => Math.min(finest, plane?.resolution ?? Infinity),
    Infinity,
  );
  const isChosen = !givesResolution(options);
  const isSmall = skyShareOf(fields) < 0.25;
  const partial = options.partial ?? (isChosen && isSmall ? true : undefined);
  const matching = SKY_AREA / pixel ** 2;
  const cells = Math.min(matching, MOST_CELLS, affordableCells(fields, partial === true));
  const grid = await targetGrid(options, cells);
  const kind = chosen(options.kind, fields[0].columns);
  const map = await mosaic(images, {
    grid,
    frame,
    method,
    partial,
    assumeFrame,
    kind,
    onProgress: options.onProgress,
    signal: options.signal,
  });
  if (!isChosen) return map;
  const pixels = `the pixels, which are ${angle(pixel)} across`;
  if (2.1 * grid.size > matching) return withNote(map, `${briefGrid(grid)} is the nearest to ${pixels}`);
  const reason = cells === MOST_CELLS ? "no map is finer" : "a finer map would be very large";
  return withNote(map, `${briefGrid(grid)} is coarser than ${pixels}: ${reason}`);
}

/** Tiles that have no header are placed by their names. */
async function mapOfLooseTiles(
  inputs: readonly NamedImage[],
  { assumeFrame }: MapOptions,
): Promise<SkyMap | undefined> {
  if (inputs.some(({ image }) => image.wcs.sky)) return undefined;
  const { mapOfTiles } = await import("../formats/hips/open.ts");
  return mapOfTiles(inputs, { assumeFrame });
}

export interface NamedImage {
  readonly name: string;
  readonly image: SkyImage;
}

export async function fromImages(inputs: readonly NamedImage[], options: MapOptions): Promise<SkyMap> {
  for (const { name, image } of inputs) await about(name, () => image.wcs);
  const images = inputs.map(({ image }) => image);
  const exact = (await mapOfLooseTiles(inputs, options)) ?? (await mapOfCells(images, options));
  return exact ? changed(exact, options) : finished(await resampled(images, options), options);
}
