// The PNG tiles of a HiPS.

import type { SkyImage } from "../map/sky-image.ts";
import { type Color, palette } from "./colors.ts";
import type { Colormap, PngOptions, Stretch } from "./options.ts";
import { makeScale, type Scale } from "./scale.ts";
import { channelLevels } from "./true-colors.ts";

export interface TilePainter {
  /** Undefined where the values are colors already. */
  readonly scale?: Scale;
  /** One pixel a pixel, top row first, with transparent blanks. Takes one image, or red, green and blue. */
  paint(images: readonly SkyImage[]): Promise<Uint8Array>;
}

type Style = PngOptions & { colormap: Colormap; stretch: Stretch };

async function painted(
  images: readonly SkyImage[],
  colorOf: (planes: readonly Float64Array[], at: number) => Color,
): Promise<Uint8Array> {
  const { encode } = await import("fast-png");
  const [width, height] = images[0].shape;
  const planes = await Promise.all(images.map((image) => image.values()));
  const data = new Uint8Array(4 * width * height);
  for (let y = 0, at = 0; y < height; y++) {
    for (let from = (height - 1 - y) * width, x = 0; x < width; x++, at += 4) {
      if (Number.isNaN(planes[0][from + x])) continue;
      const color = colorOf(planes, from + x);
      for (let channel = 0; channel < 3; channel++) data[at + channel] = color[channel];
      data[at + 3] = 255;
    }
  }
  return encode({ width, height, data, channels: 4 });
}

/** Colors many images on the one scale that `sample` sets. */
export async function tilePainter(sample: Float64Array, options: Style): Promise<TilePainter> {
  const scale = makeScale(sample, options.stretch, options);
  const colorAt = await palette(options.colormap);
  return { scale, paint: (images) => painted(images, (planes, at) => colorAt(scale.place(planes[0][at]))) };
}

export async function colorTilePainter(sample: Float64Array, options: Style): Promise<TilePainter> {
  const level = channelLevels(sample, options);
  return {
    paint: (images) =>
      painted(images, ([red, green, blue], at) => [level(red[at]), level(green[at]), level(blue[at])]),
  };
}
