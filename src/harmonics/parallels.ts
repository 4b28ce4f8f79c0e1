// The cells of a grid, or any points, by latitude.

import type { Grid } from "../grid/grid.ts";
import { HealpixGrid, healpix } from "../grid/healpix.ts";
import { latitudesOn } from "../sphere/ellipsoid.ts";

/** Places in a list of values that share one latitude. */
export interface Parallel {
  readonly latitude: number;
  readonly count: number;
  readonly firstLongitude: number;
  /** The places, in order of longitude. The list is overwritten by the next call. */
  pixels(): ArrayLike<number>;
  /** Given unless the points are evenly spaced. */
  readonly longitudes?: () => Float64Array;
}

/** A parallel, and the one at the opposite latitude if there is one. */
export type Couple = readonly Parallel[];

/** From the poles towards the equator. */
export function couplesOf(parallels: readonly Parallel[]): Couple[] {
  const sorted = parallels.toSorted((a, b) => Math.abs(b.latitude) - Math.abs(a.latitude));
  const couples: Couple[] = [];
  for (let i = 0; i < sorted.length; i++) {
    const isMirrored = Math.abs(sorted[i].latitude + sorted[i + 1]?.latitude) < 1e-13;
    couples.push(isMirrored ? [sorted[i], sorted[++i]] : [sorted[i]]);
  }
  return couples;
}

export function latitudesOf(couples: readonly Couple[]): number[] {
  return couples.map(([{ latitude }]) => latitude);
}

/** Harmonics are those of the authalic sphere: by default, that of the grid's own body. */
export function parallelsOf(grid: Grid, { ellipsoid }: Grid = grid): Parallel[] {
  const { toAuthalic } = latitudesOn(ellipsoid);
  const isNested = grid.parameters.ordering === "nested";
  const inRings =
    isNested && grid instanceof HealpixGrid && healpix({ ...grid.parameters, ordering: "ring" });
  let room = new Float64Array(0);
  return Array.from({ length: grid.ringCount }, (_, index) => {
    const { latitude, count, firstLongitude, evenlySpaced, pixel } = (inRings || grid).ring(index);
    const first = pixel(0);
    const isRun = inRings || (!isNested && pixel(count - 1) === first + count - 1);
    const pixels = (): Float64Array => {
      if (room.length < count) room = new Float64Array(2 * count);
      const list = room.subarray(0, count);
      if (isRun) for (let place = 0; place < count; place++) list[place] = first + place;
      else for (let place = 0; place < count; place++) list[place] = pixel(place);
      return inRings ? inRings.toNestedMany(list, list) : list;
    };
    const longitudes = evenlySpaced
      ? undefined
      : (): Float64Array => pixels().map((cell) => grid.center(cell)[0]);
    return { latitude: toAuthalic(latitude), count, firstLongitude, pixels, longitudes };
  });
}

/** The points that are on the sphere. */
export function parallelsThrough(lons: ArrayLike<number>, lats: ArrayLike<number>): Parallel[] {
  const rows = new Map<number, number[]>();
  for (let i = 0; i < lons.length; i++) {
    if (!(Math.abs(lats[i]) <= 90 && Number.isFinite(lons[i]))) continue;
    if (!rows.get(lats[i])?.push(i)) rows.set(lats[i], [i]);
  }
  return Array.from(rows, ([latitude, places]) => ({
    latitude,
    count: places.length,
    firstLongitude: 0,
    pixels: () => places,
    longitudes: () => Float64Array.from(places, (place) => lons[place]),
  }));
}
