// The twin of src/harmonics/wigner-columns.ts, which says what each function does. Places count numbers, not bytes.
import { add, mul, sub } from "./lanes";

/** The bytes of one row of the table, which begins at address 0. */
const ROW: isize = 64;

export function recur(factors: isize, k: f64, top: isize): void {
  const two = f64x2.splat(2);
  const k0 = f64x2(k, k + 1);
  const k1 = add(k0, two);
  const k2 = add(k1, two);
  const k3 = add(k2, two);
  let a0 = f64x2.splat(1);
  let a1 = a0;
  let a2 = a0;
  let a3 = a0;
  let b0 = f64x2.splat(0);
  let b1 = b0;
  let b2 = b0;
  let b3 = b0;
  let at = 8 * (factors + top);
  for (let row = ROW * top; row >= 0; row -= ROW, at -= 8) {
    v128.store(row, a0);
    v128.store(row, a1, 16);
    v128.store(row, a2, 32);
    v128.store(row, a3, 48);
    const factor = v128.load64_splat(at);
    let next = sub(mul(mul(factor, k0), a0), b0);
    b0 = a0;
    a0 = next;
    next = sub(mul(mul(factor, k1), a1), b1);
    b1 = a1;
    a1 = next;
    next = sub(mul(mul(factor, k2), a2), b2);
    b2 = a2;
    a2 = next;
    next = sub(mul(mul(factor, k3), a3), b3);
    b3 = a3;
    a3 = next;
  }
}

export function project(pairs: isize, sums: isize, first: isize, top: isize): void {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  let at = 8 * pairs + 16 * first;
  for (let row = ROW * first; row <= ROW * top; row += 2 * ROW, at += 32) {
    const pair = v128.load(at);
    s0 = add(s0, mul(pair, v128.load(row)));
    s1 = add(s1, mul(pair, v128.load(row, 16)));
    s2 = add(s2, mul(pair, v128.load(row, 32)));
    s3 = add(s3, mul(pair, v128.load(row, 48)));
  }
  v128.store(8 * sums, s0);
  v128.store(8 * sums, s1, 16);
  v128.store(8 * sums, s2, 32);
  v128.store(8 * sums, s3, 48);
}

export function spread(pairs: isize, sums: isize, first: isize, top: isize): void {
  const s0 = v128.load(8 * sums);
  const s1 = v128.load(8 * sums, 16);
  const s2 = v128.load(8 * sums, 32);
  const s3 = v128.load(8 * sums, 48);
  let at = 8 * pairs + 16 * first;
  for (let row = ROW * first; row <= ROW * top; row += 2 * ROW, at += 32) {
    const low = add(mul(s0, v128.load(row)), mul(s1, v128.load(row, 16)));
    const high = add(mul(s2, v128.load(row, 32)), mul(s3, v128.load(row, 48)));
    v128.store(at, add(v128.load(at), add(low, high)));
  }
}
