// Calabretta 2004, section 2.2.1: a cell on every HEALPix center and on every HEALPix corner.
import type { Pair } from "../core/batch.ts";
import { checkChoice, checkKeys } from "../core/check.ts";
import { HealpixGrid } from "./healpix.ts";
import { ORDERINGS, type Ordering } from "./healpix-options.ts";
import { DOUBLE_LATTICE } from "./lattice.ts";
import { checkLatticeNside, LatticeGrid } from "./lattice-grid.ts";
import type { GorePoint } from "./lattice-rows.ts";

const SQUARE: readonly Pair[] = [
  [-0.5, -0.5],
  [-0.5, 0.5],
  [0.5, 0.5],
  [0.5, -0.5],
];

/** 24·nside² + 2 cells, ring by ring. The eight at the inner corners have 3/4 of the area of the others. */
export class DoubleHealpixGrid extends LatticeGrid {
  readonly name: "double" = "double";
  readonly parameters: Readonly<{ nside: number }>;
  private readonly originals: Partial<Record<Ordering, HealpixGrid>> = {};

  /** @internal */
  constructor(options: { nside: number }) {
    checkKeys("doubleHealpix", options, ["nside"]);
    super(checkLatticeNside(options.nside), {
      kind: DOUBLE_LATTICE,
      H: 4,
      firstDepth: 0,
      rowStep: 1,
      spacing: 1,
    });
    this.parameters = Object.freeze({ nside: this.nside });
  }

  /** The HEALPix cell of the same nside that has this cell's center, or -1 for an added cell. */
  toHealpix(pixel: number, ordering: Ordering = "ring"): number {
    if (!this.has(pixel)) return -1;
    const { gore, offset, depth } = this.rows.centerOf(pixel, this.point);
    const east = (2 * gore + 1) * this.nside + offset;
    return this.original(ordering).cellAtPoint(east, depth);
  }

  /** The cell that has the center of this HEALPix cell. */
  fromHealpix(pixel: number, ordering: Ordering = "ring"): number {
    const grid = this.original(ordering);
    if (!(pixel >= 0 && pixel < grid.size && Number.isInteger(pixel))) return -1;
    const cell = grid.cellOf(pixel);
    return this.cellAtPoint(grid.facets.eastOf(cell), grid.facets.depthOf(cell));
  }

  toHealpixMany(pixels: ArrayLike<number>, ordering: Ordering = "ring", out?: Float64Array): Float64Array {
    return this.eachPixel(pixels, out, (pixel) => this.toHealpix(pixel, ordering));
  }

  fromHealpixMany(pixels: ArrayLike<number>, ordering: Ordering = "ring", out?: Float64Array): Float64Array {
    return this.eachPixel(pixels, out, (pixel) => this.fromHealpix(pixel, ordering));
  }

  private original(ordering: Ordering): HealpixGrid {
    this.originals[ordering] ??= new HealpixGrid({
      nside: this.nside,
      ordering: checkChoice("ordering", ordering, ORDERINGS),
    });
    return this.originals[ordering];
  }

  protected snap(point: GorePoint): void {
    point.offset = Math.round(point.offset);
    point.depth = Math.round(point.depth);
  }

  /** @internal */
  corners(): readonly Pair[] {
    return SQUARE;
  }
}

export function doubleHealpix(options: { nside: number }): DoubleHealpixGrid {
  return new DoubleHealpixGrid(options);
}
