// Where the parts of a figure go: the title, the sky with its labels, and under it the key and the color bar.
import { COLORBAR_HEIGHT } from "./colorbar.ts";
import { FAINT_INK, INK, PAPER } from "./colors.ts";
import type { Drawing, Mark, Text } from "./marks.ts";
import { type Bounds, boundsOf, fitted } from "./text.ts";

/** Marks from their own top left corner. */
export interface Block {
  readonly width: number;
  readonly height: number;
  readonly marks: readonly Mark[];
}

export interface PageParts {
  readonly textSize: number;
  /** Its labels may lie outside it. */
  readonly sky: Block;
  readonly title?: string;
  readonly legend?: (width: number) => Block;
  readonly colorbar?: (width: number) => Mark[];
  readonly inset?: Block;
  readonly caption: string;
}

/** In text sizes. */
const [MARGIN, NARROWEST, WIDEST_BAR] = [1, 26, 40];

function textsOf(marks: readonly Mark[]): Text[] {
  return marks.flatMap((mark) => {
    if (mark.type === "group") return mark.clip ? [] : textsOf(mark.marks);
    return mark.type === "text" ? [mark] : [];
  });
}

function reachOf({ width, height, marks }: Block): Bounds {
  const all = [[0, 0, width, height], ...textsOf(marks).map(boundsOf)];
  const along = (side: number): number[] => all.map((bounds) => bounds[side]);
  return [Math.min(...along(0)), Math.min(...along(1)), Math.max(...along(2)), Math.max(...along(3))];
}

function placed(name: string, marks: readonly Mark[], x: number, y: number): Mark {
  return { type: "group", name, x: Math.round(x), y: Math.round(y), marks };
}

export function pageOf({ textSize: size, sky, title, legend, colorbar, inset, caption }: PageParts): Drawing {
  const [left, top, right, bottom] = reachOf(sky);
  const insetRoom = inset ? inset.width + 2 * size : 0;
  const width = Math.ceil(Math.max(right - left + 2 * MARGIN * size, NARROWEST * size + insetRoom));
  const x = Math.round((width - left - right) / 2);
  const middle = x + sky.width / 2;
  const marks: Mark[] = [];
  let y = MARGIN * size;
  if (title) {
    const text = fitted(title, 1.25 * size, 2 * Math.min(middle, width - middle) - size);
    marks.push({ type: "text", text, x: middle, y: y + size, size: 1.25 * size, color: INK, anchor: 0.5 });
    y += 1.9 * size;
  }
  marks.push(placed("sky", sky.marks, x, y - top));
  y += bottom - top + size;
  if (legend) {
    const key = legend(width - 2 * size);
    marks.push(
      placed(
        "legend",
        key.marks,
        Math.max(size, Math.min(middle - key.width / 2, width - size - key.width)),
        y,
      ),
    );
    y += key.height + 0.6 * size;
  }
  if (colorbar) {
    const barWidth = Math.round(Math.min(0.75 * (width - insetRoom), WIDEST_BAR * size));
    const barMiddle = inset
      ? (width - insetRoom) / 2 + size
      : Math.min(middle, width - barWidth / 2 - 2.5 * size);
    marks.push(placed("colorbar", colorbar(barWidth), barMiddle - barWidth / 2, y + 0.3 * size));
  }
  if (inset) marks.push(placed("inset", inset.marks, width - size - inset.width, y - 0.4 * size));
  y += Math.max(colorbar ? COLORBAR_HEIGHT * size : 0, inset?.height ?? 0);
  const height = Math.ceil(y + 1.4 * size);
  const small = { size: 0.7 * size, color: FAINT_INK, anchor: 1 } as const;
  const text = fitted(caption, small.size, width - 2 * size);
  if (text) marks.push({ type: "text", text, x: width - size, y: height - 0.7 * size, ...small });
  return { width, height, background: PAPER, marks };
}
