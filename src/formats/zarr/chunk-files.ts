// Where the bytes of a chunk are: in a file of their own, or in a range of a shard.
import type { Folder } from "../../bytes/folder.ts";
import { type ByteSource, readAlone } from "../../bytes/source.ts";
import { DataError } from "../../core/errors.ts";
import { checkChunkSize, offsetOf, product, stridesOf } from "../chunks/numbers.ts";
import { damaged } from "./chunk-fault.ts";
import { Pipeline } from "./codecs.ts";
import { dataTypeOf } from "./data-type.ts";
import type { ArrayMetadata, Sharding } from "./metadata.ts";

const NO_CHUNK = 2n ** 64n - 1n;
const MOST_INDEX_BYTES = 2 ** 24;

export interface ChunkFiles {
  /** For messages. */
  nameOf(index: readonly number[]): string;
  /** Undefined if the chunk is not stored. */
  read(index: readonly number[]): Promise<Uint8Array | undefined>;
}

/** A 403 may stand for a chunk that was never written, but also for a key that has expired. */
function explainRefusal(error: unknown): never {
  if (!(error instanceof DataError) || error.facts.status !== 403) throw error;
  throw new DataError(`${error.message}, so it is not known whether this chunk is empty or withheld`, {
    cause: error,
    code: error.code,
    facts: error.facts,
  });
}

async function using<T>(
  opening: Promise<ByteSource | undefined>,
  work: (source: ByteSource) => Promise<T>,
): Promise<T | undefined> {
  const source = await opening.catch(explainRefusal);
  try {
    return source && (await work(source));
  } finally {
    source?.close?.();
  }
}

function shards(
  open: (shard: readonly number[]) => Promise<ByteSource | undefined>,
  path: string,
  { counts, indexCodecs, isIndexFirst }: Sharding,
  pipeline: Pipeline,
): ChunkFiles["read"] {
  const indexPipeline = new Pipeline(path, indexCodecs, dataTypeOf("uint64"), [product(counts), 2]);
  const { storedBytes } = indexPipeline;
  checkChunkSize("the index of a shard", storedBytes);
  const indexes = new Map<string, Promise<BigUint64Array | undefined>>();

  function indexOf(shard: readonly number[]): Promise<BigUint64Array | undefined> {
    const key = String(shard);
    const held = indexes.get(key);
    if (held) return held;
    if (indexes.size * Math.max(storedBytes, 1024) > MOST_INDEX_BYTES) indexes.clear();
    const index = using(open(shard), async (source) => {
      if (source.size < storedBytes) throw damaged("its shard has no room for an index");
      const bytes = await readAlone(source, isIndexFirst ? 0 : source.size - storedBytes, storedBytes);
      return (await indexPipeline.numbers(bytes)) as BigUint64Array;
    });
    indexes.set(key, index);
    index.catch(() => indexes.delete(key));
    return index;
  }

  return async (index) => {
    const shard = index.map((each, axis) => Math.floor(each / counts[axis]));
    const within = index.map((each, axis) => each % counts[axis]);
    const at = 2 * offsetOf(within, stridesOf(counts));
    const [offset, length] = (await indexOf(shard))?.subarray(at, at + 2) ?? [NO_CHUNK, NO_CHUNK];
    if (offset === NO_CHUNK && length === NO_CHUNK) return undefined;
    pipeline.checkStored(Number(length));
    return using(open(shard), (source) => {
      if (offset + length > source.size) throw damaged("it lies past the end of its shard");
      return readAlone(source, Number(offset), Number(length));
    });
  };
}

export function chunkFiles(
  folder: Folder,
  path: string,
  metadata: ArrayMetadata,
  pipeline: Pipeline,
): ChunkFiles {
  const { sharding, keyOf } = metadata;
  const fileOf = (index: readonly number[]): string => `${path}/${keyOf(index)}`;
  if (sharding) {
    const open = folder.getRanged ?? folder.get;
    return {
      nameOf: (index) => `in ${keyOf(index.map((each, axis) => Math.floor(each / sharding.counts[axis])))}`,
      read: shards((shard) => open.call(folder, fileOf(shard)), path, sharding, pipeline),
    };
  }
  return {
    nameOf: keyOf,
    read: (index) =>
      using(folder.get(fileOf(index)), (source) => {
        pipeline.checkStored(source.size);
        return readAlone(source, 0, source.size);
      }),
  };
}
