import { grown } from "../../core/batch.ts";
import type { Plane } from "../plane.ts";

/** Entry k says that the share `shares[k]` of cell `owners[k]` lies in square `squares[k]`. */
export class Overlaps {
  count = 0;
  owners: Float64Array = new Float64Array(4096);
  squares: Float64Array = new Float64Array(4096);
  shares: Float64Array = new Float64Array(4096);

  add(owner: number, square: number, share: number): void {
    if (square < 0 || !(share > 0)) return;
    if (this.count === this.owners.length)
      [this.owners, this.squares, this.shares] = [this.owners, this.squares, this.shares].map(grown);
    this.owners[this.count] = owner;
    this.squares[this.count] = square;
    this.shares[this.count++] = share;
  }
}

/** The most squares across that `spread` takes. */
export const MOST_SPAN = 4;
const PITCH = MOST_SPAN + 2;
const AREAS = new Float64Array(PITCH * PITCH);

/** The integral of min(max(y, 0), 1) along a straight stretch, for a unit of x. */
function meanHeight(from: number, to: number): number {
  const low = Math.min(from, to);
  const high = Math.max(from, to);
  if (high <= 0) return 0;
  if (low >= 1) return 1;
  if (low >= 0 && high <= 1) return (low + high) / 2;
  const bottom = Math.max(low, 0);
  const top = Math.min(high, 1);
  return (((top + bottom) / 2) * (top - bottom) + (high - top)) / (high - low);
}

/** Adds the signed area under an edge to each square. Summed around a polygon, that leaves its own area. */
function addEdge(x0: number, y0: number, x1: number, y1: number, rows: number): void {
  if (x0 === x1) return;
  const slope = (y1 - y0) / (x1 - x0);
  const left = Math.min(x0, x1);
  const right = Math.max(x0, x1);
  for (let i = Math.floor(left); i < right; i++) {
    const from = Math.max(left, i);
    const to = Math.min(right, i + 1);
    const width = x1 > x0 ? to - from : from - to;
    for (let j = 0; j < rows; j++)
      AREAS[j * PITCH + i] += width * meanHeight(y0 + slope * (from - x0) - j, y0 + slope * (to - x0) - j);
  }
}

function isInside({ bounds }: Plane, i: number, j: number): boolean {
  return i >= bounds[0] && i <= bounds[1] && j >= bounds[2] && j <= bounds[3];
}

const NUDGES = [0, -1e-7, 1e-7];

/** A point on the rim of the plane, or of a gap in it, goes to the square that it touches. */
export function addPoint(
  plane: Plane,
  x: number,
  y: number,
  owner: number,
  share: number,
  out: Overlaps,
): void {
  for (let k = 0; k < 9; k++) {
    const i = Math.round(x + NUDGES[k % 3]);
    const j = Math.round(y + NUDGES[Math.floor(k / 3)]);
    if (!isInside(plane, i, j) || plane.isGap?.(i, j)) continue;
    out.add(owner, plane.squareAt(i, j), share);
    return;
  }
}

/** Shares a polygon out among the squares from (left, bottom) to (right, top), by exact areas. */
export function spread(
  plane: Plane,
  [xs, ys]: readonly Float64Array[],
  first: number,
  corners: number,
  box: Float64Array,
  owner: number,
  share: number,
  out: Overlaps,
): void {
  const left = Math.round(box[0]);
  const bottom = Math.round(box[2]);
  const columns = Math.round(box[1]) - left + 1;
  const rows = Math.round(box[3]) - bottom + 1;
  let total = 0;
  if (columns * rows > 1) {
    for (let j = 0; j < rows; j++) for (let i = 0; i < columns; i++) AREAS[j * PITCH + i] = 0;
    for (let k = first, last = first + corners - 1; k < first + corners; last = k++)
      addEdge(xs[last] - left + 0.5, ys[last] - bottom + 0.5, xs[k] - left + 0.5, ys[k] - bottom + 0.5, rows);
    for (let j = 0; j < rows; j++) for (let i = 0; i < columns; i++) total += AREAS[j * PITCH + i];
  }
  if (Math.abs(total) < 1e-12) {
    addPoint(plane, xs[first + corners], ys[first + corners], owner, share, out);
    return;
  }
  // What rounding leaves in a square that the polygon misses must not count as touching it,
  // and a sliver that a straight side puts in a gap of the plane belongs to the other squares.
  let kept = 0;
  for (let j = 0; j < rows; j++) {
    for (let i = 0, at = j * PITCH; i < columns; i++, at++) {
      const counts = AREAS[at] / total > 1e-7 && !plane.isGap?.(left + i, bottom + j);
      AREAS[at] = counts ? AREAS[at] / total : 0;
      kept += AREAS[at];
    }
  }
  for (let j = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++)
      if (AREAS[j * PITCH + i] > 0 && isInside(plane, left + i, bottom + j))
        out.add(owner, plane.squareAt(left + i, bottom + j), (share * AREAS[j * PITCH + i]) / kept);
  }
}
