// The loops of the operations. The commonest have their own, which is several times faster than a call for each value.
import { DataError } from "../../core/errors.ts";

/** Fills `out` from as many values of each operand. */
export type Loop = (out: Float64Array, a: Float64Array, b: Float64Array, c: Float64Array) => void;

export function add(out: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = a[i] + b[i];
}

export function subtract(out: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = a[i] - b[i];
}

export function multiply(out: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = a[i] * b[i];
}

export function divide(out: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = a[i] / b[i];
}

export function power(out: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let i = 0; i < out.length; i++)
    out[i] = b[i] === 2 ? a[i] * a[i] : Number.isNaN(a[i]) ? NaN : a[i] ** b[i];
}

export function where(out: Float64Array, test: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = Number.isNaN(test[i]) ? NaN : test[i] !== 0 ? a[i] : b[i];
}

export function isBlank(out: Float64Array, a: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = Number(Number.isNaN(a[i]));
}

export function fill(out: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = Number.isNaN(a[i]) ? b[i] : a[i];
}

/** The results where the first operand is below the second, equal to it, and above it. */
export function comparison(below: number, equal: number, above: number): Loop {
  const results = Float64Array.of(NaN, below, above, equal);
  return (out, a, b): void => {
    for (let i = 0; i < out.length; i++) out[i] = results[Number(a[i] <= b[i]) + 2 * Number(a[i] >= b[i])];
  };
}

/** A blank operand gives a blank. */
export function each(apply: (a: number, b: number, c: number) => number): Loop {
  return (out, a, b = a, c = a): void => {
    for (let i = 0; i < out.length; i++)
      out[i] = Number.isNaN(a[i]) || Number.isNaN(b[i]) || Number.isNaN(c[i]) ? NaN : apply(a[i], b[i], c[i]);
  };
}

const WORD = 2 ** 32;

export function whole(value: number): number {
  if (Number.isSafeInteger(value)) return value;
  throw new DataError(`bit operations take whole numbers below 2^53, but one met ${value}`, {
    code: "bad-expression",
  });
}

/** JavaScript's own take only 32 bits. */
export function bitwise(apply: (a: number, b: number) => number): Loop {
  return each(
    (a, b) => apply(Math.floor(whole(a) / WORD), Math.floor(whole(b) / WORD)) * WORD + (apply(a, b) >>> 0),
  );
}
