// The codecs whose output has a size that is known beforehand.
import { bytesOf } from "../../bytes/source.ts";
import type { NumberArray } from "../arrays/dataset.ts";
import { type AnyNumbers, ARRAYS, swapBytes } from "../chunks/numbers.ts";
import { damaged, uint32At } from "./chunk-fault.ts";
import { type DataType, dataTypeOf, decodeNumbers, numberTypeOf } from "./data-type.ts";
import type { Json } from "./json.ts";
import { unshuffle } from "./shuffle.ts";

export interface Filter {
  encodedSize(size: number): number;
  decode(bytes: Uint8Array): Uint8Array;
}

/** Undefined if it cannot work with these settings. `type` is the array's. */
type MakeFilter = (settings: Json, type: DataType) => Filter | undefined;

/** `polynomial` has its bits reversed. */
function checksum(polynomial: number, usualPlace: string): MakeFilter {
  return ({ location = usualPlace }) => {
    const table = new Int32Array(256).map((_, byte) => {
      let crc = byte;
      for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? polynomial ^ (crc >>> 1) : crc >>> 1;
      return crc;
    });
    return {
      encodedSize: (size) => size + 4,
      decode(bytes) {
        const stated = uint32At(bytes, location === "start" ? 0 : bytes.length - 4);
        const data = location === "start" ? bytes.subarray(4) : bytes.subarray(0, -4);
        let crc = -1;
        for (let i = 0; i < data.length; i++) crc = table[(crc ^ data[i]) & 255] ^ (crc >>> 8);
        if (~crc >>> 0 !== stated) throw damaged("its checksum is wrong");
        return data;
      },
    };
  };
}

function shuffle({ elementsize = 4 }: Json): Filter {
  const size = Math.max(1, Number(elementsize));
  return {
    encodedSize: (length) => length,
    decode(bytes) {
      if (bytes.length % size !== 0) throw damaged("it is not a whole number of values");
      const plain = new Uint8Array(bytes.length);
      unshuffle(bytes, size, plain);
      return plain;
    },
  };
}

function isBig(values: NumberArray): boolean {
  return values instanceof BigInt64Array || values instanceof BigUint64Array;
}

/** `restore` fills the plain values from the stored ones. */
function retyping(
  plain: DataType,
  storedAs: unknown,
  restore: (from: NumberArray, to: NumberArray) => void,
): Filter | undefined {
  const stored = storedAs ? dataTypeOf(storedAs) : plain;
  const type = numberTypeOf(plain);
  if (!type || !numberTypeOf(stored) || ARRAYS[type].BYTES_PER_ELEMENT !== plain.size) return undefined;
  return {
    encodedSize: (size) => (size / plain.size) * stored.size,
    decode(bytes) {
      const from = decodeNumbers(bytes, stored);
      const to = new ARRAYS[type](from.length);
      restore(from, to);
      if (plain.isBigEndian) swapBytes(bytesOf(to), plain.size);
      return bytesOf(to);
    },
  };
}

function cast(from: NumberArray, to: NumberArray): void {
  const convert = isBig(to) ? BigInt : Number;
  for (let i = 0; i < to.length; i++) to[i] = convert(from[i]);
}

function typeIn(stated: unknown, otherwise: DataType): DataType {
  return stated ? dataTypeOf(stated) : otherwise;
}

function delta({ dtype, astype }: Json, type: DataType): Filter | undefined {
  return retyping(typeIn(dtype, type), astype, (from, to) => {
    cast(from, to);
    const sums = to as AnyNumbers;
    for (let i = 1; i < sums.length; i++) sums[i] += sums[i - 1];
  });
}

function fixedScaleOffset({ dtype, astype, scale, offset }: Json, type: DataType): Filter | undefined {
  if (typeof scale !== "number" || typeof offset !== "number") return undefined;
  return retyping(typeIn(dtype, type), astype, (from, to) => {
    const convert = isBig(to) ? (value: number): bigint => BigInt(Math.trunc(value)) : Number;
    for (let i = 0; i < to.length; i++) to[i] = convert(Number(from[i]) / scale + offset);
  });
}

export const FILTERS: ReadonlyMap<string, MakeFilter> = new Map<string, MakeFilter>([
  ["crc32c", checksum(0x82f63b78, "end")],
  ["crc32", checksum(0xedb88320, "start")],
  ["shuffle", shuffle],
  ["delta", delta],
  ["fixedscaleoffset", fixedScaleOffset],
  ["quantize", ({ dtype, astype }, type) => retyping(typeIn(dtype, type), astype, cast)],
  ["astype", (settings, type) => retyping(typeIn(settings.decode_dtype, type), settings.encode_dtype, cast)],
]);
