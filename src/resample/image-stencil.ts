import type { ArrayPair } from "../core/batch.ts";
import { modulo } from "../sphere/angles.ts";
import { skyOfPixels } from "../wcs/footprint.ts";
import type { Wcs } from "../wcs/wcs.ts";
import { cellRange } from "./cells-near.ts";
import type { Locator } from "./locator.ts";
import type { Plane } from "./plane.ts";

/** How far from an all-sky outline a pixel on the sky is looked for. */
const REACH = 3;
/** Rounding may put a pole or ±180 this far outside an all-sky image. */
const SLACK = 0.5 + 1e-6;

/** The pixels of an image around points. Those off the sky never count, so no line shows along an outline. */
export class ImageStencil implements Locator {
  readonly size: number;
  readonly stencilSize: number = 4;
  private readonly wcs: Wcs;
  private readonly plane: Plane;
  private readonly width: number;
  private readonly height: number;
  /** Whether the left and right edges meet. */
  private readonly wraps: boolean;
  /** For a wide image, row by row as they are needed: 1 where a pixel's center is on the sky. */
  private readonly onSky: (Uint8Array | undefined)[] | undefined;

  constructor(wcs: Wcs, plane: Plane) {
    this.wcs = wcs;
    this.plane = plane;
    this.size = plane.size;
    this.width = plane.bounds[1] + 1;
    this.height = plane.bounds[3] + 1;
    const [step, shear] = wcs.matrix[0];
    const cylinder =
      ["CAR", "CEA", "MER"].includes(wcs.projection?.code ?? "") && wcs.celestialAxes?.[0] === 0;
    this.wraps =
      cylinder && shear === 0 && Math.abs(Math.abs(step) * this.width - 360) < 0.01 * Math.abs(step);
    const isWide = plane.circle.radius === 180 && wcs.sky?.celestial.face === undefined;
    this.onSky = isWide ? new Array(this.height).fill(undefined) : undefined;
  }

  /** -1 off the image or the sky. */
  pixelAt(x: number, j: number): number {
    const { width, onSky } = this;
    const i = this.wraps && (x < 0 || x >= width) ? modulo(x, width) : x;
    if (!(i >= 0 && i < width && j >= 0 && j < this.height)) return -1;
    if (onSky && (onSky[j] ?? this.findSky(onSky, j))[i] === 0) return -1;
    return j * width + i;
  }

  private findSky(rows: (Uint8Array | undefined)[], j: number): Uint8Array {
    const row = new Uint8Array(this.width);
    const [lons] = skyOfPixels(this.wcs, cellRange(0, row.length), new Float64Array(row.length).fill(j));
    for (let i = 0; i < row.length; i++) row[i] = lons[i] >= 0 ? 1 : 0;
    rows[j] = row;
    return row;
  }

  covers(x: number, y: number): boolean {
    return x >= -SLACK && x <= this.width - 1 + SLACK && y >= -SLACK && y <= this.height - 1 + SLACK;
  }

  private closest(x: number, y: number): number {
    if (!this.covers(x, y)) return -1;
    const under = this.pixelAt(Math.floor(x + 0.5), Math.floor(y + 0.5));
    return under >= 0 ? under : this.closestAround(x, y);
  }

  private closestAround(x: number, y: number): number {
    let best = -1;
    let least = Infinity;
    for (let j = Math.round(y) - REACH; j <= y + REACH; j++) {
      for (let i = Math.round(x) - REACH; i <= x + REACH; i++) {
        const distance = (i - x) ** 2 + (j - y) ** 2;
        if (distance < least && this.pixelAt(i, j) >= 0) [best, least] = [this.pixelAt(i, j), distance];
      }
    }
    return best;
  }

  /** The pixel itself if its center is on the sky, or else the nearest one that is, or -1. */
  onSkyNear(pixel: number): number {
    return this.closest(pixel % this.width, Math.floor(pixel / this.width));
  }

  locate([lons, lats]: ArrayPair, own: Float64Array, around?: ArrayPair): void {
    const [xs, ys] = this.plane.place(lons, lats);
    for (let k = 0; k < xs.length; k++) own[k] = this.closest(xs[k], ys[k]);
    if (around) this.corners(xs, ys, ...around);
  }

  private corners(xs: Float64Array, ys: Float64Array, pixels: Float64Array, weights: Float64Array): void {
    for (let k = 0; k < xs.length; k++) {
      const x = xs[k];
      const y = ys[k];
      const isCovered = this.covers(x, y);
      for (let corner = 0; corner < 4; corner++) {
        const i = Math.floor(x) + (corner & 1);
        const j = Math.floor(y) + (corner >> 1);
        pixels[4 * k + corner] = isCovered ? this.pixelAt(i, j) : -1;
        weights[4 * k + corner] = (1 - Math.abs(x - i)) * (1 - Math.abs(y - j));
      }
    }
  }
}
