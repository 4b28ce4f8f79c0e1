// The corners of some cells of one facet, placed in a plane. Where the lattice does not bend, cells are clipped at once.
import type { ArrayPair } from "../../core/batch.ts";
import type { FrameTransform } from "../../sphere/frame-transform.ts";
import type { Plane } from "../plane.ts";
import { MOST_SPAN, type Overlaps, Polygon, toleranceFor } from "./clip.ts";
import type { Lattice } from "./lattice.ts";

/** Cells that are so scattered as to need more points than this each are quicker taken one by one. */
const MOST_POINTS_A_CELL = 24;

/** The points firsts[r] to lasts[r] of each row `bottom` + r. A row that has none has last < first. */
interface Rows {
  readonly bottom: number;
  readonly firsts: Float64Array;
  readonly lasts: Float64Array;
}

function emptyRows(bottom: number, count: number): Rows {
  const [firsts, lasts] = [new Float64Array(count).fill(Infinity), new Float64Array(count).fill(-Infinity)];
  return { bottom, firsts, lasts };
}

/** Undefined if the rows are too many for the cells. */
function rowsOfCells({ is, js }: Lattice, cells: readonly number[]): Rows | undefined {
  let bottom = js[cells[0]];
  let top = bottom;
  for (const cell of cells) {
    if (js[cell] < bottom) bottom = js[cell];
    if (js[cell] > top) top = js[cell];
  }
  if (top - bottom > MOST_POINTS_A_CELL * cells.length) return undefined;
  const rows = emptyRows(bottom, top - bottom + 1);
  const { firsts, lasts } = rows;
  for (const cell of cells) {
    const row = js[cell] - bottom;
    if (is[cell] < firsts[row]) firsts[row] = is[cell];
    if (is[cell] > lasts[row]) lasts[row] = is[cell];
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
  return Math.max(0, lasts[row] - firsts[row] + 1);
}

/** A side's middle is an eighth of the second difference from its chord, and two of the three directions show it. */
function addBends(
  all: Float64Array,
  bends: Float64Array,
  at: number,
  end: number,
  down: number,
  up: number,
): void {
  for (let k = at; k < end; k++) {
    const twice = 2 * all[k];
    const along = Math.abs(all[k - 1] + all[k + 1] - twice);
    const across = Math.abs(all[k + down] + all[k + up] - twice);
    const aslant = Math.abs(all[k + down - 1] + all[k + up + 1] - twice);
    bends[k] += (along + across + aslant) / 16;
  }
}

const POLYGON = new Polygon();

export class Net {
  private readonly lattice: Lattice;
  private readonly plane: Plane;
  private readonly bottom: number;
  /** Point (i, bottom + r) is at starts[r] + i. */
  private readonly starts: Int32Array;
  private readonly xs: Float64Array;
  private readonly ys: Float64Array;
  /** How far from straight the lattice is at each corner, in squares. NaN beside a point that is off the plane. */
  private readonly bends: Float64Array;

  private constructor(
    lattice: Lattice,
    facet: number,
    [corners, rows]: Rows[],
    plane: Plane,
    transform: FrameTransform,
  ) {
    this.lattice = lattice;
    this.plane = plane;
    this.bottom = rows.bottom;
    this.starts = new Int32Array(rows.firsts.length);
    const count = pointsIn(rows);
    const points: ArrayPair = [new Float64Array(count), new Float64Array(count)];
    for (let row = 0, at = 0; at < count; at += lengthOf(rows, row++)) {
      if (lengthOf(rows, row) === 0) continue;
      this.starts[row] = at - rows.firsts[row];
      lattice.fillRow(facet, rows.bottom + row, rows.firsts[row], points, at, at + lengthOf(rows, row));
    }
    if (!transform.isIdentity) transform.convertMany(...points, points);
    [this.xs, this.ys] = plane.place(...points);
    this.bends = new Float64Array(count);
    for (let row = 0; row < corners.firsts.length; row++) {
      if (lengthOf(corners, row) === 0) continue;
      const [below, start, above] = this.starts.subarray(row, row + 3);
      const at = (start + corners.firsts[row]) | 0;
      const end = (at + lengthOf(corners, row)) | 0;
      addBends(this.xs, this.bends, at, end, below - start, above - start);
      addBends(this.ys, this.bends, at, end, below - start, above - start);
    }
  }

  /** `cells` are places in the lattice's list, all of one facet. Undefined if they are too scattered. */
  static over(
    lattice: Lattice,
    cells: readonly number[],
    plane: Plane,
    transform: FrameTransform,
  ): Net | undefined {
    const anchors = rowsOfCells(lattice, cells);
    if (!anchors) return undefined;
    const corners = stepped(anchors, [...lattice.outlines.flat(), ...(lattice.middle ?? [])]);
    const rows = stepped(corners, AROUND);
    if (pointsIn(rows) > MOST_POINTS_A_CELL * cells.length) return undefined;
    return new Net(lattice, lattice.facets[cells[0]], [corners, rows], plane, transform);
  }

  /** Clips the cells from place `from`, until `out` has `most` entries. Lists the bent ones. Returns the next place. */
  clip(cells: readonly number[], from: number, most: number, out: Overlaps, bent: number[]): number {
    const { xs, ys, bends, starts, plane } = this;
    const { is, js, shapes, outlines, middle } = this.lattice;
    const polygon = POLYGON;
    const corners = outlines[0].length >> 1;
    polygon.corners = corners;
    polygon.share = 1;
    let place = from;
    for (; place < cells.length && out.count < most; place++) {
      const cell = cells[place];
      const outline = outlines[shapes[cell]];
      const i = is[cell];
      const row = js[cell] - this.bottom;
      let bend = middle ? bends[starts[row + middle[1]] + i + middle[0]] : 0;
      for (let k = 0; k < corners; k++) {
        const at = starts[row + outline[2 * k + 1]] + i + outline[2 * k];
        polygon.xs[k] = xs[at];
        polygon.ys[k] = ys[at];
        bend += bends[at];
      }
      polygon.measure();
      const { span } = polygon;
      polygon.owner = cell;
      if (span <= MOST_SPAN && bend <= corners * toleranceFor(span)) polygon.spread(plane, out);
      else bent.push(cell);
    }
    return place;
  }
}

function pointsIn(rows: Rows): number {
  return rows.firsts.reduce((total, _, row) => total + lengthOf(rows, row), 0);
}
