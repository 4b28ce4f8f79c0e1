// The resolution that suits a set of points. It follows from the cells that they hit, so not from their order.

import { grown } from "../core/batch.ts";
import { healpix } from "../grid/healpix.ts";
import { cosd, sind } from "../sphere/angles.ts";

/** Cells of 0.2 arcsec. */
const FINEST_ORDER = 20;
const MOST_CELLS = 2 ** 22;
const LEAST_POINTS_A_CELL = 5;
/** How many cells may span the points, so that a picture of them is neither a few blocks nor huge. */
const [LEAST_ACROSS, MOST_ACROSS] = [32, 2048];
/** For points that have no extent. */
const USUAL_ORDER = 6;
const EXTENT_SAMPLES = 4096;
/** A cell's width at order 0, in radians. */
const BASE_WIDTH = Math.sqrt(Math.PI / 3);

export interface Resolution {
  readonly nside: number;
  readonly points: number;
  /** Whether the points lie within about a radian. */
  readonly isPatch: boolean;
}

/** Takes points in any number of batches, in bounded memory. */
export class Spread {
  private points = 0;
  private order = FINEST_ORDER;
  /** NESTED cells of that order. The first `count` are in use. */
  private cells: Float64Array = new Float64Array(1024);
  private count = 0;

  add(lons: Float64Array, lats: Float64Array): void {
    if (this.count + lons.length > 2 * MOST_CELLS) this.compact();
    while (this.count + lons.length > this.cells.length) this.cells = grown(this.cells);
    const found = healpix({ nside: 2 ** FINEST_ORDER, ordering: "nested" }).pixelAtMany(lons, lats);
    const share = 4 ** (this.order - FINEST_ORDER);
    for (let i = 0; i < found.length; i++) {
      if (!(found[i] >= 0)) continue;
      this.cells[this.count++] = Math.floor(found[i] * share);
      this.points++;
    }
  }

  /** Keeps each cell once, in rising order, at the finest order that has few enough. */
  private compact(): void {
    this.cells.subarray(0, this.count).sort();
    this.coarsen(this.order);
    while (this.count > MOST_CELLS) this.coarsen(this.order - 1);
  }

  private coarsen(order: number): void {
    const { cells, count } = this;
    const share = 4 ** (order - this.order);
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const cell = Math.floor(cells[i] * share);
      if (kept === 0 || cell !== cells[kept - 1]) cells[kept++] = cell;
    }
    [this.count, this.order] = [kept, order];
  }

  /** The longest side of the box that holds the cells' unit vectors: 2 for the whole sky. */
  private extent(): number {
    const grid = healpix({ nside: 2 ** this.order, ordering: "nested" });
    const samples = Math.min(this.count, EXTENT_SAMPLES);
    const vectors = Array.from({ length: samples }, (_, i) => {
      const [lon, lat] = grid.center(this.cells[Math.round((i * (this.count - 1)) / (samples - 1))]);
      return [cosd(lat) * cosd(lon), cosd(lat) * sind(lon), sind(lat)];
    });
    const sides = [0, 1, 2].map((axis) => {
      const values = vectors.map((vector) => vector[axis]);
      return Math.max(...values) - Math.min(...values);
    });
    return Math.max(...sides);
  }

  /** To be asked once, after the last batch. */
  resolution(): Resolution {
    const { points } = this;
    this.compact();
    if (this.count < 2) return { nside: 2 ** USUAL_ORDER, points, isPatch: false };
    const extent = this.extent();
    const orderFor = (across: number): number => Math.round(Math.log2((across * BASE_WIDTH) / extent));
    // Positions that repeat, as whole pixels of a detector do, would leave gaps between finer cells.
    const places = this.order === FINEST_ORDER ? this.count : Infinity;
    const mostHit = Math.min(points / LEAST_POINTS_A_CELL, places / 2);
    while (this.order > 0 && this.count > mostHit) this.coarsen(this.order - 1);
    const order = Math.min(Math.max(this.order, orderFor(LEAST_ACROSS)), orderFor(MOST_ACROSS), FINEST_ORDER);
    return { nside: 2 ** order, points, isPatch: extent < 1 };
  }
}
