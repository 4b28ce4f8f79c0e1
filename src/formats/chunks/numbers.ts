// Numbers as a store lays them out, and boxes of them.
import { DataError } from "../../core/errors.ts";
import { byteSize } from "../../core/text.ts";
import type { NumberArray, NumberType } from "../arrays/dataset.ts";

export const ARRAYS: Readonly<
  Record<NumberType, { new (from: ArrayBufferLike | number): NumberArray; BYTES_PER_ELEMENT: number }>
> = {
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  int64: BigInt64Array,
  uint64: BigUint64Array,
  float32: Float32Array,
  float64: Float64Array,
} as never;

/** For copies between arrays that are known to be of one type. */
export type AnyNumbers = Float64Array;

export interface Box {
  readonly start: readonly number[];
  readonly count: readonly number[];
}

export interface FilledBox extends Box {
  readonly values: NumberArray;
}

/** The most for one chunk, or one read, once it is decoded. */
export const MAX_CHUNK_BYTES: number = 2 ** 30;

export function checkChunkSize(what: string, bytes: number): void {
  if (bytes <= MAX_CHUNK_BYTES) return;
  throw new DataError(`${what} holds ${byteSize(bytes)}, past the limit of ${byteSize(MAX_CHUNK_BYTES)}`, {
    code: "too-large",
    facts: { bytes },
  });
}

export function product(lengths: readonly number[]): number {
  return lengths.reduce((a, b) => a * b, 1);
}

export function stridesOf(shape: readonly number[]): number[] {
  return shape.map((_, axis) => product(shape.slice(axis + 1)));
}

/** Every index in a box, with the last axis running fastest. */
export function* indicesIn({ start, count }: Box): Generator<number[]> {
  const strides = stridesOf(count);
  const total = product(count);
  for (let i = 0; i < total; i++)
    yield start.map((first, axis) => first + (Math.floor(i / strides[axis]) % count[axis]));
}

export function offsetOf(index: readonly number[], strides: readonly number[]): number {
  return index.reduce((sum, each, axis) => sum + each * strides[axis], 0);
}

export function overlap(a: Box, b: Box): Box {
  const start = a.start.map((first, axis) => Math.max(first, b.start[axis]));
  const end = a.start.map((first, axis) => Math.min(first + a.count[axis], b.start[axis] + b.count[axis]));
  return { start, count: end.map((last, axis) => Math.max(0, last - start[axis])) };
}

/** Copies a box of `count` values between two arrays that are laid out with these strides. */
export function copyStrided(
  from: NumberArray,
  fromStrides: readonly number[],
  to: NumberArray,
  toStrides: readonly number[],
  count: readonly number[],
): void {
  const [source, target] = [from as AnyNumbers, to as AnyNumbers];
  const inner = count.indexOf(Math.max(...count));
  const [length, fromStep, toStep] = [count[inner] ?? 1, fromStrides[inner] ?? 1, toStrides[inner] ?? 1];
  const outer = { start: count.map(() => 0), count: count.map((each, axis) => (axis === inner ? 1 : each)) };
  for (const index of indicesIn(outer)) {
    const [first, at] = [offsetOf(index, fromStrides), offsetOf(index, toStrides)];
    if (fromStep === 1 && toStep === 1) target.set(source.subarray(first, first + length), at);
    else for (let i = 0; i < length; i++) target[at + i * toStep] = source[first + i * fromStep];
  }
}

/** Copies what the two boxes share. */
export function copyOverlap(from: FilledBox, to: FilledBox): void {
  const shared = overlap(from, to);
  const viewOf = ({ start, count, values }: FilledBox): [NumberArray, number[]] => {
    const strides = stridesOf(count);
    return [values.subarray(offsetOf(shared.start, strides) - offsetOf(start, strides)), strides];
  };
  copyStrided(...viewOf(from), ...viewOf(to), shared.count);
}

/** In place. */
export function swapBytes(bytes: Uint8Array, size: number): void {
  for (let at = 0; at < bytes.length; at += size) {
    for (let low = at, high = at + size - 1; low < high; low++, high--) {
      const byte = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = byte;
    }
  }
}

/** Takes the bytes over. */
export function numbersOf(bytes: Uint8Array, type: NumberType, isBigEndian: boolean): NumberArray {
  const whole = bytes.byteLength === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes);
  if (isBigEndian) swapBytes(whole, ARRAYS[type].BYTES_PER_ELEMENT);
  return new ARRAYS[type](whole.buffer);
}
