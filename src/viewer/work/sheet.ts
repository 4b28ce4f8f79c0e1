// An image laid flat: its HDUs or a cube's faces side by side, as a figure has them. Places run from the top left.

import type { ArrayPair, Pair } from "../../core/batch.ts";
import type { SkyImage } from "../../map/sky-image.ts";
import type { Lens } from "../../render/lens.ts";
import { type Panel, panelsOf } from "../../render/panels.ts";
import { panelLens } from "../../render/picture-lens.ts";
import { geodeticFrame } from "../../sphere/authalic-frame.ts";
import { type Frame, UNKNOWN_FRAME } from "../../sphere/frame.ts";

/** Rounding may put a pole or ±180 this far outside an all-sky image. */
const SLACK = 1e-6;

function blanks(length: number): ArrayPair {
  return [new Float64Array(length).fill(NaN), new Float64Array(length).fill(NaN)];
}

function picked(values: Float64Array, places: Uint32Array): Float64Array {
  const result = new Float64Array(places.length);
  for (let i = 0; i < places.length; i++) result[i] = values[places[i]];
  return result;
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
  private readonly lenses: readonly Lens[];

  constructor(image: SkyImage, plane: number) {
    const { wcs, shape } = image;
    this.image = image;
    this.panels = panelsOf(image, plane);
    [this.across, this.down = 1] = shape;
    this.corners = this.panels.map(({ column, row }) => [
      Math.round(column * this.across),
      Math.round(row * this.down),
    ]);
    const size = { width: this.across, height: this.down };
    this.lenses = this.corners.map(([left, top], p) => panelLens(this.panels[p], { left, top, ...size }));
    this.width = Math.max(...this.corners.map(([left]) => left)) + this.across;
    this.height = Math.max(...this.corners.map(([, top]) => top)) + this.down;
    this.hasSky = wcs.celestialAxes !== undefined;
    this.frame = geodeticFrame(wcs.frame ?? UNKNOWN_FRAME);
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
    for (const p of this.panels.keys()) {
      const places = this.placesIn(p, xs, ys);
      if (places.length === 0) continue;
      const own = [xs, ys].map((axis) => picked(axis, places)) as ArrayPair;
      const found = this.lenses[p].toSky(...own);
      const back = isStrict ? this.lenses[p].toPicture(...found) : own;
      for (let i = 0; i < places.length; i++) {
        if (!(Math.abs(back[0][i] - own[0][i]) + Math.abs(back[1][i] - own[1][i]) < 0.5)) continue;
        lons[places[i]] = found[0][i];
        lats[places[i]] = found[1][i];
      }
    }
    return [lons, lats];
  }

  /** NaN off the image. */
  fromSky(lons: Float64Array, lats: Float64Array): ArrayPair {
    const [xs, ys] = blanks(lons.length);
    for (const [p, lens] of this.lenses.entries()) {
      const found = lens.toPicture(lons, lats);
      for (const i of this.placesIn(p, ...found)) {
        xs[i] = found[0][i];
        ys[i] = found[1][i];
      }
    }
    return [xs, ys];
  }

  /** Which of some places lie on a panel. */
  private placesIn(p: number, xs: Float64Array, ys: Float64Array): Uint32Array {
    const [left, top] = this.corners[p].map((edge) => edge - SLACK);
    const [right, bottom] = [left + this.across + 2 * SLACK, top + this.down + 2 * SLACK];
    const places = new Uint32Array(xs.length);
    let count = 0;
    for (let i = 0; i < xs.length; i++)
      if (xs[i] >= left && xs[i] <= right && ys[i] >= top && ys[i] <= bottom) places[count++] = i;
    return places.subarray(0, count);
  }

  private placeAcross(p: number, x: number): number {
    return this.corners[p][0] + (this.panels[p].mirrored ? this.across - 0.5 - x : x + 0.5);
  }

  private placeDown(p: number, y: number): number {
    return this.corners[p][1] + this.down - 0.5 - y;
  }
}
