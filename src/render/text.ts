import { EM, GLYPHS } from "./generated/glyphs.ts";
import type { Path, Text } from "./marks.ts";
import { numberLabels } from "./units.ts";

/** In pixels, with y down. */
export type Bounds = readonly [left: number, top: number, right: number, bottom: number];

/** How far letters reach above and below the baseline, in text sizes. */
const [ASCENT, DESCENT] = [0.8, 0.15];

function glyphsOf(text: string): (typeof GLYPHS)[string][] {
  const plain = text.normalize("NFD").replace(/\p{M}/gu, "");
  return [...plain].map((character) => GLYPHS[character] ?? GLYPHS["?"]);
}

export function textWidth(text: string, size: number): number {
  return (glyphsOf(text).reduce((total, [advance]) => total + advance, 0) * size) / EM;
}

/** Shortens text to fit a width. */
export function fitted(text: string, size: number, width: number): string {
  let kept = text.slice(0, 300);
  while (kept.length > 1 && textWidth(kept, size) > width) kept = `${kept.slice(0, -2)}…`;
  return kept;
}

/** A point of the text's own line, which starts at its anchor, on the page. */
function placed({ x, y, isUpward }: Text, along: number, down: number): [number, number] {
  // A whole baseline keeps the letters sharp.
  return isUpward ? [Math.round(x) + down, y - along] : [x + along, Math.round(y) + down];
}

export function boundsOf(mark: Text): Bounds {
  const { text, size, anchor } = mark;
  const width = textWidth(text, size);
  const [x0, y0] = placed(mark, -anchor * width, -ASCENT * size);
  const [x1, y1] = placed(mark, (1 - anchor) * width, DESCENT * size);
  return [Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1)];
}

/** The closed paths of each letter. */
export function outlinesOf(mark: Text): Path[][] {
  const scale = mark.size / EM;
  let pen = -mark.anchor * textWidth(mark.text, mark.size);
  return glyphsOf(mark.text).map(([advance, contours]) => {
    const start = pen;
    pen += advance * scale;
    return contours.map((contour) =>
      contour.flatMap((x, i) => (i % 2 ? [] : placed(mark, start + x * scale, contour[i + 1] * scale))),
    );
  });
}

export function numberLabel(value: number, digits?: number): string {
  return numberLabels([value], digits)[0];
}

/** The smallest of 1, 2 or 5 times a power of ten that is at least `least`. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}
