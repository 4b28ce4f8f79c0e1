// The first image of a TIFF: its tags, through geotiff.js. Overviews, which follow it, are not read.
import { GeoTIFF } from "geotiff";
import { type ByteSource, readBytes } from "../../bytes/source.ts";
import { DataError, HpxError } from "../../core/errors.ts";
import { TAGS } from "./tags.ts";

export interface TiffFile {
  readonly source: ByteSource;
  readonly isLittleEndian: boolean;
  readonly width: number;
  readonly height: number;
  readonly bands: number;
  readonly isTiled: boolean;
  /** [width, height] of a tile or a strip. */
  readonly block: readonly number[];
  /** Whether a mask of valid pixels is stored beside the image. */
  readonly hasMask: boolean;
  /** Empty for a tag that is not there. */
  numbers(tag: number): readonly number[];
  text(tag: number): string | undefined;
}

/** The tiles' offsets of the largest image are less than this. */
const MOST_TAG_BYTES = 2 ** 27;
const MASK_FLAG = 4;

/** The library's complaints are about the file. */
export async function asTiff<T>(what: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof HpxError || (error as Error)?.name === "AbortError") throw error;
    throw new DataError(`${what} of the TIFF cannot be read: ${(error as Error)?.message ?? error}`, {
      cause: error,
    });
  }
}

export function cutShort(source: ByteSource, needed: number): DataError {
  return new DataError(`the TIFF is cut short: it has ${source.size} bytes, and needs at least ${needed}`, {
    code: "truncated",
  });
}

function librarySource(source: ByteSource): Parameters<typeof GeoTIFF.fromSource>[0] {
  const slice = async ({ offset, length }: { offset: number; length: number }): Promise<ArrayBufferLike> => {
    if (offset >= source.size) throw cutShort(source, offset + 1);
    if (length > MOST_TAG_BYTES)
      throw new DataError(`a tag of the TIFF has ${length} bytes`, { code: "too-large" });
    return (await readBytes(source, offset, length)).buffer;
  };
  const fetch = (slices: { offset: number; length: number }[]): Promise<ArrayBufferLike[]> =>
    Promise.all(slices.map(slice));
  return { fetch } as Parameters<typeof GeoTIFF.fromSource>[0];
}

async function readFile(source: ByteSource): Promise<TiffFile> {
  const tiff = await GeoTIFF.fromSource(librarySource(source));
  // Its lazy lists are read as little-endian, whatever the file is.
  tiff.parser.eager = true;
  const image = await tiff.getImage();
  const directory = image.getFileDirectory();
  const values = new Map<number, unknown>();
  for (const tag of Object.values(TAGS)) values.set(tag, await directory.loadValue(tag));
  const next = directory.nextIFDByteOffset ? (await tiff.getImage(1)).getFileDirectory() : undefined;
  const lists = new Map<number, number[]>();
  for (const [tag, value] of values)
    if (value !== undefined && typeof value !== "string")
      lists.set(
        tag,
        typeof value === "object" ? Array.from(value as ArrayLike<number>, Number) : [Number(value)],
      );
  return {
    source,
    isLittleEndian: image.littleEndian,
    width: image.getWidth(),
    height: image.getHeight(),
    bands: image.getSamplesPerPixel(),
    isTiled: image.isTiled,
    block: [image.getTileWidth(), image.getTileHeight()],
    hasMask: Boolean(Number(await next?.loadValue("NewSubfileType")) & MASK_FLAG),
    numbers: (tag) => lists.get(tag) ?? [],
    text(tag: number): string | undefined {
      const value = values.get(tag);
      return typeof value === "string" ? value.replace(/\0+$/, "") : undefined;
    },
  };
}

export function openTiff(source: ByteSource): Promise<TiffFile> {
  return asTiff("the directory", () => readFile(source));
}
