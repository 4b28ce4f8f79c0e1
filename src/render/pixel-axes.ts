// The axes of an image that has no place on the sky.
import { multiples } from "./colorbar.ts";
import { INK } from "./colors.ts";
import { axisNames, LABEL_SIZE } from "./graticule.ts";
import type { Lens } from "./lens.ts";
import type { Mark, Text } from "./marks.ts";
import { roundStep } from "./text.ts";

/** Pixels count from 1, as in FITS. */
export function pixelAxes(
  [columns, rows]: readonly number[],
  picture: Pick<Lens, "width" | "height">,
  textSize: number,
): Mark[] {
  const { width, height } = picture;
  const [size, tick] = [LABEL_SIZE * textSize, 0.26 * textSize];
  const numbers = (count: number, length: number): number[] =>
    multiples(Math.max(1, roundStep((count * 6 * size) / length)), 1, count);
  const style = { type: "text", size, color: INK } as const;
  const below = numbers(columns, width).map((number): Text => {
    const x = ((number - 0.5) * width) / columns;
    return { ...style, text: String(number), x, y: height + tick + size, anchor: 0.5 };
  });
  const beside = numbers(rows, height).map((number): Text => {
    const y = height - ((number - 0.5) * height) / rows;
    return { ...style, text: String(number), x: -1.6 * tick, y: y + 0.35 * size, anchor: 1 };
  });
  const paths = [
    ...below.map(({ x }) => [x, height, x, height + tick]),
    ...beside.map(({ y }) => [0, y - 0.35 * size, -tick, y - 0.35 * size]),
  ];
  const labels = [...below, ...beside];
  const names = axisNames({ bottom: "x [pixel]", left: "y [pixel]" }, labels, picture, textSize);
  const marks: Mark[] = [{ type: "lines", paths, color: INK, width: 1 }, ...labels, ...names];
  return [{ type: "group", name: "labels", x: 0, y: 0, marks }];
}
