// Where blocks lie in a picture. Projecting is the slow part of drawing a large map, so of 64 blocks in a row or a
// square only four are projected, if those show that the others lie evenly between them.
import type { ArrayPair } from "../core/batch.ts";
import { deinterleave } from "../grid/morton.ts";

/** Blocks that are numbered along a parallel, as NESTED cells are, or in no known way. */
export type Numbering = "row" | "nested" | "any";

/** Gives the places in the picture of blocks, by their numbers. */
export type Locate = (numbers: Float64Array) => ArrayPair;

const GROUP = 64;
/** The corners of a NESTED square, which are also evenly spaced along a row. */
const KEYS = [0, 21, 42, 63];
/** In pixels: how far the keys may be from a parallelogram, and from each other. */
const [MOST_BEND, LONGEST_SIDE] = [0.05, 20];

/** Each block's place in its group, as steps from the first key to the second, and to the third. */
const STEPS: Readonly<Record<"row" | "nested", readonly Float64Array[]>> = {
  row: [new Float64Array(GROUP).map((_, i) => i / 21), new Float64Array(GROUP)],
  nested: ([0, 1] as const).map((bit) => new Float64Array(GROUP).map((_, i) => deinterleave(i, 0, bit) / 7)),
};

/** Where whole groups start among rising numbers. */
function groupStarts(numbers: Float64Array): number[] {
  const starts: number[] = [];
  for (let i = 0; i + GROUP <= numbers.length; i++) {
    if (numbers[i] % GROUP !== 0 || numbers[i + GROUP - 1] !== numbers[i] + GROUP - 1) continue;
    starts.push(i);
    i += GROUP - 1;
  }
  return starts;
}

function isEven(keys: Float64Array, at: number): boolean {
  const [first, second] = [keys[at + 1] - keys[at], keys[at + 2] - keys[at]];
  const bend = keys[at + 3] - keys[at] - first - second;
  return (
    Math.abs(bend) < MOST_BEND && Math.abs(first) < LONGEST_SIDE && Math.abs(second - first) < LONGEST_SIDE
  );
}

function fillGroup(keys: Float64Array, at: number, steps: readonly Float64Array[], into: Float64Array): void {
  const origin = keys[at];
  const first = keys[at + 1] - origin;
  const second = keys[at + 2] - origin;
  const [us, vs] = steps;
  for (let i = 0; i < GROUP; i++) into[i] = origin + us[i] * first + vs[i] * second;
}

/** Fills `places` for rising numbers. */
export function placeBlocks(
  numbers: Float64Array,
  numbering: Numbering,
  locate: Locate,
  places: ArrayPair,
): void {
  const starts = numbering === "any" ? [] : groupStarts(numbers);
  const keys = locate(Float64Array.from(starts.flatMap((start) => KEYS.map((key) => numbers[start + key]))));
  const rest: number[] = [];
  let next = 0;
  for (const [group, start] of starts.entries()) {
    if (numbering === "any" || !keys.every((axis) => isEven(axis, 4 * group))) continue;
    for (const axis of [0, 1])
      fillGroup(keys[axis], 4 * group, STEPS[numbering], places[axis].subarray(start, start + GROUP));
    while (next < start) rest.push(next++);
    next += GROUP;
  }
  while (next < numbers.length) rest.push(next++);
  const others = new Float64Array(rest.length);
  for (let k = 0; k < rest.length; k++) others[k] = numbers[rest[k]];
  const [xs, ys] = locate(others);
  for (let k = 0; k < rest.length; k++) {
    places[0][rest[k]] = xs[k];
    places[1][rest[k]] = ys[k];
  }
}
