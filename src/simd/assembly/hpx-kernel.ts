// The twin of src/projection/hpx.ts, two points at a time and without branches. Both work in place.
// Several short passes beat one long one, whose constants spill and whose chain of latencies stalls.

import {
  D90,
  D180,
  D360,
  DEGREES,
  EDGE,
  FACET,
  FIRST_MIDDLE,
  H,
  HALF,
  HALF_FACET,
  LAST_COLUMN,
  ONE,
  PER_2K,
  PER_HALF_FACET,
  PER_Y_SCALE,
  RADIANS,
  ROOT_2K,
  SIGN,
  SOUTH_SHIFT,
  THETA_X,
  Y_POLE,
  Y_SCALE,
  Y_X,
} from "./generated/hpx";
import {
  add,
  arcsines,
  clampSize,
  constant,
  div,
  isSet,
  mul,
  pick,
  SPARE_C,
  SPARE_D,
  sines,
  sub,
  zero,
} from "./lanes";
import { foldWings, joinCaps, partCaps, spreadWings } from "./moves";

/** Writes φc to SPARE_C for the longitudes at `a`, on the side of the equator that `b` is on. */
function facetMiddles(a: usize, b: usize, bytes: usize): void {
  const halfTurn = constant(D180);
  const perTurn = constant(H);
  const turn = constant(D360);
  const lastColumn = constant(LAST_COLUMN);
  const facet = constant(FACET);
  const first = constant(FIRST_MIDDLE);
  // Only even K needs the longer way.
  if (isSet(SOUTH_SHIFT)) {
    const southShift = constant(SOUTH_SHIFT);
    for (let i: usize = 0; i < bytes; i += 16) {
      const shift = v128.and(f64x2.lt(v128.load(b + i), zero()), southShift);
      const column = f64x2.floor(add(div(mul(add(v128.load(a + i), halfTurn), perTurn), turn), shift));
      const within = sub(f64x2.pmax(f64x2.pmin(column, add(lastColumn, add(shift, shift))), zero()), shift);
      v128.store(i, add(mul(within, facet), first), SPARE_C);
    }
    return;
  }
  for (let i: usize = 0; i < bytes; i += 16) {
    const column = f64x2.floor(div(mul(add(v128.load(a + i), halfTurn), perTurn), turn));
    v128.store(i, add(mul(f64x2.pmax(f64x2.pmin(column, lastColumn), zero()), facet), first), SPARE_C);
  }
}

/** Wraps the longitudes. A point off the sphere, and its angle in SPARE_D, get all bits set, which is a NaN. */
function keepOnSphere(a: usize, b: usize, bytes: usize): void {
  const sign = constant(SIGN);
  const quarter = constant(D90);
  const halfTurn = constant(D180);
  const turn = constant(D360);
  for (let i: usize = 0; i < bytes; i += 16) {
    const given = v128.load(a + i);
    const theta = v128.load(b + i);
    const outside = f64x2.gt(v128.andnot(given, sign), halfTurn);
    const phi = sub(given, v128.and(outside, mul(turn, f64x2.floor(div(add(given, halfTurn), turn)))));
    const invalid = v128.not(
      v128.and(f64x2.le(v128.andnot(theta, sign), quarter), f64x2.le(v128.andnot(phi, sign), halfTurn)),
    );
    v128.store(a + i, v128.or(phi, invalid));
    v128.store(b + i, v128.or(theta, invalid));
    v128.store(i, v128.or(v128.load(i, SPARE_D), invalid), SPARE_D);
  }
}

export function forward(a: usize, b: usize, bytes: usize): void {
  const sign = constant(SIGN);
  const thetaX = constant(THETA_X);
  const quarter = constant(D90);
  const halfTurn = constant(D180);
  const half = constant(HALF);
  const radians = constant(RADIANS);
  let onSphere = v128.not(zero());
  for (let i: usize = 0; i < bytes; i += 16) {
    const size = v128.andnot(v128.load(b + i), sign);
    const across = v128.andnot(v128.load(a + i), sign);
    onSphere = v128.and(onSphere, v128.and(f64x2.le(size, quarter), f64x2.le(across, halfTurn)));
    v128.store(i, mul(pick(f64x2.gt(size, thetaX), mul(sub(quarter, size), half), size), radians), SPARE_D);
  }
  if (!i64x2.all_true(onSphere)) keepOnSphere(a, b, bytes);
  sines(SPARE_D, bytes);
  facetMiddles(a, b, bytes);
  const root2K = constant(ROOT_2K);
  const yPole = constant(Y_POLE);
  const yScale = constant(Y_SCALE);
  const halfFacet = constant(HALF_FACET);
  for (let i: usize = 0; i < bytes; i += 16) {
    const phi = v128.load(a + i);
    const theta = v128.load(b + i);
    const middle = v128.load(i, SPARE_C);
    const s = v128.load(i, SPARE_D);
    const polar = f64x2.gt(v128.andnot(theta, sign), thetaX);
    const sigma = mul(root2K, s);
    v128.store(a + i, pick(polar, add(middle, mul(sub(phi, middle), sigma)), phi));
    const y = pick(polar, sub(yPole, mul(halfFacet, sigma)), mul(yScale, s));
    v128.store(b + i, v128.xor(y, v128.and(theta, sign)));
  }
}

export function inverse(a: usize, b: usize, bytes: usize): void {
  facetMiddles(a, b, bytes);
  const sign = constant(SIGN);
  const yX = constant(Y_X);
  const yPole = constant(Y_POLE);
  const edge = constant(EDGE);
  const halfTurn = constant(D180);
  const halfFacet = constant(HALF_FACET);
  const perHalfFacet = constant(PER_HALF_FACET);
  for (let i: usize = 0; i < bytes; i += 16) {
    const x = v128.load(a + i);
    const size = v128.andnot(v128.load(b + i), sign);
    const middle = v128.load(i, SPARE_C);
    const polar = f64x2.gt(size, yX);
    const depth = sub(yPole, size);
    const offset = sub(x, middle);
    const inside = v128.or(f64x2.le(size, yX), f64x2.le(v128.andnot(offset, sign), add(depth, edge)));
    const invalid = v128.not(v128.and(inside, f64x2.le(v128.andnot(x, sign), add(halfTurn, edge))));
    const sigma = mul(depth, perHalfFacet);
    const spread = v128.and(f64x2.gt(sigma, zero()), div(offset, sigma));
    const free = pick(polar, add(middle, clampSize(spread, halfFacet)), x);
    v128.store(a + i, v128.or(clampSize(free, halfTurn), invalid));
    v128.store(b + i, v128.or(v128.load(b + i), invalid));
  }
  const one = constant(ONE);
  const half = constant(HALF);
  const per2K = constant(PER_2K);
  const perYScale = constant(PER_Y_SCALE);
  for (let i: usize = 0; i < bytes; i += 16) {
    const size = v128.andnot(v128.load(b + i), sign);
    const polar = f64x2.gt(size, yX);
    const sigma = mul(f64x2.pmax(sub(yPole, size), zero()), perHalfFacet);
    const polarGap = mul(mul(sigma, sigma), per2K);
    const z = pick(polar, sub(one, add(polarGap, polarGap)), mul(size, perYScale));
    const high = f64x2.gt(z, half);
    v128.store(i, high, SPARE_C);
    v128.store(i, pick(high, f64x2.sqrt(pick(polar, polarGap, mul(sub(one, z), half))), z), SPARE_D);
  }
  arcsines(SPARE_D, bytes);
  const quarter = constant(D90);
  const degrees = constant(DEGREES);
  for (let i: usize = 0; i < bytes; i += 16) {
    const angle = mul(v128.load(i, SPARE_D), degrees);
    const theta = pick(v128.load(i, SPARE_C), sub(quarter, add(angle, angle)), angle);
    v128.store(b + i, v128.xor(theta, v128.and(v128.load(b + i), sign)));
  }
}

export function forwardWings(a: usize, b: usize, bytes: usize): void {
  forward(a, b, bytes);
  spreadWings(a, b, bytes);
}

export function inverseWings(a: usize, b: usize, bytes: usize): void {
  foldWings(a, b, bytes);
  inverse(a, b, bytes);
}

export function forwardCaps(a: usize, b: usize, bytes: usize): void {
  forward(a, b, bytes);
  joinCaps(a, b, bytes);
}

export function inverseCaps(a: usize, b: usize, bytes: usize): void {
  partCaps(a, b, bytes);
  inverse(a, b, bytes);
}
