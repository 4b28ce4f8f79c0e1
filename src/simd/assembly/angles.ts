// The twins of sind, cosd and atan2d in src/sphere/angles.ts.
import {
  ARCTANGENT,
  COSINE,
  D45,
  D90,
  D180,
  D360,
  DEGREES,
  HALF,
  ONE,
  PER_90,
  RADIANS,
  SIGN,
  SINE,
  TAN_EIGHTH,
  WHOLE,
} from "./generated/sphere";
import { add, constant, div, mul, pick, SPARE_E, storedCubic, sub, zero } from "./lanes";

// What is kept between passes: an angle near 0, and how to bring back the rest.
const REDUCED: usize = SPARE_E + 8 * 520;
const QUADRANT: usize = SPARE_E + 2 * 8 * 520;

/** Writes the sines and cosines of `angles` − `origin`. */
export function sinesAndCosines(
  angles: usize,
  origin: v128,
  sines: usize,
  cosines: usize,
  bytes: usize,
): void {
  const per90 = constant(PER_90);
  const half = constant(HALF);
  const quarter = constant(D90);
  const radians = constant(RADIANS);
  const magic = constant(WHOLE);
  for (let i: usize = 0; i < bytes; i += 16) {
    const angle = sub(v128.load(angles + i), origin);
    const nearest = f64x2.floor(add(mul(angle, per90), half));
    v128.store(i, mul(sub(angle, mul(quarter, nearest)), radians), REDUCED);
    v128.store(i, add(nearest, magic), QUADRANT);
  }
  for (let i: usize = 0; i < bytes; i += 16) {
    const x = v128.load(i, REDUCED);
    const u = mul(x, x);
    const u2 = mul(u, u);
    const u4 = mul(u2, u2);
    v128.store(
      sines + i,
      add(x, mul(mul(x, u), add(storedCubic(SINE, u, u2), mul(storedCubic(SINE + 4, u, u2), u4)))),
    );
    v128.store(
      cosines + i,
      add(constant(ONE), mul(u, add(storedCubic(COSINE, u, u2), mul(storedCubic(COSINE + 4, u, u2), u4)))),
    );
  }
  const sign = constant(SIGN);
  for (let i: usize = 0; i < bytes; i += 16) {
    const sin = v128.load(sines + i);
    const cos = v128.load(cosines + i);
    // The quadrant's two bits are moved to the sign's place.
    const quadrant = v128.load(i, QUADRANT);
    const odd = i64x2.shl(quadrant, 63);
    const second = v128.and(i64x2.shl(quadrant, 62), sign);
    const exchange = v128.and(v128.xor(sin, cos), i64x2.eq(odd, sign));
    v128.store(sines + i, add(v128.xor(v128.xor(sin, exchange), second), zero()));
    v128.store(cosines + i, add(v128.xor(v128.xor(cos, exchange), v128.xor(second, odd)), zero()));
  }
}

/** Replaces `ys` with the angles of the points (x, y). */
export function arctangents(ys: usize, xs: usize, bytes: usize): void {
  const sign = constant(SIGN);
  const tanEighth = constant(TAN_EIGHTH);
  const eighth = constant(D45);
  for (let i: usize = 0; i < bytes; i += 16) {
    const across = v128.andnot(v128.load(xs + i), sign);
    const up = v128.andnot(v128.load(ys + i), sign);
    const least = f64x2.pmin(up, across);
    const most = f64x2.pmax(across, up);
    const upper = f64x2.gt(least, mul(tanEighth, most));
    const ratio = div(sub(least, v128.and(upper, most)), add(most, v128.and(upper, least)));
    v128.store(i, v128.andnot(ratio, f64x2.eq(most, zero())), REDUCED);
    v128.store(i, v128.and(upper, eighth), QUADRANT);
  }
  for (let i: usize = 0; i < bytes; i += 16) {
    const t = v128.load(i, REDUCED);
    const u = mul(t, t);
    const u2 = mul(u, u);
    const u4 = mul(u2, u2);
    const middle = add(storedCubic(ARCTANGENT + 4, u, u2), mul(storedCubic(ARCTANGENT + 8, u, u2), u4));
    v128.store(i, add(t, mul(mul(t, u), add(storedCubic(ARCTANGENT, u, u2), mul(middle, u4)))), REDUCED);
  }
  const degrees = constant(DEGREES);
  const quarter = constant(D90);
  const halfTurn = constant(D180);
  for (let i: usize = 0; i < bytes; i += 16) {
    const x = v128.load(xs + i);
    const y = v128.load(ys + i);
    const steep = f64x2.gt(v128.andnot(y, sign), v128.andnot(x, sign));
    const octant = add(v128.load(i, QUADRANT), mul(v128.load(i, REDUCED), degrees));
    const quadrant = pick(steep, sub(quarter, octant), octant);
    const half = pick(f64x2.lt(x, zero()), sub(halfTurn, quadrant), quadrant);
    v128.store(ys + i, pick(f64x2.lt(y, zero()), sub(zero(), half), half));
  }
}

export function wrap180(lon: v128): v128 {
  const outside = f64x2.gt(v128.andnot(lon, constant(SIGN)), constant(D180));
  return sub(
    lon,
    v128.and(outside, mul(constant(D360), f64x2.floor(div(add(lon, constant(D180)), constant(D360))))),
  );
}
