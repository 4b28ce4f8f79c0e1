// Where the HEALPix kernel keeps its work, and whole-number arithmetic on four lanes.
import { SPARE_E } from "./lanes";

// Arrays of 32-bit integers. A cell is its facet's row and column with x and y, or its depth and east.
const WORDS: usize = 4 * 520;
export const ROW = SPARE_E;
export const COLUMN = SPARE_E + WORDS;
export const X = SPARE_E + 2 * WORDS;
export const Y = SPARE_E + 3 * WORDS;
export const DEPTH = SPARE_E + 4 * WORDS;
/** Half cells east of the origin, unsigned. */
export const EAST = SPARE_E + 5 * WORDS;
export const PIXEL = SPARE_E + 6 * WORDS;
/** All bits set for what is not on the grid. */
export const STRAY = SPARE_E + 7 * WORDS;

export function plus(a: v128, b: v128): v128 {
  return i32x4.add(a, b);
}

export function minus(a: v128, b: v128): v128 {
  return i32x4.sub(a, b);
}

export function times(a: v128, b: v128): v128 {
  return i32x4.mul(a, b);
}

export function short(value: v128): v128 {
  return f32x4.convert_i32x4_s(value);
}

/** The integers nearest to 32-bit floats under 2^22. `magic` is SHORT_WHOLE. */
export function rounded(value: v128, magic: v128): v128 {
  return minus(f32x4.add(value, magic), magic);
}

/** An integer over a 32-bit float, rounded down. Exact for numbers under 2^22. */
export function quotient(a: v128, divisor: v128, magic: v128): v128 {
  return rounded(f32x4.floor(f32x4.div(short(a), divisor)), magic);
}

/** All bits set where the number is odd. */
export function isOdd(value: v128): v128 {
  return i32x4.shr_s(i32x4.shl(value, 31), 31);
}

/** The low words of the four floats at `at`. */
export function lowWords(at: usize): v128 {
  return v128.shuffle<i32>(v128.load(at), v128.load(at, 16), 0, 2, 4, 6);
}

/** Stores the low words of two floats or masks. */
export function storeWords(at: usize, value: v128): void {
  v128.store64_lane(at, v128.shuffle<i32>(value, value, 0, 2, 0, 2), 0);
}

/** The two unsigned integers at `at`, as floats. */
export function widened(at: usize): v128 {
  return f64x2.convert_low_i32x4_u(v128.load64_zero(at));
}
