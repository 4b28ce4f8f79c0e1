// One array of a store.
import type { Folder } from "../../bytes/folder.ts";
import { type Notice, notice } from "../../core/notice.ts";
import { shown } from "../../core/text.ts";
import type { NumberArray, NumberType, Variable } from "../arrays/dataset.ts";
import type { ChunkCache } from "../chunks/cache.ts";
import { type AnyNumbers, ARRAYS, checkChunkSize, product } from "../chunks/numbers.ts";
import { chunkReader, notNumbers } from "../chunks/reader.ts";
import { type ChunkFiles, chunkFiles } from "./chunk-files.ts";
import { Pipeline } from "./codecs.ts";
import { numberTypeOf } from "./data-type.ts";
import { type ArrayMetadata, arrayMetadata } from "./metadata.ts";
import type { Node } from "./nodes.ts";

/** What a string is counted as, against the limit on size. */
const STRING_BYTES = 1024;

/** What the arrays of a store share. */
export interface Shared {
  readonly folder: Folder;
  readonly cache: ChunkCache;
  readonly warnings: Notice[];
}

function filled(type: NumberType, length: number, fill: number | bigint): NumberArray {
  const isBig = type === "int64" || type === "uint64";
  const value = isBig ? BigInt(fill) : Number(fill);
  return (new ARRAYS[type](length) as AnyNumbers).fill(value as number);
}

/** Writers leave out a chunk that holds only the fill value. If that passes for data, so would a lost chunk. */
function passesForData({ fill = 0, attributes, shape }: ArrayMetadata): boolean {
  const marks = [attributes._FillValue, attributes.missing_value].flat().map(Number);
  return !Number.isNaN(fill) && !marks.includes(Number(fill)) && product(shape) > 1;
}

function absentChunk(path: string, key: string, fill: number | bigint | undefined): Notice {
  const reading = fill === undefined ? "0, since it has no fill value" : `its fill value, ${fill}`;
  return notice(
    "incomplete",
    `the store lacks chunks of ${shown(path)}, such as the one ${key.startsWith("in ") ? key : `named ${key}`}, and they are read as ${reading}; that is wrong if the store is unfinished or partly copied`,
    { variable: path, chunk: key },
  );
}

export function zarrVariable(node: Node, { folder, cache, warnings }: Shared): Variable {
  const { path } = node;
  const metadata = arrayMetadata(node);
  const { shape, chunks, dimensions, attributes, fill } = metadata;
  const type = numberTypeOf(metadata.type);
  let parts: { pipeline: Pipeline; files: ChunkFiles } | undefined;
  let hasWarned = false;

  /** The codecs are looked at only now, so that an unknown one does not stop the other arrays. */
  async function decoded<T>(
    index: readonly number[],
    decode: (pipeline: Pipeline, bytes: Uint8Array) => Promise<T>,
  ): Promise<T | undefined> {
    if (!parts) {
      const pipeline = new Pipeline(path, metadata.codecs, metadata.type, chunks);
      parts = { pipeline, files: chunkFiles(folder, path, metadata, pipeline) };
    }
    const { pipeline, files } = parts;
    const key = files.nameOf(index);
    const bytes = await pipeline.about(key, () => files.read(index), true);
    if (bytes) return pipeline.about(key, () => decode(pipeline, bytes));
    if (type && !hasWarned && passesForData(metadata)) warnings.push(absentChunk(path, key, fill));
    hasWarned = true;
    return undefined;
  }

  async function load(index: readonly number[]): Promise<NumberArray> {
    const values = await decoded(index, (pipeline, bytes) => pipeline.numbers(bytes));
    return values ?? filled(type as NumberType, product(chunks), fill ?? 0);
  }

  async function readText(): Promise<string[]> {
    const length = Math.max(shape[0], chunks[0]);
    checkChunkSize(`the text of ${shown(path)}`, length * Math.max(metadata.type.size, STRING_BYTES));
    const pieces: string[][] = [];
    for (let index = 0; index * chunks[0] < shape[0]; index++) {
      const strings = await decoded([index], (pipeline, bytes) => pipeline.strings(bytes));
      pieces.push(strings ?? new Array(chunks[0]).fill(""));
    }
    return pieces.flat().slice(0, shape[0]);
  }

  const isRemote = !folder.list;
  return {
    name: path.slice(path.lastIndexOf("/") + 1),
    dimensions,
    shape,
    chunks,
    type,
    attributes,
    read: type
      ? chunkReader({ path, type, shape, chunks, isPadded: true, isRemote, load }, cache)
      : notNumbers(path),
    ...("SUO".includes(metadata.type.kind) && shape.length === 1 ? { readText } : {}),
  };
}
