import { checkMemory, type Scratch } from "../bytes/source.ts";
import { pause } from "../core/abort.ts";
import { asFloat64, commonLength } from "../core/batch.ts";
import { ParameterError } from "../core/errors.ts";
import type { Notice } from "../core/notice.ts";
import { messagesOf } from "../core/notice.ts";
import type { CarriedTable } from "../fits/carried-table.ts";
import { bytesPer, type DataType } from "../fits/encoding.ts";
import type { Header } from "../fits/header.ts";
import { bandBytes, bandsOf, type Raster } from "../fits/raster.ts";
import { decode } from "../fits/values.ts";
import { Wcs } from "../wcs/wcs.ts";
import { type PlaneOptions, planeNumber, planeOptions, valuesAtPoints } from "./image-values.ts";
import type { Band } from "./meaning.ts";
import type { StoreFacts } from "./parts.ts";
import type { ColumnChoice } from "./select.ts";
import type { SkyMap } from "./sky-map.ts";

/** The map that an image was made from. */
export interface Shown {
  /** With all its columns, in its own frame. */
  readonly map: SkyMap;
  /** For each plane, its place among those columns. */
  readonly columns: readonly number[];
  /** Whether the pixels only sample the cells, so that a figure goes back to them. */
  readonly isSampled?: boolean;
  /** For an image that is cut to a region: 1 for each point, in its own frame, that it keeps. */
  readonly isInside?: (lons: Float64Array, lats: Float64Array) => Uint8Array;
}

export interface ImageParts {
  /** One raster, or one a facet. */
  readonly rasters: readonly Raster[];
  readonly warnings: Notice[];
  /** Further warnings, of what the making of this image left out of its input. */
  readonly leftOut?: readonly Notice[];
  readonly notes?: readonly string[];
  /** The image to draw, where this one's values are rescaled to its pixels and a figure must show the map's own. */
  readonly figure?: (signal?: AbortSignal) => Promise<SkyImage>;
  /** That of the map that it shows. */
  readonly prepare?: (signal: AbortSignal) => Promise<unknown>;
  readonly shown?: Shown;
  /** Whether it was framed on a signal or a region, so that a figure says where that is. */
  readonly isFramed?: boolean;
  /** Whether its map was cut to a region already. */
  readonly isCut?: boolean;
  /** One a plane. */
  readonly bands?: readonly Band[];
  /** The coordinates of its -TAB axes. */
  readonly tables?: readonly CarriedTable[];
  /** For a grid in Zarr or NetCDF. */
  readonly store?: StoreFacts;
  readonly scratch: Scratch;
  readonly close?: () => void;
}

/** A FITS image. Its pixels are read, or worked out, when they are asked for. */
export class SkyImage {
  readonly header: Header;
  /** [width, height, …]. */
  readonly shape: readonly number[];
  /** The type of the stored values, before any scaling. */
  readonly type: DataType;
  /** Which columns were not averaged in making this image, and why. */
  readonly notes: readonly string[];
  /** @internal */
  readonly parts: ImageParts;
  /** @internal What its figures could not show. */
  drawingWarnings: readonly Notice[] = [];
  private parsedWcs: Wcs | undefined;

  /** @internal */
  constructor(parts: ImageParts) {
    const [{ header, shape, encoding }] = parts.rasters;
    this.parts = parts;
    this.header = header;
    this.shape = shape;
    this.type = encoding.type;
    this.notes = parts.notes ?? [];
  }

  /** What was repaired, assumed or doubted. Saving a result that is worked out on demand may add more. */
  get warnings(): readonly string[] {
    return messagesOf(this.warningDetails);
  }

  /** The warnings, each with its code and facts. */
  get warningDetails(): readonly Notice[] {
    const { warnings, leftOut } = this.parts;
    const more = [...(leftOut ?? []), ...this.drawingWarnings];
    return more.length > 0 ? [...warnings, ...more] : warnings;
  }

  get wcs(): Wcs {
    this.parsedWcs ??= Wcs.fromHeader(this.header);
    return this.parsedWcs;
  }

  /** One image for each HDU. The other members describe the first; only the `facets` layout makes more. */
  get hdus(): SkyImage[] {
    return this.parts.rasters.map((raster) => new SkyImage({ ...this.parts, rasters: [raster] }));
  }

  /** One plane's physical values, from the bottom row up, with NaN for blanks. */
  async values(choice: ColumnChoice | PlaneOptions = 0): Promise<Float64Array> {
    const { plane, signal } = planeOptions("values", choice);
    const [raster] = this.parts.rasters;
    const [width, height] = raster.shape;
    checkMemory(8 * width * height, "save the image to a file instead");
    const values = new Float64Array(width * height);
    const number = planeNumber(this, plane);
    await prepareImage(this, signal);
    await eachRow(raster, number, (row, y) => values.set(row, y * width), signal);
    return values;
  }

  /** The physical value of the pixel that holds a point, in the image's own frame. NaN outside the image. */
  async valueAt(lon: number, lat: number, plane: ColumnChoice | PlaneOptions = 0): Promise<number> {
    return (await this.valueAtMany([lon], [lat], plane))[0];
  }

  /** Reads only the parts of the source that hold these points. */
  async valueAtMany(
    lons: ArrayLike<number>,
    lats: ArrayLike<number>,
    choice: ColumnChoice | PlaneOptions = 0,
  ): Promise<Float64Array> {
    const { plane, signal } = planeOptions("valueAt", choice);
    await prepareImage(this, signal);
    const values = new Float64Array(commonLength([lons, lats])).fill(NaN);
    for (const hdu of this.parts.rasters.length > 1 ? this.hdus : [this]) {
      const found = await valuesAtPoints(hdu, asFloat64(lons), asFloat64(lats), { plane, signal });
      for (const [i, value] of found.entries()) if (Number.isNaN(values[i])) values[i] = value;
    }
    return values;
  }

  /** Releases the file behind the image. */
  close(): void {
    this.parts.close?.();
  }
}

/** Visits the physical values of each row of a plane, in an array that is used again. */
export async function eachRow(
  raster: Raster,
  plane: number,
  visit: (row: Float64Array, y: number) => void,
  signal?: AbortSignal,
): Promise<void> {
  const read = raster.scan?.() ?? raster.read;
  const buffer = new Uint8Array(bandBytes(raster));
  const row = new Float64Array(raster.shape[0]);
  const length = row.length * bytesPer(raster.encoding);
  for (const window of bandsOf(raster, plane)) {
    await pause(signal);
    await read(window, buffer.subarray(0, window.height * length));
    for (let j = 0; j < window.height; j++) {
      visit(decode(buffer.subarray(j * length, (j + 1) * length), raster.encoding, row), window.y + j);
    }
  }
}

/** Does the work that the first read would otherwise do with no way to stop it. */
export async function prepareImage(image: SkyImage, signal: AbortSignal | undefined): Promise<void> {
  const { parts } = image;
  if (!signal) return;
  await pause(signal);
  await parts.prepare?.(signal);
  for (const raster of parts.rasters) await raster.prepare?.(undefined, signal);
}

export async function figureOf(image: SkyImage, signal?: AbortSignal): Promise<SkyImage> {
  return (await image.parts.figure?.(signal)) ?? image;
}

export function checkImage(image: unknown): void {
  if (image instanceof SkyImage) return;
  const hint = image instanceof Promise ? "a promise; await it first" : typeof image;
  throw new ParameterError(`expected an image from openImage or mapToImage, got ${hint}`);
}
