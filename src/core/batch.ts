import { ParameterError } from "./errors.ts";

export type Pair = [number, number];
export type ArrayPair = [Float64Array, Float64Array];
/** Two slots that a per-point function writes into, so that it allocates nothing. */
export type PairOutput = { [index: number]: number };
export type PointFunction = (a: number, b: number, out: PairOutput) => void;

/** Transforms whole arrays. The outputs may be the inputs. */
export type BatchFunction = (
  a: Float64Array,
  b: Float64Array,
  outA: Float64Array,
  outB: Float64Array,
) => void;

export function commonLength(arrays: readonly ArrayLike<unknown>[]): number {
  const length = arrays[0]?.length;
  if (typeof length === "number" && arrays.every((array) => array?.length === length)) return length;
  const lengths = arrays.map((array) => array?.length).join(" and ");
  throw new ParameterError(`expected arrays of one length, got lengths ${lengths}`);
}

export function outputArray<T extends ArrayLike<unknown>>(
  Type: new (length: number) => T,
  length: number,
  out?: T,
): T {
  if (out === undefined) return new Type(length);
  if (out instanceof Type && out.length === length) return out;
  const got = `${out?.constructor?.name} of length ${out?.length}`;
  throw new ParameterError(`the output must be a ${Type.name} of length ${length}, got ${got}`);
}

export function outputPair(length: number, out?: ArrayPair): ArrayPair {
  return [outputArray(Float64Array, length, out?.[0]), outputArray(Float64Array, length, out?.[1])];
}

/** A coordinate as untyped callers give it: "40" is 40. Blank text and null are NaN, where `Number` gives 0. */
export function asNumber(value: unknown): number {
  return typeof value === "number" ? value : Number(String(value).trim() || NaN);
}

export function asFloat64(values: ArrayLike<number>): Float64Array {
  if (values instanceof Float64Array) return values;
  if (ArrayBuffer.isView(values)) return Float64Array.from(values);
  const numbers = new Float64Array(values.length);
  for (let i = 0; i < numbers.length; i++) numbers[i] = asNumber(values[i]);
  return numbers;
}

/** Applies `transform` to every point. The outputs may be the inputs. */
export function eachPoint(
  transform: PointFunction,
  a: ArrayLike<number>,
  b: ArrayLike<number>,
  outA: Float64Array,
  outB: Float64Array,
): void {
  const point = new Float64Array(2);
  for (let i = 0; i < outA.length; i++) {
    transform(a[i], b[i], point);
    outA[i] = point[0];
    outB[i] = point[1];
  }
}

export function setInvalid(out: PairOutput): void {
  out[0] = NaN;
  out[1] = NaN;
}

/** A copy with room for as many values again. */
export function grown(values: Float64Array): Float64Array<ArrayBuffer> {
  const longer = new Float64Array(2 * values.length);
  longer.set(values);
  return longer;
}

function joinedInto<T extends Float64Array | Uint8Array>(
  Type: new (length: number) => T,
  parts: readonly T[],
): T {
  const all = new Type(parts.reduce((total, { length }) => total + length, 0));
  let at = 0;
  for (const part of parts) {
    all.set(part, at);
    at += part.length;
  }
  return all;
}

export function joined(parts: readonly Float64Array[]): Float64Array {
  return joinedInto<Float64Array>(Float64Array, parts);
}

export function joinedBytes(parts: readonly Uint8Array[]): Uint8Array {
  return joinedInto<Uint8Array>(Uint8Array, parts);
}

export function cellRange(start: number, count: number): Float64Array {
  const cells = new Float64Array(count);
  for (let i = 0; i < count; i++) cells[i] = start + i;
  return cells;
}
