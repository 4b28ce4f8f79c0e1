// NetCDF's classic formats: plain big-endian arrays, of which those with records take turns.
import { type ByteSource, memoryScratch, readAlone } from "../../bytes/source.ts";
import { DataError } from "../../core/errors.ts";
import { shown } from "../../core/text.ts";
import type { Dataset, NumberArray, Variable } from "../arrays/dataset.ts";
import { ChunkCache } from "../chunks/cache.ts";
import { type Box, numbersOf, offsetOf, product, stridesOf } from "../chunks/numbers.ts";
import { chunkReader, notNumbers } from "../chunks/reader.ts";
import { type Declared, readClassicHeader, sizeOf, textOf } from "./classic-header.ts";
import { piecesOf } from "./flat.ts";

interface Records {
  readonly count: number;
  readonly bytes: number;
}

function hasRecords({ dimensions }: Declared): boolean {
  return dimensions[0]?.length === 0;
}

function recordsOf(variables: readonly Declared[], stated: number | undefined, fileSize: number): Records {
  const taking = variables.filter(hasRecords);
  const sizes = taking.map(
    ({ dimensions, type }) => product(dimensions.slice(1).map(({ length }) => length)) * sizeOf(type),
  );
  // A variable that has the records to itself is not padded.
  const bytes = sizes.length === 1 ? sizes[0] : sizes.reduce((sum, size) => sum + 4 * Math.ceil(size / 4), 0);
  return {
    bytes,
    count: stated ?? (bytes && Math.max(0, Math.floor((fileSize - taking[0].offset) / bytes))),
  };
}

function variableOf(source: ByteSource, cache: ChunkCache, declared: Declared, records: Records): Variable {
  const { name, attributes } = declared;
  const shape = declared.dimensions.map(({ length }) => length || records.count);
  const dimensions = declared.dimensions.map((each) => each.name);
  const strides = stridesOf(shape).map((stride) => stride * sizeOf(declared.type));
  if (hasRecords(declared)) strides[0] = records.bytes;
  const type = declared.type === "char" ? "uint8" : declared.type;

  async function load(_: unknown, { start, count }: Box): Promise<NumberArray> {
    const [offset, length] = [declared.offset + offsetOf(start, strides), product(count) * sizeOf(type)];
    if (offset + length > source.size)
      throw new DataError(`the file is truncated: it ends before the data of ${shown(name)} does`, {
        code: "truncated",
      });
    return numbersOf(await readAlone(source, offset, length), type, true);
  }

  const chunks = hasRecords(declared) ? [1, ...piecesOf(shape.slice(1))] : piecesOf(shape);
  const read = chunkReader(
    { path: name, type, shape, chunks, isPadded: false, isRemote: false, load },
    cache,
  );
  const common = { name, attributes, chunks: undefined };
  if (declared.type !== "char") return { ...common, dimensions, shape, type, read };

  // The last dimension of text counts its letters.
  async function readText(): Promise<string[]> {
    const letters = (await read([0, 0], shape)) as Uint8Array;
    return Array.from({ length: shape[0] }, (_, i) =>
      textOf(letters.subarray(i * shape[1], (i + 1) * shape[1])),
    );
  }
  return {
    ...common,
    dimensions: dimensions.slice(0, -1),
    shape: shape.slice(0, -1),
    type: undefined,
    read: notNumbers(name),
    ...(shape.length === 2 ? { readText } : {}),
  };
}

/** Closing it leaves the source open. */
export async function classicDataset(source: ByteSource): Promise<Dataset> {
  const header = await readClassicHeader(source);
  const records = recordsOf(header.variables, header.records, source.size);
  const cache = new ChunkCache();
  const variables = header.variables.map((each) => variableOf(source, cache, each, records));
  return {
    format: `classic NetCDF (CDF-${header.version})`,
    groups: [{ path: "", attributes: header.attributes, variables }],
    scratch: source.scratch ?? memoryScratch,
    close: () => cache.clear(),
  };
}
