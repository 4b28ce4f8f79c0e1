// Clips the cells that are large, bent or cut. Each is divided until the outline of every part can be followed.
import type { ArrayPair } from "../../core/batch.ts";
import type { FrameTransform } from "../../sphere/frame-transform.ts";
import { separation } from "../../sphere/matrix3.ts";
import type { Plane } from "../plane.ts";
import { MOST_SPAN, type Overlaps, Polygon, toleranceFor } from "./clip.ts";
import type { Mesh } from "./mesh.ts";
import { MOST_PARTS, Outlines, type Placer } from "./outlines.ts";
import type { CellPart } from "./quarters.ts";

/** No wider part, in degrees, is judged by its outline. */
const WIDEST = 12;
/** No wider part is taken to be off the plane, or to have a straight cut, from so few points. */
export const NARROW = 3;
/** How much the quarters of a part may differ in area, if it is wider than a square. */
const UNEVEN = 0.004;
/** In an equal-area plane, only a fold or a kink makes them differ by this much. */
const FOLDED = 0.5;
/** Further from an image, in degrees, than any projection reaches that does not diverge. */
const FAR = 720;
/** Where cuts end or meet, parts are divided down to this fraction of a cell or square, then counted as points. */
const FINEST = 1 / 64;
/** Outlines are taken just inside, so that a cell that only touches a cut is not seen to cross it. */
const INSET = 1e-9;

/** The first points of a part, as [u, v, u, v, …]: each corner and the middle of the side after it; then the middle. */
const POINTS: Record<number, number[]> = {
  3: [0, 0, 0.5, 0, 1, 0, 0.5, 0.5, 0, 1, 0, 0.5, 1 / 3, 1 / 3],
  4: [0, 0, 0.5, 0, 1, 0, 1, 0.5, 1, 1, 0.5, 1, 0, 1, 0, 0.5, 0.5, 0.5],
};
/** Those points, four at a time, that go round each quarter. A triangle repeats one. */
const QUARTERS: Record<number, number[]> = {
  3: [0, 1, 5, 5, 1, 2, 3, 3, 3, 4, 5, 5, 1, 3, 5, 5],
  4: [0, 1, 8, 7, 1, 2, 3, 8, 8, 3, 4, 5, 7, 8, 5, 6],
};

/** A square or triangle of a patch, from its corner (u, v). A triangle with a negative size is upside down. */
interface Part {
  readonly patch: number;
  readonly u: number;
  readonly v: number;
  readonly size: number;
}

const WHOLE = { u: 0, v: 0, size: 1 };
const [POLYGON, OTHER] = [new Polygon(), new Polygon()];
/** Shared, since it is large and holds nothing between steps. */
let shared: Outlines | undefined;

export class Divider {
  private readonly mesh: Mesh;
  private readonly plane: Plane;
  private readonly out: Overlaps;
  private readonly outlines: Outlines;
  private readonly placer: Placer;
  /** The first points of a part. */
  private readonly each: number;
  private readonly waiting: Part[] = [];
  /** What there is to clip of each patch, if not all of it. */
  private readonly firstParts: readonly CellPart[] | undefined;
  private nextPatch = 0;
  /** The points that were last placed, if the plane is only a patch of the sky. */
  private sky: ArrayPair | undefined;

  constructor(
    mesh: Mesh,
    plane: Plane,
    transform: FrameTransform,
    out: Overlaps,
    firstParts?: readonly CellPart[],
  ) {
    this.firstParts = firstParts;
    shared ??= new Outlines();
    this.mesh = mesh;
    this.plane = plane;
    this.out = out;
    this.outlines = shared;
    this.each = 2 * mesh.corners + 1;
    this.placer = (patches, lons, lats): ArrayPair => {
      mesh.toSky(patches, lons, lats);
      if (!transform.isIdentity) transform.convertMany(lons, lats, [lons, lats]);
      if (plane.circle.radius < 180) this.sky = [lons.slice(), lats.slice()];
      return plane.place(lons, lats, true);
    };
  }

  /** Works through some of the parts. False if there were none. */
  step(): boolean {
    const { waiting, outlines } = this;
    while (waiting.length < MOST_PARTS && this.nextPatch < this.mesh.owners.length) {
      const { u, v, size } = this.firstParts?.[this.nextPatch] ?? WHOLE;
      waiting.push({ patch: this.nextPatch++, u, v, size });
    }
    const parts = waiting.splice(-MOST_PARTS);
    if (parts.length === 0) return false;
    outlines.clear();
    for (let n = 0; n < parts.length; n++) this.addPoints(parts[n], n);
    outlines.place(0, this.placer);
    const outlined: number[] = [];
    for (let n = 0; n < parts.length; n++) {
      if (this.misses(parts[n], n)) continue;
      if (this.beginOutline(parts[n], n)) outlined.push(n);
      else this.divide(parts[n], n);
    }
    outlines.refine(this.placer);
    for (const n of outlined) if (!this.clip(parts[n], n)) this.divide(parts[n], n);
    return true;
  }

  private widthOf({ patch, size }: Part): number {
    return this.mesh.widths[patch] * Math.abs(size);
  }

  private shareOf({ patch, size }: Part): number {
    return this.mesh.shares[patch] * size * size;
  }

  private addPoints({ patch, u, v, size }: Part, n: number): void {
    const { us, vs, patches, parts, next } = this.outlines;
    const pattern = POINTS[this.mesh.corners];
    const first = n * this.each;
    const last = this.each - 1;
    for (let k = 0; k <= last; k++) {
      us[first + k] = u + size * (pattern[2 * k] + 2 * INSET * (pattern[2 * last] - pattern[2 * k]));
      vs[first + k] = v + size * (pattern[2 * k + 1] + 2 * INSET * (pattern[2 * last] - pattern[2 * k + 1]));
      patches[first + k] = patch;
      parts[first + k] = n;
      next[first + k] = first + ((k + 1) % last);
    }
    this.outlines.count += this.each;
  }

  /** Whether a part is surely clear of the plane's squares. */
  private misses(part: Part, n: number): boolean {
    const { plane, each, sky } = this;
    const { xs, ys } = this.outlines;
    const width = this.widthOf(part);
    const first = n * each;
    const middle = first + each - 1;
    const { center, radius } = plane.circle;
    if (sky && separation(sky[0][middle], sky[1][middle], center[0], center[1]) > radius + width) return true;
    if (width > NARROW) return false;
    let bend = 0;
    for (let k = 0; k < each; k++) {
      POLYGON.xs[k] = xs[first + k];
      POLYGON.ys[k] = ys[first + k];
    }
    for (let k = first; k < middle; k += 2) {
      const end = k + 2 === middle ? first : k + 2;
      bend += Math.abs(xs[k] + xs[end] - 2 * xs[k + 1]) + Math.abs(ys[k] + ys[end] - 2 * ys[k + 1]);
    }
    POLYGON.corners = each;
    POLYGON.measure();
    const { span } = POLYGON;
    const beyond = POLYGON.beyond(plane);
    if (bend < 0.5 * span && beyond > 1 + span / 2) return true;
    // A distortion has no inverse far from its image, which might lie between the points of a wider part.
    const isTelling = width <= radius || (sky !== undefined && Number.isNaN(sky[0][middle]));
    return isTelling && beyond * plane.resolution > FAR;
  }

  /** False for a part that is too large, or too uneven for any outline to mend. */
  private beginOutline(part: Part, n: number): boolean {
    const { outlines, plane } = this;
    const width = this.widthOf(part);
    if (width > WIDEST || width > MOST_SPAN * plane.resolution) return false;
    const unevenness = this.unevennessOf(n);
    const isSmooth = !plane.isEqualArea && unevenness < FOLDED;
    if ((isSmooth || width > NARROW) && !(unevenness <= this.mostUneven(part))) return false;
    outlines.tolerances[n] = this.toleranceOf(part);
    for (let k = 0; k < this.each - 1; k += 2) outlines.check(n * this.each + k);
    return true;
  }

  private toleranceOf({ patch }: Part): number {
    return toleranceFor(this.mesh.widths[patch] / this.plane.resolution);
  }

  /** How much a part's quarters differ in area. NaN if any is off the plane. */
  private unevennessOf(n: number): number {
    const { xs, ys } = this.outlines;
    const quarters = QUARTERS[this.mesh.corners];
    const first = n * this.each;
    let least = Infinity;
    let most = -Infinity;
    for (let k = 0; k < 16; k += 4) {
      const a = first + quarters[k];
      const b = first + quarters[k + 1];
      const c = first + quarters[k + 2];
      const d = first + quarters[k + 3];
      const area = (xs[c] - xs[a]) * (ys[d] - ys[b]) - (ys[c] - ys[a]) * (xs[d] - xs[b]);
      least = Math.min(least, area);
      most = Math.max(most, area);
    }
    return most === least ? 0 : (2 * (most - least)) / Math.abs(most + least);
  }

  /** A share is spread by area in the plane, which is right only where the plane's scale changes little. */
  private mostUneven(part: Part): number {
    const span = this.widthOf(part) / this.plane.resolution;
    return this.plane.isEqualArea ? FOLDED : Math.max(UNEVEN, (4 * this.toleranceOf(part)) / span);
  }

  /** A kink shears the quarters unevenly at every scale, but in an equal-area plane a compact outline is still right. */
  private isKinked(part: Part, outline: Polygon): boolean {
    return this.plane.isEqualArea && outline.span * this.plane.resolution <= 2 * this.widthOf(part);
  }

  /** Copies the points from `start` to the next jump, or all the way round. Returns the point after them. */
  private trace(start: number, polygon: Polygon): number {
    const { us, vs, xs, ys, next, jumpsAfter } = this.outlines;
    let point = start;
    let twiceArea = 0;
    let hasJumped = false;
    polygon.corners = 0;
    do {
      polygon.xs[polygon.corners] = xs[point];
      polygon.ys[polygon.corners++] = ys[point];
      hasJumped = jumpsAfter[point] === 1;
      const to = next[point];
      if (!hasJumped)
        twiceArea +=
          (us[point] - us[start]) * (vs[to] - vs[start]) - (vs[point] - vs[start]) * (us[to] - us[start]);
      point = to;
    } while (!hasJumped && point !== start);
    polygon.measure();
    polygon.share = Math.abs(twiceArea);
    return point;
  }

  /** Shares out a part whose outline has been refined. False if it must be divided. */
  private clip(part: Part, n: number): boolean {
    const verdict = this.outlines.verdictOn(n);
    const isPlain = verdict === "whole" && this.unevennessOf(n) <= this.mostUneven(part);
    if (!isPlain && (verdict === "rough" || this.widthOf(part) > NARROW)) return false;
    const afterJump = this.trace(n * this.each, POLYGON);
    if (verdict === "whole" && !isPlain && !this.isKinked(part, POLYGON)) return false;
    // Each side of a cut is closed by a straight line, and has the share that it has of the patch.
    if (verdict === "cut") this.trace(this.trace(afterJump, OTHER), POLYGON);
    const isCut = verdict === "cut";
    if (POLYGON.span > MOST_SPAN || (isCut && OTHER.span > MOST_SPAN)) return false;
    const scale = this.shareOf(part) / (POLYGON.share + (isCut ? OTHER.share : 0));
    for (let k = 0; k < (isCut ? 2 : 1); k++) {
      const side = k === 0 ? POLYGON : OTHER;
      side.owner = this.mesh.owners[part.patch];
      side.share *= scale;
      side.spread(this.plane, this.out);
    }
    return true;
  }

  private divide(part: Part, n: number): void {
    const { patch, u, v } = part;
    if (this.shareOf(part) <= FINEST ** 2 && this.widthOf(part) <= FINEST * this.plane.resolution) {
      const middle = (n + 1) * this.each - 1;
      POLYGON.xs[0] = this.outlines.xs[middle];
      POLYGON.ys[0] = this.outlines.ys[middle];
      POLYGON.owner = this.mesh.owners[patch];
      POLYGON.share = this.shareOf(part);
      POLYGON.addAsPoint(this.plane, this.out);
      return;
    }
    const size = part.size / 2;
    this.waiting.push(
      { patch, u, v, size },
      { patch, u: u + size, v, size },
      { patch, u, v: v + size, size },
      { patch, u: u + size, v: v + size, size: this.mesh.corners === 4 ? size : -size },
    );
  }
}
