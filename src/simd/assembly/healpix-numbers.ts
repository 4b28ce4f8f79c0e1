// The twin of the numbering in src/grid/healpix.ts and facets.ts. `words` is the bytes of an integer array.
import {
  INT_CAP_SIZE,
  INT_EVEN_K,
  INT_FACET_BITS,
  INT_FACET_MASK,
  INT_H,
  INT_LAST,
  INT_LAST_ROW,
  INT_NSIDE,
  INT_ONE,
  INT_SIZE,
  INT_SOUTH_RIM,
  MASKS,
  SHORT_H,
  SHORT_HALF,
  SHORT_NSIDE,
  SHORT_PAST_SOUTH,
  SHORT_PER_HALF_H,
  SHORT_PER_RING,
  SHORT_QUARTER,
  SHORT_WHOLE,
} from "./generated/healpix";
import {
  COLUMN,
  DEPTH,
  EAST,
  isOdd,
  minus,
  PIXEL,
  plus,
  quotient,
  ROW,
  rounded,
  short,
  times,
  X,
  Y,
} from "./healpix-words";
import { constant, pick, zero } from "./lanes";

export function spread(bits: v128, shift: i32, mask: v128): v128 {
  return v128.and(v128.or(bits, i32x4.shl(bits, shift)), mask);
}

export function gathered(bits: v128, shift: i32, mask: v128): v128 {
  return v128.and(v128.or(bits, i32x4.shr_u(bits, shift)), mask);
}

export function cellsToNested(words: usize): void {
  const m1 = constant(MASKS);
  const m2 = constant(MASKS + 1);
  const m4 = constant(MASKS + 2);
  const m8 = constant(MASKS + 3);
  const columns = constant(INT_H);
  const bits = load<i32>(INT_FACET_BITS << 4);
  for (let i: usize = 0; i < words; i += 16) {
    const x = spread(spread(spread(spread(v128.load(i, X), 8, m8), 4, m4), 2, m2), 1, m1);
    const y = spread(spread(spread(spread(v128.load(i, Y), 8, m8), 4, m4), 2, m2), 1, m1);
    const facet = plus(times(v128.load(i, ROW), columns), v128.load(i, COLUMN));
    v128.store(i, plus(plus(i32x4.shl(facet, bits), x), plus(y, y)), PIXEL);
  }
}

export function nestedToCells(words: usize): void {
  const m2 = constant(MASKS + 1);
  const m4 = constant(MASKS + 2);
  const m8 = constant(MASKS + 3);
  const m16 = constant(MASKS + 4);
  const bits = load<i32>(INT_FACET_BITS << 4);
  const within = constant(INT_FACET_MASK);
  for (let i: usize = 0; i < words; i += 16) {
    const pixel = v128.load(i, PIXEL);
    const x = v128.and(pixel, within);
    const y = v128.and(i32x4.shr_u(pixel, 1), within);
    v128.store(i, gathered(gathered(gathered(gathered(x, 1, m2), 2, m4), 4, m8), 8, m16), X);
    v128.store(i, gathered(gathered(gathered(gathered(y, 1, m2), 2, m4), 4, m8), 8, m16), Y);
    v128.store(i, i32x4.shr_u(pixel, bits), COLUMN);
  }
  facetsToRows(words);
}

/** Parts the facets' numbers, which are in COLUMN. */
export function facetsToRows(words: usize): void {
  const columns = constant(INT_H);
  const magic = constant(SHORT_WHOLE);
  for (let i: usize = 0; i < words; i += 16) {
    const facet = v128.load(i, COLUMN);
    const row = quotient(facet, constant(SHORT_H), magic);
    v128.store(i, row, ROW);
    v128.store(i, minus(facet, times(row, columns)), COLUMN);
  }
}

function halfWidthAt(depth: v128, southRim: v128, nside: v128): v128 {
  return i32x4.min_s(depth, plus(nside, i32x4.min_s(minus(southRim, depth), zero())));
}

/** Górski's eq. 17 and 18. */
export function cellsToPlaces(words: usize): void {
  const one = constant(INT_ONE);
  const nside = constant(INT_NSIDE);
  const southRim = constant(INT_SOUTH_RIM);
  const columns = constant(INT_H);
  const last = constant(INT_LAST);
  for (let i: usize = 0; i < words; i += 16) {
    const row = v128.load(i, ROW);
    const x = v128.load(i, X);
    const y = v128.load(i, Y);
    const depth = minus(plus(times(plus(row, one), nside), last), plus(x, y));
    const halfWidth = halfWidthAt(depth, southRim, nside);
    const middle = plus(i32x4.shl(v128.load(i, COLUMN), 1), v128.andnot(one, row));
    const east = plus(times(middle, halfWidth), minus(x, y));
    v128.store(i, depth, DEPTH);
    const isWest = v128.and(i32x4.eq(middle, zero()), i32x4.gt_s(y, x));
    v128.store(i, plus(east, v128.and(isWest, times(columns, plus(halfWidth, halfWidth)))), EAST);
  }
}

/** n(n − 1)/2, halved first so that its low word is right even where it overflows. */
function triangle(n: v128, one: v128): v128 {
  return times(i32x4.shr_u(n, 1), v128.or(minus(n, one), one));
}

/** The cells before a ring, over H: a triangle of them, a band, and what the south has used of its triangle. */
function ringStartPerColumn(depth: v128, nside: v128, southRim: v128, one: v128): v128 {
  const north = i32x4.min_u(depth, nside);
  const south = i32x4.max_s(minus(depth, southRim), zero());
  return plus(minus(triangle(north, one), triangle(south, one)), times(minus(depth, north), nside));
}

export function placesToRing(words: usize): void {
  const one = constant(INT_ONE);
  const nside = constant(INT_NSIDE);
  const columns = constant(INT_H);
  const southRim = constant(INT_SOUTH_RIM);
  for (let i: usize = 0; i < words; i += 16) {
    const start = times(columns, ringStartPerColumn(v128.load(i, DEPTH), nside, southRim, one));
    v128.store(i, plus(start, i32x4.shr_s(v128.load(i, EAST), 1)), PIXEL);
  }
}

/** Eq. 2 and 6 in short floats, rounded to the cell's depth or the next. */
export function guessDepths(words: usize): void {
  const size = constant(INT_SIZE);
  const capSize = constant(INT_CAP_SIZE);
  const magic = constant(SHORT_WHOLE);
  const nside = constant(SHORT_NSIDE);
  const half = constant(SHORT_HALF);
  const quarter = constant(SHORT_QUARTER);
  const perHalfH = constant(SHORT_PER_HALF_H);
  const perRing = constant(SHORT_PER_RING);
  const pastSouth = constant(SHORT_PAST_SOUTH);
  for (let i: usize = 0; i < words; i += 16) {
    const pixel = v128.load(i, PIXEL);
    const fromEnd = i32x4.min_s(pixel, minus(size, pixel));
    const root = f32x4.sqrt(f32x4.add(quarter, f32x4.mul(short(fromEnd), perHalfH)));
    const cap = pick(i32x4.eq(pixel, fromEnd), f32x4.add(root, half), f32x4.sub(pastSouth, root));
    const belt = f32x4.add(nside, f32x4.mul(short(minus(pixel, capSize)), perRing));
    v128.store(i, rounded(pick(i32x4.gt_s(capSize, fromEnd), cap, belt), magic), DEPTH);
  }
}

/** Corrects the guesses in DEPTH. */
export function ringToPlaces(words: usize): void {
  const one = constant(INT_ONE);
  const nside = constant(INT_NSIDE);
  const columns = constant(INT_H);
  const evenK = constant(INT_EVEN_K);
  const southRim = constant(INT_SOUTH_RIM);
  for (let i: usize = 0; i < words; i += 16) {
    const guess = v128.load(i, DEPTH);
    const past = minus(v128.load(i, PIXEL), times(columns, ringStartPerColumn(guess, nside, southRim, one)));
    const early = i32x4.shr_s(past, 31);
    const depth = plus(guess, early);
    const place = plus(past, v128.and(early, times(columns, halfWidthAt(depth, southRim, nside))));
    const unstaggered = pick(
      i32x4.gt_s(southRim, depth),
      i32x4.max_s(minus(depth, nside), zero()),
      v128.and(evenK, minus(plus(southRim, nside), depth)),
    );
    v128.store(i, depth, DEPTH);
    v128.store(i, plus(plus(place, place), v128.andnot(one, unstaggered)), EAST);
  }
}

/** `Facets.fromRing`. */
export function placesToCells(words: usize): void {
  const one = constant(INT_ONE);
  const nside = constant(INT_NSIDE);
  const southRim = constant(INT_SOUTH_RIM);
  const columns = constant(INT_H);
  const magic = constant(SHORT_WHOLE);
  const lastRow = constant(INT_LAST_ROW);
  for (let i: usize = 0; i < words; i += 16) {
    const depth = v128.load(i, DEPTH);
    const halfWidth = halfWidthAt(depth, southRim, nside);
    const row = i32x4.min_s(quotient(depth, constant(SHORT_NSIDE), magic), lastRow);
    const shifted = plus(v128.load(i, EAST), v128.and(isOdd(row), halfWidth));
    const width = plus(halfWidth, halfWidth);
    const column = quotient(shifted, short(width), magic);
    v128.store(i, row, ROW);
    v128.store(i, column, COLUMN);
    v128.store(i, minus(minus(shifted, halfWidth), times(column, width)), X);
    v128.store(i, minus(depth, times(row, nside)), Y);
  }
  for (let i: usize = 0; i < words; i += 16) {
    const row = v128.load(i, ROW);
    const offset = v128.load(i, X);
    const below = v128.load(i, Y);
    // Outside this facet's northern half is the southern half of one in the row above, half a facet along.
    const above = i32x4.ge_s(i32x4.abs(offset), below);
    const west = i32x4.shr_s(offset, 31);
    const step = v128.and(above, plus(plus(one, isOdd(row)), west));
    const column = plus(v128.load(i, COLUMN), step);
    const across = minus(offset, v128.and(above, minus(v128.xor(nside, west), west)));
    const sum = minus(plus(v128.andnot(nside, above), constant(INT_LAST)), below);
    v128.store(i, plus(row, above), ROW);
    v128.store(i, v128.andnot(column, i32x4.eq(column, columns)), COLUMN);
    v128.store(i, i32x4.shr_s(plus(sum, across), 1), X);
    v128.store(i, i32x4.shr_s(minus(sum, across), 1), Y);
  }
}
