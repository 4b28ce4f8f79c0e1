// A variable's stored numbers as a column stores them: CF 1.13, sections 2.5.1 and 8.1.
import { DataError } from "../../core/errors.ts";
import { type DataType, type Encoding, integerRange } from "../../fits/encoding.ts";
import { fromStoredArray, type StoredArray } from "../../fits/values.ts";
import { listOf, numberOf, numbersOf } from "./attributes.ts";
import type { Attributes, NumberArray, NumberType, Variable } from "./dataset.ts";

export interface Packing {
  readonly encoding: Encoding;
  /** Writes what `Variable.read` gave, which it leaves as it is. */
  store(values: NumberArray, into: Uint8Array): void;
}

type Range = readonly [least: number, most: number];

/** What NetCDF leaves in floats that were never written. */
const UNWRITTEN = 9.969209968386869e36;
const ANY: Range = [-Infinity, Infinity];
const INTEGERS = { uint8: Uint8Array, int16: Int16Array, int32: Int32Array };
const UNSIGNED = { uint8: Uint8Array, uint16: Uint16Array, uint32: Uint32Array, uint64: BigUint64Array };

function bitsOf(type: NumberType): number {
  return Number(/\d+/.exec(type));
}

function rangeOfType(type: NumberType): Range {
  const count = 2 ** bitsOf(type);
  return type.startsWith("u") ? [0, count - 1] : [-count / 2, count / 2 - 1];
}

function statedRange(attributes: Attributes): Range {
  const range = numbersOf(attributes, "valid_range");
  if (range.length === 2) return [range[0], range[1]];
  return [numberOf(attributes, "valid_min") ?? -Infinity, numberOf(attributes, "valid_max") ?? Infinity];
}

/**
 * CF gives the range in stored numbers, but many packed files give it in physical ones. Where it could be
 * either, only what both readings exclude is blank.
 */
function validRange(stated: Range, { scale, zero }: Omit<Encoding, "type">, whole: Range): Range {
  if (!(stated[0] <= stated[1])) return ANY;
  const [a, b] = stated.map((end) => (end - zero) / scale);
  const physical = [Math.min(a, b), Math.max(a, b)];
  const fits = physical.every((end) => !Number.isFinite(end) || (end >= whole[0] - 1 && end <= whole[1] + 1));
  const isWhole = whole === ANY || stated.every((end) => !Number.isFinite(end) || Number.isInteger(end));
  if (!isWhole) return [Math.floor(physical[0]), Math.ceil(physical[1])];
  return fits ? [Math.min(stated[0], physical[0]), Math.max(stated[1], physical[1])] : stated;
}

function floatPacking(encoding: Encoding, stated: readonly number[], range: Range): Packing {
  const isSingle = encoding.type === "float32";
  const stored = (value: number): number => (isSingle ? Math.fround(value) : value);
  const marks = stated.map(stored);
  const [least, most] = range.map(stored);
  const isPlain = marks.length === 0 && least === -Infinity && most === Infinity;
  const [mark = NaN, ...others] = new Set(marks);
  return {
    encoding,
    store(given: NumberArray, into: Uint8Array): void {
      if (isPlain) {
        fromStoredArray(given as StoredArray, into);
        return;
      }
      const values = (given as Float32Array | Float64Array).slice();
      for (let i = 0; i < values.length; i++)
        if (values[i] === mark || values[i] < least || values[i] > most) values[i] = NaN;
      for (const other of others)
        for (let i = 0; i < values.length; i++) if (values[i] === other) values[i] = NaN;
      fromStoredArray(values, into);
    },
  };
}

/** The column's type: the narrowest that holds every value, and one more if `needsSpare`. */
function holderOf(type: NumberType, needsSpare: boolean): DataType {
  const [least, most] = rangeOfType(type);
  const holds = (holder: DataType): boolean =>
    rangeOfType(holder)[1] >= most && rangeOfType(holder)[0] <= least - Number(needsSpare);
  return (["uint8", "int16", "int32"] as const).find(holds) ?? "int64";
}

function integerPacking(
  type: NumberType,
  given: Encoding,
  marks: readonly (number | bigint)[],
  range: Range,
  mustBlank: boolean,
): Packing {
  const [least, most] = range;
  const hasRange = least > rangeOfType(type)[0] || most < rangeOfType(type)[1];
  const needsSpare = marks.length === 0 && (mustBlank || hasRange);
  const holder = holderOf(type, needsSpare);
  // As in FITS, the largest unsigned numbers are held by an offset.
  const offset = type === "uint64" ? 2n ** 63n : 0n;
  const [bottom, top] = integerRange(holder);
  const first = marks.length > 0 ? BigInt(marks[0]) - offset : undefined;
  const spare = type === "uint64" ? top : bottom;
  const blank = first === undefined ? (needsSpare ? spare : undefined) : first > top ? top : first;
  const encoding = { ...given, type: holder, zero: given.zero + given.scale * Number(offset), blank };
  // JSON may have rounded a 64-bit mark, so one that is not a bigint is compared as a float.
  const isBlank = (value: number | bigint): boolean =>
    value < least || value > most || marks.includes(value) || marks.includes(Number(value));
  const mustLook = hasRange || marks.length > 1 || marks.some((mark) => !Number.isSafeInteger(mark));
  return {
    encoding,
    store(read: NumberArray, into: Uint8Array): void {
      const unsigned = UNSIGNED[type as keyof typeof UNSIGNED];
      const values = unsigned ? new unsigned(read.buffer as ArrayBuffer, read.byteOffset, read.length) : read;
      if (holder === "int64") {
        const wide = new BigInt64Array(values.length);
        for (let i = 0; i < wide.length; i++)
          wide[i] = mustLook && isBlank(values[i]) ? (blank as bigint) : BigInt(values[i]) - offset;
        fromStoredArray(wide, into);
        return;
      }
      const held = new INTEGERS[holder as keyof typeof INTEGERS](values as Int32Array);
      if (mustLook) for (let i = 0; i < held.length; i++) if (isBlank(held[i])) held[i] = Number(blank);
      fromStoredArray(held, into);
    },
  };
}

/** `mustBlank` is for a column that needs a mark for blanks though the variable may have none. */
export function packingOf({ name, type: own, attributes }: Variable, mustBlank = false): Packing {
  if (!own) throw new DataError(`${name} does not hold plain numbers`);
  const scaling = {
    scale: numberOf(attributes, "scale_factor") ?? 1,
    zero: numberOf(attributes, "add_offset") ?? 0,
  };
  if (scaling.scale === 0 || !Number.isFinite(scaling.scale + scaling.zero))
    throw new DataError(
      `${name} has a scale_factor of ${scaling.scale} and an add_offset of ${scaling.zero}`,
    );
  const keys = ["_FillValue", "missing_value"];
  if (own === "float32" || own === "float64") {
    const marks = keys.flatMap((key) => numbersOf(attributes, key));
    if (attributes._FillValue === undefined) marks.push(UNWRITTEN);
    return floatPacking({ type: own, ...scaling }, marks, validRange(statedRange(attributes), scaling, ANY));
  }
  const isUnsigned = own.startsWith("i") && /^true$/i.test(String(attributes._Unsigned));
  const type = isUnsigned ? (`u${own}` as NumberType) : own;
  const whole = rangeOfType(type);
  const wrapped = (value: number): number =>
    isUnsigned && value < 0 && Number.isFinite(value) ? value + 2 ** bitsOf(type) : value;
  const marks = keys
    .flatMap((key) => listOf(attributes, key))
    .map((mark) =>
      typeof mark === "bigint" && bitsOf(type) === 64 && !isUnsigned ? mark : wrapped(Number(mark)),
    )
    .filter((mark) => Number.isInteger(Number(mark)) && mark >= whole[0] && mark <= whole[1]);
  const [least, most] = statedRange(attributes).map(wrapped);
  const range = validRange([least, most], scaling, whole);
  return integerPacking(type, { type: "int64", ...scaling }, [...new Set(marks)], range, mustBlank);
}
