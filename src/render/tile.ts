// The colors of a HiPS's tiles.

import { palette } from "./colors.ts";
import type { Colormap, PngOptions, Stretch } from "./options.ts";
import { makeScale } from "./scale.ts";
import { channelLevels } from "./true-colors.ts";

/** What all the tiles share. */
export interface TileStyle {
  /** Whether the values are red, green and blue already. */
  readonly isColor: boolean;
  /** The values that set the scale. */
  readonly sample: Float64Array;
  readonly options: Pick<PngOptions, "min" | "max"> & { colormap: Colormap; stretch: Stretch };
}

/** From one plane or three, bottom row first, to RGBA, top row first. Blanks are transparent black. */
export type TilePainter = (planes: readonly Float64Array[], width: number) => Uint8Array;

type Brush = (planes: readonly Float64Array[], from: number, rgba: Uint8Array, at: number) => void;

async function brushFor({ isColor, sample, options }: TileStyle): Promise<Brush> {
  if (isColor) {
    const level = channelLevels(sample, options);
    return (planes, from, rgba, at) => {
      for (let channel = 0; channel < 3; channel++) rgba[at + channel] = level(planes[channel][from]);
    };
  }
  const { place } = makeScale(sample, options.stretch, options);
  const colorAt = await palette(options.colormap);
  return (planes, from, rgba, at) => {
    const color = colorAt(place(planes[0][from]));
    for (let channel = 0; channel < 3; channel++) rgba[at + channel] = color[channel];
  };
}

export async function tilePainter(style: TileStyle): Promise<TilePainter> {
  const brush = await brushFor(style);
  return (planes, width) => {
    const [first] = planes;
    const rgba = new Uint8Array(4 * first.length);
    for (let start = first.length - width, at = 0; start >= 0; start -= width) {
      for (let from = start; from < start + width; from++, at += 4) {
        if (Number.isNaN(first[from])) continue;
        brush(planes, from, rgba, at);
        rgba[at + 3] = 255;
      }
    }
    return rgba;
  };
}
