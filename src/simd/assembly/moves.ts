// The twins of the moves in src/projection/rearranged.ts, in place on the HPX plane.
import {
  D90,
  D180,
  D360,
  EDGE,
  HALF_FACET,
  NORTH_MIDDLE,
  ROOT_HALF,
  SIGN,
  SOUTH_MIDDLE,
} from "./generated/hpx";
import { add, clampSize, constant, div, mul, pick, sub, zero } from "./lanes";

// Both moves are for H = 4.
const D45 = HALF_FACET;

function negatedWhere(mask: v128, value: v128): v128 {
  return v128.xor(value, v128.and(mask, constant(SIGN)));
}

function size(value: v128): v128 {
  return v128.andnot(value, constant(SIGN));
}

/** The x of the middle of the gore that holds x. */
function goreMiddle(x: v128): v128 {
  const quarter = constant(D90);
  const gore = f64x2.floor(div(add(x, constant(D180)), quarter));
  return clampSize(sub(mul(gore, quarter), add(quarter, constant(D45))), add(quarter, constant(D45)));
}

export function spreadWings(a: usize, b: usize, bytes: usize): void {
  for (let i: usize = 0; i < bytes; i += 16) {
    const middle = goreMiddle(v128.load(a + i));
    const across = sub(v128.load(a + i), middle);
    const down = sub(constant(D90), v128.load(b + i));
    const sin = negatedWhere(f64x2.lt(middle, zero()), constant(ROOT_HALF));
    const cos = negatedWhere(f64x2.gt(size(middle), constant(D90)), constant(ROOT_HALF));
    v128.store(a + i, add(mul(down, sin), mul(across, cos)));
    v128.store(b + i, sub(mul(across, sin), mul(down, cos)));
  }
}

export function foldWings(a: usize, b: usize, bytes: usize): void {
  const half = constant(D45);
  for (let i: usize = 0; i < bytes; i += 16) {
    const x = v128.load(a + i);
    const y = v128.load(b + i);
    const west = f64x2.lt(x, zero());
    const far = f64x2.gt(y, zero());
    const sin = negatedWhere(west, constant(ROOT_HALF));
    const cos = negatedWhere(far, constant(ROOT_HALF));
    const across = add(mul(x, cos), mul(y, sin));
    const middle = negatedWhere(west, add(half, v128.and(far, constant(D90))));
    const invalid = v128.not(f64x2.le(size(across), add(half, constant(EDGE))));
    v128.store(a + i, v128.or(add(middle, clampSize(across, half)), invalid));
    v128.store(b + i, sub(constant(D90), sub(mul(x, sin), mul(y, cos))));
  }
}

export function joinCaps(a: usize, b: usize, bytes: usize): void {
  const quarter = constant(D90);
  for (let i: usize = 0; i < bytes; i += 16) {
    const x = v128.load(a + i);
    const y = v128.load(b + i);
    const square = pick(f64x2.gt(y, zero()), constant(NORTH_MIDDLE), constant(SOUTH_MIDDLE));
    const middle = goreMiddle(x);
    const apart = sub(middle, square);
    const turn = add(apart, v128.and(f64x2.lt(apart, zero()), constant(D360)));
    const across = sub(x, middle);
    const up = sub(size(y), quarter);
    const flipped = f64x2.ge(turn, constant(D180));
    const odd = f64x2.eq(size(sub(turn, constant(D180))), quarter);
    const u = negatedWhere(v128.xor(flipped, odd), pick(odd, up, across));
    const v = negatedWhere(flipped, pick(odd, across, up));
    const polar = f64x2.gt(size(y), constant(D45));
    v128.store(a + i, pick(polar, add(square, u), x));
    v128.store(b + i, pick(polar, negatedWhere(f64x2.lt(y, zero()), add(quarter, v)), y));
  }
}

export function partCaps(a: usize, b: usize, bytes: usize): void {
  const quarter = constant(D90);
  const reach = add(constant(D45), constant(EDGE));
  for (let i: usize = 0; i < bytes; i += 16) {
    const x = v128.load(a + i);
    const y = v128.load(b + i);
    const square = pick(f64x2.gt(y, zero()), constant(NORTH_MIDDLE), constant(SOUTH_MIDDLE));
    const u = sub(x, square);
    const v = sub(size(y), quarter);
    const odd = f64x2.gt(size(u), size(v));
    const flipped = pick(odd, f64x2.lt(u, zero()), f64x2.gt(v, zero()));
    const moved = add(square, add(v128.and(odd, quarter), v128.and(flipped, constant(D180))));
    const middle = sub(moved, v128.and(f64x2.gt(moved, constant(D180)), constant(D360)));
    const across = negatedWhere(flipped, pick(odd, v, u));
    const up = negatedWhere(v128.xor(flipped, odd), pick(odd, u, v));
    const belt = f64x2.le(size(y), reach);
    const invalid = v128.not(v128.or(belt, v128.and(f64x2.le(size(u), reach), f64x2.le(size(v), reach))));
    v128.store(a + i, v128.or(pick(belt, x, add(middle, across)), invalid));
    v128.store(
      b + i,
      pick(belt, clampSize(y, constant(D45)), negatedWhere(f64x2.lt(y, zero()), add(quarter, up))),
    );
  }
}
