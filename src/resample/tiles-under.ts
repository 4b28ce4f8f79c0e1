// Which tiles of a HiPS some work will read, so that those are fetched ahead and no others at all.

import { healpix } from "../grid/healpix.ts";
import type { Coverage } from "../map/coverage.ts";
import type { Reading } from "../map/pyramid.ts";
import type { Frame } from "../sphere/frame.ts";
import { FrameTransform } from "../sphere/frame-transform.ts";
import { separation } from "../sphere/matrix3.ts";
import { skyOfPixels } from "../wcs/footprint.ts";
import type { Wcs } from "../wcs/wcs.ts";
import { movedCircle } from "./cells-near.ts";
import { imagePlane, resolutionOf } from "./plane.ts";

/** The most pixels along a side that are looked at. */
const MOST_STEPS = 256;
/** A corner is within 1.05 tiles of its tile's center; the rest is room for a pixel's neighbors. */
const TILE_REACH = 1.5;

function presentAmong(under: Float64Array, tiles: Coverage): number[] {
  return [...new Set(under)].filter((tile) => tile >= 0 && tiles.placeOf(tile + 1) > tiles.placeOf(tile));
}

/** For reads of just these tiles. */
export function readingOfTiles(under: Float64Array, tiles: Coverage): Reading {
  const likely = presentAmong(under, tiles);
  const needed = new Set(likely);
  return { likely, isNeeded: (tile) => needed.has(tile) };
}

/** For an image that is made row by row from a HiPS in `frame`. */
export function readingOfImage(wcs: Wcs, frame: Frame, order: number, tiles: Coverage): Reading {
  const grid = healpix({ nside: 2 ** order, ordering: "nested" });
  const shape = wcs.description.shape as number[];
  const transform = new FrameTransform(wcs.frame as Frame, frame);
  const [across, down] = shape.map((side) => Math.min(side, MOST_STEPS));
  const stepOf = (i: number, count: number, side: number): number =>
    Math.round((i * (side - 1)) / (count - 1 || 1));
  const xs = new Float64Array(across * down).map((_, i) => stepOf(i % across, across, shape[0]));
  const ys = xs.map((_, i) => stepOf(Math.floor(i / across), down, shape[1]));
  const under = grid.pixelAtMany(...transform.convertMany(...skyOfPixels(wcs, xs, ys)));
  const { center, radius } = movedCircle(imagePlane(wcs, shape).circle, transform);
  const reach = radius + TILE_REACH * resolutionOf(grid);
  return {
    likely: presentAmong(under, tiles),
    isNeeded: reach < 180 ? (tile) => separation(...grid.center(tile), ...center) <= reach : undefined,
  };
}

/** At most how many tiles wide the patch is that holds them all. */
export function tilesAcross(tiles: Coverage, order: number): number {
  const grid = healpix({ nside: 2 ** order, ordering: "nested" });
  const [lons, lats] = grid.centerMany(tiles.cells());
  const farthest = lons.reduce(
    (most, lon, i) => Math.max(most, separation(lon, lats[i], lons[0], lats[0])),
    0,
  );
  return 1 + (2 * farthest) / resolutionOf(grid);
}
