// The border of a region, as finely as a picture needs and only where it looks.
import type { Pair } from "../../core/batch.ts";
import { DEEPEST } from "../../grid/orders.ts";
import { Moc } from "../../region/moc/moc.ts";
import type { Edge, Outline } from "../../region/outline.ts";
import type { Region } from "../../region/region.ts";
import { disc } from "../../region/shapes/disc.ts";
import { clamp, DEGREES, RADIANS } from "../../sphere/angles.ts";
import { across, along, distance, dot, pointOf, type Vector3, vectorOf } from "../../sphere/vector.ts";
import type { Lens, SkyLine } from "../lens.ts";
import { type Reach, reachOf } from "../lens-reach.ts";
import { tracedPaths } from "../trace.ts";
import { chained } from "./paths.ts";

// In pixels.
const MOST_BEND = 0.05;
/** Of an edge that may be a seam, pieces this long are tested, and a change is found to the shorter length. */
const [TESTED, SETTLED] = [8, 0.05];
const SMALLEST_CELL = 1;

/** In degrees. */
const LONGEST_PIECE = 10;
/** In radians: past the rounding of any shape's own test. */
const BESIDE = 1e-11;

interface Stop {
  readonly t: number;
  readonly point: Pair;
  readonly vector: Vector3;
}

/** The order whose cells are about so many radians across, or larger. */
function orderOfSize(size: number): number {
  return clamp(Math.floor(Math.log2(Math.sqrt(Math.PI / 3) / size)), 0, DEEPEST);
}

class EdgeFollower {
  readonly lines: { lons: number[]; lats: number[] }[] = [];
  private readonly outline: Outline;
  private readonly reach: Reach;
  private last: Stop | undefined;

  constructor(outline: Outline, reach: Reach) {
    this.outline = outline;
    this.reach = reach;
  }

  follow(edge: Edge): void {
    const count = Math.max(edge.isPlain ? 1 : 4, Math.ceil(edge.length / LONGEST_PIECE));
    let from = stopAt(edge, 0);
    for (let i = 1; i <= count; i++) {
      const to = stopAt(edge, i / count);
      this.piece(edge, from, to);
      from = to;
    }
  }

  private piece(edge: Edge, from: Stop, to: Stop): void {
    const { center, radius, pixel } = this.reach;
    const middle = stopAt(edge, (from.t + to.t) / 2);
    const length = distance(from.vector, middle.vector) + distance(middle.vector, to.vector);
    if (!(distance(middle.vector, center) <= radius + 2 * length)) return;
    const isShort = length < SETTLED * pixel || to.t - from.t < 1e-14;
    const bend = Math.abs(dot(along(middle.vector, from.vector, -1), across(from.vector, to.vector)));
    if (isShort || (bend < MOST_BEND * pixel && !(this.outline.hasSeams && length > TESTED * pixel))) {
      const verdicts = (isShort ? [0.5] : [0.02, 0.5, 0.98]).map((share) =>
        this.isBorder(edge, from, to, share),
      );
      if (verdicts.every(Boolean)) this.add(from, to);
      if (verdicts.every((verdict) => verdict === verdicts[0])) return;
    }
    this.piece(edge, from, middle);
    this.piece(edge, middle, to);
  }

  /** Whether the region lies on just one side. */
  private isBorder(edge: Edge, from: Stop, to: Stop, share: number): boolean {
    const { region, hasSeams } = this.outline;
    if (!hasSeams || distance(from.vector, to.vector) < BESIDE) return true;
    const { vector } = stopAt(edge, from.t + share * (to.t - from.t));
    const left = across(from.vector, to.vector);
    const [onLeft, onRight] = [BESIDE, -BESIDE].map((step) =>
      region.holds(...pointOf(along(vector, left, step))),
    );
    return onLeft !== onRight;
  }

  private add(from: Stop, to: Stop): void {
    if (!this.last || distance(this.last.vector, from.vector) > 1e-3 * RADIANS * this.reach.pixel)
      this.lines.push({ lons: [from.point[0]], lats: [from.point[1]] });
    const { lons, lats } = this.lines[this.lines.length - 1];
    lons.push(to.point[0]);
    lats.push(to.point[1]);
    this.last = to;
  }
}

function stopAt(edge: Edge, t: number): Stop {
  const point = edge.pointAt(t);
  return { t, point, vector: vectorOf(...point) };
}

function linesOf(outline: Outline, reach: Reach): SkyLine[] {
  const follower = new EdgeFollower(outline, reach);
  for (const edge of outline.edges) follower.follow(edge);
  return follower.lines;
}

/** The border in view, with no cell smaller than a pixel. What a turn of the view does not change is kept. */
function mocBorder(moc: Moc): (reach: Reach) => SkyLine[] {
  const borderOf = (part: Moc, reach: Reach): SkyLine[] => linesOf(part.outline(), reach);
  let kept: { order: number; coarse: Moc; whole?: SkyLine[] } | undefined;
  return (reach) => {
    const { center, radius, pixel } = reach;
    const order = orderOfSize(SMALLEST_CELL * pixel);
    if (kept?.order !== order) kept = { order, coarse: moc.degrade(order) };
    if (radius > 1) {
      kept.whole ??= borderOf(kept.coarse, { ...reach, radius: 2 });
      return kept.whole;
    }
    const view = Moc.fromRegion(disc(...pointOf(center), 1.2 * radius * DEGREES), orderOfSize(radius / 4), {
      ellipsoid: moc.ellipsoid,
    });
    return borderOf(kept.coarse.intersection(view), reach);
  };
}

function shapeBorder(region: Region): (reach: Reach) => SkyLine[] {
  const outline = region.outline();
  return (reach) => linesOf(outline, reach);
}

/** Gives the paths of a region's border through a lens in the region's frame. */
export function borderTracer(region: Region): (lens: Lens) => number[][] {
  const linesIn = region instanceof Moc ? mocBorder(region) : shapeBorder(region);
  return (lens) => chained(tracedPaths(lens, linesIn(reachOf(lens))));
}
