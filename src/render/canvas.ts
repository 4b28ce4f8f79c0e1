import type { Color } from "./colors.ts";

const SUBROWS = 5;

/** RGBA pixels, with row 0 at the top. It starts transparent. */
export class Canvas {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8ClampedArray<ArrayBuffer>;
  /** Nothing is painted outside it. */
  clip: readonly [left: number, top: number, right: number, bottom: number];

  constructor(width: number, height: number) {
    this.width = width;
    this.height = height;
    this.data = new Uint8ClampedArray(4 * width * height);
    this.clip = [0, 0, width, height];
  }

  clear(color: Color): void {
    new Uint32Array(this.data.buffer).fill(new Uint32Array(Uint8Array.of(...color, 255).buffer)[0]);
  }

  /** Cuts the clip down to its share of a rectangle. */
  narrow(x: number, y: number, width: number, height: number): void {
    const [left, top, right, bottom] = this.clip;
    this.clip = [
      Math.max(left, x),
      Math.max(top, y),
      Math.min(right, x + width),
      Math.min(bottom, y + height),
    ];
  }

  paint(x: number, y: number, color: ArrayLike<number>, opacity = 1): void {
    const { data, clip } = this;
    if (x < clip[0] || y < clip[1] || x >= clip[2] || y >= clip[3] || !(opacity > 0)) return;
    const at = 4 * (y * this.width + x);
    const under = (data[at + 3] / 255) * (1 - opacity);
    for (let channel = 0; channel < 3; channel++) {
      data[at + channel] = (color[channel] * opacity + data[at + channel] * under) / (opacity + under);
    }
    data[at + 3] = 255 * (opacity + under);
  }

  /** Lays RGBA pixels over a rectangle. */
  cover(x: number, y: number, width: number, height: number, rgba: Uint8ClampedArray): void {
    const [left, top, right, bottom] = this.clip;
    const isWithin = x >= left && y >= top && x + width <= right && y + height <= bottom;
    const [from, to] = [
      new Uint32Array(rgba.buffer, rgba.byteOffset, width * height),
      new Uint32Array(this.data.buffer),
    ];
    const color = [0, 0, 0];
    for (let j = 0, at = 0; j < height; j++) {
      for (let i = 0; i < width; i++, at += 4) {
        if (isWithin && rgba[at + 3] === 255) to[(y + j) * this.width + x + i] = from[at / 4];
        else if (rgba[at + 3] > 0) {
          for (let channel = 0; channel < 3; channel++) color[channel] = rgba[at + channel];
          this.paint(x + i, y + j, color, rgba[at + 3] / 255);
        }
      }
    }
  }

  /** Fills closed contours, each a list x0, y0, x1, y1, …, by the non-zero rule with smooth edges. */
  polygon(contours: readonly (readonly number[])[], color: Color): void {
    const ys = contours.flatMap((contour) => contour.filter((_, i) => i % 2 === 1));
    for (let y = Math.floor(Math.min(...ys)); y < Math.max(...ys); y++) {
      const cover = new Map<number, number>();
      for (let sub = 0; sub < SUBROWS; sub++) {
        for (const [from, to] of spansAt(contours, y + (sub + 0.5) / SUBROWS)) {
          for (let x = Math.floor(from); x < to; x++) {
            cover.set(x, (cover.get(x) ?? 0) + (Math.min(to, x + 1) - Math.max(from, x)) / SUBROWS);
          }
        }
      }
      for (const [x, share] of cover) this.paint(x, y, color, Math.min(share, 1));
    }
  }
}

function spansAt(contours: readonly (readonly number[])[], y: number): [number, number][] {
  const crossings: [x: number, direction: number][] = [];
  for (const contour of contours) {
    for (let i = 0, last = contour.length - 2; i < contour.length; last = i, i += 2) {
      const [x0, y0, x1, y1] = [contour[last], contour[last + 1], contour[i], contour[i + 1]];
      if (y0 <= y !== y1 <= y) crossings.push([x0 + ((y - y0) * (x1 - x0)) / (y1 - y0), Math.sign(y1 - y0)]);
    }
  }
  crossings.sort((a, b) => a[0] - b[0]);
  let winding = 0;
  return crossings.flatMap(([x, direction], i): [number, number][] => {
    winding += direction;
    return winding === 0 ? [] : [[x, crossings[i + 1][0]]];
  });
}
