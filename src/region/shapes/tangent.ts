import type { Pair } from "../../core/batch.ts";
import { cosd, sind } from "../../sphere/angles.ts";
import { along, cross, pointOf, scaled, type Vector3, vectorOf } from "../../sphere/vector.ts";

/** Three unit vectors at a point: out of the sphere, along a position angle, and a quarter turn east of that. */
export interface Tangent {
  readonly out: Vector3;
  readonly up: Vector3;
  readonly side: Vector3;
}

export function tangentAt([lon, lat]: Pair, angle: number): Tangent {
  const out = vectorOf(lon, lat);
  const east: Vector3 = [-sind(lon), cosd(lon), 0];
  const up = along(scaled(cross(out, east), cosd(angle)), east, sind(angle));
  return { out, up, side: cross(up, out) };
}

export function pointNear({ out, up, side }: Tangent, outward: number, upward: number, aside: number): Pair {
  return pointOf(along(along(scaled(out, outward), up, upward), side, aside));
}
