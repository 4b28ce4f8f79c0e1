// A quick first look for extrema on HEALPix: inside a facet, a cell's neighbors are a step away in x and y.

import type { HealpixGrid } from "../grid/healpix.ts";
import type { Coverage } from "../map/coverage.ts";
import { cellAtPlace, placeOfCell } from "./extrema-neighbors.ts";

/** What is known of a cell. One that is `DOUBTFUL` touches a blank, an equal or another facet. */
export const UNMARKED = 0;
export const NEITHER = 1;
export const MAXIMUM = 2;
export const MINIMUM = 3;
export const DOUBTFUL = 4;

export class Tiles {
  private readonly grid: HealpixGrid;
  private readonly coverage: Coverage | undefined;
  private readonly values: Float64Array;
  /** Smaller for a partial map, whose cells may be scattered. */
  private readonly side: number;
  /** One tile with a margin of one cell: the place of each cell, or −1, and its value. */
  private readonly places: Int32Array;
  private readonly tile: Float64Array;

  constructor(grid: HealpixGrid, coverage: Coverage | undefined, values: Float64Array) {
    this.grid = grid;
    this.coverage = coverage;
    this.values = values;
    this.side = coverage ? 16 : 64;
    this.places = new Int32Array((this.side + 2) ** 2);
    this.tile = new Float64Array(this.places.length);
  }

  private load(place: number): void {
    const { grid, coverage, values, side, places, tile } = this;
    const { nside } = grid;
    const cell = grid.cellOf(cellAtPlace(coverage, place));
    const left = cell.x - (cell.x % side) - 1;
    const bottom = cell.y - (cell.y % side) - 1;
    places.fill(-1);
    for (let y = Math.max(bottom, 0); y < Math.min(bottom + side + 2, nside); y++)
      for (let x = Math.max(left, 0); x < Math.min(left + side + 2, nside); x++) {
        cell.x = x;
        cell.y = y;
        places[(y - bottom) * (side + 2) + x - left] = placeOfCell(coverage, grid.indexOf(cell));
      }
    for (let i = 0; i < tile.length; i++) tile[i] = places[i] < 0 ? NaN : values[places[i]];
  }

  /** Marks every cell of the tile that holds a place. A plateau has at most `widest` cells. */
  mark(place: number, marks: Uint8Array, widest: number): void {
    this.load(place);
    const { side, places, tile } = this;
    const pitch = side + 2;
    for (let y = 1; y <= side; y++)
      for (let i = y * pitch + 1; i <= y * pitch + side; i++) {
        if (places[i] < 0) continue;
        const value = tile[i];
        // Counted without branches, which noise would make costly. The cell is one of its own equals.
        let above = 0;
        let below = 0;
        let equal = 0;
        for (let k = i - pitch; k <= i + pitch; k += pitch) {
          const west = tile[k - 1];
          const middle = tile[k];
          const east = tile[k + 1];
          above += +(value > west) + +(value > middle) + +(value > east);
          below += +(value < west) + +(value < middle) + +(value < east);
          equal += +(value === west) + +(value === middle) + +(value === east);
        }
        if (above * below > 0 || equal > widest || equal === 0) marks[places[i]] = NEITHER;
        else marks[places[i]] = above === 8 ? MAXIMUM : below === 8 ? MINIMUM : DOUBTFUL;
      }
  }
}
