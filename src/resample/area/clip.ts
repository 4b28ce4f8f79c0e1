// The exact area that a polygon has in each unit square, found as a font's outline is rasterised.
import type { Plane } from "../plane.ts";

function lengthened<T extends Int32Array | Float64Array>(values: T, longer: T): T {
  longer.set(values);
  return longer;
}

/** Entry k says that the share `shares[k]` of cell `owners[k]` lies in square `squares[k]`. */
export class Overlaps {
  count = 0;
  owners: Int32Array;
  squares: Float64Array;
  shares: Float64Array;

  /** It begins with room for `length` entries, of 20 bytes each, at the start of `buffer`. */
  constructor(length = 4096, buffer: ArrayBufferLike = new ArrayBuffer(20 * length)) {
    this.squares = new Float64Array(buffer, 0, length);
    this.shares = new Float64Array(buffer, 8 * length, length);
    this.owners = new Int32Array(buffer, 16 * length, length);
  }

  /** Makes room for this many more entries. */
  reserve(more: number): void {
    if (this.count + more <= this.owners.length) return;
    const length = 2 * (this.count + more);
    this.owners = lengthened(this.owners, new Int32Array(length));
    this.squares = lengthened(this.squares, new Float64Array(length));
    this.shares = lengthened(this.shares, new Float64Array(length));
  }
}

/** A batch is handed over once it has this many entries. */
export const BATCH: number = 2 ** 20;

export function* handOver(out: Overlaps, least: number): Generator<Overlaps> {
  if (out.count < least) return;
  yield out;
  out.count = 0;
}

/** The most squares across that a polygon may be. */
export const MOST_SPAN = 32;
const MOST_CORNERS = 256;
const PITCH = MOST_SPAN + 3;
/** How much more of the polygon is in each square than in the one to its left. All 0 between polygons. */
const STEPS = new Float64Array(PITCH * PITCH);
/** What rounding leaves in a square that the polygon misses must not count as touching it. */
export const SLIVER = 1e-7;
const NUDGES = [0, -1e-7, 1e-7];

/** A polygon that is filled in, measured and then shared out. Its fields are numbers, so no call boxes them. */
export class Polygon {
  readonly xs: Float64Array = new Float64Array(MOST_CORNERS);
  readonly ys: Float64Array = new Float64Array(MOST_CORNERS);
  corners = 0;
  /** The cell that it is a part of, and how much of that cell. */
  owner = 0;
  share = 0.5;
  left = 0.5;
  right = 0.5;
  bottom = 0.5;
  top = 0.5;

  /** Finds its box. Corners that are NaN are passed over. */
  measure(): void {
    const { xs, ys, corners } = this;
    let left = Infinity;
    let right = -Infinity;
    let bottom = Infinity;
    let top = -Infinity;
    for (let k = 0; k < corners; k++) {
      const x = xs[k];
      const y = ys[k];
      if (x < left) left = x;
      if (x > right) right = x;
      if (y < bottom) bottom = y;
      if (y > top) top = y;
    }
    this.left = left;
    this.right = right;
    this.bottom = bottom;
    this.top = top;
  }

  get span(): number {
    return Math.max(this.right - this.left, this.top - this.bottom);
  }

  /** How far its box is outside the centers of the plane's squares. */
  beyond({ bounds }: Plane): number {
    return Math.max(
      bounds[0] - this.right,
      this.left - bounds[1],
      bounds[2] - this.top,
      this.bottom - bounds[3],
    );
  }

  /** Gives all its share to the square of its first corner. On the rim of the plane or of a gap, to one beside it. */
  addAsPoint(plane: Plane, out: Overlaps): void {
    const { bounds } = plane;
    for (let k = 0; k < 9; k++) {
      const i = Math.round(this.xs[0] + NUDGES[k % 3]);
      const j = Math.round(this.ys[0] + NUDGES[Math.floor(k / 3)]);
      const isInside = i >= bounds[0] && i <= bounds[1] && j >= bounds[2] && j <= bounds[3];
      const square = isInside ? plane.squareAt(i, j) : -1;
      if (square < 0) continue;
      out.reserve(1);
      out.owners[out.count] = this.owner;
      out.squares[out.count] = square;
      out.shares[out.count++] = this.share;
      return;
    }
  }

  /** Shares it out by area. It must have been measured, and be no more than MOST_SPAN across. */
  spread(plane: Plane, out: Overlaps): void {
    if (!(this.share > 0) || this.beyond(plane) > 1) return;
    const left = Math.floor(this.left + 0.5) | 0;
    const bottom = Math.floor(this.bottom + 0.5) | 0;
    const columns = (this.right + 0.5 - left + 1e-9 + 1) | 0;
    const rows = (this.top + 0.5 - bottom + 1e-9 + 1) | 0;
    const area = this.walk(left, bottom);
    const sign = area < 0 ? -1 : 1;
    const least = SLIVER * Math.min(sign * area, 1) + 1e-14;
    const { bounds } = plane;
    out.reserve(columns * rows);
    const { owners, squares, shares, count: first } = out;
    let count = first;
    let kept = 0;
    for (let row = 0; row < rows; row++) {
      const j = bottom + row;
      const isRowInside = j >= bounds[2] && j <= bounds[3];
      let inSquare = 0;
      for (let i = left, at = row * PITCH; i < left + columns; i++, at++) {
        inSquare += sign * STEPS[at];
        STEPS[at] = 0;
        if (inSquare <= least) continue;
        if (!isRowInside || i < bounds[0] || i > bounds[1]) {
          kept += inSquare;
          continue;
        }
        // A sliver that a straight side puts in a gap of the plane belongs to the other squares.
        const square = plane.squareAt(i, j);
        if (square < 0) continue;
        kept += inSquare;
        owners[count] = this.owner;
        squares[count] = square;
        shares[count++] = inSquare;
      }
      STEPS[row * PITCH + columns] = 0;
    }
    const scale = this.share / kept;
    for (let k = first; k < count; k++) shares[k] *= scale;
    out.count = count;
    if (kept === 0) this.addAsPoint(plane, out);
  }

  /**
   * Follows each edge through the squares from (left, bottom). A stretch adds the area to its right to its own
   * square, and its whole height to those after. Returns the signed area.
   */
  private walk(left: number, bottom: number): number {
    const { xs, ys, corners } = this;
    const originX = left - 0.5;
    const originY = bottom - 0.5;
    let x = xs[corners - 1] - originX;
    let y = ys[corners - 1] - originY;
    let i = x | 0;
    let j = y | 0;
    let twiceArea = 0;
    for (let k = 0; k < corners; k++) {
      const endX = xs[k] - originX;
      const endY = ys[k] - originY;
      const endI = endX | 0;
      const endJ = endY | 0;
      const dx = endX - x;
      const dy = endY - y;
      twiceArea -= dy * (x + endX);
      const isEast = +(endI > i);
      const isUp = +(endJ > j);
      const width = Math.abs(dx);
      const height = Math.abs(dy);
      while (i !== endI || j !== endJ) {
        const at = j * PITCH + i;
        const toSide = i + isEast - x;
        const toRow = j + isUp - y;
        let run = toSide;
        let rise = toRow;
        const fromLeft = x - i;
        if (j === endJ || (i !== endI && Math.abs(toSide) * height < Math.abs(toRow) * width)) {
          rise = toSide * (dy / dx);
          i += 2 * isEast - 1;
        } else {
          run = toRow * (dx / dy);
          j += 2 * isUp - 1;
        }
        const onLeft = rise * (fromLeft + 0.5 * run);
        STEPS[at] += rise - onLeft;
        STEPS[at + 1] += onLeft;
        x += run;
        y += rise;
      }
      const at = j * PITCH + i;
      const onLeft = (endY - y) * (0.5 * (x + endX) - i);
      STEPS[at] += endY - y - onLeft;
      STEPS[at + 1] += onLeft;
      x = endX;
      y = endY;
    }
    return 0.5 * twiceArea;
  }
}

/** How far a side may be from straight, in squares, for a cell that is `span` of them across. */
export function toleranceFor(span: number): number {
  return 0.001 * Math.min(Math.max(span, 0.25), 4);
}
