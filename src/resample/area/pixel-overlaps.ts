// How much of each pixel of one image lies in each pixel of another. Old pixels are clipped as cells are.
import type { ArrayPair } from "../../core/batch.ts";
import { RADIANS } from "../../sphere/angles.ts";
import { UNKNOWN_FRAME } from "../../sphere/frame.ts";
import { FrameTransform } from "../../sphere/frame-transform.ts";
import { sinCosMany } from "../../sphere/many-angles.ts";
import { skyOfPixels } from "../../wcs/footprint.ts";
import { EVERYWHERE, inRows, type Plane } from "../plane.ts";
import { Overlaps } from "./clip.ts";
import { NARROW } from "./divider.ts";
import { Lattice, type Pattern } from "./lattice.ts";
import type { Mesh } from "./mesh.ts";
import { type Clipping, clipBent, clipStraight } from "./overlaps.ts";
import { type Block, type Crossing, lattice, pixelLength } from "./pixel-blocks.ts";

/** Two clippings find a pixel's part on the sky alike to within this much of the pixel. */
const RIM_SLACK = 0.02;

/** The corners of a block's pixels. */
export function cornersOf({ x, y, width, height }: Omit<Block, "face">): ArrayPair {
  return lattice([x - 0.5, y - 0.5], [1, 1], width + 1, height + 1);
}

function unitVectors([lons, lats]: ArrayPair): Float64Array[] {
  const [ys, zs] = [lons.slice(), lats.slice()];
  const [xs, cosLats] = [new Float64Array(lons.length), new Float64Array(lons.length)];
  sinCosMany(ys, xs);
  sinCosMany(zs, cosLats);
  for (let k = 0; k < xs.length; k++) {
    xs[k] *= cosLats[k];
    ys[k] *= cosLats[k];
  }
  return [xs, ys, zs];
}

/**
 * Each pixel's solid angle, as half the cross product of its diagonals. NaN if a corner is off the sky.
 * `corners` may go on for `border` pixels all round.
 */
export function areasWithin(corners: ArrayPair, width: number, height: number, border = 0): Float64Array {
  const [xs, ys, zs] = unitVectors(corners);
  const pitch = width + 1 + 2 * border;
  const areas = new Float64Array(width * height);
  for (let row = 0, pixel = 0; row < height; row++) {
    for (let low = (row + border) * pitch + border, end = low + width; low < end; low++) {
      const high = low + pitch;
      const ax = xs[high + 1] - xs[low];
      const ay = ys[high + 1] - ys[low];
      const az = zs[high + 1] - zs[low];
      const bx = xs[high] - xs[low + 1];
      const by = ys[high] - ys[low + 1];
      const bz = zs[high] - zs[low + 1];
      const x = ay * bz - az * by;
      const y = az * bx - ax * bz;
      const z = ax * by - ay * bx;
      areas[pixel++] = Math.sqrt(x * x + y * y + z * z) / 2;
    }
  }
  return areas;
}

/** `corners` have a border of one pixel. */
function pixelLattice({ width, height }: Block, corners: ArrayPair): Lattice {
  const pattern: Pattern = {
    outlines: [[0, 0, 1, 0, 1, 1, 0, 1]],
    middle: undefined,
    mostParts: 1,
    fillRow({ j, first, at, end }, out): void {
      const start = (j + 1) * (width + 3) + first + 1;
      out[0].set(corners[0].subarray(start, start + end - at), at);
      out[1].set(corners[1].subarray(start, start + end - at), at);
    },
  };
  const pixels = new Lattice(pattern, width * height);
  for (let row = 0, pixel = 0; row < height; row++) {
    for (let column = 0; column < width; column++, pixel++) {
      pixels.is[pixel] = column;
      pixels.js[pixel] = row;
    }
  }
  return pixels;
}

/** Pixels are known by their places in the block, row after row. */
function pixelMesh({ wcs }: Crossing, block: Block, pixels: readonly number[]): Mesh {
  return {
    corners: 4,
    owners: pixels,
    shares: pixels.map(() => 1),
    widths: pixels.map(() => 2 * pixelLength(wcs)),
    toSky(patches, xs, ys): void {
      for (let k = 0; k < xs.length; k++) {
        xs[k] += block.x + (pixels[patches[k]] % block.width) - 0.5;
        ys[k] += block.y + Math.floor(pixels[patches[k]] / block.width) - 0.5;
      }
      const [lons, lats] = skyOfPixels(wcs, xs, ys, block.face);
      xs.set(lons);
      ys.set(lats);
    },
  };
}

/** All the sky in one square. */
function wholeSky(resolution: number): Omit<Clipping, "out"> {
  const plane: Plane = {
    size: 1,
    bounds: [0, 0, 0, 0],
    resolution,
    circle: EVERYWHERE,
    place: (lons, lats) => [lons.map((lon) => 0 * lon), lats.map((lat) => 0 * lat)],
    ...inRows(1, 0),
    isEqualArea: true,
  };
  return { plane, transform: new FrameTransform(UNKNOWN_FRAME, UNKNOWN_FRAME) };
}

/** The overlaps of a block's pixels. A pixel's shares sum to 1 over the whole sky. */
export class BlockOverlaps {
  /** Of each pixel's part on the sky, in steradians. */
  readonly areas: Float64Array;
  /** The pixels that are partly off the sky. */
  readonly cut: number[] = [];
  private readonly crossing: Crossing;
  private readonly block: Block;
  private readonly corners: ArrayPair;
  /** The share that is on the sky, for each pixel that has a corner off it. */
  private readonly onSky: Map<number, number> = new Map();

  /** `whole` is all of the new image, if totals are to be kept in it. */
  constructor(crossing: Crossing, block: Block, whole: Plane | undefined) {
    const { x, y, width, height, face } = block;
    const bordered = cornersOf({ x: x - 1, y: y - 1, width: width + 2, height: height + 2 });
    this.crossing = crossing;
    this.block = block;
    this.corners = skyOfPixels(crossing.wcs, ...bordered, face);
    this.areas = areasWithin(this.corners, width, height, 1);
    for (let pixel = 0; pixel < this.areas.length; pixel++)
      if (Number.isNaN(this.areas[pixel])) this.onSky.set(pixel, 0);
    if (this.onSky.size > 0) this.measureCut(whole);
  }

  /** A pixel's number in the whole image. */
  indexOf(pixel: number): number {
    const { x, y, width, face } = this.block;
    const { bounds } = this.crossing.from;
    const row = y + Math.floor(pixel / width) + (face * (bounds[3] + 1)) / 6;
    return row * (bounds[1] + 1) + x + (pixel % width);
  }

  private hasCornerOnSky(pixel: number): boolean {
    const { width } = this.block;
    const [lons] = this.corners;
    const low = (Math.floor(pixel / width) + 1) * (width + 3) + (pixel % width) + 1;
    const high = low + width + 3;
    return lons[low] >= -360 || lons[low + 1] >= -360 || lons[high] >= -360 || lons[high + 1] >= -360;
  }

  /** How much of each of these pixels is in a plane. */
  private sharesIn(clipping: Omit<Clipping, "out">, pixels: readonly number[]): Float64Array {
    const totals = new Float64Array(this.areas.length);
    const mesh = pixelMesh(this.crossing, this.block, pixels);
    for (const { count, owners, shares } of clipBent(mesh, { ...clipping, out: new Overlaps() }))
      for (let k = 0; k < count; k++) totals[owners[k]] += shares[k];
    return totals;
  }

  private measureCut(whole: Plane | undefined): void {
    const { wcs, from, transform } = this.crossing;
    const isNarrow = pixelLength(wcs) <= NARROW / 2;
    const doubtful = [...this.onSky.keys()].filter((pixel) => !isNarrow || this.hasCornerOnSky(pixel));
    const onSky = this.sharesIn(wholeSky(from.resolution), doubtful);
    const inWhole = whole ? this.sharesIn({ plane: whole, transform }, doubtful) : onSky;
    for (const pixel of doubtful.filter((each) => onSky[each] > 0)) {
      // The outline is found a little differently in each plane. What the new image gets must sum to 1 exactly.
      const isAllIn = inWhole[pixel] > 0 && inWhole[pixel] > onSky[pixel] - RIM_SLACK;
      const share = isAllIn ? inWhole[pixel] : onSky[pixel];
      this.cut.push(pixel);
      this.onSky.set(pixel, share);
      this.areas[pixel] = share * (from.areaOf?.(this.indexOf(pixel)) || (from.resolution * RADIANS) ** 2);
    }
  }

  /** Each batch is left in `out`, which the next overwrites. */
  *batches(out: Overlaps): Generator<Overlaps> {
    const { crossing, block, onSky } = this;
    const clipping = { plane: crossing.to, transform: crossing.transform, out };
    out.count = 0;
    const { bent } = yield* clipStraight(pixelLattice(block, this.corners), clipping);
    const pixels = bent.filter((pixel) => onSky.get(pixel) !== 0);
    for (const overlaps of clipBent(pixelMesh(crossing, block, pixels), clipping)) {
      const { count, owners, shares } = overlaps;
      if (onSky.size > 0) for (let k = 0; k < count; k++) shares[k] /= onSky.get(owners[k]) ?? 1;
      yield overlaps;
    }
  }
}
