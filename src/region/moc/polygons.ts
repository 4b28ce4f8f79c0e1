// Lines of a plane, each with the inside on its left, joined end to end into polygons with holes.
import type { Pair } from "../../core/batch.ts";
import { modulo } from "../../sphere/angles.ts";

type Line = readonly Pair[];

interface Ring {
  /** The first is repeated at the end. */
  readonly points: Pair[];
  /** Positive if it runs counterclockwise. */
  readonly area: number;
  readonly least: Pair;
  readonly most: Pair;
}

function heading(from: Pair, to: Pair): number {
  return Math.atan2(to[1] - from[1], to[0] - from[0]);
}

/** Where two parts touch at a corner, the sharpest left turn keeps to the same part. */
function takeNext(line: Line, leaving: Line[]): Line {
  const back = heading(line[line.length - 1], line[line.length - 2]);
  const turns = leaving.map(([from, to]) => modulo(back - heading(from, to), 2 * Math.PI));
  return leaving.splice(turns.indexOf(Math.min(...turns)), 1)[0];
}

function ringOf(lines: readonly Line[]): Ring {
  const points = [lines[0][0], ...lines.flatMap((line) => line.slice(1))];
  const [[x0, y0]] = points;
  const least: Pair = [x0, y0];
  const most: Pair = [x0, y0];
  let area = 0;
  for (let i = 1; i < points.length; i++) {
    const [[ax, ay], [x, y]] = [points[i - 1], points[i]];
    area += ((ax - x0) * (y - y0) - (x - x0) * (ay - y0)) / 2;
    for (const axis of [0, 1]) {
      least[axis] = Math.min(least[axis], points[i][axis]);
      most[axis] = Math.max(most[axis], points[i][axis]);
    }
  }
  return { points, area, least, most };
}

/** A path is closed as soon as it meets itself, so no ring does. */
function ringsOf(lines: readonly Line[]): Ring[] {
  const leaving = new Map<string, Line[]>();
  for (const line of lines) leaving.set(String(line[0]), [...(leaving.get(String(line[0])) ?? []), line]);
  const rings: Ring[] = [];
  for (const firsts of leaving.values()) {
    const path: Line[] = [];
    const places = new Map<string, number>();
    for (let line = firsts.pop(); line; ) {
      places.set(String(line[0]), path.length);
      path.push(line);
      const end = String(line[line.length - 1]);
      const start = places.get(end);
      const closed = start === undefined ? [] : path.splice(start);
      for (const [from] of closed) places.delete(String(from));
      if (closed.length > 0) rings.push(ringOf(closed));
      line = path.length > 0 ? takeNext(line, leaving.get(end) ?? []) : firsts.pop();
    }
  }
  return rings;
}

function encloses({ points, least, most }: Ring, [x, y]: Pair): boolean {
  if (x < least[0] || x > most[0] || y < least[1] || y > most[1]) return false;
  let isInside = false;
  for (let i = 1; i < points.length; i++) {
    const a = points[i - 1];
    const b = points[i];
    if (a[0] <= x !== b[0] <= x && y < a[1] + ((x - a[0]) * (b[1] - a[1])) / (b[0] - a[0]))
      isInside = !isInside;
  }
  return isInside;
}

/** Each polygon is its outer ring and then its holes. */
export function linkedPolygons(lines: readonly Line[]): Pair[][][] {
  const rings = ringsOf(lines);
  const outers = rings.filter(({ area }) => area > 0).sort((a, b) => a.area - b.area);
  const polygons = outers.map(({ points }) => [points]);
  for (const { points, area } of rings.filter((ring) => ring.area < 0)) {
    const [a, b] = points;
    const onSide: Pair = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
    polygons[outers.findIndex((outer) => outer.area > -area && encloses(outer, onSide))].push(points);
  }
  return polygons.reverse();
}
