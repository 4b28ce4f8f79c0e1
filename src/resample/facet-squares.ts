// The cells of HEALPix as the unit squares of its own plane. A facet is a square too, with x along i and y against j.
import { type FacetCell, newCell } from "../grid/facets.ts";
import type { HealpixGrid } from "../grid/healpix.ts";

export class FacetSquares {
  private readonly grid: HealpixGrid;
  /** In the facet of the last square, where the next mostly is. */
  private readonly cell: FacetCell = newCell();
  /** The square of that facet's cell (0, 0). */
  private firstI: number = -(2 ** 30);
  private firstJ = 0;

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
    for (let k = 0; k < out.length; k++) {
      out[k] = this.cellAt(is[k], js[k]);
      if (out[k] < 0) isWhole = false;
    }
    return isWhole;
  }
}
