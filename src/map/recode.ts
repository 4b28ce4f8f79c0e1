// Lossless changes of encoding, between a column and the image plane that holds it.
import { DataError } from "../core/errors.ts";
import { bytesPer, type DataType, type Encoding, integerRange, isFloat, plain } from "../fits/encoding.ts";
import { cellsOf, exchange } from "../fits/moves.ts";
import type { ReadValues } from "../fits/table.ts";
import { blankBytes, decode, encode, viewOf } from "../fits/values.ts";
import type { Column } from "./column.ts";
import { unusedValue } from "./unused-value.ts";

/** Converts stored values. When the types are equal, `from` and `to` may be one array. */
export type Recode = (from: Uint8Array, to: Uint8Array) => void;

const INTEGERS: readonly DataType[] = ["uint8", "int16", "int32", "int64"];

/**
 * Exchanges sentinel k with a quiet NaN whose last two bytes are 0x4801 + k. It shows as blank in an image,
 * stays distinct from the map's own NaNs, and the same exchange undoes it.
 */
function sentinelSwap(encoding: Encoding): (bytes: Uint8Array) => void {
  const size = bytesPer(encoding);
  const pairs = (encoding.sentinels ?? []).map((sentinel, k) => {
    const nan = blankBytes(plain(encoding.type));
    nan.set([0x48, 1 + k], size - 2);
    const mark = encode([sentinel], plain(encoding.type), new Uint8Array(size));
    return cellsOf(Uint8Array.of(...mark, ...nan), size);
  });
  return (bytes: Uint8Array): void => {
    for (const pair of pairs) exchange(bytes, pair);
  };
}

/** NaNs are moved by their bits, which arithmetic need not keep. */
function widenFloats(from: Uint8Array, to: Uint8Array): void {
  const [narrow, wide] = [viewOf(from), viewOf(to)];
  for (let i = 0; i < from.length; i += 4) {
    const bits = narrow.getInt32(i);
    wide.setFloat64(2 * i, narrow.getFloat32(i));
    if ((bits & 0x7fffffff) <= 0x7f800000) continue;
    wide.setInt32(2 * i, (bits & 0x80000000) | 0x7ff00000 | ((bits & 0x7fffff) >> 3));
    wide.setInt32(2 * i + 4, bits << 29);
  }
}

function narrowFloats(from: Uint8Array, to: Uint8Array): void {
  const [wide, narrow] = [viewOf(from), viewOf(to)];
  for (let i = 0; i < to.length; i += 4) {
    const value = wide.getFloat64(2 * i);
    const high = wide.getInt32(2 * i);
    const payload = ((high & 0xfffff) << 3) | (wide.getInt32(2 * i + 4) >>> 29);
    if (Number.isNaN(value)) narrow.setInt32(i, (high & 0x80000000) | 0x7f800000 | (payload || 0x400000));
    else narrow.setFloat32(i, value);
  }
}

function copy(from: Uint8Array, to: Uint8Array): void {
  if (from !== to) to.set(from);
}

function betweenIntegers(source: Encoding, target: Encoding): Recode {
  const remap = source.blank !== undefined && target.blank !== undefined && source.blank !== target.blank;
  if (source.type === target.type && !remap) return copy;
  const [sourceSize, targetSize] = [bytesPer(source), bytesPer(target)];
  return (from, to): void => {
    const [a, b] = [viewOf(from), viewOf(to)];
    for (let s = 0, d = 0; s < from.length; s += sourceSize, d += targetSize) {
      const small = sourceSize === 1 ? from[s] : sourceSize === 2 ? a.getInt16(s) : a.getInt32(s);
      let value = sourceSize === 8 ? a.getBigInt64(s) : BigInt(small);
      if (value === source.blank) value = target.blank ?? value;
      if (targetSize === 8) b.setBigInt64(d, value);
      else if (targetSize === 4) b.setInt32(d, Number(value));
      else if (targetSize === 2) b.setInt16(d, Number(value));
      else to[d] = Number(value);
    }
  };
}

function throughNumbers(source: Encoding, target: Encoding): Recode {
  return (from, to): void =>
    void encode(decode(from, source, new Float64Array(from.length / bytesPer(source))), target, to);
}

export function sameScaling(a: Encoding, b: Encoding): boolean {
  return a.scale === b.scale && a.zero === b.zero;
}

/** [column to image, image to column]. */
export function recoders(column: Encoding, image: Encoding): [Recode, Recode] {
  if (
    !sameScaling(column, image) ||
    isFloat(column) !== isFloat(image) ||
    (isFloat(column) && bytesPer(column) > bytesPer(image))
  ) {
    return [throughNumbers(column, image), throughNumbers(image, column)];
  }
  if (!isFloat(column)) return [betweenIntegers(column, image), betweenIntegers(image, column)];
  const swap = sentinelSwap(column);
  const [widen, narrow] = column.type === image.type ? [copy, copy] : [widenFloats, narrowFloats];
  return [
    (from, to): void => {
      swap(from);
      widen(from, to);
    },
    (from, to): void => {
      narrow(from, to);
      swap(to);
    },
  ];
}

/** The column as an image plane stores it. */
export function recodedColumn(column: Column, encoding: Encoding): Column {
  const [toImage, toColumn] = recoders(column.encoding, encoding);
  const ratio = bytesPer(column.encoding) / bytesPer(encoding);
  const exact = sameScaling(column.encoding, encoding) && isFloat(column.encoding) === isFloat(encoding);
  if (exact && column.encoding.type === encoding.type) {
    const read: ReadValues = (start, into) => {
      const pending = column.read(start, into);
      return pending ? pending.then(() => toImage(into, into)) : toImage(into, into);
    };
    return { ...column, encoding, read };
  }
  return {
    ...column,
    encoding,
    async read(start: number, into: Uint8Array): Promise<void> {
      const stored = new Uint8Array(into.length * ratio);
      await column.read(start, stored);
      toImage(stored, into);
      if (exact) return;
      const back = new Uint8Array(stored.length);
      toColumn(into, back);
      if (back.every((byte, i) => byte === stored[i])) return;
      throw new DataError(
        (terms) =>
          `${column.name} cannot share a data type with the other columns without loss; convert it alone, with ${terms.option("column")}`,
        { code: "types-differ", facts: { column: column.name } },
      );
    },
  };
}

/** One encoding that holds every value of the columns, and has a way to mark blanks. */
export async function commonEncoding(columns: readonly Column[], count: number): Promise<Encoding> {
  const encodings = columns.map(({ encoding }) => encoding);
  const [first] = encodings;
  const { scale, zero } = first;
  const alike = encodings.every((each) => sameScaling(each, first) && isFloat(each) === isFloat(first));
  if (!alike) {
    const narrow = (each: Encoding): boolean =>
      sameScaling(each, plain("float32")) && (each.type === "float32" || bytesPer(each) < 4);
    return plain(encodings.every(narrow) ? "float32" : "float64");
  }
  const { type } = encodings.reduce((a, b) => (bytesPer(b) > bytesPer(a) ? b : a));
  if (isFloat(first)) return { type, scale, zero };
  const shared = encodings.every((each) => each.blank === first.blank) ? first.blank : undefined;
  const blank = shared ?? (await unusedValue(columns, count, type));
  if (blank !== undefined) return { type, scale, zero, blank };
  const wider = INTEGERS[INTEGERS.indexOf(type) + 1];
  return { type: wider, scale, zero, blank: integerRange(wider)[0] };
}
