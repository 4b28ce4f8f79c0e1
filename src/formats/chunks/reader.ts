// Any box of an array, from the chunks that it touches.
import { DataError } from "../../core/errors.ts";
import { shown } from "../../core/text.ts";
import type { NumberArray, NumberType, Variable } from "../arrays/dataset.ts";
import type { ChunkCache } from "./cache.ts";
import {
  ARRAYS,
  type Box,
  checkChunkSize,
  copyOverlap,
  type FilledBox,
  indicesIn,
  product,
} from "./numbers.ts";

const MOST_AT_ONCE = 6;
const LARGE_BYTES = 2 ** 16;
/** For the chunks that are on their way at one time. */
const MOST_LOADING_BYTES = 2 ** 24;

export interface ChunkedArray {
  /** Unique in its file or store. */
  readonly path: string;
  readonly type: NumberType;
  readonly shape: readonly number[];
  readonly chunks: readonly number[];
  /** True if the chunks at the far edges are stored at their full size. */
  readonly isPadded: boolean;
  /** True if waiting is what takes the time, so that it pays to read ahead. */
  readonly isRemote: boolean;
  load(index: readonly number[], box: Box): Promise<NumberArray>;
}

export function notNumbers(path: string): Variable["read"] {
  return () => Promise.reject(new DataError(`${shown(path)} does not hold real numbers`));
}

export function chunkReader(array: ChunkedArray, cache: ChunkCache): Variable["read"] {
  const { path, type, shape, chunks } = array;
  const size = ARRAYS[type].BYTES_PER_ELEMENT;
  const chunkBytes = product(chunks) * size;
  const atOnce = Math.max(1, Math.min(MOST_AT_ONCE, Math.floor(MOST_LOADING_BYTES / chunkBytes)));
  const longest = shape.indexOf(Math.max(...shape));
  /** Where the last read ended along the longest axis, and where its unbroken series began. */
  let march = { first: 0, end: -1 };

  function chunkAt(index: readonly number[], wanted: Box): Promise<FilledBox> {
    const start = index.map((each, axis) => each * chunks[axis]);
    const count = array.isPadded
      ? chunks
      : chunks.map((each, axis) => Math.min(each, shape[axis] - start[axis]));
    const isPicked = (axis: number): boolean => axis !== longest && wanted.count[axis] === 1;
    const used = {
      start: start.map((each, axis) => (isPicked(axis) ? wanted.start[axis] : each)),
      count: count.map((each, axis) => (isPicked(axis) ? 1 : each)),
    };
    return cache.get(`${path}/${index}`, { start, count }, used, () => array.load(index, { start, count }));
  }

  /** A series of reads that follow each other is expected to go on for as far as it has come. */
  function readAhead(wanted: Box, touched: Box): void {
    const [first, end] = [wanted.start[longest], wanted.start[longest] + wanted.count[longest]];
    march = { first: first === march.end ? march.first : first, end };
    const next = touched.start[longest] + touched.count[longest];
    const ahead = Math.min(
      Math.floor((first - march.first) / chunks[longest]),
      Math.floor((atOnce * touched.count[longest]) / product(touched.count)),
      Math.ceil(shape[longest] / chunks[longest]) - next,
    );
    const box = { start: touched.start.with(longest, next), count: touched.count.with(longest, ahead) };
    // A fault is met again if the chunk is ever wanted.
    for (const index of indicesIn(box)) chunkAt(index, wanted).catch(() => undefined);
  }

  return async (start, count) => {
    if (shape.some((length, axis) => !(start[axis] >= 0 && start[axis] + count[axis] <= length)))
      throw new DataError(`${shown(path)} has no values at [${start}]: its shape is [${shape}]`);
    checkChunkSize(`a chunk of ${shown(path)}`, chunkBytes);
    checkChunkSize(`the part of ${shown(path)} that is wanted`, product(count) * size);
    const isOneChunk = chunks.every((each, axis) => count[axis] === each && start[axis] % each === 0);
    // Nothing of it is left for another read, so it is handed over without a copy.
    if (isOneChunk && !array.isRemote && chunkBytes >= LARGE_BYTES)
      return array.load(
        start.map((each, axis) => each / chunks[axis]),
        { start, count },
      );
    const wanted = { start, count, values: new ARRAYS[type](product(count)) };
    if (wanted.values.length === 0) return wanted.values;
    const first = start.map((each, axis) => Math.floor(each / chunks[axis]));
    const touched = {
      start: first,
      count: first.map((each, axis) => Math.ceil((start[axis] + count[axis]) / chunks[axis]) - each),
    };
    // The loops share one generator, so a fault in one ends them all.
    const indices = indicesIn(touched);
    const loops = Array.from({ length: Math.min(atOnce, product(touched.count)) }, async () => {
      for (const index of indices) copyOverlap(await chunkAt(index, wanted), wanted);
    });
    if (array.isRemote && shape.length > 0) readAhead(wanted, touched);
    await Promise.all(loops);
    return wanted.values;
  };
}
