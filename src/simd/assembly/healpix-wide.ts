// Indices of more than 30 bits. They stay at `a` as 64-bit integers, while places and cells still fit in words.
import {
  CAP_SIZE,
  HALF,
  INT_FACET_BITS,
  INT_H,
  INT_NSIDE,
  INT_ONE,
  INT_SOUTH_RIM,
  IS_BIGINT,
  LONG_SIZE,
  MASKS,
  NSIDE,
  PAST_SOUTH,
  PER_HALF_H,
  PER_RING,
  PER_WORD,
  QUARTER,
  WHOLE,
  WORD,
} from "./generated/healpix";
import { facetsToRows, gathered, spread } from "./healpix-numbers";
import {
  COLUMN,
  DEPTH,
  EAST,
  minus,
  PIXEL,
  plus,
  ROW,
  STRAY,
  storeWords,
  times,
  X,
  Y,
} from "./healpix-words";
import { add, constant, isSet, mul, pick, sub, zero } from "./lanes";

function toFloats(longs: v128): v128 {
  const high = f64x2.convert_low_i32x4_s(v128.shuffle<i32>(longs, longs, 1, 3, 1, 3));
  const low = f64x2.convert_low_i32x4_u(v128.shuffle<i32>(longs, longs, 0, 2, 0, 2));
  return add(mul(high, constant(WORD)), low);
}

/** Negative for a float that is negative, not whole, or too large. */
function toLongs(floats: v128): v128 {
  const high = f64x2.floor(mul(floats, constant(PER_WORD)));
  const low = sub(floats, mul(high, constant(WORD)));
  const longs = v128.shuffle<i32>(add(low, constant(WHOLE)), add(high, constant(WHOLE)), 0, 4, 2, 6);
  const isCount = f64x2.eq(floats, f64x2.floor(f64x2.abs(floats)));
  return v128.or(longs, v128.not(v128.and(isCount, f64x2.lt(high, constant(WORD)))));
}

export function readWide(a: usize, bytes: usize): void {
  if (!isSet(IS_BIGINT))
    for (let i: usize = 0; i < bytes; i += 16) v128.store(a + i, toLongs(v128.load(a + i)));
  const size = constant(LONG_SIZE);
  for (let i: usize = 0; i < bytes; i += 16) {
    const pixel = v128.load(a + i);
    storeWords(STRAY + (i >> 1), v128.or(i64x2.gt_s(zero(), pixel), i64x2.ge_s(pixel, size)));
  }
}

export function writeWide(a: usize, bytes: usize): void {
  for (let i: usize = 0; i < bytes; i += 16)
    v128.store(a + i, v128.or(v128.load(a + i), v128.load32x2_s(i >> 1, STRAY)));
  if (!isSet(IS_BIGINT))
    for (let i: usize = 0; i < bytes; i += 16) v128.store(a + i, toFloats(v128.load(a + i)));
}

export function cellsToWideNested(a: usize, bytes: usize): void {
  const m1 = constant(MASKS);
  const m2 = constant(MASKS + 1);
  const m4 = constant(MASKS + 2);
  const columns = constant(INT_H);
  const bits = load<i32>(INT_FACET_BITS << 4);
  for (let i: usize = 0; i * 2 < bytes; i += 8) {
    // Loading has spread the bytes already.
    const x = spread(spread(spread(v128.load8x8_u(i, X), 4, m4), 2, m2), 1, m1);
    const y = spread(spread(spread(v128.load8x8_u(i, Y), 4, m4), 2, m2), 1, m1);
    const facet = plus(times(v128.load32x2_u(i, ROW), columns), v128.load32x2_u(i, COLUMN));
    v128.store(a + i * 2, v128.or(i64x2.shl(facet, bits), plus(x, plus(y, y))));
  }
}

export function wideNestedToCells(a: usize, bytes: usize): void {
  const m1 = constant(MASKS);
  const m2 = constant(MASKS + 1);
  const m4 = constant(MASKS + 2);
  const m8 = constant(MASKS + 3);
  const bits = load<i32>(INT_FACET_BITS << 4);
  for (let i: usize = 0; i * 2 < bytes; i += 8) {
    const pixel = v128.load(a + i * 2);
    const facet = i64x2.shr_u(pixel, bits);
    const within = v128.xor(pixel, i64x2.shl(facet, bits));
    const x = gathered(gathered(gathered(v128.and(within, m1), 1, m2), 2, m4), 4, m8);
    const y = gathered(gathered(gathered(v128.and(i32x4.shr_u(within, 1), m1), 1, m2), 2, m4), 4, m8);
    const both = i8x16.narrow_i16x8_u(x, y);
    v128.store64_lane(i, both, 0, X);
    v128.store64_lane(i, both, 1, Y);
    storeWords(COLUMN + i, facet);
  }
  facetsToRows(bytes >> 1);
}

/** The sum of `ringStartPerColumn`, with products of 64 bits. */
export function placesToWideRing(a: usize, bytes: usize): void {
  const one = constant(INT_ONE);
  const nside = constant(INT_NSIDE);
  const columns = constant(INT_H);
  const southRim = constant(INT_SOUTH_RIM);
  for (let i: usize = 0; i * 2 < bytes; i += 8) {
    const depth = v128.load64_zero(i, DEPTH);
    const north = i32x4.min_s(depth, nside);
    const south = i32x4.max_s(minus(depth, southRim), zero());
    // n(n − 1) − s(s − 1) = (n − s)(n + s − 1)
    const triangles = i64x2.extmul_low_i32x4_u(
      times(columns, minus(north, south)),
      minus(plus(north, south), one),
    );
    const band = i64x2.extmul_low_i32x4_u(minus(depth, north), times(columns, nside));
    v128.store(a + i * 2, i64x2.add(i64x2.shr_u(i64x2.add(triangles, v128.load32x2_u(i, EAST)), 1), band));
  }
}

/** `guessDepths` in full floats. Correcting the guess needs only each index's low word, which goes to PIXEL. */
export function guessWideDepths(a: usize, bytes: usize): void {
  const size = constant(LONG_SIZE);
  const capSize = constant(CAP_SIZE);
  for (let i: usize = 0; i < bytes; i += 16) {
    const pixel = v128.load(a + i);
    const rest = i64x2.sub(size, pixel);
    const south = i64x2.gt_s(pixel, rest);
    const fromEnd = toFloats(pick(south, rest, pixel));
    const cap = add(f64x2.sqrt(add(constant(QUARTER), mul(fromEnd, constant(PER_HALF_H)))), constant(HALF));
    const belt = add(constant(NSIDE), mul(sub(fromEnd, capSize), constant(PER_RING)));
    const fromPole = pick(f64x2.lt(fromEnd, capSize), cap, belt);
    storeWords(
      DEPTH + (i >> 1),
      add(pick(south, sub(constant(PAST_SOUTH), fromPole), fromPole), constant(WHOLE)),
    );
    storeWords(PIXEL + (i >> 1), pixel);
  }
}
