// The grids of the HPX family, as rings of evenly spaced centers in the plane, numbered one after another.
import { modulo } from "../sphere/angles.ts";
import { HealpixGrid } from "./healpix.ts";
import { HEALPIX_LATTICE } from "./lattice.ts";
import type { LatticeGrid } from "./lattice-grid.ts";
import type { LatticePlane } from "./lattice-plane.ts";
import type { RowPattern } from "./lattice-rows.ts";

export type FamilyGrid = HealpixGrid | LatticeGrid;

/** `count` cells of one ring, eastward from the place `first`. Places go on round the ring, either way. */
export interface Arc {
  readonly depth: number;
  readonly first: number;
  readonly count: number;
}

/** `count` cells that are consecutive in a map from `start`, and in a buffer from `at`. */
export interface Stretch {
  readonly start: number;
  readonly count: number;
  readonly at: number;
}

/** HEALPix is numbered as RING here, whatever its own ordering. */
export class RingLattice {
  readonly plane: LatticePlane;
  readonly pattern: RowPattern;
  readonly lastDepth: number;
  /** The index of a ring's first cell. */
  readonly start: (depth: number) => number;

  constructor(grid: FamilyGrid) {
    if (grid instanceof HealpixGrid) {
      this.plane = grid.facets;
      this.pattern = { kind: HEALPIX_LATTICE, H: grid.H, firstDepth: 1, rowStep: 1, spacing: 2 };
      this.start = (depth): number => grid.ringStart(depth);
    } else {
      const { rows } = grid;
      this.plane = rows;
      this.pattern = rows.pattern;
      this.start = (depth): number => rows.rowStart((depth - rows.pattern.firstDepth) / rows.pattern.rowStep);
    }
    this.lastDepth = this.plane.height - this.pattern.firstDepth;
  }

  size(depth: number): number {
    return Math.max(1, (2 * this.plane.H * this.plane.halfWidth(depth)) / this.pattern.spacing);
  }

  cellsAt(depths: readonly number[]): number {
    return depths.reduce((total, depth) => total + this.size(depth), 0);
  }

  /** The depths of the rings from `north` to `south`, both included. */
  depthsBetween(north: number, south: number): number[] {
    const { firstDepth, rowStep } = this.pattern;
    const first = firstDepth + rowStep * Math.max(0, Math.ceil((north - firstDepth) / rowStep));
    const depths: number[] = [];
    for (let depth = first; depth <= Math.min(south, this.lastDepth); depth += rowStep) depths.push(depth);
    return depths;
  }

  /** The place of the center `offset` east of the middle of a gore, which is `middle` half facets east. */
  placeOf(middle: number, offset: number, depth: number): number {
    return Math.floor((middle * this.plane.halfWidth(depth) + offset) / this.pattern.spacing);
  }

  /** An arc, cut where it passes the ring's end. */
  stretchesOf({ depth, first, count }: Arc, at = 0): Stretch[] {
    const size = this.size(depth);
    const stretches: Stretch[] = [];
    for (let done = 0; done < count; ) {
      const place = modulo(first + done, size);
      const length = Math.min(count - done, size - place);
      stretches.push({ start: this.start(depth) + place, count: length, at: at + done });
      done += length;
    }
    return stretches;
  }
}
