import type { Pair } from "../core/batch.ts";
import { cosd, sind } from "./angles.ts";
import { fromVector } from "./matrix3.ts";

export type Vector3 = readonly [x: number, y: number, z: number];

export function vectorOf(lon: number, lat: number): Vector3 {
  const cos = cosd(lat);
  return [cos * cosd(lon), cos * sind(lon), sind(lat)];
}

/** The direction of a vector of any length. */
export function pointOf(vector: ArrayLike<number>): Pair {
  const point: Pair = [0, 0];
  fromVector(vector, point);
  return point;
}

export function dot(a: Vector3, b: Vector3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector3, b: Vector3): Vector3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function scaled(a: Vector3, factor: number): Vector3 {
  return [factor * a[0], factor * a[1], factor * a[2]];
}

/** start + step · direction */
export function along(start: Vector3, direction: Vector3, step: number): Vector3 {
  return [start[0] + step * direction[0], start[1] + step * direction[1], start[2] + step * direction[2]];
}

/** In a straight line. */
export function distance(a: Vector3, b: Vector3): number {
  const between = along(b, a, -1);
  return Math.sqrt(dot(between, between));
}

/** The unit vector to the left of the arc from a to b. Their difference keeps its digits when they are near. */
export function across(a: Vector3, b: Vector3): Vector3 {
  const normal = cross(a, along(b, a, -1));
  return scaled(normal, 1 / Math.sqrt(dot(normal, normal)));
}
