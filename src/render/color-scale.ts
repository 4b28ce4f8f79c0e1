import { asFloat64 } from "../core/batch.ts";
import { checkKeys } from "../core/check.ts";
import { palette } from "./colors.ts";
import { checkPngOptions, type PngOptions } from "./options.ts";
import { makeScale } from "./scale.ts";

export interface ColorScale {
  readonly min: number;
  readonly max: number;
  /** The value at a place along the color bar, from 0 to 1. */
  valueAt(place: number): number;
  /** Four bytes a value, as `ImageData` takes them. Blanks are transparent. */
  paint(values: ArrayLike<number>): Uint8ClampedArray<ArrayBuffer>;
}

/** The colors that a PNG of these values would have, for drawing on a canvas. */
export async function colorScale(
  sample: ArrayLike<number>,
  options: Pick<PngOptions, "colormap" | "stretch" | "min" | "max" | "limits"> = {},
): Promise<ColorScale> {
  checkKeys("colorScale", options, ["colormap", "stretch", "min", "max", "limits"]);
  const { colormap, stretch } = checkPngOptions(options);
  const { min, max, place, valueAt } = makeScale(asFloat64(sample), stretch, options);
  const colorAt = await palette(colormap);
  return {
    min,
    max,
    valueAt,
    paint(values): Uint8ClampedArray<ArrayBuffer> {
      const bytes = new Uint8ClampedArray(4 * values.length);
      for (let i = 0; i < values.length; i++) {
        if (Number.isNaN(values[i])) continue;
        const color = colorAt(place(values[i]));
        for (let channel = 0; channel < 3; channel++) bytes[4 * i + channel] = color[channel];
        bytes[4 * i + 3] = 255;
      }
      return bytes;
    },
  };
}
