// How the rows of a graticule cut the cells of a ring. In the HEALPix plane, which keeps areas, a cell is a diamond
// of width 2, a parallel is level, and a meridian is straight from one ring to the next.
import type { LatticePlane } from "../../grid/lattice-plane.ts";
import { lastAtMost } from "../../map/coverage.ts";
import { clamp } from "../../sphere/angles.ts";

/** Eight times the mean of max(0, x), as x goes evenly from a to b. */
export function ramp(a: number, b: number): number {
  const size = Math.abs(a) + Math.abs(b);
  const twice = a + b + size;
  return (twice * twice) / (size + 1e-300);
}

/** Sums of these give the area to one side of an upright line in a diamond, with no division. */
function signedSquares(x: number, half: number): number {
  return (x + half) * Math.abs(x + half) + (x - half) * Math.abs(x - half);
}

/** A thinner slice would lose its digits in the differences of `signedSquares`. */
const THIN = 2 ** -8;

/**
 * The part of a cell that is in one row. Its waist is its widest parallel. A meridian is known by how many half
 * facets it is east of the facet's middle, and a cell by the offset of its center from there, in lattice units.
 */
export class Slice {
  readonly row: number;
  /** Its share of the cell, and about that which a pixel half a facet wide would have. */
  readonly share: number;
  readonly rowShare: number;
  /** Its heights above and below the waist. */
  private readonly above: number;
  private readonly below: number;
  /** Half the cell's width at the top, the waist and the bottom. */
  private readonly top: number;
  private readonly waist: number;
  private readonly bottom: number;
  /** Half the facet's. They are kept from 0, so that a pole lies on the middle meridian. */
  private readonly topFacet: number;
  private readonly waistFacet: number;
  private readonly bottomFacet: number;
  /** Whether meridians are upright in it, as they are between the polar zones. */
  private readonly isUpright: boolean;

  /** The ring is at `depth`, and the row is from `north` to `south`. */
  constructor(plane: LatticePlane, depth: number, row: number, north: number, south: number) {
    const top = Math.max(north - depth, -1);
    const bottom = Math.min(south - depth, 1);
    const waist = clamp(0, top, bottom);
    this.row = row;
    this.above = waist - top;
    this.below = bottom - waist;
    this.top = 1 - Math.abs(top);
    this.waist = 1 - Math.abs(waist);
    this.bottom = 1 - Math.abs(bottom);
    this.topFacet = plane.halfWidth(depth + top) + 1e-300;
    this.waistFacet = plane.halfWidth(depth + waist) + 1e-300;
    this.bottomFacet = plane.halfWidth(depth + bottom) + 1e-300;
    this.isUpright =
      this.topFacet === this.bottomFacet && this.topFacet === this.waistFacet && bottom - top > THIN;
    this.share = (this.above * (this.top + this.waist) + this.below * (this.waist + this.bottom)) / 2;
    this.rowShare = ((south - north) * this.waistFacet) / 2;
  }

  /** Its furthest meridian to the east if `side` is 1, or minus that to the west if it is −1. */
  reach(offset: number, side: number): number {
    const center = side * offset;
    if (this.isUpright) return (center + this.waist) / this.waistFacet;
    return Math.max(
      (center + this.top) / this.topFacet,
      (center + this.waist) / this.waistFacet,
      (center + this.bottom) / this.bottomFacet,
    );
  }

  /** The share of the cell that is in this slice, and west of a meridian. */
  shareWestOf(meridian: number, offset: number): number {
    const { above, below, top, waist, bottom } = this;
    const atWaist = meridian * this.waistFacet - offset;
    if (this.isUpright) {
      const ends = signedSquares(atWaist, top) + signedSquares(atWaist, bottom);
      return this.share / 2 + (2 * signedSquares(atWaist, waist) - ends) / 8;
    }
    const atTop = meridian * this.topFacet - offset;
    const atBottom = meridian * this.bottomFacet - offset;
    const upper = above > 0 ? ramp(atTop + top, atWaist + waist) - ramp(atTop - top, atWaist - waist) : 0;
    const lower =
      below > 0 ? ramp(atBottom + bottom, atWaist + waist) - ramp(atBottom - bottom, atWaist - waist) : 0;
    return (above * upper + below * lower) / 16;
  }
}

/** `edges` are the depths of the rows' edges, rising. */
export function slicesOfRing(plane: LatticePlane, depth: number, edges: Float64Array): Slice[] {
  const slices: Slice[] = [];
  const first = Math.max(0, lastAtMost(edges, depth - 1));
  for (let row = first; row + 1 < edges.length && edges[row] < depth + 1; row++)
    slices.push(new Slice(plane, depth, row, edges[row], edges[row + 1]));
  return slices;
}
