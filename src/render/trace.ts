// Lines on the sky as paths in a picture. It knows no projection: an arc is halved until it is straight in the
// picture, and one that is still bent when it is far shorter than a pixel has a cut in it.
import { DEGREES, RADIANS } from "../sphere/angles.ts";
import { clippedPath } from "./clip-path.ts";
import type { Lens, SkyLine } from "./lens.ts";
import { type Reach, reachOf } from "./lens-reach.ts";

// In pixels.
const MOST_BEND = 0.15;
const LONGEST_STROKE = 24;
const SURELY_STRAIGHT = 0.6;
const SHORTEST_ARC = 1 / 1024;
/** Every point is moved this far, so that rounding cannot toss a line that runs along a cut from side to side. */
const NUDGE = 1e-5;
/** How far paths pass the picture's edge. */
const MARGIN = 1;

const LONGEST_ARC = 4 * RADIANS;
const SHORTEST_CHORD = 1e-14;

/** A point of a line, and the arc from it to the next. */
interface Point {
  readonly vx: number;
  readonly vy: number;
  readonly vz: number;
  readonly lon: number;
  readonly lat: number;
  x: number;
  y: number;
  next: Point | undefined;
  isDrawn: boolean;
}

function pointAt(lon: number, lat: number): Point {
  const cos = Math.cos(lat * RADIANS);
  const vx = cos * Math.cos(lon * RADIANS);
  const vy = cos * Math.sin(lon * RADIANS);
  return { vx, vy, vz: Math.sin(lat * RADIANS), lon, lat, x: NaN, y: NaN, next: undefined, isDrawn: false };
}

function middleOf(a: Point, b: Point): Point {
  const vx = a.vx + b.vx;
  const vy = a.vy + b.vy;
  const vz = a.vz + b.vz;
  const size = Math.sqrt(vx * vx + vy * vy + vz * vz);
  const lon = Math.atan2(vy, vx) * DEGREES;
  const lat = Math.atan2(vz, Math.sqrt(vx * vx + vy * vy)) * DEGREES;
  return { vx: vx / size, vy: vy / size, vz: vz / size, lon, lat, x: NaN, y: NaN, next: b, isDrawn: false };
}

function chord(a: Point, b: Point): number {
  return Math.sqrt((a.vx - b.vx) ** 2 + (a.vy - b.vy) ** 2 + (a.vz - b.vz) ** 2);
}

function stroke(a: Point, b: Point): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
}

function isStraight(a: Point, middle: Point, b: Point): boolean {
  const bend = Math.sqrt(((a.x + b.x) / 2 - middle.x) ** 2 + ((a.y + b.y) / 2 - middle.y) ** 2);
  return bend < MOST_BEND && stroke(a, b) < LONGEST_STROKE;
}

/** Past so many points, it pays to remember how far a line strays from its first. */
const LONG_LINE = 16;
const STRAYS = new WeakMap<SkyLine, number>();

function strayOf(line: SkyLine, first: Point): number {
  const { lons, lats } = line;
  if (lons.length < LONG_LINE) return 2;
  let stray = STRAYS.get(line);
  if (stray !== undefined) return stray;
  stray = 0;
  for (let i = 1, last = first; i < lons.length; i++) {
    const point = pointAt(lons[i], lats[i]);
    stray = Math.max(stray, chord(first, point) + chord(last, point));
    last = point;
  }
  // A line that NaN breaks may be anywhere.
  STRAYS.set(line, Number.isNaN(stray) ? 2 : stray);
  return strayOf(line, first);
}

class Tracer {
  private readonly lens: Lens;
  private readonly reach: Reach;
  /** An arc that is longer may hide something between its ends and its middle. */
  private readonly longest: number;
  private readonly shortest: number;

  constructor(lens: Lens) {
    this.lens = lens;
    this.reach = reachOf(lens);
    this.longest = Math.min(LONGEST_ARC, LONGEST_STROKE * this.reach.pixel);
    this.shortest = Math.max(SHORTEST_CHORD, SHORTEST_ARC * this.reach.pixel);
  }

  /** The first point of each stretch of the lines that may be in the picture. */
  trace(lines: readonly SkyLine[]): Point[] {
    const firsts: Point[] = [];
    const points: Point[] = [];
    for (const line of lines) {
      const { lons, lats } = line;
      let last = pointAt(lons[0], lats[0]);
      if (this.reach.radius < 1 && this.beyondReach(last) > strayOf(line, last)) continue;
      for (let i = 1; i < lons.length; i++) {
        const point = pointAt(lons[i], lats[i]);
        if (this.isNear(last, point)) {
          if (points[points.length - 1] !== last) {
            firsts.push(last);
            points.push(last);
          }
          last.next = point;
          points.push(point);
        }
        last = point;
      }
    }
    this.place(points);
    let open = points.filter((point) => this.needsHalving(point));
    while (open.length > 0) open = this.halve(open);
    return firsts;
  }

  /** False too for an arc with an end that is NaN. */
  private isNear(a: Point, b: Point): boolean {
    return this.beyondReach(a) <= chord(a, b);
  }

  private beyondReach(a: Point): number {
    const { center, radius } = this.reach;
    const away = Math.sqrt((a.vx - center[0]) ** 2 + (a.vy - center[1]) ** 2 + (a.vz - center[2]) ** 2);
    return away - radius;
  }

  private place(points: readonly Point[]): void {
    if (points.length === 0) return;
    const nudge = Math.max(NUDGE * this.reach.pixel, SHORTEST_CHORD) * DEGREES;
    const lons = new Float64Array(points.length);
    const lats = new Float64Array(points.length);
    for (let i = 0; i < points.length; i++) {
      lons[i] = points[i].lon + nudge;
      lats[i] = Math.min(90, points[i].lat + 0.6 * nudge);
    }
    const [xs, ys] = this.lens.toPicture(lons, lats);
    for (let i = 0; i < points.length; i++) {
      points[i].x = xs[i];
      points[i].y = ys[i];
    }
  }

  /** Settles the arc from a point, if its ends are enough to go by. */
  private needsHalving(a: Point): boolean {
    const b = a.next;
    if (!b || !this.isNear(a, b)) return false;
    const length = chord(a, b);
    a.isDrawn = length <= this.longest && stroke(a, b) < SURELY_STRAIGHT;
    return !a.isDrawn && length > this.shortest;
  }

  /** A bit for each edge that a point is well beyond. One that is not shown is beyond them all. */
  private edgesPassed({ x, y }: Point): number {
    if (!Number.isFinite(x + y)) return 15;
    const across = x < -LONGEST_STROKE ? 1 : x > this.lens.width + LONGEST_STROKE ? 2 : 0;
    const down = y < -LONGEST_STROKE ? 4 : y > this.lens.height + LONGEST_STROKE ? 8 : 0;
    return across | down;
  }

  /** Gives the arcs that are still in doubt. */
  private halve(starts: readonly Point[]): Point[] {
    const middles = starts.map((a) => middleOf(a, a.next as Point));
    this.place(middles);
    const open: Point[] = [];
    for (let i = 0; i < starts.length; i++) {
      const a = starts[i];
      const middle = middles[i];
      const b = a.next as Point;
      if (chord(a, b) <= this.longest) {
        a.isDrawn = isStraight(a, middle, b);
        if (a.isDrawn || this.edgesPassed(a) & this.edgesPassed(middle) & this.edgesPassed(b)) continue;
      }
      a.next = middle;
      if (this.needsHalving(a)) open.push(a);
      if (this.needsHalving(middle)) open.push(middle);
    }
    return open;
  }
}

/**
 * The paths of lines that are in the lens's frame, cut at every interruption and a pixel beyond the picture's edge.
 * A point that is NaN breaks its line. A line that runs along a cut is drawn on one side of it.
 * Neither a lens nor a line may change once it has been given.
 */
export function tracedPaths(lens: Lens, lines: readonly SkyLine[]): number[][] {
  const paths: number[][] = [];
  for (const first of new Tracer(lens).trace(lines)) {
    let isOpen = false;
    for (let point = first; point.next; point = point.next) {
      if (point.isDrawn && !isOpen) paths.push([point.x, point.y]);
      if (point.isDrawn) paths[paths.length - 1].push(point.next.x, point.next.y);
      isOpen = point.isDrawn;
    }
  }
  const box = [-MARGIN, -MARGIN, lens.width + MARGIN, lens.height + MARGIN] as const;
  return paths.flatMap((path) => clippedPath(path, box));
}
