// What Zarr and NetCDF have in common: arrays with named dimensions and attributes.
import type { Scratch } from "../../bytes/source.ts";
import type { Notice } from "../../core/notice.ts";

/** As JSON has them. A NetCDF attribute of one number is that number, and a 64-bit one may be a bigint. */
export type Attributes = Readonly<Record<string, unknown>>;

export interface NumberArrays {
  int8: Int8Array;
  uint8: Uint8Array;
  int16: Int16Array;
  uint16: Uint16Array;
  int32: Int32Array;
  uint32: Uint32Array;
  int64: BigInt64Array;
  uint64: BigUint64Array;
  float32: Float32Array;
  float64: Float64Array;
}

export type NumberType = keyof NumberArrays;
export type NumberArray = NumberArrays[NumberType];

export interface Variable {
  readonly name: string;
  readonly dimensions: readonly string[];
  readonly shape: readonly number[];
  /** The shape of the pieces that are stored, and so decoded, whole. Undefined if any range can be read alone. */
  readonly chunks: readonly number[] | undefined;
  /** Booleans are uint8, and half floats float32. Undefined for any other type, such as text. */
  readonly type: NumberType | undefined;
  /** The store's own mark for a missing value is `_FillValue`, as xarray would find it. */
  readonly attributes: Attributes;
  /** A box of the stored values, not unpacked, with the last dimension running fastest. */
  read(start: readonly number[], count: readonly number[]): Promise<NumberArray>;
  /** For a variable of text with one dimension, such as the names along an axis. */
  readText?(): Promise<string[]>;
}

export interface Group {
  /** Such as "zoom/7". Empty for the root. */
  readonly path: string;
  readonly attributes: Attributes;
  readonly variables: readonly Variable[];
}

export interface Dataset {
  /** Such as "Zarr 3" or "NetCDF-4". */
  readonly format: string;
  /** The root first. */
  readonly groups: readonly Group[];
  /** Reads may add to them. */
  readonly warnings?: readonly Notice[];
  readonly scratch: Scratch;
  readonly close?: () => void;
}
