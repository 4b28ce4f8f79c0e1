// Work on values as FITS stores them, big-endian. The twins are in fits/moves.ts, fits/values.ts and map/corners.ts.

/** Exchanges the two values at `marks` wherever they are. Gives whether there was either. */
export function exchange32(data: usize, bytes: usize, marks: usize): bool {
  const a = v128.load32_splat(marks);
  const b = v128.load32_splat(marks, 4);
  let found = i32x4.splat(0);
  for (let at = data; at < data + bytes; at += 16) {
    const value = v128.load(at);
    const isEither = v128.or(i32x4.eq(value, a), i32x4.eq(value, b));
    v128.store(at, v128.xor(value, v128.and(isEither, v128.xor(a, b))));
    found = v128.or(found, isEither);
  }
  return v128.any_true(found);
}

export function exchange64(data: usize, bytes: usize, marks: usize): bool {
  const a = v128.load64_splat(marks);
  const b = v128.load64_splat(marks, 8);
  let found = i32x4.splat(0);
  for (let at = data; at < data + bytes; at += 16) {
    const value = v128.load(at);
    const isEither = v128.or(i64x2.eq(value, a), i64x2.eq(value, b));
    v128.store(at, v128.xor(value, v128.and(isEither, v128.xor(a, b))));
    found = v128.or(found, isEither);
  }
  return v128.any_true(found);
}

function highHalf(value: v128): v128 {
  return v128.shuffle<f64>(value, value, 1, 1);
}

function narrowed(low: v128, high: v128): v128 {
  return v128.shuffle<f64>(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2);
}

function sumOfSizes(a: v128, b: v128): v128 {
  return f32x4.add(f32x4.abs(a), f32x4.abs(b));
}

function isSet32(value: v128, mark: v128, second: v128, third: v128): v128 {
  const isMarked = v128.or(f32x4.eq(value, mark), v128.or(f32x4.eq(value, second), f32x4.eq(value, third)));
  return v128.andnot(f32x4.eq(value, value), isMarked);
}

/** Float32 cannot overflow here, and the twin's sum of quarters, from +0, rounds as this does. */
function lowSum(a: v128, b: v128, c: v128, d: v128): v128 {
  let sum = f64x2.add(f64x2.splat(0), f64x2.promote_low_f32x4(a));
  sum = f64x2.add(sum, f64x2.promote_low_f32x4(b));
  sum = f64x2.add(sum, f64x2.promote_low_f32x4(c));
  return f64x2.add(sum, f64x2.promote_low_f32x4(d));
}

function highSum(a: v128, b: v128, c: v128, d: v128): v128 {
  return lowSum(highHalf(a), highHalf(b), highHalf(c), highHalf(d));
}

/**
 * Writes each value of the first of four rows, then the mean of the four at that place that are not blank.
 * `marks` has three float64 that mean blank, the first of which is written, then 1/4, and then the
 * swizzles that reverse values of 4 and of 8 bytes. V8 would build a literal shuffle anew in each round.
 */
export function pairWithMeans32(rows: usize, pitch: usize, bytes: usize, marks: usize, out: usize): void {
  const order = v128.load(marks, 32);
  const mark = f32x4.splat(f32(load<f64>(marks)));
  const second = f32x4.splat(f32(load<f64>(marks, 8)));
  const third = f32x4.splat(f32(load<f64>(marks, 16)));
  const quarter = v128.load64_splat(marks, 24);
  const safe = f32x4.pmin(f32x4.abs(mark), f32x4.pmin(f32x4.abs(second), f32x4.abs(third)));
  for (let i: usize = 0; i < bytes; i += 16) {
    let a = i8x16.swizzle(v128.load(rows + i), order);
    let b = i8x16.swizzle(v128.load(rows + i + pitch), order);
    let c = i8x16.swizzle(v128.load(rows + i + 2 * pitch), order);
    let d = i8x16.swizzle(v128.load(rows + i + 3 * pitch), order);
    let means: v128;
    // As a rule, none is NaN or as large as a mark.
    if (i32x4.all_true(f32x4.lt(f32x4.add(sumOfSizes(a, b), sumOfSizes(c, d)), safe))) {
      means = narrowed(f64x2.mul(lowSum(a, b, c, d), quarter), f64x2.mul(highSum(a, b, c, d), quarter));
    } else {
      const hasA = isSet32(a, mark, second, third);
      const hasB = isSet32(b, mark, second, third);
      const hasC = isSet32(c, mark, second, third);
      const hasD = isSet32(d, mark, second, third);
      const counts = i32x4.neg(i32x4.add(i32x4.add(hasA, hasB), i32x4.add(hasC, hasD)));
      a = v128.and(a, hasA);
      b = v128.and(b, hasB);
      c = v128.and(c, hasC);
      d = v128.and(d, hasD);
      means = narrowed(
        f64x2.div(lowSum(a, b, c, d), f64x2.convert_low_i32x4_s(counts)),
        f64x2.div(highSum(a, b, c, d), f64x2.convert_low_i32x4_s(highHalf(counts))),
      );
      means = v128.bitselect(means, mark, f32x4.eq(means, means));
    }
    const stored = i8x16.swizzle(means, order);
    const own = v128.load(rows + i);
    v128.store(out + 2 * i, v128.shuffle<i32>(own, stored, 0, 4, 1, 5));
    v128.store(out + 2 * i, v128.shuffle<i32>(own, stored, 2, 6, 3, 7), 16);
  }
}

export function pairWithMeans64(rows: usize, pitch: usize, bytes: usize, marks: usize, out: usize): void {
  const order = v128.load(marks, 48);
  const mark = v128.load64_splat(marks);
  const second = v128.load64_splat(marks, 8);
  const third = v128.load64_splat(marks, 16);
  const quarter = v128.load64_splat(marks, 24);
  for (let i: usize = 0; i < bytes; i += 16) {
    let sums = f64x2.splat(0);
    let weights = sums;
    for (let at = rows + i; at < rows + 4 * pitch; at += pitch) {
      const value = i8x16.swizzle(v128.load(at), order);
      const isMarked = v128.or(
        f64x2.eq(value, mark),
        v128.or(f64x2.eq(value, second), f64x2.eq(value, third)),
      );
      const isSet = v128.andnot(f64x2.eq(value, value), isMarked);
      sums = f64x2.add(sums, v128.and(f64x2.mul(value, quarter), isSet));
      weights = f64x2.add(weights, v128.and(quarter, isSet));
    }
    const means = f64x2.div(sums, weights);
    const stored = i8x16.swizzle(v128.bitselect(means, mark, f64x2.eq(means, means)), order);
    const own = v128.load(rows + i);
    v128.store(out + 2 * i, v128.shuffle<f64>(own, stored, 0, 2));
    v128.store(out + 2 * i, v128.shuffle<f64>(own, stored, 1, 3), 16);
  }
}

/** Float32 to float64, with NaN for the first of `marks`. */
export function widen32(data: usize, bytes: usize, marks: usize, out: usize): void {
  const order = v128.load(marks, 32);
  const mark = f32x4.splat(f32(load<f64>(marks)));
  const blank = f32x4.splat(NaN);
  for (let i: usize = 0; i < bytes; i += 16) {
    const stored = i8x16.swizzle(v128.load(data + i), order);
    const values = v128.bitselect(blank, stored, f32x4.eq(stored, mark));
    v128.store(out + 2 * i, f64x2.promote_low_f32x4(values));
    v128.store(out + 2 * i, f64x2.promote_low_f32x4(highHalf(values)), 16);
  }
}

/** The inverse of `widen32`. `bytes` is the length of the result. */
export function narrow64(data: usize, bytes: usize, marks: usize, out: usize): void {
  const order = v128.load(marks, 32);
  const mark = f32x4.splat(f32(load<f64>(marks)));
  for (let i: usize = 0; i < bytes; i += 16) {
    const values = narrowed(v128.load(data + 2 * i), v128.load(data + 2 * i, 16));
    v128.store(out + i, i8x16.swizzle(v128.bitselect(values, mark, f32x4.eq(values, values)), order));
  }
}
