import type { Progress } from "../core/progress.ts";
import { bytesPer, type DataType, type Encoding, IMAGE_KEYS, readEncoding, typeWhere } from "./encoding.ts";
import { type Hdu, product } from "./hdu.ts";
import type { Header } from "./header.ts";
import type { ReadValues } from "./table.ts";

/** A rectangle of one plane. Planes count every axis after the second. */
export interface Window {
  readonly plane: number;
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** The pixels of one image HDU, read from a file or worked out on demand. */
export interface Raster {
  readonly header: Header;
  readonly shape: readonly number[];
  readonly encoding: Encoding;
  /** How many rows are best read at once. */
  readonly bandRows: number;
  /** Fills `into` with the window's stored values, row by row. */
  read(window: Window, into: Uint8Array): Promise<void>;
  /** Reads a window of the first planes at once, where they share their geometry. */
  readonly readPlanes?: (window: Window, into: readonly Uint8Array[]) => Promise<void>;
  /** Work on the whole image that its first read would otherwise do unwatched. */
  readonly prepare?: (progress?: Progress, signal?: AbortSignal) => Promise<unknown>;
  /** A faster `read` for one pass through `bandsOf`, if there is one. */
  scan?(): Raster["read"];
}

export function planeCount(shape: readonly number[]): number {
  return product(shape.slice(2));
}

/** The most rows, a power of two, that fit in `budget` bytes. */
export function rowsWithin(budget: number, rowBytes: number): number {
  return 2 ** Math.max(0, Math.floor(Math.log2(budget / rowBytes)));
}

/** Full-width windows over one plane, or over all of them, in file order. */
export function* bandsOf({ shape, bandRows }: Raster, only?: number): Generator<Window> {
  const [width, height = 1] = shape;
  for (let plane = only ?? 0; plane < (only === undefined ? planeCount(shape) : only + 1); plane++) {
    for (let y = 0; y < height; y += bandRows)
      yield { plane, x: 0, y, width, height: Math.min(bandRows, height - y) };
  }
}

export function bandBytes({ shape, bandRows, encoding }: Raster): number {
  return shape[0] * Math.min(bandRows, shape[1] ?? 1) * bytesPer(encoding);
}

export function rasterOf({ header, shape, source, dataOffset }: Hdu): Raster {
  const encoding = readEncoding(header, typeWhere("bitpix", header.number("BITPIX")) as DataType, IMAGE_KEYS);
  const size = bytesPer(encoding);
  const rowBytes = shape[0] * size;
  return {
    header,
    shape,
    encoding,
    bandRows: rowsWithin(2 ** 22, rowBytes),
    async read({ plane, x, y, width, height }: Window, into: Uint8Array): Promise<void> {
      const start = dataOffset + (plane * (shape[1] ?? 1) + y) * rowBytes + x * size;
      if (width === shape[0]) return source.read(start, into);
      for (let row = 0; row < height; row++) {
        await source.read(
          start + row * rowBytes,
          into.subarray(row * width * size, (row + 1) * width * size),
        );
      }
    },
  };
}

/** Reads a raster as one list of pixels, from the start of `firstPlane`. */
export function pixelReader(
  { shape: [width, height = 1], encoding, read }: Raster,
  firstPlane = 0,
): ReadValues {
  const size = bytesPer(encoding);
  return async (start: number, into: Uint8Array): Promise<void> => {
    for (let done = 0, left = into.length / size; left > 0; ) {
      const line = Math.floor((start + done) / width);
      const [x, y] = [start + done - line * width, line % height];
      const rows = x === 0 ? Math.max(1, Math.min(Math.floor(left / width), height - y)) : 1;
      const window = {
        plane: firstPlane + Math.floor(line / height),
        x,
        y,
        width: Math.min(left, width - x),
        height: rows,
      };
      await read(window, into.subarray(done * size, (done + rows * window.width) * size));
      done += rows * window.width;
      left -= rows * window.width;
    }
  };
}
