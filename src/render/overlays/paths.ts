// Tidying the paths of a picture.
import type { Path } from "../marks.ts";

/** In pixels. */
const TOLERANCE = 0.12;
/** Ends that round to the same share of a pixel meet. */
const GRAIN = 64;

export function circlePath(x: number, y: number, radius: number): number[] {
  const sides = radius < 2.5 ? 6 : 16;
  const path: number[] = [];
  for (let i = 0; i <= sides; i++) {
    const angle = (2 * Math.PI * (i % sides)) / sides;
    path.push(x + radius * Math.cos(angle), y + radius * Math.sin(angle));
  }
  return path;
}

/** The middle of a path's bounds, and half of their longer side. */
export function extentOf(path: Path): [x: number, y: number, radius: number] {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let i = 0; i < path.length; i += 2) {
    left = Math.min(left, path[i]);
    right = Math.max(right, path[i]);
    top = Math.min(top, path[i + 1]);
    bottom = Math.max(bottom, path[i + 1]);
  }
  return [(left + right) / 2, (top + bottom) / 2, Math.max(right - left, bottom - top) / 2];
}

export function isClosed(path: Path): boolean {
  return Math.hypot(path[0] - path[path.length - 2], path[1] - path[path.length - 1]) < 1 / GRAIN;
}

/** The square of the distance from the point at `at` to the stroke between those at `from` and `to`. */
function offStroke(path: Path, at: number, from: number, to: number): number {
  const dx = path[to] - path[from];
  const dy = path[to + 1] - path[from + 1];
  const x = path[at] - path[from];
  const y = path[at + 1] - path[from + 1];
  const share = Math.max(0, Math.min(1, (x * dx + y * dy) / (dx * dx + dy * dy) || 0));
  return (x - share * dx) ** 2 + (y - share * dy) ** 2;
}

/** Without the points that make no visible difference (Douglas and Peucker 1973). */
export function simplified(path: Path): number[] {
  const kept = [path[0], path[1]];
  const ends = [path.length - 2];
  for (let from = 0; ends.length > 0; ) {
    const to = ends[ends.length - 1];
    let [furthest, most] = [-1, TOLERANCE ** 2];
    for (let at = from + 2; at < to; at += 2) {
      const off = offStroke(path, at, from, to);
      if (off > most) [furthest, most] = [at, off];
    }
    if (furthest >= 0) ends.push(furthest);
    else {
      kept.push(path[to], path[to + 1]);
      from = ends.pop() as number;
    }
  }
  return kept;
}

function keyAt(path: Path, at: number): number {
  return Math.round(path[at] * GRAIN) * 2 ** 24 + Math.round(path[at + 1] * GRAIN);
}

/** Paths that start where others end, made into one. */
export function chained(parts: readonly Path[]): number[][] {
  const leaving = new Map<number, Path[]>();
  const ends = new Set<number>();
  for (const part of parts) {
    const key = keyAt(part, 0);
    const others = leaving.get(key);
    if (others) others.push(part);
    else leaving.set(key, [part]);
    ends.add(keyAt(part, part.length - 2));
  }
  const paths: number[][] = [];
  const follow = (firsts: Path[]): void => {
    for (let first = firsts.pop(); first; first = firsts.pop()) {
      const path = [first[0], first[1]];
      for (let part: Path | undefined = first; part; part = leaving.get(keyAt(path, path.length - 2))?.pop())
        for (let i = 2; i < part.length; i++) path.push(part[i]);
      paths.push(path);
    }
  };
  // Open paths are followed from their starts. What is left is loops.
  for (const [key, firsts] of leaving) if (!ends.has(key)) follow(firsts);
  for (const firsts of leaving.values()) follow(firsts);
  return paths;
}

/** A loop that is too small to be seen becomes a ring that can be, and only one in each place. */
export function visiblePaths(paths: readonly Path[], leastRadius: number): number[][] {
  const ringed = new Set<number>();
  return paths.flatMap((path) => {
    const [x, y, radius] = extentOf(path);
    if (radius >= leastRadius / 2 || !isClosed(path)) return [simplified(path)];
    const place = Math.round(x / leastRadius) * 2 ** 16 + Math.round(y / leastRadius);
    if (ringed.has(place)) return [];
    ringed.add(place);
    return [circlePath(x, y, leastRadius)];
  });
}
