// A drawing as a list of marks, which PNG, SVG and the viewer each paint in their own way.
import type { Color } from "./colors.ts";

/** x0, y0, x1, y1 and so on, in pixels, with y down. */
export type Path = readonly number[];

export interface Lines {
  readonly type: "lines";
  readonly paths: readonly Path[];
  readonly color: Color;
  readonly width: number;
  readonly opacity?: number;
  /** The length of each dash, and of each gap. */
  readonly dash?: number;
  /** A faint rim that keeps the lines clear on any color. */
  readonly halo?: Color;
}

/** Closed paths, filled by the non-zero rule. */
export interface Fill {
  readonly type: "fill";
  readonly paths: readonly Path[];
  readonly color: Color;
}

export interface Text {
  readonly type: "text";
  readonly text: string;
  readonly x: number;
  /** The baseline. */
  readonly y: number;
  readonly size: number;
  readonly color: Color;
  /** 0 puts the text's left end at x, 0.5 its middle, 1 its right end. */
  readonly anchor: 0 | 0.5 | 1;
  /** Whether it reads upward, turned about (x, y). */
  readonly isUpward?: boolean;
  readonly halo?: Color;
}

/** RGBA pixels, top row first, with their top left corner at whole numbers. */
export interface Bitmap {
  readonly type: "bitmap";
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly data: Uint8ClampedArray<ArrayBuffer>;
}

/** Marks whose origin is moved to (x, y). With `clip`, nothing shows outside that width and height. */
export interface Group {
  readonly type: "group";
  readonly x: number;
  readonly y: number;
  readonly clip?: readonly [width: number, height: number];
  /** Such as "graticule". It is the class of the group in an SVG. */
  readonly name?: string;
  readonly marks: readonly Mark[];
}

export type Mark = Lines | Fill | Text | Bitmap | Group;

/** Later marks cover earlier ones. */
export interface Drawing {
  readonly width: number;
  readonly height: number;
  /** Transparent if there is none. */
  readonly background?: Color;
  readonly marks: readonly Mark[];
}

/** A line's halo adds so many pixels to its width. That of text is as wide as this share of its size. */
export const HALO = { lineWidth: 1.6, lineOpacity: 0.45, textWidth: 0.22, textOpacity: 0.8 } as const;

export function rectangle(x: number, y: number, width: number, height: number): Path {
  return [x, y, x + width, y, x + width, y + height, x, y + height, x, y];
}
