// How much of each pixel of one image lies in each pixel of another. Most old pixels land as small parallelograms,
// and are clipped at once. Those that are large, bent, or cut by a seam or an outline are divided as cells are.
import type { ArrayPair } from "../../core/batch.ts";
import { RADIANS } from "../../sphere/angles.ts";
import { UNKNOWN_FRAME } from "../../sphere/frame.ts";
import { FrameTransform } from "../../sphere/frame-transform.ts";
import { toVector } from "../../sphere/matrix3.ts";
import { skyOfPixels } from "../../wcs/footprint.ts";
import { EVERYWHERE, type Plane } from "../plane.ts";
import { MOST_SPAN, type Overlaps, spread } from "./clip.ts";
import type { Mesh } from "./mesh.ts";
import { overlapsOfMesh, WIDEST } from "./overlaps.ts";
import { type Block, type Crossing, lattice, pixelLength, skyAcross } from "./pixel-blocks.ts";

/** How far a pixel's corners may be from a parallelogram's, against its size. */
const SKEW = 0.004;

/** The corners of a block's pixels. */
export function cornersOf({ x, y, width, height }: Omit<Block, "face">): ArrayPair {
  return lattice([x - 0.5, y - 0.5], [1, 1], width + 1, height + 1);
}

/** Each pixel's solid angle, as half the cross product of its diagonals. NaN if a corner is off the sky. */
export function areasWithin([lons, lats]: ArrayPair, width: number, height: number): Float64Array {
  const [v, vector] = [new Float64Array(3 * lons.length), new Float64Array(3)];
  for (let k = 0; k < lons.length; k++) {
    toVector(lons[k], lats[k], vector);
    for (let axis = 0; axis < 3; axis++) v[3 * k + axis] = vector[axis];
  }
  const areas = new Float64Array(width * height);
  for (let pixel = 0; pixel < areas.length; pixel++) {
    const low = 3 * (pixel + Math.floor(pixel / width));
    const high = low + 3 * (width + 1);
    const ax = v[high + 3] - v[low];
    const ay = v[high + 4] - v[low + 1];
    const az = v[high + 5] - v[low + 2];
    const bx = v[high] - v[low + 3];
    const by = v[high + 1] - v[low + 4];
    const bz = v[high + 2] - v[low + 5];
    areas[pixel] =
      Math.sqrt((ay * bz - az * by) ** 2 + (az * bx - ax * bz) ** 2 + (ax * by - ay * bx) ** 2) / 2;
  }
  return areas;
}

/** Pixels are known by their places in the block, row after row. */
function pixelMesh({ wcs }: Crossing, block: Block, pixels: readonly number[]): Mesh {
  return {
    corners: 4,
    owners: pixels,
    shares: pixels.map(() => 1),
    widths: pixels.map(() => 2 * pixelLength(wcs)),
    point(patch, u, v, out): void {
      out[0] = block.x + (pixels[patch] % block.width) - 0.5 + u;
      out[1] = block.y + Math.floor(pixels[patch] / block.width) - 0.5 + v;
    },
    toSky(xs, ys): void {
      const [lons, lats] = skyOfPixels(wcs, xs, ys, block.face);
      xs.set(lons);
      ys.set(lats);
    },
  };
}

/** How much of each of these pixels is on the sky: its overlap with a plane that has all the sky in one square. */
function sharesOnSky(crossing: Crossing, block: Block, pixels: readonly number[]): Float64Array {
  const { resolution } = crossing.to;
  const sky: Plane = {
    size: 1,
    bounds: [0, 0, 0, 0],
    resolution,
    circle: EVERYWHERE,
    place: (lons, lats) => [lons.map((lon) => 0 * lon), lats.map((lat) => 0 * lat)],
    squareAt: () => 0,
  };
  const mesh = pixelMesh(crossing, block, pixels);
  const totals = new Float64Array(block.width * block.height);
  for (const { count, owners, shares } of overlapsOfMesh(
    mesh,
    sky,
    new FrameTransform(UNKNOWN_FRAME, UNKNOWN_FRAME),
  ))
    for (let k = 0; k < count; k++) totals[owners[k]] += shares[k];
  return totals;
}

/** The overlaps of a block's pixels. A pixel's shares sum to 1 over the whole sky. */
export class BlockOverlaps {
  /** Of each pixel's part on the sky, in steradians. */
  readonly areas: Float64Array;
  /** The pixels that are partly off the sky. */
  readonly cut: number[] = [];
  private readonly crossing: Crossing;
  private readonly block: Block;
  private readonly plain: Overlaps;
  private readonly awkward: number[] = [];
  private readonly onSky: Float64Array | undefined;

  /** `buffer` is emptied and used. */
  constructor(crossing: Crossing, block: Block, buffer: Overlaps) {
    const { from, to } = crossing;
    const sky = skyAcross(crossing, cornersOf(block), block.face);
    this.crossing = crossing;
    this.block = block;
    this.plain = buffer;
    this.plain.count = 0;
    this.areas = areasWithin(sky, block.width, block.height);
    const isOff = sky[0].map((lon) => Number(Number.isNaN(lon)));
    this.sort(to.place(...sky), isOff);
    this.onSky = this.cut.length > 0 ? sharesOnSky(crossing, block, this.cut) : undefined;
    for (const pixel of this.cut) {
      const whole = from.areaOf?.(this.indexOf(pixel)) || (from.resolution * RADIANS) ** 2;
      this.areas[pixel] = whole * (this.onSky?.[pixel] ?? 1);
    }
  }

  /** A pixel's number in the whole image. */
  indexOf(pixel: number): number {
    const { x, y, width, face } = this.block;
    const { bounds } = this.crossing.from;
    const row = y + Math.floor(pixel / width) + (face * (bounds[3] + 1)) / 6;
    return row * (bounds[1] + 1) + x + (pixel % width);
  }

  /** Clips the plain pixels, and lists the others that may touch the plane. */
  private sort([xs, ys]: ArrayPair, isOff: Float64Array): void {
    const { wcs, to } = this.crossing;
    const { width, height } = this.block;
    const { bounds } = to;
    const isNarrow = pixelLength(wcs) <= WIDEST / 2;
    const reach = 1 + (2 * pixelLength(wcs)) / to.resolution;
    const quad = [new Float64Array(5), new Float64Array(5)];
    const [qx, qy] = quad;
    const box = new Float64Array(4);
    for (let pixel = 0; pixel < width * height; pixel++) {
      const low = pixel + Math.floor(pixel / width);
      const high = low + width + 1;
      fillQuad(qx, xs, low, high, box, 0);
      fillQuad(qy, ys, low, high, box, 2);
      const span = Math.max(box[1] - box[0], box[3] - box[2]);
      const skew = Math.abs(qx[0] - qx[1] + qx[2] - qx[3]) + Math.abs(qy[0] - qy[1] + qy[2] - qy[3]);
      const past = Math.max(bounds[2] - box[3], box[2] - bounds[3]);
      if (isNarrow && span <= MOST_SPAN && skew <= SKEW * Math.max(span, 0.25)) {
        if (Math.max(past, bounds[0] - box[1], box[0] - bounds[1]) < 0.5)
          spread(to, quad, 0, 4, box, pixel, 1, this.plain);
        continue;
      }
      if (isNarrow && past > reach + box[3] - box[2]) continue;
      const cornersOff = isOff[low] + isOff[low + 1] + isOff[high] + isOff[high + 1];
      if (cornersOff === 4 && isNarrow) continue;
      (cornersOff > 0 ? this.cut : this.awkward).push(pixel);
    }
  }

  /** Each batch is overwritten by the next. */
  *batches(): Generator<Overlaps> {
    const { crossing, block, awkward, onSky } = this;
    if (this.plain.count > 0) yield this.plain;
    const cut = this.cut.filter((pixel) => onSky?.[pixel]);
    if (awkward.length + cut.length === 0) return;
    const pixels = [...awkward, ...cut];
    const mesh = pixelMesh(crossing, block, pixels);
    for (const overlaps of overlapsOfMesh(mesh, crossing.to, crossing.transform)) {
      const { count, owners, shares } = overlaps;
      if (onSky) for (let k = 0; k < count; k++) shares[k] /= onSky[owners[k]] || 1;
      if (count > 0) yield overlaps;
    }
  }
}

/** One coordinate of a pixel's corners and middle, and their range in `box`. */
function fillQuad(
  quad: Float64Array,
  all: Float64Array,
  low: number,
  high: number,
  box: Float64Array,
  at: number,
): void {
  quad[0] = all[low];
  quad[1] = all[low + 1];
  quad[2] = all[high + 1];
  quad[3] = all[high];
  quad[4] = (quad[0] + quad[1] + quad[2] + quad[3]) / 4;
  box[at] = Math.min(quad[0], quad[1], quad[2], quad[3]);
  box[at + 1] = Math.max(quad[0], quad[1], quad[2], quad[3]);
}
