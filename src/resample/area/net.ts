// The corners of some cells of one facet, placed in a plane, with a border of points to show where the lattice bends.
import type { ArrayPair } from "../../core/batch.ts";
import type { FrameTransform } from "../../sphere/frame-transform.ts";
import type { Plane } from "../plane.ts";
import type { Lattice, Row } from "./lattice.ts";

/** Cells that are so scattered as to need more points than this each are quicker taken one by one. */
const MOST_POINTS_A_CELL = 24;
/** As many as the kernel has room for. */
const [MOST_POINTS, MOST_CELLS] = [2 ** 17, 2 ** 16];

/** The points firsts[r] to lasts[r] of each row `bottom` + r. A row that has none has last < first. */
interface Rows {
  readonly bottom: number;
  readonly firsts: Int32Array;
  readonly lasts: Int32Array;
}

/** It lasts until the next is made. */
export interface Net {
  readonly lattice: Lattice;
  /** Places in the lattice's list. */
  readonly cells: Int32Array;
  readonly bottom: number;
  /** Point (i, bottom + r) is at starts[r] + i. */
  readonly starts: Int32Array;
  readonly xs: Float64Array;
  readonly ys: Float64Array;
  /** Four numbers for each row of corners: its first point and its end, and the steps to the rows below and above. */
  readonly cornerRows: Int32Array;
}

/** Further than any point, and a small integer to V8. */
const FAR = 2 ** 30 - 1;

function emptyRows(bottom: number, count: number): Rows {
  return { bottom, firsts: new Int32Array(count).fill(FAR), lasts: new Int32Array(count).fill(-FAR) };
}

function findRange(js: Int32Array, cells: Int32Array, range: Int32Array): void {
  for (let k = 0; k < cells.length; k++) {
    const j = js[cells[k]];
    if (j < range[0]) range[0] = j;
    if (j > range[1]) range[1] = j;
  }
}

function includeCells({ bottom, firsts, lasts }: Rows, { is, js }: Lattice, cells: Int32Array): void {
  for (let k = 0; k < cells.length; k++) {
    const i = is[cells[k]];
    const row = js[cells[k]] - bottom;
    firsts[row] = Math.min(firsts[row], i);
    lasts[row] = Math.max(lasts[row], i);
  }
}

/** Undefined if there would be more than `most` rows. */
function rowsOfCells(lattice: Lattice, cells: Int32Array, most: number): Rows | undefined {
  const range = Int32Array.of(FAR, -FAR);
  findRange(lattice.js, cells, range);
  if (range[1] - range[0] > most) return undefined;
  const rows = emptyRows(range[0], range[1] - range[0] + 1);
  includeCells(rows, lattice, cells);
  return rows;
}

function includeMoved({ bottom, firsts, lasts }: Rows, rows: Rows, i: number, j: number): void {
  for (let row = 0, to = rows.bottom + j - bottom; row < rows.firsts.length; row++, to++) {
    if (rows.lasts[row] < rows.firsts[row]) continue;
    firsts[to] = Math.min(firsts[to], rows.firsts[row] + i);
    lasts[to] = Math.max(lasts[to], rows.lasts[row] + i);
  }
}

/** The points that are one of these steps, [i, j, i, j, …], from a point of the rows. */
function stepped(rows: Rows, steps: readonly number[]): Rows {
  const rises = steps.filter((_, k) => k % 2 === 1);
  const lowest = Math.min(...rises);
  const reached = emptyRows(rows.bottom + lowest, rows.firsts.length + Math.max(...rises) - lowest);
  for (let k = 0; k < steps.length; k += 2) includeMoved(reached, rows, steps[k] | 0, steps[k + 1] | 0);
  return reached;
}

/** A point, and those on either side of it in three directions. */
const AROUND = [0, 0, 1, 0, -1, 0, 0, 1, 0, -1, 1, 1, -1, -1];

function lengthOf({ firsts, lasts }: Rows, row: number): number {
  return lasts[row] < firsts[row] ? 0 : lasts[row] - firsts[row] + 1;
}

function pointsIn(rows: Rows): number {
  let count = 0;
  for (let row = 0; row < rows.firsts.length; row++) count += lengthOf(rows, row);
  return count;
}

/** Puts the rows' points on the sky, one row after another, and notes where each row's point 0 would be. */
function fillRows(
  { pattern, parts }: Lattice,
  facet: number,
  rows: Rows,
  starts: Int32Array,
  points: ArrayPair,
): void {
  const each: Row = { facet, parts, j: 0, first: 0, at: 0, end: 0 };
  for (let row = 0; row < starts.length; row++) {
    each.j = rows.bottom + row;
    each.first = rows.firsts[row];
    each.at = each.end;
    each.end += lengthOf(rows, row);
    if (each.end === each.at) continue;
    starts[row] = each.at - each.first;
    pattern.fillRow(each, points);
  }
}

/** `starts` has one row more than `corners` on either side. */
function listCornerRows(corners: Rows, starts: Int32Array, into: Int32Array): void {
  for (let row = 0; row < corners.firsts.length; row++) {
    if (lengthOf(corners, row) === 0) continue;
    const start = starts[row + 1];
    into[4 * row] = start + corners.firsts[row];
    into[4 * row + 1] = start + corners.lasts[row] + 1;
    into[4 * row + 2] = starts[row] - start;
    into[4 * row + 3] = starts[row + 2] - start;
  }
}

let room: ArrayPair | undefined;

/** `cells` are all of one facet. Undefined if they are too many, or too scattered. */
export function netOver(
  lattice: Lattice,
  cells: Int32Array,
  plane: Plane,
  transform: FrameTransform,
): Net | undefined {
  const most = Math.min(MOST_POINTS, MOST_POINTS_A_CELL * cells.length);
  const anchors = cells.length <= MOST_CELLS ? rowsOfCells(lattice, cells, most / 2) : undefined;
  if (!anchors) return undefined;
  const corners = stepped(anchors, [...lattice.pattern.outlines.flat(), ...(lattice.pattern.middle ?? [])]);
  const rows = stepped(corners, AROUND);
  const count = pointsIn(rows);
  if (count > most) return undefined;
  room ??= [new Float64Array(MOST_POINTS), new Float64Array(MOST_POINTS)];
  const points: ArrayPair = [room[0].subarray(0, count), room[1].subarray(0, count)];
  const starts = new Int32Array(rows.firsts.length);
  fillRows(lattice, lattice.facets[cells[0]], rows, starts, points);
  if (!transform.isIdentity) transform.convertMany(...points, points);
  const [xs, ys] = plane.place(...points, true);
  const cornerRows = new Int32Array(4 * corners.firsts.length);
  listCornerRows(corners, starts, cornerRows);
  return { lattice, cells, bottom: rows.bottom, starts, xs, ys, cornerRows };
}
