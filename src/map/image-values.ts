// An image's values by the name of a plane, and at points of the sky.
import { type AbortOptions, pause } from "../core/abort.ts";
import { checkWhole } from "../core/check.ts";
import { DataError, ParameterError } from "../core/errors.ts";
import { bytesPer } from "../fits/encoding.ts";
import { product } from "../fits/hdu.ts";
import { newCells } from "../fits/moves.ts";
import { pixelReader, planeCount } from "../fits/raster.ts";
import { decode } from "../fits/values.ts";
import { SCALINGS } from "../projection/rearranged.ts";
import { findCells } from "../wcs/cells.ts";
import { pixelsOfSky } from "../wcs/footprint.ts";
import type { Wcs } from "../wcs/wcs.ts";
import { GatherPlan } from "./gather.ts";
import { columnsOfImage, type DescribedImage } from "./image-columns.ts";
import { type ColumnChoice, chooseColumn, optionsOrColumn } from "./select.ts";

export interface PlaneOptions extends AbortOptions {
  /** Its place from 0, or the name that it would have as a map's column, such as "Q". Default: the first. */
  plane?: ColumnChoice;
  /** The same as `plane`. */
  column?: ColumnChoice;
}

/** Rounding may put a pole or ±180 this far outside an all-sky image. */
const SLACK = 1e-6;
/** Past this, cells cannot be numbered with doubles. */
const FINEST_NSIDE = 2 ** 24;

/** The celestial axes in their order, then a cube's faces. */
function skyAxesOf({ sky }: Wcs): number[] {
  if (!sky) return [0, 1];
  const { lon, lat, face } = sky.celestial;
  return [Math.min(lon, lat), Math.max(lon, lat), ...(face === undefined ? [] : [face])];
}

export function planeOptions(
  owner: string,
  given: ColumnChoice | PlaneOptions,
): PlaneOptions & { plane: ColumnChoice } {
  const { plane, column, signal } = optionsOrColumn(owner, given, ["plane", "signal"]);
  if (plane !== undefined && column !== undefined)
    throw new ParameterError("give either a plane or a column", { code: "options-clash" });
  return { plane: plane ?? column ?? 0, signal };
}

/** A plane's place among those that follow the first `axes` axes. */
export function planeNumber(image: DescribedImage, choice: ColumnChoice, axes: number = 2): number {
  if (typeof choice !== "string")
    return checkWhole("plane", choice, 0, planeCount([1, 1, ...image.shape.slice(axes)]) - 1);
  if (String(skyAxesOf(image.wcs)) !== String([0, 1, 2].slice(0, axes)))
    throw new ParameterError("this image's planes are not whole skies, so choose one by its number");
  const { columns } = columnsOfImage(image, axes);
  return columns.indexOf(chooseColumn(columns, choice));
}

/** The place of each pixel among all the image's values, or -1. */
function placesOf(
  image: DescribedImage,
  pixels: readonly Float64Array[],
  choice: ColumnChoice,
): Float64Array {
  const { wcs, shape } = image;
  const skyAxes = skyAxesOf(wcs);
  const strideOf = (axis: number): number => product(shape.slice(0, axis));
  const others = [...shape.keys()].filter((axis) => !skyAxes.includes(axis));
  let rest =
    typeof choice === "string"
      ? planeNumber(image, choice, skyAxes.length)
      : checkWhole("plane", choice, 0, product([1, ...others.map((axis) => shape[axis])]) - 1);
  let start = 0;
  for (const axis of others) {
    start += (rest % shape[axis]) * strideOf(axis);
    rest = Math.floor(rest / shape[axis]);
  }
  const places = new Float64Array(pixels[0].length).fill(start);
  for (const [k, coordinates] of pixels.entries()) {
    const [last, stride] = [(shape[skyAxes[k]] ?? 1) - 1, strideOf(skyAxes[k])];
    for (const [i, x] of coordinates.entries()) {
      const isInside = x >= -0.5 - SLACK && x <= last + 0.5 + SLACK;
      places[i] += isInside ? stride * Math.min(Math.max(Math.round(x), 0), last) : NaN;
    }
  }
  return places.map((place) => (Number.isNaN(place) ? -1 : place));
}

async function valuesOfPixels(
  image: DescribedImage,
  pixels: readonly Float64Array[],
  { plane = 0, signal }: PlaneOptions,
): Promise<Float64Array> {
  const [raster] = image.parts.rasters;
  const places = placesOf(image, pixels, plane);
  const stored = newCells(places.length, bytesPer(raster.encoding));
  const read = pixelReader(raster);
  await new GatherPlan(places).gather(async (start, into) => {
    await pause(signal);
    await read(start, into);
  }, stored);
  const values = decode(stored.bytes, raster.encoding, new Float64Array(places.length));
  return values.map((value, i) => (places[i] < 0 ? NaN : value));
}

/** In the first HDU. */
export async function valuesAtPoints(
  image: DescribedImage,
  lons: Float64Array,
  lats: Float64Array,
  options: PlaneOptions,
): Promise<Float64Array> {
  const { wcs } = image;
  if (!wcs.sky)
    throw new DataError("the image has no celestial axes, so its pixels have no place on the sky");
  const values = await valuesOfPixels(image, pixelsOfSky(wcs, lons, lats), options);
  const tie = findCells(wcs);
  if (!tie.found || tie.nside > FINEST_NSIDE) return values;
  // The pixel of a triangle or a hexagon has another shape than its cell.
  if (tie.name in SCALINGS) values.fill(NaN);
  // A cell that a seam cuts may be kept on the seam's other side.
  const owners: number[] = [];
  const pixels: number[][] = [];
  for (const [i, value] of values.entries()) {
    if (!Number.isNaN(value)) continue;
    for (const pixel of tie.pixelsOf(tie.grid.pixelAt(lons[i], lats[i]))) {
      owners.push(i);
      pixels.push(pixel);
    }
  }
  const coordinates = skyAxesOf(wcs).map((_, axis) => Float64Array.from(pixels, (pixel) => pixel[axis]));
  for (const [k, value] of (await valuesOfPixels(image, coordinates, options)).entries())
    if (!Number.isNaN(value)) values[owners[k]] = value;
  return values;
}
