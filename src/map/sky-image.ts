import { checkMemory, type Scratch } from "../bytes/source.ts";
import { checkWhole } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import type { Notice } from "../core/notice.ts";
import { messagesOf } from "../core/notice.ts";
import type { CarriedTable } from "../fits/carried-table.ts";
import { bytesPer, type DataType } from "../fits/encoding.ts";
import type { Header } from "../fits/header.ts";
import { bandBytes, bandsOf, planeCount, type Raster } from "../fits/raster.ts";
import { decode } from "../fits/values.ts";
import { Wcs } from "../wcs/wcs.ts";
import type { Band } from "./meaning.ts";

export interface ImageParts {
  /** One raster, or one a facet. */
  readonly rasters: readonly Raster[];
  readonly warnings: Notice[];
  readonly notes?: readonly string[];
  /** The image to draw, where this one's values are rescaled to its pixels and a figure must show the map's own. */
  readonly figure?: () => Promise<SkyImage>;
  /** One a plane. */
  readonly bands?: readonly Band[];
  /** The coordinates of its -TAB axes. */
  readonly tables?: readonly CarriedTable[];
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
    return messagesOf(this.parts.warnings);
  }

  /** The warnings, each with its code and facts. */
  get warningDetails(): readonly Notice[] {
    return this.parts.warnings;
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
  async values(plane = 0): Promise<Float64Array> {
    const [raster] = this.parts.rasters;
    const [width, height] = raster.shape;
    checkWhole("plane", plane, 0, planeCount(raster.shape) - 1);
    checkMemory(8 * width * height, "save the image to a file instead");
    const values = new Float64Array(width * height);
    await eachRow(raster, plane, (row, y) => values.set(row, y * width));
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
): Promise<void> {
  const read = raster.scan?.() ?? raster.read;
  const buffer = new Uint8Array(bandBytes(raster));
  const row = new Float64Array(raster.shape[0]);
  const length = row.length * bytesPer(raster.encoding);
  for (const window of bandsOf(raster, plane)) {
    await read(window, buffer.subarray(0, window.height * length));
    for (let j = 0; j < window.height; j++) {
      visit(decode(buffer.subarray(j * length, (j + 1) * length), raster.encoding, row), window.y + j);
    }
  }
}

export async function figureOf(image: SkyImage): Promise<SkyImage> {
  return (await image.parts.figure?.()) ?? image;
}

export function checkImage(image: unknown): void {
  if (image instanceof SkyImage) return;
  const hint = image instanceof Promise ? "a promise; await it first" : typeof image;
  throw new ParameterError(`expected an image from openImage or mapToImage, got ${hint}`);
}
