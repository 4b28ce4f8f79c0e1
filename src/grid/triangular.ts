// Calabretta 2004, section 2.3.1: the 36 half-facets of H = 6, each divided into nside² triangles.
import type { Pair, PairOutput } from "../core/batch.ts";
import { checkChoice, checkKeys } from "../core/check.ts";
import { CentroidRings } from "./centroid-rings.ts";
import { coarser, finer } from "./hierarchy.ts";
import { TRIANGULAR_LATTICE } from "./lattice.ts";
import { checkLatticeNside, LatticeGrid } from "./lattice-grid.ts";
import type { GorePoint } from "./lattice-rows.ts";
import type { Rings } from "./rings.ts";

export interface TriangularOptions {
  nside: number;
  /** "midheight" (the default) puts the centers on a regular lattice. The cells and indices are the same. */
  centers?: "midheight" | "centroid";
}

const NORTHWARD: readonly Pair[] = [
  [0, -0.5],
  [-1, 0.5],
  [1, 0.5],
];
const SOUTHWARD: readonly Pair[] = [
  [-1, -0.5],
  [0, 0.5],
  [1, -0.5],
];

/** 1 for a triangle whose apex is north, and −1 for the others. */
function pointing({ offset, depth }: GorePoint): number {
  return (offset + depth - 0.5) % 2 === 0 ? 1 : -1;
}

/** 36·nside² cells of equal area, row by row from the north. */
export class TriangularGrid extends LatticeGrid {
  readonly name: "triangular" = "triangular";
  readonly parameters: Readonly<Required<TriangularOptions>>;
  protected override readonly rings: Rings;
  private parentGrid: TriangularGrid | undefined;
  private childGrid: TriangularGrid | undefined;

  /** @internal */
  constructor(options: TriangularOptions) {
    checkKeys("triangular", options, ["nside", "centers"]);
    super(checkLatticeNside(options.nside), {
      kind: TRIANGULAR_LATTICE,
      H: 6,
      firstDepth: 0.5,
      rowStep: 1,
      spacing: 1,
    });
    const centers = checkChoice("centers", options.centers ?? "midheight", [
      "midheight",
      "centroid",
    ] as const);
    this.parameters = Object.freeze({ nside: this.nside, centers });
    this.rings = centers === "centroid" ? new CentroidRings(this.rows) : this.rows;
  }

  /** The cell that holds `pixel` at half the nside. */
  parent(pixel: number): number {
    this.parentGrid ??= new TriangularGrid(coarser(this.parameters));
    if (!this.has(pixel)) return -1;
    const point = this.rows.centerOf(pixel, this.point);
    point.offset /= 2;
    point.depth /= 2;
    return this.parentGrid.cellHolding(point);
  }

  parentMany(pixels: ArrayLike<number>, out?: Float64Array): Float64Array {
    return this.eachPixel(pixels, out, this.parent);
  }

  /** The four cells of `pixel` at twice the nside: the apex, then the base from west to east. */
  children(pixel: number): number[] {
    this.childGrid ??= new TriangularGrid(finer(this.parameters));
    if (!this.has(pixel)) return [];
    const { rows } = this.childGrid;
    const { gore, offset, depth } = this.rows.centerOf(pixel, this.point);
    const toBase = pointing(this.point) / 2;
    const base = [-1, 0, 1].map((east) => rows.indexAt(gore, 2 * offset + east, 2 * depth + toBase));
    return [rows.indexAt(gore, 2 * offset, 2 * depth - toBase), ...base];
  }

  protected override centerOf(pixel: number, out: PairOutput): void {
    const point = this.rows.centerOf(pixel, this.point);
    // The centroid is 1/6 of the height nearer the base; the paper's 1/12 is a slip.
    if (this.rings !== this.rows) point.depth += pointing(point) / 6;
    this.positionOf(point, out);
  }

  protected override pixelInRing(ring: number, place: number): number {
    return this.rings instanceof CentroidRings
      ? this.rings.pixel(ring, place)
      : super.pixelInRing(ring, place);
  }

  /** Counts the edges on either slant. */
  protected snap(point: GorePoint): void {
    const { offset, depth } = point;
    point.offset = Math.floor((offset + depth) / 2) + Math.floor((offset - depth) / 2) + 1;
    point.depth = Math.floor(depth) + 0.5;
  }

  /** @internal */
  corners(center: GorePoint): readonly Pair[] {
    return pointing(center) > 0 ? NORTHWARD : SOUTHWARD;
  }
}

export function triangular(options: TriangularOptions): TriangularGrid {
  return new TriangularGrid(options);
}
