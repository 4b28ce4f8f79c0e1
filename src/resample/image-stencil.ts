import type { ArrayPair } from "../core/batch.ts";
import { cellRange } from "../core/batch.ts";
import { modulo } from "../sphere/angles.ts";
import { skyOfPixels } from "../wcs/footprint.ts";
import type { Wcs } from "../wcs/wcs.ts";
import type { Locator } from "./locator.ts";
import type { Plane } from "./plane.ts";

/** How far from an all-sky outline a pixel on the sky is looked for. */
const REACH = 3;
/** Rounding may put a pole or ±180 this far outside an all-sky image. */
const SLACK = 0.5 + 1e-6;
/** Stands for a row that is all on the sky. */
const WHOLE_ROW = new Uint8Array(0);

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
    const row = onSky ? (onSky[j | 0] ?? this.findSky(onSky, j)) : WHOLE_ROW;
    return row === WHOLE_ROW || row[i | 0] === 1 ? j * width + i : -1;
  }

  private findSky(rows: (Uint8Array | undefined)[], j: number): Uint8Array {
    const row = new Uint8Array(this.width);
    const [lons] = skyOfPixels(this.wcs, cellRange(0, row.length), new Float64Array(row.length).fill(j));
    for (let i = 0; i < row.length; i++) row[i] = lons[i] >= 0 ? 1 : 0;
    rows[j] = row.includes(0) ? row : WHOLE_ROW;
    return rows[j];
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

  locate([lons, lats]: ArrayPair, own: Float64Array | undefined, around?: ArrayPair): void {
    const [xs, ys] = this.plane.place(lons, lats);
    if (own) for (let k = 0; k < xs.length; k++) own[k] = this.closest(xs[k], ys[k]);
    if (around) this.corners(xs, ys, ...around);
  }

  private corners(xs: Float64Array, ys: Float64Array, pixels: Float64Array, weights: Float64Array): void {
    const { width } = this;
    for (let k = 0; k < xs.length; k++) {
      const x = xs[k];
      const y = ys[k];
      const left = Math.floor(x);
      const bottom = Math.floor(y);
      const at = 4 * k;
      if (!this.covers(x, y)) {
        pixels[at] = pixels[at + 1] = pixels[at + 2] = pixels[at + 3] = -1;
        weights[at] = weights[at + 1] = weights[at + 2] = weights[at + 3] = 0;
        continue;
      }
      if (this.isClear(left, bottom)) {
        pixels[at] = bottom * width + left;
        pixels[at + 1] = pixels[at] + 1;
        pixels[at + 2] = pixels[at] + width;
        pixels[at + 3] = pixels[at] + width + 1;
      } else {
        for (let corner = 0; corner < 4; corner++)
          pixels[at + corner] = this.pixelAt(left + (corner & 1), bottom + (corner >> 1));
      }
      const toLeft = 1 - (x - left);
      const toRight = 1 - (left + 1 - x);
      const toBottom = 1 - (y - bottom);
      const toTop = 1 - (bottom + 1 - y);
      weights[at] = toLeft * toBottom;
      weights[at + 1] = toRight * toBottom;
      weights[at + 2] = toLeft * toTop;
      weights[at + 3] = toRight * toTop;
    }
  }

  /** Whether this pixel, and the three to its right and above, are known to be on the image and the sky. */
  private isClear(i: number, j: number): boolean {
    const { onSky } = this;
    if (!(i >= 0 && i + 1 < this.width && j >= 0 && j + 1 < this.height)) return false;
    return !onSky || (onSky[j | 0] === WHOLE_ROW && onSky[(j + 1) | 0] === WHOLE_ROW);
  }
}
