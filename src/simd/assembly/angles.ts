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
import { add, constant, div, mul, pick, storedCubic, sub, zero } from "./lanes";

/** Writes the sines and cosines of `angles` − `origin`. */
export function sinesAndCosines(
  angles: usize,
  origin: v128,
  sines: usize,
  cosines: usize,
  bytes: usize,
): void {
  for (let i: usize = 0; i < bytes; i += 16) {
    const angle = sub(v128.load(angles + i), origin);
    const nearest = f64x2.floor(add(mul(angle, constant(PER_90)), constant(HALF)));
    const x = mul(sub(angle, mul(constant(D90), nearest)), constant(RADIANS));
    const u = mul(x, x);
    const u2 = mul(u, u);
    const u4 = mul(u2, u2);
    const sin = add(x, mul(mul(x, u), add(storedCubic(SINE, u, u2), mul(storedCubic(SINE + 4, u, u2), u4))));
    const cos = add(
      constant(ONE),
      mul(u, add(storedCubic(COSINE, u, u2), mul(storedCubic(COSINE + 4, u, u2), u4))),
    );
    // The quadrant's two bits are moved to the sign's place.
    const quadrant = add(nearest, constant(WHOLE));
    const odd = i64x2.shl(quadrant, 63);
    const second = v128.and(i64x2.shl(quadrant, 62), constant(SIGN));
    const swapped = i64x2.shr_s(odd, 63);
    v128.store(sines + i, add(v128.xor(pick(swapped, cos, sin), second), zero()));
    v128.store(cosines + i, add(v128.xor(pick(swapped, sin, cos), v128.xor(second, odd)), zero()));
  }
}

/** Replaces `ys` with the angles of the points (x, y). */
export function arctangents(ys: usize, xs: usize, bytes: usize): void {
  const sign = constant(SIGN);
  for (let i: usize = 0; i < bytes; i += 16) {
    const x = v128.load(xs + i);
    const y = v128.load(ys + i);
    const across = v128.andnot(x, sign);
    const up = v128.andnot(y, sign);
    const steep = f64x2.gt(up, across);
    const least = pick(steep, across, up);
    const most = pick(steep, up, across);
    const upper = f64x2.gt(least, mul(constant(TAN_EIGHTH), most));
    const ratio = div(sub(least, v128.and(upper, most)), add(most, v128.and(upper, least)));
    const t = v128.andnot(ratio, f64x2.eq(most, zero()));
    const u = mul(t, t);
    const u2 = mul(u, u);
    const u4 = mul(u2, u2);
    const middle = add(storedCubic(ARCTANGENT + 4, u, u2), mul(storedCubic(ARCTANGENT + 8, u, u2), u4));
    const angle = add(t, mul(mul(t, u), add(storedCubic(ARCTANGENT, u, u2), mul(middle, u4))));
    const octant = add(v128.and(upper, constant(D45)), mul(angle, constant(DEGREES)));
    const quadrant = pick(steep, sub(constant(D90), octant), octant);
    const half = pick(f64x2.lt(x, zero()), sub(constant(D180), quadrant), quadrant);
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
