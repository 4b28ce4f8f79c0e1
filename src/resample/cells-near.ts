import type { Pair } from "../core/batch.ts";
import { cellRange } from "../core/batch.ts";
import type { Grid, Ring } from "../grid/grid.ts";
import { HealpixGrid } from "../grid/healpix.ts";
import type { Coverage } from "../map/coverage.ts";
import { asind, cosd, modulo, sind } from "../sphere/angles.ts";
import type { FrameTransform } from "../sphere/frame-transform.ts";
import { fromVector, separation, toVector } from "../sphere/matrix3.ts";
import { type Circle, EVERYWHERE, resolutionOf } from "./plane.ts";
import { countOf, listStretches, type Stretches } from "./stretches.ts";

export const CHUNK: number = 2 ** 15;

export function movedCircle({ center, radius }: Circle, transform: FrameTransform): Circle {
  // The flattest ellipsoid that is allowed stretches a meridian by less than this.
  const moved = transform.isRigid ? radius : 1.2 * radius;
  return moved < 180 ? { center: transform.convert(...center), radius: moved } : EVERYWHERE;
}

export function cellsIn(stretches: Stretches): Float64Array {
  const cells = new Float64Array(countOf(stretches));
  listStretches(stretches, cells);
  return cells;
}

/** In steradians. */
export function areasOf(grid: Grid, cells: Float64Array): Float64Array {
  return grid instanceof HealpixGrid
    ? new Float64Array(cells.length).fill(grid.area(0))
    : grid.areaMany(cells);
}

/** The part of the sky that is in a circle. */
export function skyShare({ radius }: Circle): number {
  return (1 - cosd(radius)) / 2;
}

/** How far a cell may reach from its center. Cells of a few, wide facets are long. */
export function reachOf(grid: Grid): number {
  const { H = 4, K = 3 } = grid.parameters as Record<string, number>;
  const width = grid.ringCount > 0 ? 360 / grid.ring(grid.ringCount >> 1).count : 0;
  return Math.max(width, 2.5 * resolutionOf(grid) * Math.max(1, 4 / H, H / 4, K / 3));
}

/** The first ring that is south of `lat`. */
function ringBelow(grid: Grid, lat: number): number {
  let [north, south] = [-1, grid.ringCount];
  while (south - north > 1) {
    const middle = Math.floor((north + south) / 2);
    if (grid.ring(middle).latitude >= lat) north = middle;
    else south = middle;
  }
  return south;
}

/** Whether all of a grid's cells are taken to be near a circle. */
export function isEverywhere(grid: Grid, { radius }: Circle): boolean {
  return radius + reachOf(grid) >= 90 || grid.ringCount === 0;
}

/** The cells of a ring from place `west`, which may be before its first, with the fraction done before them. */
export interface Arc {
  readonly ring: Ring;
  readonly west: number;
  readonly count: number;
  readonly done: number;
}

function* arcsNear(grid: Grid, { center: [lon, lat], radius }: Circle): Generator<Arc> {
  const reach = radius + reachOf(grid);
  const halfWidth = Math.abs(lat) + reach < 90 ? asind(sind(reach) / cosd(lat)) : 180;
  const [first, end] = [ringBelow(grid, lat + reach + 1e-9), ringBelow(grid, lat - reach)];
  for (let index = first; index < end; index++) {
    const ring = grid.ring(index);
    const west = Math.floor(((lon - halfWidth - ring.firstLongitude) * ring.count) / 360) - 1;
    const count = Math.min(ring.count, Math.ceil((halfWidth * ring.count) / 180) + 4);
    yield { ring, west, count, done: (index - first) / (end - first) };
  }
}

/** Lists `into.length` cells of a ring from place `from`. `isRun` says that they are numbered in turn. */
function listRing({ pixel, count }: Ring, from: number, isRun: boolean, into: Float64Array): void {
  for (let k = 0, place = modulo(from, count); k < into.length; place = 0) {
    const end = Math.min(into.length, k + count - place);
    if (isRun) for (const offset = pixel(place) - k; k < end; k++) into[k] = offset + k;
    else while (k < end) into[k++] = pixel(place++);
  }
}

/**
 * Chunks of cells that include every cell that touches the circle, each with the fraction done after it.
 * `trimmed` may leave out parts of each ring.
 */
export function* cellsNear(
  grid: Grid,
  circle: Circle,
  trimmed = (arc: Arc): Arc[] => [arc],
): Generator<[Float64Array, number]> {
  if (isEverywhere(grid, circle)) {
    for (let start = 0; start < grid.size; start += CHUNK)
      yield [cellRange(start, Math.min(CHUNK, grid.size - start)), Math.min(1, (start + CHUNK) / grid.size)];
    return;
  }
  const isRun = grid instanceof HealpixGrid && grid.ordering === "ring";
  let [cells, used] = [new Float64Array(CHUNK), 0];
  for (const whole of arcsNear(grid, circle)) {
    for (const { ring, west, count, done } of trimmed(whole)) {
      for (let listed = 0; listed < count; ) {
        const more = Math.min(count - listed, CHUNK - used);
        listRing(ring, west + listed, isRun, cells.subarray(used, used + more));
        listed += more;
        used += more;
        if (used < CHUNK) continue;
        yield [cells, done];
        [cells, used] = [new Float64Array(CHUNK), 0];
      }
    }
  }
  if (used > 0) yield [cells.slice(0, used), 1];
}

/** A circle that holds a partial map, unless that is too wide or too long a list to be worth it. */
export function circleAround(grid: Grid, coverage: Coverage): Circle {
  if (coverage.count === 0 || coverage.count > 2 ** 22) return EVERYWHERE;
  const [lons, lats] = grid.centerMany(coverage.cells());
  const [sum, vector, center]: [number[], Float64Array, Pair] = [[0, 0, 0], new Float64Array(3), [0, 0]];
  for (let i = 0; i < lons.length; i++)
    for (const [axis, part] of toVector(lons[i], lats[i], vector).entries()) sum[axis] += part;
  fromVector(sum, center);
  const radius =
    lons.reduce((most, lon, i) => Math.max(most, separation(lon, lats[i], ...center)), 0) + reachOf(grid);
  return radius < 30 ? { center, radius } : EVERYWHERE;
}
