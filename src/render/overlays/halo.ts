import { type Color, INK, PAPER } from "../colors.ts";

/** An overlay is drawn in ink or in a light color. With the opposite around it, it is clear on any color map. */
export function haloOf(color: Color): Color {
  return color === INK ? PAPER : INK;
}
