import { type ArrayPair, asNumber, commonLength, outputArray, outputPair, type Pair } from "../core/batch.ts";
import { checkWhole } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import { type Ellipsoid, toEllipsoid } from "../sphere/ellipsoid.ts";
import { MAX_BOUNDARY_STEPS } from "./base-grid.ts";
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
import { deinterleave, interleaveWord } from "./morton.ts";
import { RingStencil } from "./rings.ts";

/** The same memory, as the kernel takes it. */
function bitsOf({ buffer, byteOffset, length }: BigInt64Array): Float64Array {
  return new Float64Array(buffer, byteOffset, length);
}

/** The HEALPix grid with `bigint` indices. Its functions are those of `healpix`; no cell is -1n. */
export class Healpix64Grid {
  readonly parameters: Readonly<HealpixParameters>;
  readonly size: bigint;
  readonly nside: number;
  readonly ordering: Ordering;
  /** Undefined on a sphere. */
  readonly ellipsoid: Ellipsoid | undefined;
  private readonly facets: Facets;
  private readonly facetSize: bigint;
  private readonly capSize: bigint;
  private readonly cell: FacetCell = newCell();
  private readonly batch: HealpixBatch;

  /** @internal */
  constructor(options: HealpixOptions) {
    this.parameters = Object.freeze(checkHealpixOptions("healpix64", options));
    const { nside, ordering, H, K } = this.parameters;
    this.nside = nside;
    this.ordering = ordering;
    this.ellipsoid = toEllipsoid(this.parameters.ellipsoid);
    this.facets = facetsOn(nside, H, K, this.ellipsoid);
    this.batch = healpixBatch(this.facets, true);
    this.facetSize = BigInt(nside) ** 2n;
    this.size = BigInt(H * K) * this.facetSize;
    if (this.size > 2n ** 63n) throw new ParameterError(`H·K·nside² must not pass 2^63, got ${this.size}`);
    this.capSize = this.cellsAbove(nside);
  }

  pixelAt(lon: number, lat: number): bigint {
    return this.facets.locate(asNumber(lon), asNumber(lat), this.cell) ? this.indexOf(this.cell) : -1n;
  }

  center(pixel: bigint): Pair {
    const out: Pair = [NaN, NaN];
    if (this.has(pixel)) this.facets.pointIn(this.cellOf(pixel), 0.5, 0.5, out);
    return out;
  }

  area(pixel: bigint): number {
    return this.has(pixel) ? (4 * Math.PI) / Number(this.size) : NaN;
  }

  boundary(pixel: bigint, steps = 1): Pair[] {
    checkWhole("steps", steps, 1, MAX_BOUNDARY_STEPS);
    return this.has(pixel) ? this.facets.boundary(this.cellOf(pixel), steps) : [];
  }

  neighbors(pixel: bigint): bigint[] {
    return this.has(pixel) ? facetNeighbors(this.facets, this.cellOf(pixel)).map((c) => this.indexOf(c)) : [];
  }

  weights(lon: number, lat: number): [bigint[], number[]] {
    const stencil = new RingStencil(this.facets);
    if (!stencil.moveTo(asNumber(lon), asNumber(lat)))
      return [Array(stencil.size).fill(-1n), Array(stencil.size).fill(NaN)];
    const pixels = Array.from(stencil.ring, (ring, slot): bigint => {
      this.facets.fromRing(ring + 1, stencil.place[slot], this.cell);
      return this.indexOf(this.cell);
    });
    return [pixels, [...stencil.weight]];
  }

  toRing(pixel: bigint): bigint {
    return this.has(pixel) ? this.ringIndex(this.cellOf(pixel)) : -1n;
  }

  toNested(pixel: bigint): bigint {
    checkNestable(this.nside);
    return this.has(pixel) ? this.nestedIndex(this.cellOf(pixel)) : -1n;
  }

  parent(pixel: bigint): bigint {
    const grid = new Healpix64Grid(coarser(this.parameters));
    return this.has(pixel) ? grid.indexOf(parentCell(this.cellOf(pixel))) : -1n;
  }

  children(pixel: bigint): bigint[] {
    const grid = new Healpix64Grid(finer(this.parameters));
    return this.has(pixel) ? childCells(this.cellOf(pixel)).map((cell) => grid.indexOf(cell)) : [];
  }

  pixelAtMany(lons: ArrayLike<number>, lats: ArrayLike<number>, out?: BigInt64Array): BigInt64Array {
    const pixels = outputArray(BigInt64Array, commonLength([lons, lats]), out);
    if (this.batch(`${this.ordering}At`, [lons, lats], [bitsOf(pixels)])) return pixels;
    for (let i = 0; i < pixels.length; i++) pixels[i] = this.pixelAt(lons[i], lats[i]);
    return pixels;
  }

  centerMany(pixels: ArrayLike<bigint>, out?: ArrayPair): ArrayPair {
    const [lons, lats] = outputPair(commonLength([pixels]), out);
    if (this.batchOver(pixels, `${this.ordering}Centers`, [lons, lats])) return [lons, lats];
    for (let i = 0; i < lons.length; i++) [lons[i], lats[i]] = this.center(pixels[i]);
    return [lons, lats];
  }

  toRingMany(pixels: ArrayLike<bigint>, out?: BigInt64Array): BigInt64Array {
    const results = outputArray(BigInt64Array, commonLength([pixels]), out);
    return this.ordering === "nested" && this.batchOver(pixels, "nestedToRing", [bitsOf(results)])
      ? results
      : this.eachPixel(pixels, results, this.toRing);
  }

  toNestedMany(pixels: ArrayLike<bigint>, out?: BigInt64Array): BigInt64Array {
    const results = outputArray(BigInt64Array, commonLength([pixels]), out);
    if (results.length > 0) checkNestable(this.nside);
    return this.ordering === "ring" && this.batchOver(pixels, "ringToNested", [bitsOf(results)])
      ? results
      : this.eachPixel(pixels, results, this.toNested);
  }

  /** @internal */
  cellAtPoint(east: number, depth: number): bigint {
    return this.facets.fromPoint(east, depth, this.cell) ? this.indexOf(this.cell) : -1n;
  }

  /** @internal */
  eachCenter(pixel: bigint, visit: (east: number, depth: number) => void): void {
    if (this.has(pixel)) visit(this.facets.eastOf(this.cellOf(pixel)), this.facets.depthOf(this.cell));
  }

  /** Any other list may hold what is no 64-bit integer. */
  private batchOver(pixels: ArrayLike<bigint>, name: string, outputs: readonly Float64Array[]): boolean {
    return pixels instanceof BigInt64Array && this.batch(name, [bitsOf(pixels)], outputs);
  }

  private eachPixel(
    pixels: ArrayLike<bigint>,
    results: BigInt64Array,
    method: (pixel: bigint) => bigint,
  ): BigInt64Array {
    for (let i = 0; i < results.length; i++) results[i] = method.call(this, pixels[i]);
    return results;
  }

  private has(pixel: bigint): boolean {
    if (typeof pixel === "bigint") return pixel >= 0n && pixel < this.size;
    throw new ParameterError(`healpix64 takes bigint indices, such as 5n, got the ${typeof pixel} ${pixel}`);
  }

  private indexOf(cell: FacetCell): bigint {
    return this.ordering === "nested" ? this.nestedIndex(cell) : this.ringIndex(cell);
  }

  private nestedIndex({ row, column, x, y }: FacetCell): bigint {
    const within = (BigInt(interleaveWord(x >> 16, y >> 16)) << 32n) | BigInt(interleaveWord(x, y));
    return BigInt(row * this.facets.H + column) * this.facetSize + within;
  }

  private ringIndex(cell: FacetCell): bigint {
    return this.ringStart(this.facets.depthOf(cell)) + BigInt(this.facets.placeInRing(cell));
  }

  /** The cells of a cap that lie nearer the pole than `depth`. */
  private cellsAbove(depth: number): bigint {
    return (BigInt(this.facets.H * depth) * BigInt(depth - 1)) / 2n;
  }

  private ringStart(depth: number): bigint {
    const { nside, H, height } = this.facets;
    if (depth < nside) return this.cellsAbove(depth);
    if (height - depth < nside) return this.size - this.cellsAbove(height - depth + 1);
    return this.capSize + BigInt(depth - nside) * BigInt(H * nside);
  }

  private cellOf(pixel: bigint): FacetCell {
    const { cell, facets } = this;
    if (this.ordering === "ring") {
      const depth = this.depthOfRingIndex(pixel);
      facets.fromRing(depth, Number(pixel - this.ringStart(depth)), cell);
      return cell;
    }
    const facet = Number(pixel / this.facetSize);
    const within = pixel % this.facetSize;
    const [low, high] = [Number(within & 0xffffffffn), Number(within >> 32n)];
    cell.row = Math.floor(facet / facets.H);
    cell.column = facet % facets.H;
    cell.x = deinterleave(low, high, 0);
    cell.y = deinterleave(low, high, 1);
    return cell;
  }

  /** Górski's eq. 2 and 6, with the floating-point square root corrected in whole numbers. */
  private depthOfRingIndex(pixel: bigint): number {
    const { nside, H, height } = this.facets;
    const north = pixel < this.capSize;
    const fromEnd = north ? pixel : this.size - 1n - pixel;
    if (fromEnd >= this.capSize) return nside + Number((pixel - this.capSize) / BigInt(H * nside));
    let depth = Math.floor(0.5 + Math.sqrt(0.25 + (2 * Number(fromEnd)) / H)) + 1;
    while (this.cellsAbove(depth) > fromEnd) depth -= 1;
    return north ? depth : height - depth;
  }
}

/** The HEALPix grid up to order 29, with `bigint` indices. */
export function healpix64(options: HealpixOptions): Healpix64Grid {
  return new Healpix64Grid(options);
}
