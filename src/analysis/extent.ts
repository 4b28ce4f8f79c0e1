// How far a set of cells reaches, in memory that does not grow with their number.
import type { ArrayPair, Pair } from "../core/batch.ts";
import { healpix } from "../grid/healpix.ts";
import { clamp, cosd, wrap180 } from "../sphere/angles.ts";
import { separation } from "../sphere/matrix3.ts";
import { along, distance, pointOf, scaled, type Vector3, vectorOf } from "../sphere/vector.ts";

export interface Extent {
  /** Of about the smallest circle that holds it, in degrees. */
  readonly center: Pair;
  readonly radius: number;
  /** Points that between them reach as far as it does. */
  readonly points: ArrayPair;
  /** The width of its smallest cell, in degrees. */
  readonly finest: number;
}

/** Longitudes are from `lon`. */
interface Box {
  readonly lon: number;
  west: number;
  east: number;
  south: number;
  north: number;
}

const ROUNDS = 200;

/** Bădoiu and Clarkson (2003): step toward the furthest point, by less each time. */
function middleOf(vectors: readonly Vector3[]): Pair {
  let [middle] = vectors;
  for (let round = 2; round < ROUNDS; round++) {
    const from = middle;
    const furthest = vectors.reduce((a, b) => (distance(b, from) > distance(a, from) ? b : a));
    middle = along(scaled(from, 1 - 1 / round), furthest, 1 / round);
  }
  return pointOf(middle);
}

/** It keeps one box for each coarse cell. */
export class Extents {
  private readonly coarse = healpix({ nside: 16 });
  private readonly boxes = new Map<number, Box>();
  private finest = Infinity;

  /** A cell's center and width, in degrees. */
  add(lon: number, lat: number, width: number): void {
    const key = this.coarse.pixelAt(lon, lat);
    const box = this.boxes.get(key) ?? { lon, west: 0, east: 0, south: lat, north: lat };
    this.boxes.set(key, box);
    // A cell's corners are about 0.8 of its width from its center.
    const reach = 0.8 * width;
    const east = wrap180(lon - box.lon);
    const sideways = Math.min(reach / cosd(lat), 45);
    box.west = Math.min(box.west, east - sideways);
    box.east = Math.max(box.east, east + sideways);
    box.south = Math.min(box.south, lat - reach);
    box.north = Math.max(box.north, lat + reach);
    this.finest = Math.min(this.finest, width);
  }

  /** Undefined if nothing was added. */
  finish(): Extent | undefined {
    if (this.boxes.size === 0) return undefined;
    const corners = [...this.boxes.values()].flatMap(({ lon, west, east, south, north }) =>
      [west, east].flatMap((side) => [south, north].map((lat): Pair => [lon + side, clamp(lat, -90, 90)])),
    );
    const center = middleOf(corners.map((corner) => vectorOf(...corner)));
    return {
      center,
      radius: corners.reduce((most, corner) => Math.max(most, separation(...corner, ...center)), 0),
      points: [Float64Array.from(corners, ([lon]) => lon), Float64Array.from(corners, ([, lat]) => lat)],
      finest: this.finest,
    };
  }
}
