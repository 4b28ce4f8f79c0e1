// The cells of HEALPix as the unit squares of its own plane. A facet is a square too, with x along i and y against j.
import { type FacetCell, newCell } from "../grid/facets.ts";
import type { HealpixGrid } from "../grid/healpix.ts";
import { interleave } from "../grid/morton.ts";

/** Terms that are kept. The loop spells out its mask, since V8 takes the constants of a bundle for variables. */
const SLOTS = 2048;

/**
 * Within a facet, a RING number is x plus a term of x + y, which differs on either side of the middle if the ring
 * begins there. Those terms are kept as they are met.
 */
export class FacetSquares {
  private readonly grid: HealpixGrid;
  /** In the facet of the last square, where the next mostly is. */
  private readonly cell: FacetCell = newCell();
  /** The square of that facet's cell (0, 0). */
  private firstI: number = -(2 ** 30);
  private firstJ = 0;
  private readonly terms: Float64Array = new Float64Array(SLOTS);
  /** Two numbers for each term: what it is a term of, and its facet. */
  private readonly keys: Int32Array = new Int32Array(2 * SLOTS).fill(-1);

  constructor(grid: HealpixGrid) {
    this.grid = grid;
  }

  /** -1 in a gap. */
  cellAt(i: number, j: number): number {
    const { cell, grid } = this;
    const { nside } = grid;
    cell.x = i - this.firstI;
    cell.y = this.firstJ - j;
    if (cell.x < 0 || cell.x >= nside || cell.y < 0 || cell.y >= nside) {
      if (!grid.facets.fromPoint(i + j, j - i + nside + 1, cell)) return -1;
      this.firstI = (i - cell.x) | 0;
      this.firstJ = (j + cell.y) | 0;
    }
    return grid.indexOf(cell);
  }

  /** As many as `out` holds. False if any is in a gap. */
  cellsAt(is: Int32Array, js: Int32Array, out: Float64Array): boolean {
    let isWhole = true;
    const isNested = this.grid.ordering === "nested";
    for (let k = 0; k < out.length; ) {
      out[k] = this.cellAt(is[k], js[k]);
      if (out[k++] < 0) isWhole = false;
      else k = isNested ? this.followNested(is, js, k, out) : this.followRings(is, js, k, out);
    }
    return isWhole;
  }

  private get facet(): number {
    return (this.cell.row * this.grid.H + this.cell.column) | 0;
  }

  private indexAt(x: number, y: number): number {
    this.cell.x = x;
    this.cell.y = y;
    return this.grid.indexOf(this.cell);
  }

  /** Numbers the squares from place `from` for as long as they are in the last facet. Returns the next place. */
  private followRings(is: Int32Array, js: Int32Array, from: number, out: Float64Array): number {
    const { terms, keys, firstI, firstJ, facet } = this;
    const last = (this.grid.nside - 1) | 0;
    for (let k = from; k < out.length; k++) {
      const x = (is[k] - firstI) | 0;
      const y = (firstJ - js[k]) | 0;
      if ((x | y | (last - x) | (last - y)) < 0) return k;
      const key = ((x + y) << 1) | ((x - y) >>> 31);
      const slot = key & 2047;
      if (keys[2 * slot] !== key || keys[2 * slot + 1] !== facet) {
        keys[2 * slot] = key;
        keys[2 * slot + 1] = facet;
        terms[slot] = this.indexAt(x, y) - x;
      }
      out[k] = terms[slot] + x;
    }
    return out.length;
  }

  private followNested(is: Int32Array, js: Int32Array, from: number, out: Float64Array): number {
    const { firstI, firstJ } = this;
    const last = (this.grid.nside - 1) | 0;
    const first = this.indexAt(0, 0);
    for (let k = from; k < out.length; k++) {
      const x = (is[k] - firstI) | 0;
      const y = (firstJ - js[k]) | 0;
      if ((x | y | (last - x) | (last - y)) < 0) return k;
      out[k] = first + interleave(x, y);
    }
    return out.length;
  }
}
