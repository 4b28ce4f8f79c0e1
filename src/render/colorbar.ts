import { type Color, INK } from "./colors.ts";
import type { Mark, Text } from "./marks.ts";
import type { Scale } from "./scale.ts";
import { boundsOf, fitted, roundStep } from "./text.ts";
import { numberLabels } from "./units.ts";

/** In units of the text size. */
export const COLORBAR_HEIGHT = 4.6;

export interface ColorbarStyle {
  /** In whole pixels. */
  readonly width: number;
  readonly textSize: number;
  readonly label: string;
}

export function multiples(step: number, min: number, max: number): number[] {
  const first = Math.ceil(min / step - 1e-9);
  return Array.from(
    { length: Math.min(50, Math.floor(max / step + 1e-9) - first + 1) },
    (_, i) => (first + i) * step,
  );
}

/** The roundest number whose place on the bar is near `place`. */
function roundNear(scale: Scale, place: number): number {
  const value = scale.valueAt(place);
  const candidates = [0, ...Array.from({ length: 15 }, (_, i) => Number(value.toPrecision(i + 1)))];
  const close = (each: number): boolean =>
    each >= scale.min && each <= scale.max && Math.abs(scale.place(each) - place) < 0.06;
  return candidates.find(close) ?? Number(value.toPrecision(3));
}

function tickValues(scale: Scale): number[] {
  const { stretch, min, max } = scale;
  if (stretch === "linear" || (stretch === "log" && max < 5 * min))
    return multiples(roundStep(max / 7 - min / 7), min, max);
  if (stretch !== "log") return [0, 1, 2, 3, 4, 5, 6].map((i) => roundNear(scale, i / 6));
  const decades = Math.log10(max) - Math.log10(min);
  return multiples(Math.ceil(decades / 8), Math.log10(min) - 1, Math.log10(max))
    .flatMap((power) => (decades < 2.5 ? [1, 2, 5] : [1]).map((factor) => Number(`${factor}e${power}`)))
    .filter((value) => value >= min && value <= max);
}

function barMarks(scale: Scale, colorAt: (place: number) => Color, width: number, height: number): Mark[] {
  const data = new Uint8ClampedArray(4 * width * height);
  for (let x = 0; x < width; x++) data.set([...colorAt((x + 0.5) / width), 255], 4 * x);
  for (let y = 1; y < height; y++) data.copyWithin(4 * width * y, 0, 4 * width);
  const points = [0, 1]
    .filter((end) => scale.clipped[end])
    .map((end): Mark => {
      const x = end * width;
      const paths = [[x, 0, x + (2 * end - 1) * height, height / 2, x, height]];
      return { type: "fill", paths, color: colorAt(end) };
    });
  return [{ type: "bitmap", x: 0, y: 0, width, height, data }, ...points];
}

/** A horizontal bar with numbers and a label, from (0, 0). A pointed end means that values go on past it. */
export function colorbarMarks(
  scale: Scale,
  colorAt: (place: number) => Color,
  { width, textSize: size, label }: ColorbarStyle,
): Mark[] {
  const centered = { type: "text", x: width / 2, size, color: INK, anchor: 0.5 } as const;
  const name: Mark[] = label ? [{ ...centered, text: fitted(label, size, 1.3 * width), y: 3.9 * size }] : [];
  if (scale.empty) return [{ ...centered, text: "no values", y: 2 * size }, ...name];
  const height = Math.round(size);
  const values = tickValues(scale);
  const numbers: Text[] = [];
  for (const [i, text] of numberLabels(values).entries()) {
    const x = 0.5 + Math.round(Math.min(Math.max(scale.place(values[i]), 0), 1) * (width - 1));
    const number = { ...centered, text, x, y: 2.35 * size, size: 0.85 * size };
    const last = numbers.at(-1);
    if (!last || boundsOf(number)[0] > boundsOf(last)[2] + size / 2) numbers.push(number);
  }
  const ticks = numbers.map(({ x }) => [x, height + 0.5, x, height + size / 3]);
  return [
    ...barMarks(scale, colorAt, width, height),
    { type: "lines", paths: ticks, color: INK, width: Math.max(1, size / 20) },
    ...numbers,
    ...name,
  ];
}
