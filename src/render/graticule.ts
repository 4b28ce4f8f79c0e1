import { INK, PAPER } from "./colors.ts";
import { labelsOf, type Side, sidesOf } from "./graticule-labels.ts";
import { graticuleLines } from "./graticule-lines.ts";
import { LabelRoom } from "./label-room.ts";
import type { Lens } from "./lens.ts";
import type { Mark, Text } from "./marks.ts";
import { boundsOf } from "./text.ts";

export interface GraticuleStyle {
  readonly textSize: number;
  /** In degrees. Default: a round step that suits the picture. */
  readonly spacing?: number;
  /** With "edges" they stay within the picture, and lie on the sky only where it reaches the picture's edge. */
  readonly labels: "margins" | "edges" | "none";
}

export const LABEL_SIZE = 0.75;

/** The names of the axes, beyond their labels. */
export function axisNames(
  names: Readonly<Record<Side, string>>,
  labels: readonly Text[],
  { width, height }: Pick<Lens, "width" | "height">,
  textSize: number,
): Text[] {
  const bounds = labels.map(boundsOf);
  const left = Math.min(0, ...bounds.map((each) => each[0]));
  const bottom = Math.max(height, ...bounds.map((each) => each[3]));
  const style = { type: "text", size: 0.85 * textSize, color: INK, anchor: 0.5 } as const;
  return [
    { ...style, text: names.bottom, x: width / 2, y: bottom + 1.2 * textSize },
    { ...style, text: names.left, x: left - 0.7 * textSize, y: height / 2, isUpward: true },
  ];
}

/** Meridians and parallels, from the picture's top left corner. */
export function graticuleMarks(lens: Lens, { textSize, spacing, labels: mode }: GraticuleStyle): Mark[] {
  const families = graticuleLines(lens, spacing);
  const paths = families.flatMap(({ lines }) => lines.flatMap((line) => line.paths));
  const width = Math.max(0.8, textSize / 24);
  const lines: Mark = {
    type: "group",
    name: "graticule",
    x: 0,
    y: 0,
    clip: [lens.width, lens.height],
    marks: [{ type: "lines", paths, color: PAPER, halo: INK, width, opacity: 0.5 }],
  };
  if (mode === "none" || families.length === 0) return [lines];

  const room = new LabelRoom(lens, mode === "edges");
  const sides = sidesOf(families, room);
  // Parallels have fewer places to choose from, so they choose first.
  const labels = [1, 0].flatMap((i) =>
    labelsOf(families[i], sides[i], families, room, LABEL_SIZE * textSize),
  );
  const texts = labels.map(({ text }) => text);
  const [bottom, left] = [sides.indexOf("bottom"), sides.indexOf("left")].map((i) => families[i].name);
  const marks: Mark[] = [
    { type: "lines", paths: labels.flatMap(({ tick }) => (tick ? [tick] : [])), color: INK, width },
    ...texts,
    ...(mode === "margins" ? axisNames({ bottom, left }, texts, lens, textSize) : []),
  ];
  return [lines, { type: "group", name: "labels", x: 0, y: 0, marks }];
}
