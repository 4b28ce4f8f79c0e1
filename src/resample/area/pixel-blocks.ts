// Which pixels of one image may fall in some rows of another.
import type { ArrayPair } from "../../core/batch.ts";
import type { FrameTransform } from "../../sphere/frame-transform.ts";
import { separation } from "../../sphere/matrix3.ts";
import { skyOfPixels } from "../../wcs/footprint.ts";
import type { Wcs } from "../../wcs/wcs.ts";
import type { Plane } from "../plane.ts";

/** A rectangle of pixels, on one face if the image is a cube. */
export interface Block {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly face: number;
}

/** An old image, and the plane that its pixels are carried to. */
export interface Crossing {
  readonly wcs: Wcs;
  readonly from: Plane;
  readonly to: Plane;
  readonly transform: FrameTransform;
}

const SIDE = 64;
/** A block is probed at this many points a side, the outermost of which lie beyond it. */
const PROBES = 7;
/** Probes that are further apart, in degrees, say nothing sure of what lies between them. */
const WIDEST_STEP = 2;

/** The longer side of a pixel, in degrees, as at the reference point. */
export function pixelLength({ matrix: [[a, b], [c, d]] }: Wcs): number {
  return Math.max(Math.hypot(a, c), Math.hypot(b, d));
}

/** Points of the old image, as longitudes and latitudes in the new frame. */
export function skyAcross({ wcs, transform }: Crossing, [xs, ys]: ArrayPair, face: number): ArrayPair {
  const sky = skyOfPixels(wcs, xs, ys, face);
  return transform.isIdentity ? sky : transform.convertMany(...sky, sky);
}

/** `columns` by `rows` points, row after row. */
export function lattice(
  [x, y]: readonly number[],
  [stepX, stepY]: readonly number[],
  columns: number,
  rows: number,
): ArrayPair {
  const [xs, ys] = [new Float64Array(columns * rows), new Float64Array(columns * rows)];
  for (let j = 0, k = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++, k++) {
      xs[k] = x + i * stepX;
      ys[k] = y + j * stepY;
    }
  }
  return [xs, ys];
}

/** The least and the greatest of the finite values. */
export function rangeOf(values: Float64Array): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    least = Math.min(least, value);
    most = Math.max(most, value);
  }
  return [least, most];
}

function misses(crossing: Crossing, { x, y, width, height, face }: Block): boolean {
  const { bounds, circle, resolution } = crossing.to;
  const steps = [width, height].map((side) => side / (PROBES - 3));
  const probes = lattice([x - 0.5 - steps[0], y - 0.5 - steps[1]], steps, PROBES, PROBES);
  const step = Math.max(...steps) * pixelLength(crossing.wcs);
  if (step > WIDEST_STEP) return false;
  const [lons, lats] = skyAcross(crossing, probes, face);
  const onSky = lons.findIndex((lon) => !Number.isNaN(lon));
  if (onSky < 0) return true;
  const isCut = lons.some(Number.isNaN);
  if (circle.radius < 180) {
    const [nearest, furthest] = rangeOf(lons.map((lon, k) => separation(lon, lats[k], ...circle.center)));
    if (nearest - (furthest - nearest) / 2 - 2 * step > circle.radius) return true;
    // A distortion has no inverse far from its image, which might lie between the probes.
    if (8 * step > circle.radius) return false;
  }
  const [xs, ys] = crossing.to.place(lons, lats);
  const [[left, right], [bottom, top]] = [rangeOf(xs), rangeOf(ys)];
  const isPatchy = isCut || xs.some(Number.isNaN);
  if (left > right) return true;
  const margin = (span: number): number => 1 + (isPatchy ? span / 2 + (4 * step) / resolution : 0);
  return (
    Math.max(bounds[0] - right, left - bounds[1]) > margin(right - left) ||
    Math.max(bounds[2] - top, bottom - bounds[3]) > margin(top - bottom)
  );
}

function halves(start: number, length: number): number[][] {
  if (length <= SIDE) return [[start, length]];
  const first = SIDE * Math.ceil(length / SIDE / 2);
  return [
    [start, first],
    [start + first, length - first],
  ];
}

function* within(crossing: Crossing, block: Block): Generator<Block> {
  if (misses(crossing, block)) return;
  if (block.width <= SIDE && block.height <= SIDE) yield block;
  else
    for (const [y, height] of halves(block.y, block.height))
      for (const [x, width] of halves(block.x, block.width))
        yield* within(crossing, { x, y, width, height, face: block.face });
}

export function faceCount(wcs: Wcs): number {
  return wcs.sky?.celestial.face === undefined ? 1 : 6;
}

/** Small blocks that hold every old pixel that touches the bounds of the new plane. */
export function* blocksNear(crossing: Crossing): Generator<Block> {
  const { bounds } = crossing.from;
  const faces = faceCount(crossing.wcs);
  for (let face = 0; face < faces; face++)
    yield* within(crossing, { x: 0, y: 0, width: bounds[1] + 1, height: (bounds[3] + 1) / faces, face });
}
