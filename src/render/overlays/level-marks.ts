// The lines of several levels, with their labels.
import { type Notice, notice } from "../../core/notice.ts";
import type { Color } from "../colors.ts";
import type { Mark, Path, Text } from "../marks.ts";
import { type Labels, type Spot, spotsAround } from "./labels.ts";
import { stroked, warnOnce } from "./overlay.ts";
import { extentOf, isClosed, visiblePaths } from "./paths.ts";

export interface Level {
  readonly label: string;
  readonly paths: readonly Path[];
}

interface Style {
  readonly color: Color;
  readonly textSize: number;
  readonly labels: Labels;
  readonly warnings: Notice[];
}

const MOST_POINTS = 300_000;
const LABELS_A_LEVEL = 3;
const SPOTS_A_PATH = 16;
/** In text sizes: the radius of a contour that can carry a label without hiding what is within it. */
const ROOMY = 2.5;

const TOO_FINE = notice(
  "detail-lost",
  `the contours have more than ${MOST_POINTS} points, so the shortest are left out; smooth the map, or choose other levels`,
);

/** Twice its area over its length is the radius of a circle, and the width of a thin loop. */
function isRoomy(path: Path, textSize: number): boolean {
  if (!isClosed(path)) return extentOf(path)[2] >= ROOMY * textSize;
  let [twiceArea, length] = [0, 0];
  for (let i = 2; i < path.length; i += 2) {
    twiceArea += path[i - 2] * path[i + 1] - path[i - 1] * path[i];
    length += Math.hypot(path[i] - path[i - 2], path[i + 1] - path[i - 1]);
  }
  return Math.abs(twiceArea) / length >= ROOMY * textSize;
}

/** Along a large contour, from a place that differs with `phase`; or just outside a small one. */
function spotsOf(path: Path, phase: number, textSize: number): Spot[] {
  const [x, y, radius] = extentOf(path);
  const count = path.length / 2;
  const points = Array.from({ length: SPOTS_A_PATH }, (_, i) => {
    const at = 2 * Math.floor(((0.5 + 0.382 * phase + 0.618 * i) % 1) * count);
    const other = at > 0 ? at - 2 : 2;
    const slope = Math.atan2(Math.abs(path[other + 1] - path[at + 1]), Math.abs(path[other] - path[at]));
    return [path[at], path[at + 1], slope];
  });
  // A level line that runs into a label would pass for a minus sign.
  if (isRoomy(path, textSize))
    return points.sort((a, b) => Number(b[2] > 1) - Number(a[2] > 1)).map(([px, py]): Spot => [px, py, 0, 0]);
  const outermost = points.sort((a, b) => Math.hypot(b[0] - x, b[1] - y) - Math.hypot(a[0] - x, a[1] - y));
  const beside = outermost.map(([px, py]): Spot => {
    const isLevel = Math.abs(px - x) >= Math.abs(py - y);
    return isLevel
      ? [px + Math.sign(px - x), py, px < x ? -1 : 1, 0]
      : [px, py + Math.sign(py - y), 0, py < y ? -1 : 1];
  });
  return [...beside, ...spotsAround(x, y, radius + 2)];
}

/** `paths` are sorted from the longest, which alone is labeled however small it is. */
function labelsOf({ label, paths }: Level, phase: number, { color, textSize, labels }: Style): Text[] {
  const chosen = paths.slice(0, LABELS_A_LEVEL).filter((path, i) => i === 0 || isRoomy(path, textSize));
  return chosen.flatMap((path) => labels.place(label, spotsOf(path, phase, textSize), color));
}

export function levelMarks(levels: readonly Level[], style: Style): Mark[] {
  const { color, textSize, warnings } = style;
  const sorted = levels.map(({ label, paths }) => ({
    label,
    paths: paths.toSorted((a, b) => b.length - a.length),
  }));
  const drawn = sorted.flatMap(({ paths }) => {
    let room = (2 * MOST_POINTS) / levels.length;
    return visiblePaths(paths, textSize / 12).filter((path, i) => {
      room -= path.length;
      if (room < 0 && i > 0) warnOnce(warnings, TOO_FINE);
      return room >= 0 || i === 0;
    });
  });
  return [
    ...stroked(drawn, color, textSize, 0.85),
    ...sorted.flatMap((level, i) => labelsOf(level, i, style)),
  ];
}
