import type { Path } from "./marks.ts";

type Box = readonly [left: number, top: number, right: number, bottom: number];

/** The shares of the way along a stroke between which it is in the box (Liang and Barsky 1984). */
function spanInside(path: Path, at: number, box: Box): [from: number, to: number] {
  let [from, to] = [0, 1];
  for (let axis = 0; axis < 2; axis++) {
    const start = path[at + axis];
    const step = path[at + axis + 2] - start;
    if (step === 0) {
      if (start < box[axis] || start > box[axis + 2]) return [1, 0];
      continue;
    }
    const [low, high] = [(box[axis] - start) / step, (box[axis + 2] - start) / step];
    from = Math.max(from, Math.min(low, high));
    to = Math.min(to, Math.max(low, high));
  }
  return [from, to];
}

/** The parts of a path that lie in a box. */
export function clippedPath(path: number[], box: Box): number[][] {
  if (path.every((value, i) => value >= box[i & 1] && value <= box[2 + (i & 1)])) return [path];
  const parts: number[][] = [];
  let isOpen = false;
  for (let at = 0; at + 2 < path.length; at += 2) {
    const [from, to] = spanInside(path, at, box);
    const pointAt = (share: number): number[] =>
      [at, at + 1].map((i) => path[i] + share * (path[i + 2] - path[i]));
    if (from < to) {
      if (!isOpen) parts.push(pointAt(from));
      parts[parts.length - 1].push(...pointAt(to));
    }
    isOpen = from < to && to === 1;
  }
  return parts;
}
