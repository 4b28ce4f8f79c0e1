// Work on values as FITS stores them, big-endian. The twins are in fits/moves.ts and map/corners.ts.

function swapped32(value: v128): v128 {
  return i8x16.shuffle(value, value, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12);
}

function swapped64(value: v128): v128 {
  return i8x16.shuffle(value, value, 7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8);
}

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

/**
 * Writes each value of the first of four rows, then the mean of the four at that place that are not blank.
 * `marks` has three float64 that mean blank, the first of which is written, and then 1/4.
 */
export function pairWithMeans32(rows: usize, pitch: usize, bytes: usize, marks: usize, out: usize): void {
  const mark = f32x4.splat(f32(load<f64>(marks)));
  const second = f32x4.splat(f32(load<f64>(marks, 8)));
  const third = f32x4.splat(f32(load<f64>(marks, 16)));
  for (let i: usize = 0; i < bytes; i += 16) {
    let low = f64x2.splat(0);
    let high = low;
    let counts = low;
    for (let at = rows + i; at < rows + 4 * pitch; at += pitch) {
      const value = swapped32(v128.load(at));
      const isMarked = v128.or(
        f32x4.eq(value, mark),
        v128.or(f32x4.eq(value, second), f32x4.eq(value, third)),
      );
      const isSet = v128.andnot(f32x4.eq(value, value), isMarked);
      const kept = v128.and(value, isSet);
      // Float32 cannot overflow here, and a sum of quarters rounds as this does.
      low = f64x2.add(low, f64x2.promote_low_f32x4(kept));
      high = f64x2.add(high, f64x2.promote_low_f32x4(v128.shuffle<f64>(kept, kept, 1, 1)));
      counts = i32x4.sub(counts, isSet);
    }
    low = f64x2.div(low, f64x2.convert_low_i32x4_s(counts));
    high = f64x2.div(high, f64x2.convert_low_i32x4_s(v128.shuffle<f64>(counts, counts, 1, 1)));
    const means = v128.shuffle<f64>(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2);
    const stored = swapped32(v128.bitselect(means, mark, f32x4.eq(means, means)));
    const own = v128.load(rows + i);
    v128.store(out + 2 * i, v128.shuffle<i32>(own, stored, 0, 4, 1, 5));
    v128.store(out + 2 * i, v128.shuffle<i32>(own, stored, 2, 6, 3, 7), 16);
  }
}

export function pairWithMeans64(rows: usize, pitch: usize, bytes: usize, marks: usize, out: usize): void {
  const mark = v128.load64_splat(marks);
  const second = v128.load64_splat(marks, 8);
  const third = v128.load64_splat(marks, 16);
  const quarter = v128.load64_splat(marks, 24);
  for (let i: usize = 0; i < bytes; i += 16) {
    let sums = f64x2.splat(0);
    let weights = sums;
    for (let at = rows + i; at < rows + 4 * pitch; at += pitch) {
      const value = swapped64(v128.load(at));
      const isMarked = v128.or(
        f64x2.eq(value, mark),
        v128.or(f64x2.eq(value, second), f64x2.eq(value, third)),
      );
      const isSet = v128.andnot(f64x2.eq(value, value), isMarked);
      sums = f64x2.add(sums, v128.and(f64x2.mul(value, quarter), isSet));
      weights = f64x2.add(weights, v128.and(quarter, isSet));
    }
    const means = f64x2.div(sums, weights);
    const stored = swapped64(v128.bitselect(means, mark, f64x2.eq(means, means)));
    const own = v128.load(rows + i);
    v128.store(out + 2 * i, v128.shuffle<f64>(own, stored, 0, 2));
    v128.store(out + 2 * i, v128.shuffle<f64>(own, stored, 1, 3), 16);
  }
}
