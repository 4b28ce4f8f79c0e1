// The twin of src/harmonics/legendre-sums.ts, where the layout of memory is described. Eight rings go at once.
// The recursion fills a short table, which a second loop sums: together they would need more than the 16 registers.
import { add, mul, sub } from "./lanes";

const ROW: usize = 80;
const BLOCK: usize = 512;
// Bytes into a block. Each part is four vectors.
const START: usize = 64;
const SUMS: usize = 128;
const SCALE: usize = 384;
const BEFORE: usize = 448;
/** Each line has the eight values of one row. */
const TABLE: usize = 64;
const LINE: usize = 64;
const LINES: usize = 96;

/** The value after `here`, by a row's two factors. */
function next(a: v128, b: v128, x: v128, here: v128, before: v128): v128 {
  return sub(mul(add(mul(a, x), b), here), before);
}

function largest(p0: v128, p1: v128, p2: v128, p3: v128): v128 {
  return f64x2.pmax(f64x2.pmax(f64x2.abs(p0), f64x2.abs(p1)), f64x2.pmax(f64x2.abs(p2), f64x2.abs(p3)));
}

/**
 * Takes the block's START and BEFORE on, two rows at a time, and gives the row reached. It either fills the table, or
 * stops where the values need another scale.
 */
function recur(block: usize, first: usize, end: usize, isTabled: bool): usize {
  const x0 = v128.load(block);
  const x1 = v128.load(block, 16);
  const x2 = v128.load(block, 32);
  const x3 = v128.load(block, 48);
  let p0 = v128.load(block, START);
  let p1 = v128.load(block, START + 16);
  let p2 = v128.load(block, START + 32);
  let p3 = v128.load(block, START + 48);
  let q0 = v128.load(block, BEFORE);
  let q1 = v128.load(block, BEFORE + 16);
  let q2 = v128.load(block, BEFORE + 32);
  let q3 = v128.load(block, BEFORE + 48);
  let row = first;
  for (let line = TABLE; row < end; row += 2 * ROW, line += 2 * LINE) {
    if (isTabled) storeFour(line, p0, p1, p2, p3);
    else if (v128.any_true(f64x2.gt(largest(p0, p1, p2, p3), v128.load64_splat(0)))) break;
    let a = v128.load64_splat(row);
    let b = v128.load64_splat(row, 8);
    q0 = next(a, b, x0, p0, q0);
    q1 = next(a, b, x1, p1, q1);
    q2 = next(a, b, x2, p2, q2);
    q3 = next(a, b, x3, p3, q3);
    if (isTabled) storeFour(line + LINE, q0, q1, q2, q3);
    a = v128.load64_splat(row, ROW);
    b = v128.load64_splat(row, ROW + 8);
    p0 = next(a, b, x0, q0, p0);
    p1 = next(a, b, x1, q1, p1);
    p2 = next(a, b, x2, q2, p2);
    p3 = next(a, b, x3, q3, p3);
  }
  storeFour(block + START, p0, p1, p2, p3);
  storeFour(block + BEFORE, q0, q1, q2, q3);
  return row;
}

function storeFour(at: usize, v0: v128, v1: v128, v2: v128, v3: v128): void {
  v128.store(at, v0);
  v128.store(at, v1, 16);
  v128.store(at, v2, 32);
  v128.store(at, v3, 48);
}

/** Runs the recursion until its values count, and gives the row reached. */
function runUp(block: usize, first: usize, end: usize): usize {
  const down = v128.load64_splat(8);
  const zero = f64x2.splat(0);
  storeFour(block + BEFORE, zero, zero, zero, zero);
  let row = first;
  for (let scale = load<f64>(block, SCALE); scale > 0 && row < end; scale--) {
    row = inline.always(recur(block, row, end, false));
    for (let at = block; at < block + LINE; at += 16) {
      v128.store(at, mul(v128.load(at, START), down), START);
      v128.store(at, mul(v128.load(at, BEFORE), down), BEFORE);
    }
  }
  return row;
}

/** Adds the table times one complex term of each row to that term's sums. */
function sumOverRows(sums: usize, firstTerm: usize, end: usize): void {
  let re0 = v128.load(sums);
  let re1 = v128.load(sums, 16);
  let re2 = v128.load(sums, 32);
  let re3 = v128.load(sums, 48);
  let im0 = v128.load(sums, 64);
  let im1 = v128.load(sums, 80);
  let im2 = v128.load(sums, 96);
  let im3 = v128.load(sums, 112);
  for (let term = firstTerm, line = TABLE; term < end; term += ROW, line += LINE) {
    const re = v128.load64_splat(term);
    const im = v128.load64_splat(term, 16);
    let p = v128.load(line);
    re0 = add(re0, mul(p, re));
    im0 = add(im0, mul(p, im));
    p = v128.load(line, 16);
    re1 = add(re1, mul(p, re));
    im1 = add(im1, mul(p, im));
    p = v128.load(line, 32);
    re2 = add(re2, mul(p, re));
    im2 = add(im2, mul(p, im));
    p = v128.load(line, 48);
    re3 = add(re3, mul(p, re));
    im3 = add(im3, mul(p, im));
  }
  storeFour(sums, re0, re1, re2, re3);
  storeFour(sums + 64, im0, im1, im2, im3);
}

/** The transpose. */
function sumOverRings(sums: usize, firstTerm: usize, end: usize): void {
  const re0 = v128.load(sums);
  const re1 = v128.load(sums, 16);
  const re2 = v128.load(sums, 32);
  const re3 = v128.load(sums, 48);
  const im0 = v128.load(sums, 64);
  const im1 = v128.load(sums, 80);
  const im2 = v128.load(sums, 96);
  const im3 = v128.load(sums, 112);
  for (let term = firstTerm, line = TABLE; term < end; term += ROW, line += LINE) {
    const p0 = v128.load(line);
    const p1 = v128.load(line, 16);
    const p2 = v128.load(line, 32);
    const p3 = v128.load(line, 48);
    const re = add(add(mul(p0, re0), mul(p1, re1)), add(mul(p2, re2), mul(p3, re3)));
    v128.store(term, add(re, v128.load(term)));
    const im = add(add(mul(p0, im0), mul(p1, im1)), add(mul(p2, im2), mul(p3, im3)));
    v128.store(term, add(im, v128.load(term, 16)), 16);
  }
}

export function sum(blocks: usize, blocksEnd: usize, first: usize, end: usize, isAnalysis: bool): void {
  for (let block = blocks; block < blocksEnd; block += BLOCK) {
    for (let row = runUp(block, first, end); row < end; row += LINES * ROW) {
      const last = min(row + LINES * ROW, end);
      inline.always(recur(block, row, last, true));
      for (let term: usize = 0; term < 2; term++) {
        if (isAnalysis) sumOverRings(block + SUMS + 128 * term, row + 16 + 32 * term, last);
        else sumOverRows(block + SUMS + 128 * term, row + 16 + 32 * term, last);
      }
    }
  }
}
