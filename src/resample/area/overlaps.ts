// How much of each cell lies in each square of a plane. A cell is divided until its parts map to straight-sided
// polygons, which are clipped exactly. A cell's shares sum to 1 however it is cut, so totals are kept.
import type { ArrayPair } from "../../core/batch.ts";
import type { Grid } from "../../grid/grid.ts";
import type { FrameTransform } from "../../sphere/frame-transform.ts";
import { separation } from "../../sphere/matrix3.ts";
import type { Plane } from "../plane.ts";
import { addPoint, MOST_SPAN, Overlaps, spread } from "./clip.ts";
import { type Mesh, meshOf } from "./mesh.ts";

const BATCH = 1024;
const FLUSH = 2 ** 17;
/** No wider part, in degrees, is taken to be straight. */
export const WIDEST = 3;
/** How far a part's middle may be from the mean of its corners, against its size. */
const BEND = 0.002;
/** Across a cut or an edge, parts are divided down to this fraction of a cell or square, then counted as points. */
const FINEST = 1 / 64;
/** Corners are taken just inside, so that a cell that only touches a cut is not seen to cross it. */
const INSET = 1e-9;

/** The corners of a part and then its middle, as [u, v, u, v, …]. */
const POINTS: Record<number, number[]> = {
  3: [INSET, INSET, 1 - 2 * INSET, INSET, INSET, 1 - 2 * INSET, 1 / 3, 1 / 3],
  4: [INSET, INSET, 1 - INSET, INSET, 1 - INSET, 1 - INSET, INSET, 1 - INSET, 0.5, 0.5],
};

class Divider {
  readonly out: Overlaps = new Overlaps();
  /** Parts that wait, as [patch, u, v, size]. A triangle with a negative size is upside down. */
  readonly waiting: number[] = [];
  private readonly mesh: Mesh;
  private readonly plane: Plane;
  private readonly transform: FrameTransform;
  private readonly box: Float64Array = new Float64Array(4);
  private readonly sky: ArrayPair = [new Float64Array(5 * BATCH), new Float64Array(5 * BATCH)];
  private readonly middles: Float64Array = new Float64Array(2 * BATCH);

  constructor(mesh: Mesh, plane: Plane, transform: FrameTransform) {
    this.mesh = mesh;
    this.plane = plane;
    this.transform = transform;
  }

  /** Works through some of the waiting parts. */
  step(): void {
    const { mesh, middles } = this;
    const parts = this.waiting.splice(-4 * BATCH);
    const each = mesh.corners + 1;
    const [lons, lats] = this.sky.map((axis) => axis.subarray(0, (each * parts.length) / 4));
    const [point, pattern] = [new Float64Array(2), POINTS[mesh.corners]];
    for (let p = 0, at = 0; p < parts.length; p += 4) {
      for (let k = 0; k < 2 * each; k += 2, at++) {
        mesh.point(
          parts[p],
          parts[p + 1] + parts[p + 3] * pattern[k],
          parts[p + 2] + parts[p + 3] * pattern[k + 1],
          point,
        );
        lons[at] = point[0];
        lats[at] = point[1];
      }
    }
    mesh.toSky?.(lons, lats);
    if (!this.transform.isIdentity) this.transform.convertMany(lons, lats, [lons, lats]);
    for (let n = 0; n < parts.length / 4; n++) {
      middles[2 * n] = lons[n * each + each - 1];
      middles[2 * n + 1] = lats[n * each + each - 1];
    }
    const placed = this.plane.place(lons, lats);
    for (let p = 0; p < parts.length; p += 4) {
      if (!this.settle(parts[p], Math.abs(parts[p + 3]), p / 4, placed))
        this.divide(parts[p], parts[p + 1], parts[p + 2], parts[p + 3] / 2);
    }
  }

  private divide(patch: number, u: number, v: number, half: number): void {
    const last = this.mesh.corners === 4 ? half : -half;
    this.waiting.push(patch, u, v, half, patch, u + half, v, half);
    this.waiting.push(patch, u, v + half, half, patch, u + half, v + half, last);
  }

  /** Fills the box, and returns how far the part is from a parallelogram. NaN if a point is off the plane. */
  private measure(xs: Float64Array, ys: Float64Array, first: number): number {
    const { box } = this;
    const { corners } = this.mesh;
    const middle = first + corners;
    box[0] = box[1] = xs[middle];
    box[2] = box[3] = ys[middle];
    let dx = 0;
    let dy = 0;
    for (let k = first; k < middle; k++) {
      box[0] = Math.min(box[0], xs[k]);
      box[1] = Math.max(box[1], xs[k]);
      box[2] = Math.min(box[2], ys[k]);
      box[3] = Math.max(box[3], ys[k]);
      dx += xs[k] - xs[middle];
      dy += ys[k] - ys[middle];
    }
    const skew =
      corners === 3
        ? 0
        : Math.abs(xs[first] - xs[first + 1] + xs[first + 2] - xs[first + 3]) +
          Math.abs(ys[first] - ys[first + 1] + ys[first + 2] - ys[first + 3]);
    return (Math.abs(dx) + Math.abs(dy)) / corners + skew / 8;
  }

  /** Adds a part to the result or drops it. False if it must be divided. */
  private settle(patch: number, size: number, n: number, placed: ArrayPair): boolean {
    const { mesh, plane, box, out } = this;
    const first = n * (mesh.corners + 1);
    const xs = placed[0];
    const ys = placed[1];
    const bend = this.measure(xs, ys, first);
    const width = mesh.widths[patch] * size;
    const span = Math.max(box[1] - box[0], box[3] - box[2]);
    const share = mesh.shares[patch] * size * size;
    if (width <= WIDEST && span <= MOST_SPAN && bend <= BEND * Math.max(span, 0.25)) {
      spread(plane, placed, first, mesh.corners, box, mesh.owners[patch], share, out);
      return true;
    }
    const { bounds, circle } = plane;
    const beyond = Math.max(bounds[0] - box[1], box[0] - bounds[1], bounds[2] - box[3], box[2] - bounds[3]);
    if (width <= WIDEST && bend < 0.1 * span && beyond > 1 + span / 2) return true;
    // A distortion has no inverse far from its image, which might lie between the points of a wider part.
    const isTelling =
      width <= Math.min(WIDEST, circle.radius) || (width <= WIDEST && Number.isNaN(this.middles[2 * n]));
    if (isTelling && xs.subarray(first, first + mesh.corners + 1).every(Number.isNaN)) return true;
    if (
      circle.radius < 180 &&
      separation(this.middles[2 * n], this.middles[2 * n + 1], ...circle.center) > circle.radius + width
    )
      return true;
    if (share > FINEST ** 2 || width > FINEST * plane.resolution) return false;
    addPoint(plane, xs[first + mesh.corners], ys[first + mesh.corners], mesh.owners[patch], share, out);
    return true;
  }
}

/** `transform` goes from the grid's frame to the plane's. Each batch is overwritten by the next. */
export function overlapsOf(
  grid: Grid,
  cells: Float64Array,
  plane: Plane,
  transform: FrameTransform,
): Generator<Overlaps> {
  return overlapsOfMesh(meshOf(grid, cells), plane, transform);
}

export function* overlapsOfMesh(mesh: Mesh, plane: Plane, transform: FrameTransform): Generator<Overlaps> {
  const divider = new Divider(mesh, plane, transform);
  const { waiting, out } = divider;
  for (let patch = 0; patch < mesh.owners.length || waiting.length > 0; ) {
    while (patch < mesh.owners.length && waiting.length < 4 * BATCH) waiting.push(patch++, 0, 0, 1);
    divider.step();
    if (out.count < FLUSH) continue;
    yield out;
    out.count = 0;
  }
  yield out;
}
