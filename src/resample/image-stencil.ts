import type { ArrayPair } from "../core/batch.ts";
import { modulo } from "../sphere/angles.ts";
import { skyOfPixels } from "../wcs/footprint.ts";
import type { Wcs } from "../wcs/wcs.ts";
import type { Plane } from "./plane.ts";

/** How far from an all-sky outline a pixel on the sky is looked for. */
const REACH = 3;
/** Rounding may put a pole or ±180 this far outside an all-sky image. */
const SLACK = 0.5 + 1e-6;

/** The pixels of an image around points. Those off the sky never count, so no line shows along an outline. */
export class ImageStencil {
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
    this.width = plane.bounds[1] + 1;
    this.height = plane.bounds[3] + 1;
    const [step, shear] = wcs.matrix[0];
    const cylinder =
      ["CAR", "CEA", "MER"].includes(wcs.projection?.code ?? "") && wcs.celestialAxes?.[0] === 0;
    this.wraps =
      cylinder && shear === 0 && Math.abs(Math.abs(step) * this.width - 360) < 0.01 * Math.abs(step);
    this.onSky = plane.circle.radius === 180 && wcs.sky?.celestial.face === undefined ? [] : undefined;
  }

  /** -1 off the image or the sky. */
  pixelAt(x: number, j: number): number {
    const i = this.wraps ? modulo(x, this.width) : x;
    if (!(i >= 0 && i < this.width && j >= 0 && j < this.height)) return -1;
    if (this.onSky && !this.onSky[j]) {
      const xs = new Float64Array(this.width).map((_, k) => k);
      this.onSky[j] = Uint8Array.from(
        skyOfPixels(
          this.wcs,
          xs,
          xs.map(() => j),
        )[0],
        (lon) => Number(lon >= 0),
      );
    }
    return this.onSky?.[j]?.[i] === 0 ? -1 : j * this.width + i;
  }

  covers(x: number, y: number): boolean {
    return x >= -SLACK && x <= this.width - 1 + SLACK && y >= -SLACK && y <= this.height - 1 + SLACK;
  }

  private closest(x: number, y: number): number {
    if (!this.covers(x, y)) return -1;
    let best = this.pixelAt(Math.round(x), Math.round(y));
    if (best >= 0) return best;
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

  nearest(lons: Float64Array, lats: Float64Array): Float64Array {
    const [xs, ys] = this.plane.place(lons, lats);
    return xs.map((x, k) => this.closest(x, ys[k]));
  }

  weights(lons: Float64Array, lats: Float64Array): ArrayPair {
    const [xs, ys] = this.plane.place(lons, lats);
    const [pixels, weights] = [new Float64Array(4 * xs.length).fill(-1), new Float64Array(4 * xs.length)];
    for (let k = 0; k < xs.length; k++) {
      for (let corner = 0; corner < 4 && this.covers(xs[k], ys[k]); corner++) {
        const i = Math.floor(xs[k]) + (corner & 1);
        const j = Math.floor(ys[k]) + (corner >> 1);
        pixels[4 * k + corner] = this.pixelAt(i, j);
        weights[4 * k + corner] = (1 - Math.abs(xs[k] - i)) * (1 - Math.abs(ys[k] - j));
      }
    }
    return [pixels, weights];
  }
}
