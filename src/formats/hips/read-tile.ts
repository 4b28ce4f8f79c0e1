// A tile's file as cells. Its place comes from its name, since its header may be missing or wrong.

import type { Folder } from "../../bytes/folder.ts";
import { type ByteSource, readBytes } from "../../bytes/source.ts";
import { DataError } from "../../core/errors.ts";
import { bytesPer, type Encoding, plain } from "../../fits/encoding.ts";
import { Header } from "../../fits/header.ts";
import { cellsOf, newCells } from "../../fits/moves.ts";
import { openHdus } from "../../fits/open.ts";
import { planeCount } from "../../fits/raster.ts";
import { encode } from "../../fits/values.ts";
import { healpix } from "../../grid/healpix.ts";
import { PatchMover } from "../../map/patch.ts";
import type { SkyImage } from "../../map/sky-image.ts";
import { imageOfHdus, isPicture } from "../fits-image.ts";
import { colorsOf } from "./colors.ts";
import { checkTileShape, type NamedTile, tileSteps } from "./tile.ts";

export interface LoadedTile {
  readonly header: Header;
  readonly width: number;
  readonly encoding: Encoding;
  /** One a column, in NESTED order. */
  readonly planes: readonly Uint8Array[];
  /** The further planes of a FITS file, which the standard does not allow. */
  readonly unread: number;
}

const MAX_PICTURE_BYTES = 2 ** 29;
/** 0 to 255, and a blank. */
const WHOLE_COLORS: Encoding = { ...plain("int16"), blank: -32768n };

async function nestedCells(
  pixels: Uint8Array,
  width: number,
  steps: ReturnType<typeof tileSteps>,
): Promise<Uint8Array> {
  const size = pixels.length / width ** 2;
  const { bytes } = newCells(width ** 2, size);
  const patch = { row: 0, column: 0, x: 0, y: 0, width, height: width };
  const mover = new PatchMover(healpix({ nside: width, ordering: "nested" }));
  await mover.write((start, _count, [values]) => bytes.set(values, start * size), patch, [
    { cells: cellsOf(pixels, size), ...steps },
  ]);
  return bytes;
}

export async function tileOfImage(image: SkyImage): Promise<LoadedTile> {
  const { header, shape, parts } = image;
  const [width, height] = shape;
  checkTileShape(width, height);
  const [{ encoding, read }] = parts.rasters;
  const { bytes } = newCells(width * width, bytesPer(encoding));
  await read({ plane: 0, x: 0, y: 0, width, height }, bytes);
  const planes = [await nestedCells(bytes, width, tileSteps(width))];
  return { header, width, encoding, planes, unread: planeCount(shape) - 1 };
}

async function fitsTile(source: ByteSource): Promise<LoadedTile> {
  const hdus = await openHdus(source);
  if (!hdus.some(isPicture)) throw new DataError("the tile holds no image");
  const image = await imageOfHdus(hdus);
  return tileOfImage(image).finally(() => image.close());
}

async function colorTile(source: ByteSource, wanted: Encoding | undefined): Promise<LoadedTile> {
  const bytes = await readBytes(source, 0, MAX_PICTURE_BYTES + 1);
  if (bytes.length > MAX_PICTURE_BYTES)
    throw new DataError(`the tile is larger than ${MAX_PICTURE_BYTES} bytes`, { code: "too-large" });
  const { width, isDeep, channels } = await colorsOf(bytes);
  const encoding = wanted ?? (isDeep ? plain("float32") : WHOLE_COLORS);
  // FITS rows run upward, and these downward.
  const steps = { origin: 0, stepX: width, stepY: 1 };
  const planes: Uint8Array[] = [];
  for (const values of channels) {
    const pixels = encode(values, encoding, newCells(values.length, bytesPer(encoding)).bytes);
    planes.push(await nestedCells(pixels, width, steps));
  }
  return { header: new Header([]), width, encoding, planes, unread: 0 };
}

/** Undefined if there is no such file. Colors are given the `encoding`, if there is one. */
export async function readTile(
  folder: Folder,
  { path, format }: NamedTile,
  encoding?: Encoding,
): Promise<LoadedTile | undefined> {
  const source = await folder.get(path);
  if (!source) return undefined;
  try {
    return await (format === "fits" ? fitsTile(source) : colorTile(source, encoding));
  } finally {
    source.close?.();
  }
}
