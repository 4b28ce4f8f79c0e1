// Runs of RING numbers as runs of NESTED ones, in time that follows their border. In a facet, a ring is a diagonal
// x + y = sum, so a block is judged by its stretch of each diagonal.
import type { Facets } from "../../grid/facets.ts";
import type { HealpixGrid } from "../../grid/healpix.ts";
import { boundsPassed, RunList, type Runs } from "../runs.ts";
import { IN, MIXED, OUT } from "./blocks.ts";

/** The rings that the border may cross, by depth; and whether those before and after them are in. */
export interface Band {
  readonly top: number;
  readonly bottom: number;
  readonly hasNorth: boolean;
  readonly hasSouth: boolean;
}

/** Where each diagonal of one facet goes in and out, as values of x. Each starts out. */
interface Diagonals {
  /** The sums of those that are in the band. */
  readonly first: number;
  readonly last: number;
  /** What those before and after hold. */
  readonly south: number;
  readonly north: number;
  /** Where each begins in `turns`, and at the end their count. */
  readonly starts: number[];
  readonly turns: number[];
}

/** The first cell of each ring of a band, and how many bounds are not past it. */
interface Rings {
  readonly firsts: number[];
  readonly passed: number[];
}

function ringsOf(grid: HealpixGrid, runs: Runs, { top, bottom }: Band): Rings {
  const rings: Rings = { firsts: [], passed: [] };
  for (let depth = top, at = 0; depth <= bottom; depth++) {
    const first = grid.ringStart(depth);
    while (at < runs.length && runs[at] <= first) at++;
    rings.firsts.push(first);
    rings.passed.push(at);
  }
  rings.passed.push(runs.length);
  return rings;
}

function diagonalsOf(
  facets: Facets,
  row: number,
  column: number,
  runs: Runs,
  rings: Rings,
  band: Band,
): Diagonals {
  const { nside } = facets;
  const lowest = (row + 2) * nside - 1;
  const middle = facets.middleOf({ row, column, x: 0, y: 0 });
  const [first, last] = [Math.max(0, lowest - band.bottom), Math.min(2 * nside - 2, lowest - band.top)];
  const [starts, turns]: number[][] = [[0], []];
  /** Notes `count` cells of a ring from a place, of which the first is at `x`. */
  const follow = (ring: number, place: number, count: number, x: number): void => {
    const cell = rings.firsts[ring] + place;
    let at = boundsPassed(runs, cell, rings.passed[ring], rings.passed[ring + 1]);
    if (((turns.length - starts[starts.length - 1] + at) & 1) === 1) turns.push(x);
    for (; at < runs.length && runs[at] < cell + count; at++) turns.push((x + runs[at] - cell) | 0);
  };
  for (let sum = first; sum <= last; sum++) {
    const x = Math.max(0, sum - nside + 1);
    const count = Math.min(sum, nside - 1) - x + 1;
    const halfWidth = facets.halfWidth(lowest - sum);
    const place = (middle * halfWidth + 2 * x - sum) >> 1;
    const wrapped = place < 0 ? Math.min(-place, count) : 0;
    const ring = lowest - sum - band.top;
    if (wrapped > 0) follow(ring, place + facets.H * halfWidth, wrapped, x);
    if (wrapped < count) follow(ring, place + wrapped, count - wrapped, x + wrapped);
    starts.push(turns.length);
  }
  return { first, last, south: band.hasSouth ? IN : OUT, north: band.hasNorth ? IN : OUT, starts, turns };
}

function judge(
  { first, last, south, north, starts, turns }: Diagonals,
  x: number,
  y: number,
  side: number,
): number {
  const highest = x + y + 2 * side - 2;
  let found = (x + y < first ? south : 0) | (highest > last ? north : 0);
  for (let sum = Math.max(x + y, first); sum <= Math.min(highest, last) && found !== MIXED; sum++) {
    const from = Math.max(x, sum - y - side + 1);
    const start = starts[sum - first];
    const end = starts[sum - first + 1];
    let at = start;
    for (let step = (end - start) >> 1; step > 2; step >>= 1) if (turns[at + step] <= from) at += step;
    while (at < end && turns[at] <= from) at++;
    if (at < end && turns[at] <= Math.min(x + side - 1, sum - y)) return MIXED;
    found |= (at - start) & 1 ? IN : OUT;
  }
  return found;
}

/** `index` is the block's first NESTED number. */
function addBlock(
  list: RunList,
  diagonals: Diagonals,
  index: number,
  x: number,
  y: number,
  side: number,
): void {
  const holds = judge(diagonals, x, y, side);
  if (holds === IN) list.add(index, index + side * side);
  if (holds !== MIXED) return;
  const half = side >> 1;
  for (let child = 0; child < 4; child++)
    addBlock(
      list,
      diagonals,
      index + child * half * half,
      x + (child & 1) * half,
      y + (child >> 1) * half,
      half,
    );
}

/** For a grid of either ordering whose nside is a power of two. */
export function nestedRuns(grid: HealpixGrid, runs: Runs, band: Band): Runs {
  const { facets, nside, H, K } = grid;
  const rings = ringsOf(grid, runs, band);
  const list = new RunList();
  for (let facet = 0; facet < H * K; facet++) {
    const diagonals = diagonalsOf(facets, Math.floor(facet / H), facet % H, runs, rings, band);
    if (diagonals.turns.length > 0 || band.hasNorth || band.hasSouth)
      addBlock(list, diagonals, facet * nside * nside, 0, 0, nside);
  }
  return list.finish();
}

/** For runs that are not empty, on a RING grid. */
export function bandOfRuns(grid: HealpixGrid, runs: Runs): Band {
  const depthOf = (cell: number): number => Math.round(grid.facets.depthAt(grid.center(cell)[1]));
  return {
    top: depthOf(runs[0]),
    bottom: depthOf(runs[runs.length - 1] - 1),
    hasNorth: false,
    hasSouth: false,
  };
}
