// The types of both versions of Zarr, in NumPy's terms.
import type { NumberArray, NumberType } from "../arrays/dataset.ts";
import { ARRAYS, numbersOf } from "../chunks/numbers.ts";
import { objectOf } from "./json.ts";

export interface DataType {
  /** NumPy's letter: b, i, u or f for numbers, M and m for times, and S, U or O for text. */
  readonly kind: string;
  /** In bytes. */
  readonly size: number;
  readonly isBigEndian: boolean;
  /** Of a time, such as "ns" or "6h". */
  readonly unit?: string;
}

const UNKNOWN: DataType = { kind: "V", size: 0, isBigEndian: false };
const KINDS: Readonly<Record<string, string>> = { i: "int", u: "uint", f: "float", M: "int", m: "int" };
const TIME_UNITS: Readonly<Record<string, string>> = {
  D: "days",
  h: "hours",
  m: "minutes",
  s: "seconds",
  ms: "milliseconds",
  us: "microseconds",
  ns: "nanoseconds",
};

/** From a name such as "<f4" or "float32", or from an object of version 3. */
export function dataTypeOf(stated: unknown): DataType {
  const { name = stated, configuration } = objectOf(stated);
  const { unit, scale_factor: factor = 1, length_bytes: length } = objectOf(configuration);
  const timeUnit = `[${factor === 1 ? "" : factor}${unit}]`;
  const aliases: Record<string, string> = {
    bool: "b1",
    string: "O",
    "numpy.datetime64": `M8${timeUnit}`,
    "numpy.timedelta64": `m8${timeUnit}`,
    fixed_length_utf32: `U${Number(length) / 4}`,
    null_terminated_bytes: `S${length}`,
  };
  if (typeof name !== "string") return UNKNOWN;
  const text = Object.hasOwn(aliases, name)
    ? aliases[name]
    : name.replace(/^(int|uint|float)(\d+)$/, (_, word, bits) => word[0] + bits / 8);
  const found = /^([<>|=]?)([biufMmSUO])(\d*)(?:\[(\w+)\])?$/.exec(text);
  if (!found) return UNKNOWN;
  const [, order, kind, count, time] = found;
  return { kind, size: Number(count) * (kind === "U" ? 4 : 1), isBigEndian: order === ">", unit: time };
}

function isHalf({ kind, size }: DataType): boolean {
  return kind === "f" && size === 2;
}

export function numberTypeOf(type: DataType): NumberType | undefined {
  if (type.kind === "b") return "uint8";
  if (isHalf(type)) return "float32";
  const name = `${KINDS[type.kind]}${8 * type.size}`;
  return name in ARRAYS ? (name as NumberType) : undefined;
}

/** How CF would describe a time of NumPy's. */
export function timeAttributes({ kind, unit = "" }: DataType): Record<string, string> {
  if (!Object.hasOwn(TIME_UNITS, unit)) return {};
  const units = TIME_UNITS[unit];
  return kind === "M" ? { units: `${units} since 1970-01-01`, calendar: "proleptic_gregorian" } : { units };
}

/** IEEE 754, binary16. */
function halfValue(bits: number): number {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, bits & 1023];
  if (exponent === 31) return fraction ? Number.NaN : sign * Infinity;
  return sign * (exponent ? (1024 + fraction) * 2 ** (exponent - 25) : fraction * 2 ** -24);
}

/** For a type of numbers. Takes the bytes over. */
export function decodeNumbers(bytes: Uint8Array, type: DataType): NumberArray {
  if (!isHalf(type)) return numbersOf(bytes, numberTypeOf(type) as NumberType, type.isBigEndian);
  return new Float32Array(numbersOf(bytes, "uint16", type.isBigEndian) as Uint16Array).map(halfValue);
}

/** `count` strings. Those of kind O are each led by their length, after the number of them. */
export function decodeStrings(bytes: Uint8Array, type: DataType, count: number): string[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const decoder = new TextDecoder();
  let at = type.kind === "O" ? 4 : 0;
  return Array.from({ length: count }, () => {
    const start = type.kind === "O" ? at + 4 : at;
    at = start + (type.kind === "O" ? view.getUint32(at, true) : type.size);
    if (at > bytes.length) throw new RangeError("a string runs past its end");
    const item = bytes.subarray(start, at);
    const text =
      type.kind === "U"
        ? String.fromCodePoint(...(numbersOf(item, "uint32", type.isBigEndian) as Uint32Array))
        : decoder.decode(item);
    return text.split("\0")[0];
  });
}

/** A fill value, as JSON spells it. Undefined if there is none. */
export function fillOf(stated: unknown, type: DataType): number | bigint | undefined {
  if (stated === "NaT") return -(2n ** 63n);
  if (typeof stated === "bigint" && type.kind !== "f") return stated;
  if (typeof stated === "string" && /^0x[\da-f]+$/i.test(stated) && stated.length === 2 + 2 * type.size) {
    const bytes = Uint8Array.from(stated.slice(2).match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));
    return decodeNumbers(bytes, { ...type, isBigEndian: true })[0];
  }
  return stated === null || typeof stated === "object" || stated === undefined ? undefined : Number(stated);
}

/** In version 3, xarray writes the `_FillValue` of floats as a double in base64. */
export function fillAttribute(stated: unknown, type: DataType): number | bigint | undefined {
  if (typeof stated !== "string" || !/^[\w+/]{11}=$/.test(stated)) return fillOf(stated, type);
  const bytes = Uint8Array.from(atob(stated), (letter) => letter.charCodeAt(0));
  return new DataView(bytes.buffer).getFloat64(0, true);
}
