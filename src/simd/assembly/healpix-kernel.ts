// The twin of `Facets.locate` and `LatticePlane.position`.
import {
  BELT_SHIFT,
  BELT_SLOPE,
  CAP_COLATITUDE,
  CAP_SCALE,
  D90,
  D180,
  D360,
  DEGREES,
  FACETS_PER_RADIAN,
  H,
  HALF,
  HALF_PI,
  HALF_PI_REST,
  HEIGHT,
  HEMISPHERE,
  INT_H,
  INT_LAST,
  INT_LAST_ROW,
  INT_MIDDLE_ROW,
  INT_NSIDE,
  IS_WIDE,
  NSIDE,
  ONE,
  ORIGIN_LONGITUDE,
  ORIGIN_SHIFT,
  RADIANS,
  RISING_SHIFT,
  SHORT_PER_NSIDE,
  SHORT_WHOLE,
  SIGN,
  SIZE,
  SOUTH_SHIFT,
  WHOLE,
} from "./generated/healpix";
import {
  cellsToNested,
  cellsToPlaces,
  guessDepths,
  nestedToCells,
  placesToCells,
  placesToRing,
  ringToPlaces,
} from "./healpix-numbers";
import {
  cellsToWideNested,
  guessWideDepths,
  placesToWideRing,
  readWide,
  wideNestedToCells,
  writeWide,
} from "./healpix-wide";
import {
  COLUMN,
  DEPTH,
  EAST,
  lowWords,
  minus,
  PIXEL,
  plus,
  ROW,
  rounded,
  STRAY,
  storeWords,
  times,
  widened,
  X,
  Y,
} from "./healpix-words";
import {
  add,
  arcsines,
  constant,
  div,
  isSet,
  modulo,
  mul,
  pick,
  SPARE_C,
  SPARE_D,
  sines,
  sub,
  zero,
} from "./lanes";

/** Leaves facets east at `a`, and in SPARE_C the sine of the latitude or, where SPARE_D says so, of half the colatitude. */
function measure(a: usize, b: usize, bytes: usize): void {
  const radians = constant(RADIANS);
  const halfPi = constant(HALF_PI);
  const half = constant(HALF);
  const columns = constant(H);
  for (let i: usize = 0; i < bytes; i += 16) {
    const lat = v128.load(b + i);
    const fromPole = mul(sub(constant(D90), v128.andnot(lat, constant(SIGN))), radians);
    const polar = f64x2.lt(fromPole, constant(CAP_COLATITUDE));
    const x = sub(halfPi, sub(halfPi, mul(lat, radians)));
    v128.store(i, pick(polar, mul(half, fromPole), x), SPARE_C);
    // The rest of the sine, or NaN.
    v128.store(
      i,
      v128.or(polar, mul(constant(HALF_PI_REST), sub(constant(ONE), mul(mul(half, x), x)))),
      SPARE_D,
    );
    const turned = mul(mul(v128.load(a + i), radians), constant(FACETS_PER_RADIAN));
    const east = modulo(add(turned, constant(ORIGIN_SHIFT)), columns);
    v128.store(a + i, east);
    storeWords(STRAY + (i >> 1), v128.not(v128.and(f64x2.ge(fromPole, zero()), f64x2.eq(east, east))));
  }
  sines(SPARE_C, bytes);
}

/**
 * Counts the edges of either diagonal, into `a` and `b`. In a cap they count from the sides of the facet,
 * whose column goes to SPARE_C; there SPARE_D is −1 in the north and −2 in the south, and elsewhere 0.
 */
function countEdges(a: usize, b: usize, bytes: usize): void {
  const one = constant(ONE);
  const nside = constant(NSIDE);
  const magic = constant(WHOLE);
  const beltShift = constant(BELT_SHIFT);
  const beltSlope = constant(BELT_SLOPE);
  const southShift = constant(SOUTH_SHIFT);
  const risingShift = constant(RISING_SHIFT);
  for (let i: usize = 0; i < bytes; i += 16) {
    const east = v128.load(a + i);
    const sine = v128.load(i, SPARE_C);
    const rest = v128.load(i, SPARE_D);
    const polar = f64x2.ne(rest, rest);
    const south = f64x2.lt(v128.load(b + i), zero());
    const along = mul(nside, add(east, beltShift));
    const north = mul(mul(nside, add(sine, rest)), beltSlope);
    const depth = f64x2.pmin(mul(constant(CAP_SCALE), sine), nside);
    const shifted = add(east, v128.and(south, southShift));
    const column = f64x2.floor(shifted);
    const part = sub(shifted, column);
    v128.store(
      a + i,
      add(f64x2.floor(pick(polar, mul(part, depth), add(add(along, north), risingShift))), magic),
    );
    v128.store(b + i, add(f64x2.floor(pick(polar, mul(sub(one, part), depth), sub(along, north))), magic));
    v128.store(i, add(column, magic), SPARE_C);
    v128.store(i, v128.and(polar, i32x4.add(polar, south)), SPARE_D);
  }
}

/** The whole facets in the four counts of edges at `at`, which may be too large for a word. */
function facetsIn(at: usize): v128 {
  const first = f32x4.demote_f64x2_zero(sub(v128.load(at), constant(WHOLE)));
  const second = f32x4.demote_f64x2_zero(sub(v128.load(at, 16), constant(WHOLE)));
  const edges = v128.shuffle<f32>(first, second, 0, 1, 4, 5);
  const nearest = rounded(f32x4.mul(edges, constant(SHORT_PER_NSIDE)), constant(SHORT_WHOLE));
  return plus(nearest, i32x4.shr_s(minus(lowWords(at), times(nearest, constant(INT_NSIDE))), 31));
}

function locate(a: usize, b: usize, bytes: usize): void {
  measure(a, b, bytes);
  countEdges(a, b, bytes);
  const nside = constant(INT_NSIDE);
  const last = constant(INT_LAST);
  const lastRow = constant(INT_LAST_ROW);
  const middleRow = constant(INT_MIDDLE_ROW);
  const columns = constant(INT_H);
  for (let i: usize = 0; i * 2 < bytes; i += 16) {
    const ascending = lowWords(a + i * 2);
    const descending = lowWords(b + i * 2);
    const m = facetsIn(a + i * 2);
    const p = facetsIn(b + i * 2);
    const found = minus(middleRow, minus(m, p));
    const tooHigh = i32x4.shr_s(found, 31);
    const tooLow = i32x4.gt_s(found, lastRow);
    const row = plus(minus(found, tooHigh), tooLow);
    v128.store(i, row, ROW);
    v128.store(i, minus(minus(p, tooHigh), i32x4.shr_s(row, 1)), COLUMN);
    v128.store(i, v128.andnot(minus(ascending, times(m, nside)), tooLow), X);
    v128.store(i, minus(last, v128.andnot(minus(descending, times(p, nside)), tooHigh)), Y);
  }
  for (let i: usize = 0; i * 2 < bytes; i += 16) {
    const zone = lowWords(SPARE_D + i * 2);
    const polar = i32x4.shr_s(zone, 31);
    const south = i32x4.gt_s(polar, zone);
    const fromWest = i32x4.min_s(lowWords(a + i * 2), last);
    const fromEast = i32x4.min_s(lowWords(b + i * 2), last);
    const rise = v128.andnot(minus(last, plus(fromWest, fromEast)), south);
    v128.store(i, pick(polar, plus(fromWest, rise), v128.load(i, X)), X);
    v128.store(i, pick(polar, plus(fromEast, rise), v128.load(i, Y)), Y);
    v128.store(i, pick(polar, v128.and(south, lastRow), v128.load(i, ROW)), ROW);
    const column = pick(polar, lowWords(SPARE_C + i * 2), v128.load(i, COLUMN));
    const positive = plus(column, v128.and(i32x4.shr_s(column, 31), columns));
    v128.store(i, i32x4.min_u(positive, minus(positive, columns)), COLUMN);
  }
}

function readPixels(a: usize, bytes: usize): void {
  const magic = constant(WHOLE);
  const size = constant(SIZE);
  for (let i: usize = 0; i < bytes; i += 16) {
    const pixel = v128.load(a + i);
    const bits = add(pixel, magic);
    const inside = v128.and(f64x2.ge(pixel, zero()), f64x2.lt(pixel, size));
    v128.store(a + i, v128.or(bits, v128.not(v128.and(inside, f64x2.eq(pixel, sub(bits, magic))))));
  }
  for (let i: usize = 0; i * 2 < bytes; i += 16) {
    const pixel = lowWords(a + i * 2);
    v128.store(i, pixel, PIXEL);
    v128.store(i, i32x4.shr_s(pixel, 31), STRAY);
  }
}

function writePixels(a: usize, bytes: usize): void {
  for (let i: usize = 0; i * 2 < bytes; i += 16) {
    const pixel = v128.or(v128.load(i, PIXEL), v128.load(i, STRAY));
    v128.store(a + i * 2, f64x2.convert_low_i32x4_s(pixel));
    v128.store(a + i * 2, f64x2.convert_low_i32x4_s(v128.shuffle<i32>(pixel, pixel, 2, 3, 2, 3)), 16);
  }
}

function centers(a: usize, b: usize, bytes: usize): void {
  const half = constant(HALF);
  const nside = constant(NSIDE);
  const height = constant(HEIGHT);
  for (let i: usize = 0; i < bytes; i += 16) {
    const depth = v128.or(widened(DEPTH + (i >> 1)), v128.load32x2_s(STRAY + (i >> 1)));
    const fromPole = f64x2.pmin(depth, sub(height, depth));
    const lon = add(
      constant(ORIGIN_LONGITUDE),
      div(mul(widened(EAST + (i >> 1)), constant(D180)), mul(constant(H), f64x2.pmin(fromPole, nside))),
    );
    v128.store(a + i, add(lon, v128.and(f64x2.lt(lon, zero()), constant(D360))));
    v128.store(b + i, v128.and(f64x2.gt(depth, fromPole), constant(SIGN)));
    v128.store(i, fromPole, SPARE_C);
  }

  const hemisphere = constant(HEMISPHERE);
  for (let i: usize = 0; i < bytes; i += 16) {
    const fromPole = v128.load(i, SPARE_C);
    const within = f64x2.pmin(fromPole, nside);
    const gap = mul(within, sub(add(fromPole, fromPole), within));
    const high = f64x2.lt(add(gap, gap), hemisphere);
    const ratio = div(pick(high, gap, sub(hemisphere, gap)), hemisphere);
    v128.store(i, high, SPARE_D);
    v128.store(i, pick(high, f64x2.sqrt(mul(ratio, half)), ratio), SPARE_C);
  }
  arcsines(SPARE_C, bytes);
  for (let i: usize = 0; i < bytes; i += 16) {
    const angle = mul(v128.load(i, SPARE_C), constant(DEGREES));
    v128.store(
      b + i,
      v128.xor(pick(v128.load(i, SPARE_D), sub(constant(D90), add(angle, angle)), angle), v128.load(b + i)),
    );
  }
}

function readRing(a: usize, bytes: usize): void {
  if (isSet(IS_WIDE)) {
    readWide(a, bytes);
    guessWideDepths(a, bytes);
  } else {
    readPixels(a, bytes);
    guessDepths(bytes >> 1);
  }
  ringToPlaces(bytes >> 1);
}

function readNested(a: usize, bytes: usize): void {
  if (isSet(IS_WIDE)) {
    readWide(a, bytes);
    wideNestedToCells(a, bytes);
  } else {
    readPixels(a, bytes);
    nestedToCells(bytes >> 1);
  }
}

function writeRing(a: usize, bytes: usize): void {
  cellsToPlaces(bytes >> 1);
  if (isSet(IS_WIDE)) {
    placesToWideRing(a, bytes);
    writeWide(a, bytes);
  } else {
    placesToRing(bytes >> 1);
    writePixels(a, bytes);
  }
}

function writeNested(a: usize, bytes: usize): void {
  if (isSet(IS_WIDE)) {
    cellsToWideNested(a, bytes);
    writeWide(a, bytes);
  } else {
    cellsToNested(bytes >> 1);
    writePixels(a, bytes);
  }
}

export function ringAt(a: usize, b: usize, bytes: usize): void {
  locate(a, b, bytes);
  writeRing(a, bytes);
}

export function nestedAt(a: usize, b: usize, bytes: usize): void {
  locate(a, b, bytes);
  writeNested(a, bytes);
}

export function ringToNested(a: usize, b: usize, bytes: usize): void {
  readRing(a, bytes);
  if (isSet(IS_WIDE)) {
    // `placesToCells` divides in short floats. A center is half a cell from any edge, so this way is exact too.
    centers(a, b, bytes);
    locate(a, b, bytes);
  } else placesToCells(bytes >> 1);
  writeNested(a, bytes);
}

export function nestedToRing(a: usize, _b: usize, bytes: usize): void {
  readNested(a, bytes);
  writeRing(a, bytes);
}

export function ringCenters(a: usize, b: usize, bytes: usize): void {
  readRing(a, bytes);
  centers(a, b, bytes);
}

export function nestedCenters(a: usize, b: usize, bytes: usize): void {
  readNested(a, bytes);
  cellsToPlaces(bytes >> 1);
  centers(a, b, bytes);
}
