// Stored bytes to numbers and back.

import { bytesOf } from "../bytes/source.ts";
import { storedKernel } from "../simd/stored.ts";
import { bytesPer, type DataType, type Encoding, isFloat, TYPES } from "./encoding.ts";

export type StoredArray = Uint8Array | Int16Array | Int32Array | BigInt64Array | Float32Array | Float64Array;
export type FloatArray = Float32Array | Float64Array;

/** Fewer values do not repay the kernel's copying. */
const MANY = 1024;

const ARRAYS = {
  uint8: Uint8Array,
  int16: Int16Array,
  int32: Int32Array,
  int64: BigInt64Array,
  float32: Float32Array,
  float64: Float64Array,
};

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Turns big-endian values into this machine's order, or back, in place. */
export function swapBytes(bytes: Uint8Array, size: number): void {
  const view = viewOf(bytes);
  const length = bytes.length;
  if (size === 2) for (let i = 0; i < length; i += 2) view.setInt16(i, view.getInt16(i), true);
  if (size === 4) for (let i = 0; i < length; i += 4) view.setInt32(i, view.getInt32(i), true);
  if (size !== 8) return;
  for (let i = 0; i < length; i += 8) {
    const high = view.getInt32(i);
    view.setInt32(i, view.getInt32(i + 4), true);
    view.setInt32(i + 4, high, true);
  }
}

/** The stored values as a typed array. It takes over `bytes`. */
export function toStoredArray(bytes: Uint8Array<ArrayBuffer>, type: DataType): StoredArray {
  const size = TYPES[type].bytes;
  swapBytes(bytes, size);
  return new ARRAYS[type](bytes.buffer, bytes.byteOffset, bytes.length / size);
}

export function storedTypeOf(array: unknown): DataType | undefined {
  return (Object.keys(ARRAYS) as DataType[]).find((type) => array instanceof ARRAYS[type]);
}

function readStored(view: DataView, type: DataType, out: Float64Array): void {
  const n = out.length;
  if (type === "float32") for (let i = 0; i < n; i++) out[i] = view.getFloat32(4 * i);
  else if (type === "float64") for (let i = 0; i < n; i++) out[i] = view.getFloat64(8 * i);
  else if (type === "int32") for (let i = 0; i < n; i++) out[i] = view.getInt32(4 * i);
  else if (type === "int16") for (let i = 0; i < n; i++) out[i] = view.getInt16(2 * i);
  else for (let i = 0; i < n; i++) out[i] = view.getUint8(i);
}

/** The offset of unsigned 64-bit data is added to the high word, where it is exact. */
function decodeInt64(view: DataView, { scale, zero, blank }: Encoding, out: Float64Array): void {
  const blankHigh = blank === undefined ? NaN : Number(blank >> 32n);
  const blankLow = Number((blank ?? 0n) & 0xffffffffn);
  for (let i = 0; i < out.length; i++) {
    const high = view.getInt32(8 * i);
    const low = view.getUint32(8 * i + 4);
    out[i] = high === blankHigh && low === blankLow ? NaN : high * 2 ** 32 * scale + zero + low * scale;
  }
}

/** The usual map, in one pass. */
function readFloat32(bytes: Uint8Array, mark: number, out: Float64Array): Float64Array {
  const kernel = out.length >= MANY && bytes.length >= 4 * out.length ? storedKernel() : undefined;
  if (kernel) {
    kernel.widen(bytes, mark, out);
    return out;
  }
  const view = viewOf(bytes);
  for (let i = 0; i < out.length; i++) {
    const value = view.getFloat32(4 * i);
    out[i] = value === mark ? NaN : value;
  }
  return out;
}

/** Fills `out` with physical values, and NaN for every kind of blank. */
export function decode(bytes: Uint8Array, encoding: Encoding, out: Float64Array): Float64Array {
  const { type, scale, zero, blank, sentinels = [] } = encoding;
  if (type === "int64") {
    decodeInt64(viewOf(bytes), encoding, out);
    return out;
  }
  if (type === "float32" && blank === undefined && sentinels.length === 1 && scale === 1 && zero === 0)
    return readFloat32(bytes, Math.fround(sentinels[0]), out);
  readStored(viewOf(bytes), type, out);
  for (const mark of blank === undefined ? sentinels : [Number(blank)]) {
    const stored = type === "float32" ? Math.fround(mark) : mark;
    for (let i = 0; i < out.length; i++) if (out[i] === stored) out[i] = NaN;
  }
  if (scale !== 1 || zero !== 0) for (let i = 0; i < out.length; i++) out[i] = zero + scale * out[i];
  return out;
}

/** The usual case, in a loop of its own that is three times as fast. */
function writeFloat32(values: Float64Array, mark: number, view: DataView): void {
  for (let i = 0; i < values.length; i++) {
    view.setFloat32(4 * i, values[i]);
    if (Number.isNaN(values[i])) view.setFloat32(4 * i, mark);
  }
}

/** Stores physical values, rounded for an integer type. NaN becomes the first sentinel, or the blank. */
export function encode(values: ArrayLike<number>, encoding: Encoding, bytes: Uint8Array): Uint8Array {
  const { type, scale, zero, blank = 0n } = encoding;
  const view = viewOf(bytes);
  const mark = isFloat(encoding) ? (encoding.sentinels?.[0] ?? NaN) : Number(blank);
  if (type === "float32" && scale === 1 && zero === 0 && values instanceof Float64Array) {
    const kernel = values.length >= MANY && !Number.isNaN(mark) ? storedKernel() : undefined;
    if (kernel) kernel.narrow(values, mark, bytes);
    else writeFloat32(values, mark, view);
    return bytes;
  }
  for (let i = 0; i < values.length; i++) {
    const missing = Number.isNaN(values[i]);
    const stored = missing ? mark : (values[i] - zero) / scale;
    if (type === "float32") view.setFloat32(4 * i, stored);
    else if (type === "float64") view.setFloat64(8 * i, stored);
    else if (type === "int32") view.setInt32(4 * i, Math.round(stored));
    else if (type === "int16") view.setInt16(2 * i, Math.round(stored));
    else if (type === "uint8") view.setUint8(i, Math.round(stored));
    else view.setBigInt64(8 * i, missing || !Number.isFinite(stored) ? blank : BigInt(Math.round(stored)));
  }
  return bytes;
}

/** The bytes of one blank value. */
export function blankBytes(encoding: Encoding): Uint8Array {
  const bytes = encode([NaN], encoding, new Uint8Array(bytesPer(encoding)));
  // Engines may write any NaN; files should not differ by engine.
  if (isFloat(encoding) && !encoding.sentinels?.length) {
    bytes.fill(0).set([0x7f, encoding.type === "float32" ? 0xc0 : 0xf8]);
  }
  return bytes;
}

/** Repeats one value's bytes through `bytes`. */
export function fillWith(bytes: Uint8Array, value: Uint8Array): void {
  if (bytes.length === 0) return;
  bytes.set(value);
  // Doubling up to a size that stays in the cache.
  for (let done = value.length; done < bytes.length; done += Math.min(done, 16384)) {
    bytes.copyWithin(done, 0, Math.min(done, 16384));
  }
}

/** A copy of a typed array as stored bytes. */
export function fromStoredArray(array: StoredArray, into: Uint8Array): void {
  into.set(bytesOf(array));
  swapBytes(into, array.BYTES_PER_ELEMENT);
}
