// The corners of some cells of one facet, placed in a plane, with a border of points to show where the lattice bends.
import type { ArrayPair } from "../../core/batch.ts";
import type { FrameTransform } from "../../sphere/frame-transform.ts";
import type { Plane } from "../plane.ts";
import type { Lattice } from "./lattice.ts";

/** Cells that are so scattered as to need more points than this each are quicker taken one by one. */
const MOST_POINTS_A_CELL = 24;
/** As many as the kernel has room for. */
const [MOST_POINTS, MOST_CELLS] = [2 ** 17, 2 ** 16];

/** The points firsts[r] to lasts[r] of each row `bottom` + r. A row that has none has last < first. */
interface Rows {
  readonly bottom: number;
  readonly firsts: Float64Array;
  readonly lasts: Float64Array;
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
  /** For each row of corners: its first point and its end, and the steps to the rows below and above. */
  readonly cornerRows: readonly (readonly [number, number, number, number])[];
}

function emptyRows(bottom: number, count: number): Rows {
  const [firsts, lasts] = [new Float64Array(count).fill(Infinity), new Float64Array(count).fill(-Infinity)];
  return { bottom, firsts, lasts };
}

/** Undefined if there would be more than `most` rows. */
function rowsOfCells({ is, js }: Lattice, cells: Int32Array, most: number): Rows | undefined {
  let bottom = js[cells[0]];
  let top = bottom;
  for (let k = 0; k < cells.length; k++) {
    const j = js[cells[k]];
    if (j < bottom) bottom = j;
    if (j > top) top = j;
  }
  if (top - bottom > most) return undefined;
  const rows = emptyRows(bottom, top - bottom + 1);
  const { firsts, lasts } = rows;
  for (let k = 0; k < cells.length; k++) {
    const i = is[cells[k]];
    const row = js[cells[k]] - bottom;
    if (i < firsts[row]) firsts[row] = i;
    if (i > lasts[row]) lasts[row] = i;
  }
  return rows;
}

/** The points that are one of these steps, [i, j, i, j, …], from a point of the rows. */
function stepped(rows: Rows, steps: readonly number[]): Rows {
  const rises = steps.filter((_, k) => k % 2 === 1);
  const lowest = Math.min(...rises);
  const reached = emptyRows(rows.bottom + lowest, rows.firsts.length + Math.max(...rises) - lowest);
  const { firsts, lasts } = reached;
  for (let row = 0; row < rows.firsts.length; row++) {
    for (let k = 0; k < steps.length; k += 2) {
      const to = row + steps[k + 1] - lowest;
      firsts[to] = Math.min(firsts[to], rows.firsts[row] + steps[k]);
      lasts[to] = Math.max(lasts[to], rows.lasts[row] + steps[k]);
    }
  }
  return reached;
}

/** A point, and those on either side of it in three directions. */
const AROUND = [0, 0, 1, 0, -1, 0, 0, 1, 0, -1, 1, 1, -1, -1];

function lengthOf({ firsts, lasts }: Rows, row: number): number {
  return Math.max(0, lasts[row] - firsts[row] + 1) | 0;
}

function pointsIn(rows: Rows): number {
  return rows.firsts.reduce((total, _, row) => total + lengthOf(rows, row), 0);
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
  const corners = stepped(anchors, [...lattice.outlines.flat(), ...(lattice.middle ?? [])]);
  const rows = stepped(corners, AROUND);
  const count = pointsIn(rows);
  if (count > most) return undefined;
  room ??= [new Float64Array(MOST_POINTS), new Float64Array(MOST_POINTS)];
  const points: ArrayPair = [room[0].subarray(0, count), room[1].subarray(0, count)];
  const starts = new Int32Array(rows.firsts.length);
  const facet = lattice.facets[cells[0]];
  for (let row = 0, at = 0; at < count; at += lengthOf(rows, row++)) {
    if (lengthOf(rows, row) === 0) continue;
    starts[row] = at - rows.firsts[row];
    lattice.fillRow(facet, rows.bottom + row, rows.firsts[row], points, at, at + lengthOf(rows, row));
  }
  if (!transform.isIdentity) transform.convertMany(...points, points);
  const [xs, ys] = plane.place(...points);
  const cornerRows: [number, number, number, number][] = [];
  for (let row = 0; row < corners.firsts.length; row++) {
    if (lengthOf(corners, row) === 0) continue;
    const start = starts[row + 1];
    const first = (start + corners.firsts[row]) | 0;
    cornerRows.push([first, first + lengthOf(corners, row), starts[row] - start, starts[row + 2] - start]);
  }
  return { lattice, cells, bottom: rows.bottom, starts, xs, ys, cornerRows };
}
