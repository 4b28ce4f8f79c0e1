// Points of the sphere as unit vectors, and the angle between two.
import { asNumber, type Pair } from "../core/batch.ts";
import { atan2d, cosd, sind } from "./angles.ts";
import { pointOf, vectorOf } from "./vector.ts";

/** x points to longitude 0, and z to the north pole. NaN for a point that is not on the sphere. */
export function toVector(lon: number, lat: number): [x: number, y: number, z: number] {
  return Math.abs(asNumber(lat)) <= 90 ? [...vectorOf(asNumber(lon), asNumber(lat))] : [NaN, NaN, NaN];
}

/** The direction of a vector of any length but 0, with the longitude in [0, 360). */
export function fromVector(x: number, y: number, z: number): Pair {
  const length = Math.hypot(x, y, z);
  return pointOf([x / length, y / length, z / length]);
}

/** In degrees. Vincenty's formula, in differences that keep their digits for near points. */
export function separation(lon1: number, lat1: number, lon2: number, lat2: number): number {
  if (!(Math.abs(lat1) <= 90 && Math.abs(lat2) <= 90)) return NaN;
  const versine = 2 * sind((lon2 - lon1) / 2) ** 2 * cosd(lat2);
  const north = sind(lat2 - lat1) + sind(lat1) * versine;
  const east = cosd(lat2) * sind(lon2 - lon1);
  return atan2d(Math.hypot(north, east), cosd(lat2 - lat1) - cosd(lat1) * versine);
}
