// An image whose planes are red, green and blue is drawn in those colors.

import { areColors } from "../map/color.ts";
import { recordedColumns, recordsColumns } from "../map/image-cards.ts";
import type { SkyImage } from "../map/sky-image.ts";
import type { Color } from "./colors.ts";
import type { PngOptions, Stretch } from "./options.ts";
import { pictureOf } from "./picture.ts";
import { makeScale } from "./scale.ts";

type Options = PngOptions & { stretch: Stretch };

export function isInColor(image: SkyImage): boolean {
  const { header, parts } = image;
  return recordsColumns(header, 3) && areColors(recordedColumns(header, 3, parts.rasters[0].encoding));
}

/** Leaves a channel as it is, unless the options stretch it. */
export function channelLevels(sample: Float64Array, options: Options): (value: number) => number {
  const { stretch, min = stretch === "log" ? 1 : 0, max = 255 } = options;
  const scale = makeScale(sample, stretch, { min, max });
  return (value) => Math.round(255 * Math.min(1, Math.max(0, scale.place(value))));
}

/** The color of each pixel of the picture whose first plane is `red`. Undefined if the image has no colors, or one plane is asked for. */
export async function trueColors(
  image: SkyImage,
  red: Float64Array,
  options: Options,
): Promise<((at: number) => Color) | undefined> {
  if (options.plane !== undefined || !isInColor(image)) return undefined;
  const others: Float64Array[] = [];
  for (const plane of [1, 2])
    others.push((await pictureOf(image, { ...options, plane, onProgress: undefined })).values);
  const [green, blue] = others;
  const level = channelLevels(green, options);
  return (at) => [level(red[at]), level(green[at]), level(blue[at])];
}
