// Windows of an image that is stored in blocks, each of which is decoded whole.
import { checkMemory } from "../../bytes/source.ts";
import type { Raster, Window } from "../../fits/raster.ts";

export interface Blocks {
  /** Of the image, and of one block. */
  readonly shape: readonly number[];
  readonly block: readonly number[];
  /** The bytes of one value. */
  readonly size: number;
  /** A block's stored values, row by row, and how many of them a row has. */
  load(plane: number, across: number, down: number): Promise<{ bytes: Uint8Array; width: number }>;
}

const CACHE_BYTES = 2 ** 27;
/** How many blocks are asked for at once, which a server is quicker to give. */
const TOGETHER = 8;

/** Keeps what was used last, up to `most` entries. A failure is not kept. */
export function recent<T>(most: number): (key: string, make: () => Promise<T>) => Promise<T> {
  const kept = new Map<string, Promise<T>>();
  return (key, make) => {
    let value = kept.get(key);
    if (!value) {
      value = make();
      value.catch(() => kept.delete(key));
    }
    kept.delete(key);
    kept.set(key, value);
    if (kept.size > most) kept.delete(kept.keys().next().value as string);
    return value;
  };
}

function blocksUnder({ x, y, width, height }: Window, [wide, high]: readonly number[]): number[][] {
  const places: number[][] = [];
  for (let down = Math.floor(y / high); down * high < y + height; down++)
    for (let across = Math.floor(x / wide); across * wide < x + width; across++) places.push([across, down]);
  return places;
}

export function blockReader({ shape, block, size, load }: Blocks): Raster["read"] {
  const [wide, high] = block;
  const blockBytes = wide * high * size;
  checkMemory(blockBytes, "store the file in smaller tiles or chunks");
  // With less than a row of blocks, each would be decoded again for every row of pixels.
  const cached = recent<Awaited<ReturnType<Blocks["load"]>>>(
    Math.max(
      CACHE_BYTES / blockBytes,
      Math.min(2 * Math.ceil(shape[0] / wide), (8 * CACHE_BYTES) / blockBytes),
      1,
    ),
  );
  return async (window, into) => {
    const { plane, x, y, width, height } = window;
    const copy = async ([across, down]: number[]): Promise<void> => {
      const from = await cached(`${plane} ${across} ${down}`, () => load(plane, across, down));
      const left = Math.max(x, across * wide);
      const length = (Math.min(x + width, (across + 1) * wide) - left) * size;
      for (let row = Math.max(y, down * high); row < Math.min(y + height, (down + 1) * high); row++) {
        const start = ((row - down * high) * from.width + left - across * wide) * size;
        into.set(from.bytes.subarray(start, start + length), ((row - y) * width + left - x) * size);
      }
    };
    const places = blocksUnder(window, block);
    for (let i = 0; i < places.length; i += TOGETHER)
      await Promise.all(places.slice(i, i + TOGETHER).map(copy));
  };
}

function reverseItems(bytes: Uint8Array, length: number): void {
  if (length === 1) return void bytes.reverse();
  const copy = bytes.slice();
  for (let at = 0, from = bytes.length - length; from >= 0; at += length, from -= length) {
    if (length > 8) bytes.set(copy.subarray(from, from + length), at);
    else for (let i = 0; i < length; i++) bytes[at + i] = copy[from + i];
  }
}

/** The same image, with its columns or its rows in the other order. */
export function flippedReader(
  read: Raster["read"],
  { shape, size }: Pick<Blocks, "shape" | "size">,
  { flipsColumns, flipsRows }: { readonly flipsColumns: boolean; readonly flipsRows: boolean },
): Raster["read"] {
  return async (window, into) => {
    const { width, height } = window;
    const x = flipsColumns ? shape[0] - window.x - width : window.x;
    const y = flipsRows ? shape[1] - window.y - height : window.y;
    await read({ ...window, x, y }, into);
    const bytes = into.subarray(0, width * height * size);
    if (flipsColumns) reverseItems(bytes, size);
    if (flipsColumns !== flipsRows && height > 1) reverseItems(bytes, width * size);
  };
}
