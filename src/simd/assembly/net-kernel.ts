// The twin of src/resample/area/plain-clipper.ts. It takes two edges at a time, and has no branch for each crossing.
import { add, div, mul, sub, zero } from "./lanes";

const MOST_POINTS: i32 = 1 << 17;
const MOST_CELLS: i32 = 1 << 16;
const MOST_SPAN: f64 = 32;
const SLIVER: f64 = 1e-7;
/** A call ends once it has this many overlaps. One cell may add 34² more. */
const ENOUGH: i32 = 2048;
const ROOM: usize = 3400;

/** For each shape, 8 steps of [i, j]: six corners, of which the last may repeat, and then the middle. */
export const OUTLINES: usize = 1024;
/** The first and last i, then j. */
export const BOUNDS: usize = OUTLINES + 128;
/** How many overlaps the last call found, and how many bent cells. */
export const COUNTS: usize = BOUNDS + 32;
export const SHARES: usize = COUNTS + 32;
export const OWNERS: usize = SHARES + 8 * ROOM;
export const IS: usize = OWNERS + 4 * ROOM;
export const JS: usize = IS + 4 * ROOM;
export const XS: usize = JS + 4 * ROOM;
export const YS: usize = XS + 8 * MOST_POINTS + 1024;
const BENDS: usize = YS + 8 * MOST_POINTS + 1024;
export const STARTS: usize = BENDS + 8 * MOST_POINTS + 1024;
/** [owner, i, row, shape] for each. */
export const CELLS: usize = STARTS + 4 * MOST_POINTS;
/** The owners that are not straight, with the bits of the curved ones inverted. */
export const BENT: usize = CELLS + 16 * MOST_CELLS;

function secondDifferences(at: usize, down: usize, up: usize): v128 {
  const twice = add(v128.load(at), v128.load(at));
  const along = f64x2.abs(sub(add(v128.load(at - 8), v128.load(at + 8)), twice));
  const across = f64x2.abs(sub(add(v128.load(at + down), v128.load(at + up)), twice));
  const aslant = f64x2.abs(sub(add(v128.load(at + down - 8), v128.load(at + up + 8)), twice));
  return add(add(along, across), aslant);
}

/** For points `first` to `end` of a row. It may spill onto the next point, which is no cell's corner. */
export function findBends(first: i32, end: i32, down: i32, up: i32): void {
  for (let at: usize = 8 * first; at < <usize>(8 * end); at += 16) {
    const inX = inline.always(secondDifferences(XS + at, 8 * down, 8 * up));
    const inY = inline.always(secondDifferences(YS + at, 8 * down, 8 * up));
    v128.store(at, add(inX, inY), BENDS);
  }
}

/** The offset in bytes of the point that is one of an outline's steps from a cell. */
function pointAt(step: usize, i: i32, row: i32): usize {
  return (load<i32>((row + load<i32>(step, 4)) << 2, STARTS) + i + load<i32>(step)) << 3;
}

function pair(first: usize, second: usize): v128 {
  return v128.load_lane<f64>(second, v128.load_zero<f64>(first), 1);
}

/** The second lane of one, and the first of the next. */
function between(one: v128, next: v128): v128 {
  return v128.shuffle<f64>(one, next, 1, 2);
}

function lanesAdded(a: v128): f64 {
  return f64x2.extract_lane(add(a, between(a, a)), 0);
}

function least(a: v128, b: v128, c: v128): f64 {
  const both = f64x2.pmin(f64x2.pmin(a, b), c);
  return f64x2.extract_lane(f64x2.pmin(both, between(both, both)), 0);
}

function most(a: v128, b: v128, c: v128): f64 {
  const both = f64x2.pmax(f64x2.pmax(a, b), c);
  return f64x2.extract_lane(f64x2.pmax(both, between(both, both)), 0);
}

function within(value: f64, low: f64, high: f64): f64 {
  return f64x2.extract_lane(
    f64x2.pmin(f64x2.pmax(f64x2.splat(value), f64x2.splat(low)), f64x2.splat(high)),
    0,
  );
}

/** A curve bends the corners alike, and a kink or a cut only some. */
function isSmooth(a: usize, b: usize, c: usize, d: usize, tolerance: f64): bool {
  const some = pair(BENDS + a, BENDS + b);
  const others = pair(BENDS + c, BENDS + d);
  return most(some, others, others) <= 3 * least(some, others, others) + tolerance;
}

/** 0 where there is nothing to divide by. */
function ratio(a: v128, b: v128): v128 {
  return v128.and(div(a, b), f64x2.ne(b, zero()));
}

/** Each pair of edges is [x, y, the end's y, dx/dy, dy/|2dx|], and then within a row [dy, least x, most x]. */
const EDGES: usize = 256;

/** Returns twice the signed area to the left of the edges. */
function keepEdges(edges: usize, x: v128, y: v128, endX: v128, endY: v128): v128 {
  const dx = sub(endX, x);
  const dy = sub(endY, y);
  v128.store(edges, x);
  v128.store(edges, y, 16);
  v128.store(edges, endY, 32);
  v128.store(edges, ratio(dx, dy), 48);
  v128.store(edges, ratio(dy, f64x2.abs(add(dx, dx))), 64);
  return mul(dy, add(x, endX));
}

/** Cuts the edges to a row. Returns twice the signed area to their left in it. */
function cutToRow(edges: usize, low: v128, high: v128): v128 {
  const y = v128.load(edges, 16);
  const fromY = f64x2.pmin(f64x2.pmax(y, low), high);
  const toY = f64x2.pmin(f64x2.pmax(v128.load(edges, 32), low), high);
  const fromX = add(v128.load(edges), mul(sub(fromY, y), v128.load(edges, 48)));
  const toX = add(v128.load(edges), mul(sub(toY, y), v128.load(edges, 48)));
  v128.store(edges, sub(toY, fromY), 80);
  v128.store(edges, f64x2.pmin(fromX, toX), 96);
  v128.store(edges, f64x2.pmax(fromX, toX), 112);
  return mul(sub(toY, fromY), add(fromX, toX));
}

/** The signed area between the line at `x` and what is to its right of the cut edges: a rectangle and a triangle. */
function areaPast(edges: usize, x: v128): v128 {
  const near = f64x2.pmax(v128.load(edges, 96), x);
  const slope = sub(f64x2.pmax(v128.load(edges, 112), x), near);
  return add(mul(v128.load(edges, 80), sub(near, x)), mul(v128.load(edges, 64), mul(slope, slope)));
}

function rescale(first: i32, end: i32, by: f64): void {
  for (let k = first; k < end; k++) store<f64>(k << 3, load<f64>(k << 3, SHARES) * by, SHARES);
}

/** Clips the cells from `from` until there are enough overlaps, and returns the next. `points` counts any middle. */
export function clip(from: i32, end: i32, corners: i32, points: i32, parts: f64, finer: f64): i32 {
  const hasSix = corners > 4;
  const one = f64x2.splat(1);
  const firstI = load<i32>(BOUNDS);
  const firstJ = load<i32>(BOUNDS, 8);
  const lastI = load<i32>(BOUNDS, 4);
  const lastJ = load<i32>(BOUNDS, 12);
  let count = 0;
  let bent = 0;
  let cell = from;
  for (; cell < end && count < ENOUGH; cell++) {
    const owner = load<i32>(cell << 4, CELLS);
    const i = load<i32>(cell << 4, CELLS + 4);
    const row = load<i32>(cell << 4, CELLS + 8);
    const outline = OUTLINES + (load<i32>(cell << 4, CELLS + 12) << 6);
    const a = inline.always(pointAt(outline, i, row));
    const b = inline.always(pointAt(outline + 8, i, row));
    const c = inline.always(pointAt(outline + 16, i, row));
    const d = inline.always(pointAt(outline + 24, i, row));
    let bend = load<f64>(a, BENDS) + load<f64>(b, BENDS) + load<f64>(c, BENDS);
    if (corners > 3) bend += load<f64>(d, BENDS);
    if (points > corners) bend += load<f64>(inline.always(pointAt(outline + 48, i, row)), BENDS);
    let x0 = inline.always(pair(XS + a, XS + b));
    let y0 = inline.always(pair(YS + a, YS + b));
    let x1 = inline.always(pair(XS + c, XS + d));
    let y1 = inline.always(pair(YS + c, YS + d));
    let x2 = x0;
    let y2 = y0;
    if (hasSix) {
      const e = inline.always(pointAt(outline + 32, i, row));
      const f = inline.always(pointAt(outline + 40, i, row));
      bend += load<f64>(e, BENDS) + load<f64>(f, BENDS);
      x2 = inline.always(pair(XS + e, XS + f));
      y2 = inline.always(pair(YS + e, YS + f));
    }
    const low = f64x2(inline.always(least(x0, x1, x2)), inline.always(least(y0, y1, y2)));
    const high = f64x2(inline.always(most(x0, x1, x2)), inline.always(most(y0, y1, y2)));
    const extent = sub(high, low);
    const span = inline.always(most(extent, extent, extent));
    // Bends are not yet divided by 16 here.
    const tolerance = 0.016 * inline.always(within(span * parts, 0.25, 4));
    store<i32>(bent << 2, owner, BENT);
    if (!(span <= MOST_SPAN) || !(bend <= corners * tolerance)) {
      const isCurved = span <= MOST_SPAN * finer && bend <= corners * tolerance * finer * finer;
      if (isCurved && inline.always(isSmooth(a, b, c, d, tolerance))) store<i32>(bent << 2, ~owner, BENT);
      bent++;
      continue;
    }
    const half = f64x2.splat(0.5);
    const first = f64x2.floor(add(low, half));
    const firsts = i32x4.trunc_sat_f64x2_s_zero(first);
    const lasts = i32x4.trunc_sat_f64x2_s_zero(f64x2.floor(add(high, half)));
    const left = i32x4.extract_lane(firsts, 0);
    const bottom = i32x4.extract_lane(firsts, 1);
    const right = i32x4.extract_lane(lasts, 0);
    const top = i32x4.extract_lane(lasts, 1);
    if (right < firstI || left > lastI || top < firstJ || bottom > lastJ) continue;

    const origin = sub(first, half);
    const originX = v128.shuffle<f64>(origin, origin, 0, 0);
    const originY = v128.shuffle<f64>(origin, origin, 1, 1);
    x0 = sub(x0, originX);
    x1 = sub(x1, originX);
    x2 = sub(x2, originX);
    y0 = sub(y0, originY);
    y1 = sub(y1, originY);
    y2 = sub(y2, originY);
    let twice = add(
      inline.always(keepEdges(EDGES, x0, y0, between(x0, x1), between(y0, y1))),
      inline.always(keepEdges(EDGES + 128, x1, y1, between(x1, x2), between(y1, y2))),
    );
    if (hasSix)
      twice = add(twice, inline.always(keepEdges(EDGES + 256, x2, y2, between(x2, x0), between(y2, y0))));
    const perArea = 2 / inline.always(lanesAdded(twice));
    // A cell that is drawn so small is lost in rounding.
    if (!(abs(perArea) < 1e10)) {
      bent++;
      continue;
    }
    const sliver = abs(perArea) < 1 ? SLIVER * abs(perArea) : SLIVER;
    const start = count;
    let kept: f64 = 0;
    for (let j = bottom, y = zero(); j <= top; j++, y = add(y, one)) {
      const above = add(y, one);
      twice = add(inline.always(cutToRow(EDGES, y, above)), inline.always(cutToRow(EDGES + 128, y, above)));
      if (hasSix) twice = add(twice, inline.always(cutToRow(EDGES + 256, y, above)));
      const isRowInside = <i32>(j >= firstJ) & <i32>(j <= lastJ);
      let rest = 0.5 * inline.always(lanesAdded(twice));
      for (let k = left, x = one; k <= right; k++, x = add(x, one)) {
        let past = add(inline.always(areaPast(EDGES, x)), inline.always(areaPast(EDGES + 128, x)));
        if (hasSix) past = add(past, inline.always(areaPast(EDGES + 256, x)));
        const next = inline.always(lanesAdded(past));
        const share = (rest - next) * perArea;
        rest = next;
        store<f64>(count << 3, share, SHARES);
        store<i32>(count << 2, owner, OWNERS);
        store<i32>(count << 2, k, IS);
        store<i32>(count << 2, j, JS);
        const isKept = f64x2.gt(f64x2.splat(share), f64x2.splat(sliver));
        kept += f64x2.extract_lane(v128.and(f64x2.splat(share), isKept), 0);
        count += <i32>(share > sliver) & isRowInside & <i32>(<u32>(k - firstI) <= <u32>(lastI - firstI));
      }
    }
    if (abs(kept - 1) > 1e-14) rescale(start, count, 1 / kept);
  }
  store<i32>(COUNTS, count);
  store<i32>(COUNTS, bent, 4);
  return cell;
}
