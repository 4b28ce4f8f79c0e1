import type { Pair, PairOutput } from "../core/batch.ts";
import { type ArrayPair, asNumber, commonLength, outputArray, outputPair } from "../core/batch.ts";
import { ParameterError } from "../core/errors.ts";
import { type Ellipsoid, toEllipsoid } from "../sphere/ellipsoid.ts";
import { facetNeighbors } from "./facet-neighbors.ts";
import { type FacetCell, type Facets, newCell } from "./facets.ts";
import { facetsOn } from "./geodetic-facets.ts";
import { type HealpixBatch, healpixBatch } from "./healpix-batch.ts";
import {
  checkHealpixOptions,
  checkNestable,
  type HealpixOptions,
  type HealpixParameters,
  type Ordering,
} from "./healpix-options.ts";
import { childCells, coarser, finer, parentCell } from "./hierarchy.ts";
import { HEALPIX_LATTICE } from "./lattice.ts";
import { deinterleave, interleave } from "./morton.ts";
import { RingGrid } from "./ring-grid.ts";

/** H·K·nside² cells of equal area, with indices as numbers. */
export class HealpixGrid extends RingGrid {
  readonly name: "healpix" = "healpix";
  readonly parameters: Readonly<HealpixParameters>;
  readonly size: number;
  readonly nside: number;
  readonly ordering: Ordering;
  /** Undefined on a sphere. */
  readonly ellipsoid: Ellipsoid | undefined;
  readonly H: number;
  readonly K: number;
  /** @internal */
  readonly facets: Facets;
  protected readonly rings: Facets;
  private readonly nested: boolean;
  /** Cells north of the first full-length ring. */
  private readonly capSize: number;
  private readonly cell: FacetCell = newCell();
  private parentGrid: HealpixGrid | undefined;
  private childGrid: HealpixGrid | undefined;
  private nestable = false;
  private readonly batch: HealpixBatch;

  /** @internal */
  constructor(options: HealpixOptions) {
    super();
    this.parameters = Object.freeze(checkHealpixOptions("healpix", options));
    const { nside, ordering, H, K } = this.parameters;
    this.size = H * K * nside * nside;
    if (this.size > 2 ** 53) {
      throw new ParameterError(
        `nside ${nside} has more than 2^53 cells, which numbers cannot index; use healpix64`,
      );
    }
    this.nside = nside;
    this.ordering = ordering;
    this.ellipsoid = toEllipsoid(this.parameters.ellipsoid);
    this.H = H;
    this.K = K;
    this.facets = this.rings = facetsOn(nside, H, K, this.ellipsoid);
    this.batch = healpixBatch(this.facets);
    this.nested = ordering === "nested";
    this.capSize = (H * nside * (nside - 1)) / 2;
  }

  pixelAt(lon: number, lat: number): number {
    return this.facets.locate(asNumber(lon), asNumber(lat), this.cell) ? this.indexOf(this.cell) : -1;
  }

  override pixelAtMany(lons: ArrayLike<number>, lats: ArrayLike<number>, out?: Float64Array): Float64Array {
    const pixels = outputArray(Float64Array, commonLength([lons, lats]), out);
    return this.batch(`${this.ordering}At`, [lons, lats], [pixels])
      ? pixels
      : super.pixelAtMany(lons, lats, pixels);
  }

  override centerMany(pixels: ArrayLike<number>, out?: ArrayPair): ArrayPair {
    const centers = outputPair(commonLength([pixels]), out);
    return this.batch(`${this.ordering}Centers`, [pixels], centers)
      ? centers
      : super.centerMany(pixels, centers);
  }

  /** The RING index of this grid's `pixel`. */
  toRing(pixel: number): number {
    return this.has(pixel) ? this.ringIndex(this.cellOf(pixel)) : -1;
  }

  /** The NESTED index of this grid's `pixel`. */
  toNested(pixel: number): number {
    if (!this.nestable) checkNestable(this.nside);
    this.nestable = true;
    return this.has(pixel) ? this.nestedIndex(this.cellOf(pixel)) : -1;
  }

  toRingMany(pixels: ArrayLike<number>, out?: Float64Array): Float64Array {
    const result = outputArray(Float64Array, commonLength([pixels]), out);
    return this.nested && this.batch("nestedToRing", [pixels], [result])
      ? result
      : this.eachPixel(pixels, result, this.toRing);
  }

  toNestedMany(pixels: ArrayLike<number>, out?: Float64Array): Float64Array {
    checkNestable(this.nside);
    const result = outputArray(Float64Array, commonLength([pixels]), out);
    return !this.nested && this.batch("ringToNested", [pixels], [result])
      ? result
      : this.eachPixel(pixels, result, this.toNested);
  }

  /** The cell that holds `pixel` at half the nside, in the same ordering. */
  parent(pixel: number): number {
    this.parentGrid ??= new HealpixGrid(coarser(this.parameters));
    return this.has(pixel) ? this.parentGrid.indexOf(parentCell(this.cellOf(pixel))) : -1;
  }

  parentMany(pixels: ArrayLike<number>, out?: Float64Array): Float64Array {
    return this.eachPixel(pixels, out, this.parent);
  }

  /** The four cells of `pixel` at twice the nside, in the same ordering. */
  children(pixel: number): number[] {
    this.childGrid ??= new HealpixGrid(finer(this.parameters));
    const grid = this.childGrid;
    return this.has(pixel) ? childCells(this.cellOf(pixel)).map((cell) => grid.indexOf(cell)) : [];
  }

  /** @internal */
  indexOf(cell: FacetCell): number {
    return this.nested ? this.nestedIndex(cell) : this.ringIndex(cell);
  }

  /** @internal The result is overwritten by the next call. */
  cellOf(pixel: number): FacetCell {
    const { cell, nside, H } = this;
    if (this.nested) {
      const facet = Math.floor(pixel / (nside * nside));
      const within = pixel - facet * nside * nside;
      const high = Math.floor(within / 2 ** 32);
      cell.row = Math.floor(facet / H);
      cell.column = facet - cell.row * H;
      cell.x = deinterleave(within >>> 0, high, 0);
      cell.y = deinterleave(within >>> 0, high, 1);
    } else {
      const depth = this.depthOfRingIndex(pixel);
      this.facets.fromRing(depth, pixel - this.ringStart(depth), cell);
    }
    return cell;
  }

  /** @internal */
  cellAtPoint(east: number, depth: number): number {
    return HEALPIX_LATTICE.isCenter(east, depth, this.nside) && this.facets.fromPoint(east, depth, this.cell)
      ? this.indexOf(this.cell)
      : -1;
  }

  /** @internal */
  eachCenter(pixel: number, visit: (east: number, depth: number) => void): void {
    const cell = this.cellOf(pixel);
    visit(this.facets.eastOf(cell), this.facets.depthOf(cell));
  }

  /** @internal The RING index of the first cell at this depth. */
  ringStart(depth: number): number {
    const { nside, H } = this;
    const fromSouth = this.facets.height - depth;
    if (depth < nside) return (H * depth * (depth - 1)) / 2;
    if (fromSouth < nside) return this.size - (H * fromSouth * (fromSouth + 1)) / 2;
    return this.capSize + (depth - nside) * H * nside;
  }

  /** Górski's eq. 2 and 6. The square root may round up past a ring's end, so it is checked. */
  private depthOfRingIndex(pixel: number): number {
    const { nside, H, capSize } = this;
    const fromEnd = Math.min(pixel, this.size - 1 - pixel);
    if (fromEnd >= capSize) return nside + Math.floor((pixel - capSize) / (H * nside));
    let depth = Math.floor(0.5 + Math.sqrt(0.25 + 2 * Math.floor(fromEnd / H)));
    if ((H * depth * (depth - 1)) / 2 > fromEnd) depth -= 1;
    return pixel < capSize ? depth : this.facets.height - depth;
  }

  private ringIndex(cell: FacetCell): number {
    return this.ringStart(this.facets.depthOf(cell)) + this.facets.placeInRing(cell);
  }

  private nestedIndex({ row, column, x, y }: FacetCell): number {
    return (row * this.H + column) * this.nside * this.nside + interleave(x, y);
  }

  protected pixelInRing(ring: number, place: number): number {
    if (!this.nested) return this.ringStart(ring + 1) + place;
    this.facets.fromRing(ring + 1, place, this.cell);
    return this.nestedIndex(this.cell);
  }

  protected centerOf(pixel: number, out: PairOutput): void {
    this.facets.pointIn(this.cellOf(pixel), 0.5, 0.5, out);
  }

  protected boundaryOf(pixel: number, steps: number): Pair[] {
    return this.facets.boundary(this.cellOf(pixel), steps);
  }

  protected neighborsOf(pixel: number): number[] {
    return facetNeighbors(this.facets, this.cellOf(pixel)).map((cell) => this.indexOf(cell));
  }
}

/** The HEALPix grid, up to 2^53 cells (order 24). */
export function healpix(options: HealpixOptions): HealpixGrid {
  return new HealpixGrid(options);
}
