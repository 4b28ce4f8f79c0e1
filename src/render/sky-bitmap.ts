// A picture's values in color.
import type { Steps } from "../core/abort.ts";
import { BLANK, type Color } from "./colors.ts";
import type { Bitmap } from "./marks.ts";
import type { Picture } from "./picture.ts";

/** With `showsBlanks` they are gray, and otherwise transparent like all that is off the sky. */
export function* skyBitmap(
  { width, height, values, sky }: Picture,
  colorOfPixel: (at: number) => Color,
  showsBlanks: boolean,
): Steps<Bitmap> {
  const data = new Uint8ClampedArray(4 * values.length);
  for (let at = 0; at < values.length; at++) {
    if (at % 2 ** 16 === 0) yield;
    const isBlank = Number.isNaN(values[at]);
    if (isBlank && !(showsBlanks && sky[at])) continue;
    const color = isBlank ? BLANK : colorOfPixel(at);
    for (let channel = 0; channel < 3; channel++) data[4 * at + channel] = color[channel];
    data[4 * at + 3] = 255;
  }
  return { type: "bitmap", x: 0, y: 0, width, height, data };
}
