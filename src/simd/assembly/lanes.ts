// Two-lane float64 arithmetic and the series of src/sphere/series.ts, for AssemblyScript.
import { ARCSINE, SINE } from "./generated/series";

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function div(a: v128, b: v128): v128 {
  return f64x2.div(a, b);
}

/** `mask ? a : b`, lane by lane. */
export function pick(mask: v128, a: v128, b: v128): v128 {
  return v128.bitselect(a, b, mask);
}

/** A constant that the host stored in both lanes. V8 rebuilds literal vectors inside loops; a load is faster. */
export function constant(index: i32): v128 {
  return v128.load((<usize>index) << 4);
}

export function isSet(index: i32): bool {
  return load<f64>((<usize>index) << 4) !== 0;
}

/** Work arrays, between the constants and the two arrays that src/simd/kernel.ts fills. */
export const SPARE_C: usize = 8 * (256 + 2 * 520);
export const SPARE_D: usize = 8 * (256 + 3 * 520);

export const SPARE_E: usize = 8 * (256 + 4 * 520);

export function zero(): v128 {
  return f64x2.splat(0);
}

/** Into [−limit, limit]. */
export function clampSize(value: v128, limit: v128): v128 {
  return f64x2.pmin(f64x2.pmax(value, sub(zero(), limit)), limit);
}

/** Into [0, period). */
export function modulo(value: v128, period: v128): v128 {
  const rest = sub(value, mul(period, f64x2.floor(div(value, period))));
  return v128.andnot(rest, v128.or(f64x2.ge(rest, period), f64x2.lt(rest, zero())));
}

function cubic(c0: v128, c1: v128, c2: v128, c3: v128, u: v128, u2: v128): v128 {
  return add(add(c0, mul(c1, u)), mul(add(c2, mul(c3, u)), u2));
}

/** Replaces each number of an array with its sine. */
export function sines(at: usize, bytes: usize): void {
  const c0 = constant(SINE);
  const c1 = constant(SINE + 1);
  const c2 = constant(SINE + 2);
  const c3 = constant(SINE + 3);
  const c4 = constant(SINE + 4);
  const c5 = constant(SINE + 5);
  const c6 = constant(SINE + 6);
  const c7 = constant(SINE + 7);
  for (let i = at; i < at + bytes; i += 16) {
    const x = v128.load(i);
    const u = mul(x, x);
    const u2 = mul(u, u);
    const series = add(cubic(c0, c1, c2, c3, u, u2), mul(cubic(c4, c5, c6, c7, u, u2), mul(u2, u2)));
    v128.store(i, add(x, mul(mul(x, u), series)));
  }
}

export function storedCubic(first: i32, u: v128, u2: v128): v128 {
  return cubic(constant(first), constant(first + 1), constant(first + 2), constant(first + 3), u, u2);
}

export function arcsines(at: usize, bytes: usize): void {
  for (let i = at; i < at + bytes; i += 16) {
    const x = v128.load(i);
    const u = mul(x, x);
    const u2 = mul(u, u);
    const u4 = mul(u2, u2);
    const high = add(storedCubic(ARCSINE + 8, u, u2), mul(constant(ARCSINE + 12), u4));
    const middle = add(storedCubic(ARCSINE + 4, u, u2), mul(high, u4));
    v128.store(i, add(x, mul(mul(x, u), add(storedCubic(ARCSINE, u, u2), mul(middle, u4)))));
  }
}
