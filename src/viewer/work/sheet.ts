// An image laid flat: its HDUs or a cube's faces side by side, as a figure has them. Places run from the top left.
import type { ArrayPair, Pair } from "../../core/batch.ts";
import type { SkyImage } from "../../map/sky-image.ts";
import { type Panel, panelsOf } from "../../render/panels.ts";
import { type Frame, UNKNOWN_FRAME } from "../../sphere/frame.ts";
import { pixelsOfSky, skyOfPixels } from "../../wcs/footprint.ts";

/** Rounding may put a pole or ±180 this far outside an all-sky image. */
const SLACK = 1e-6;

function blanks(length: number): ArrayPair {
  return [new Float64Array(length).fill(NaN), new Float64Array(length).fill(NaN)];
}

export class Sheet {
  readonly image: SkyImage;
  readonly panels: readonly Panel[];
  readonly width: number;
  readonly height: number;
  /** Of one panel. */
  readonly across: number;
  readonly down: number;
  readonly hasSky: boolean;
  readonly frame: Frame;
  /** About the width of a pixel on the sky. */
  readonly degrees: number;
  private readonly corners: readonly Pair[];

  constructor(image: SkyImage, plane: number) {
    const { wcs, shape } = image;
    this.image = image;
    this.panels = panelsOf(image, plane);
    [this.across, this.down = 1] = shape;
    this.corners = this.panels.map(({ column, row }) => [
      Math.round(column * this.across),
      Math.round(row * this.down),
    ]);
    this.width = Math.max(...this.corners.map(([left]) => left)) + this.across;
    this.height = Math.max(...this.corners.map(([, top]) => top)) + this.down;
    this.hasSky = wcs.celestialAxes !== undefined;
    this.frame = wcs.frame ?? UNKNOWN_FRAME;
    const [[a, b], [c, d]] = wcs.matrix;
    this.degrees = Math.sqrt(Math.abs(a * d - b * c));
  }

  /** Pixels are numbered as they are stored, panel after panel. -1 outside them. */
  indicesAt(xs: Float64Array, ys: Float64Array): Float64Array {
    const { across, down } = this;
    const indices = new Float64Array(xs.length).fill(-1);
    for (const [p, [left, top]] of this.corners.entries()) {
      const { mirrored } = this.panels[p];
      for (let i = 0; i < xs.length; i++) {
        const x = Math.floor(xs[i] - left);
        const y = Math.floor(ys[i] - top);
        if (x >= 0 && x < across && y >= 0 && y < down)
          indices[i] = (p * down + down - 1 - y) * across + (mirrored ? across - 1 - x : x);
      }
    }
    return indices;
  }

  centersOf(indices: Float64Array): ArrayPair {
    const { across, down } = this;
    const [xs, ys] = blanks(indices.length);
    for (let i = 0; i < indices.length; i++) {
      const line = Math.floor(indices[i] / across);
      const p = Math.floor(line / down);
      xs[i] = this.placeAcross(p, indices[i] - line * across);
      ys[i] = this.placeDown(p, line - p * down);
    }
    return [xs, ys];
  }

  /** With `isStrict`, NaN wherever the header runs on past the place where the image keeps that sky. */
  toSky(xs: Float64Array, ys: Float64Array, isStrict = false): ArrayPair {
    const [lons, lats] = blanks(xs.length);
    for (const [p, { wcs, face, mirrored }] of this.panels.entries()) {
      const [left, top] = this.corners[p];
      const pixelXs = xs.map((x) => (mirrored ? left + this.across - x : x - left) - 0.5);
      const pixelYs = ys.map((y) => top + this.down - y - 0.5);
      const found = skyOfPixels(wcs, pixelXs, pixelYs, face);
      const [backXs, backYs] = isStrict ? pixelsOfSky(wcs, ...found) : [pixelXs, pixelYs];
      for (let i = 0; i < xs.length; i++) {
        const isBack = Math.abs(backXs[i] - pixelXs[i]) + Math.abs(backYs[i] - pixelYs[i]) < 0.5;
        if (!isBack || !this.holds(pixelXs[i], pixelYs[i])) continue;
        lons[i] = found[0][i];
        lats[i] = found[1][i];
      }
    }
    return [lons, lats];
  }

  /** NaN off the image. */
  fromSky(lons: Float64Array, lats: Float64Array): ArrayPair {
    const [xs, ys] = blanks(lons.length);
    for (const [p, { wcs, face }] of this.panels.entries()) {
      const [pixelXs, pixelYs, faces] = pixelsOfSky(wcs, lons, lats);
      for (let i = 0; i < xs.length; i++) {
        if (!this.holds(pixelXs[i], pixelYs[i]) || (faces && Math.round(faces[i]) !== face)) continue;
        xs[i] = this.placeAcross(p, pixelXs[i]);
        ys[i] = this.placeDown(p, pixelYs[i]);
      }
    }
    return [xs, ys];
  }

  private holds(x: number, y: number): boolean {
    return (
      x >= -0.5 - SLACK && x <= this.across - 0.5 + SLACK && y >= -0.5 - SLACK && y <= this.down - 0.5 + SLACK
    );
  }

  private placeAcross(p: number, x: number): number {
    return this.corners[p][0] + (this.panels[p].mirrored ? this.across - 0.5 - x : x + 0.5);
  }

  private placeDown(p: number, y: number): number {
    return this.corners[p][1] + this.down - 0.5 - y;
  }
}
