// What the metadata of an array says, in one form for both versions.
import { DataError } from "../../core/errors.ts";
import { shown } from "../../core/text.ts";
import type { Attributes } from "../arrays/dataset.ts";
import type { Codec } from "./codecs.ts";
import {
  type DataType,
  dataTypeOf,
  fillAttribute,
  fillOf,
  numberTypeOf,
  timeAttributes,
} from "./data-type.ts";
import { type Json, objectOf } from "./json.ts";
import type { Node } from "./nodes.ts";

const MOST_AXES = 32;

export interface Sharding {
  /** The chunks in a shard, along each axis. */
  readonly counts: readonly number[];
  readonly indexCodecs: readonly Codec[];
  readonly isIndexFirst: boolean;
}

interface Storage {
  readonly chunks: readonly number[];
  readonly codecs: readonly Codec[];
  readonly sharding?: Sharding;
  /** The name of the file that holds a chunk, or a shard. */
  keyOf(index: readonly number[]): string;
}

export interface ArrayMetadata extends Storage {
  readonly shape: readonly number[];
  readonly dimensions: readonly string[];
  readonly type: DataType;
  readonly fill: number | bigint | undefined;
  readonly attributes: Attributes;
}

function badMetadata(path: string, problem: string): DataError {
  return new DataError(`the metadata of ${shown(path)} cannot be used: ${problem}`, {
    facts: { variable: path },
  });
}

function lengths(path: string, what: string, stated: unknown, least: number, rank?: number): number[] {
  const fits = Array.isArray(stated) && stated.length === (rank ?? Math.min(stated.length, MOST_AXES));
  if (fits && stated.every((each) => Number.isSafeInteger(each) && each >= least)) return stated;
  throw badMetadata(path, `its ${what} is not a list of lengths, one for each axis`);
}

function separatorOf(path: string, stated: unknown): string {
  if (stated === "." || stated === "/") return stated;
  throw badMetadata(path, `its separator is ${shown(stated)}`);
}

function named(stated: unknown): Codec {
  const { name = stated, configuration } = objectOf(stated);
  return { name: String(name).replace(/^numcodecs\./, ""), settings: objectOf(configuration) };
}

function codecsOf(stated: unknown): Codec[] {
  return Array.isArray(stated) ? stated.map(named) : [];
}

function storageV2(path: string, document: Json, shape: readonly number[]): Storage {
  const separator = separatorOf(path, document.dimension_separator ?? ".");
  const stated = [document.filters ?? [], document.compressor ?? []].flat().map(objectOf);
  const codecs = stated.map((settings) => ({ name: String(settings.id), settings }));
  if (document.order === "F")
    codecs.unshift({ name: "transpose", settings: { order: shape.map((_, axis) => axis).reverse() } });
  return {
    chunks: lengths(path, "chunk shape", document.chunks, 1, shape.length),
    codecs,
    keyOf: (index) => index.join(separator) || "0",
  };
}

function storageV3(path: string, document: Json, shape: readonly number[]): Storage {
  const [grid, keys] = [named(document.chunk_grid), named(document.chunk_key_encoding)];
  if (grid.name !== "regular") throw badMetadata(path, `its chunk grid is ${shown(grid.name)}, not regular`);
  if (keys.name !== "default" && keys.name !== "v2")
    throw badMetadata(path, `its chunks are named by ${shown(keys.name)}`);
  if (codecsOf(document.storage_transformers).length > 0)
    throw badMetadata(path, "it has a storage transformer");
  const separator = separatorOf(path, keys.settings.separator ?? (keys.name === "v2" ? "." : "/"));
  const keyOf: Storage["keyOf"] = (index) =>
    (keys.name === "v2" ? index : ["c", ...index]).join(separator) || "0";
  const outer = lengths(path, "chunk shape", grid.settings.chunk_shape, 1, shape.length);
  const codecs = codecsOf(document.codecs);
  if (codecs.length !== 1 || codecs[0].name !== "sharding_indexed") return { chunks: outer, codecs, keyOf };
  const { settings } = codecs[0];
  const chunks = lengths(path, "inner chunk shape", settings.chunk_shape, 1, shape.length);
  const counts = outer.map((length, axis) => length / chunks[axis]);
  if (!counts.every(Number.isInteger)) throw badMetadata(path, "its chunks do not divide its shards");
  const indexCodecs = codecsOf(settings.index_codecs);
  const sharding = { counts, indexCodecs, isIndexFirst: settings.index_location === "start" };
  return { chunks, codecs: codecsOf(settings.codecs), sharding, keyOf };
}

/** The names of an array's axes, where it has them. */
export function statedDimensions({ document, attributes }: Node): unknown[] {
  const stated = document.dimension_names ?? attributes._ARRAY_DIMENSIONS;
  return Array.isArray(stated) ? stated : [];
}

export function arrayMetadata(node: Node): ArrayMetadata {
  const { path, document, version } = node;
  const shape = lengths(path, "shape", document.shape, 0);
  const type = dataTypeOf(version === 2 ? document.dtype : document.data_type);
  const { _ARRAY_DIMENSIONS, _FillValue, ...attributes } = node.attributes;
  const isNumbers = numberTypeOf(type) !== undefined;
  const fill = isNumbers ? fillOf(document.fill_value, type) : undefined;
  // As xarray has it: only in version 2 does the fill value mark missing values.
  const missing =
    (version === 2 ? fill : undefined) ?? (isNumbers ? fillAttribute(_FillValue, type) : undefined);
  const names = statedDimensions(node);
  return {
    ...(version === 2 ? storageV2 : storageV3)(path, document, shape),
    shape,
    dimensions: shape.map((_, axis) => String(names[axis] ?? `dim_${axis}`)),
    type,
    fill,
    attributes: {
      ...attributes,
      ...timeAttributes(type),
      ...(missing === undefined ? {} : { _FillValue: missing }),
    },
  };
}
