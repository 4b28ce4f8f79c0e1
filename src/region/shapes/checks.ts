import type { Pair } from "../../core/batch.ts";
import { checkFinite } from "../../core/check.ts";
import { ParameterError } from "../../core/errors.ts";

export function checkAngle(name: string, value: unknown, least: number, most: number): number {
  const angle = checkFinite(name, value);
  if (angle >= least && angle <= most) return angle;
  const range = most === Infinity ? `at least ${least}` : `from ${least} to ${most}`;
  throw new ParameterError(`${name} must be ${range} degrees, got ${angle}`);
}

/** Above 0, and below `limit`. */
export function checkSize(name: string, value: unknown, limit: number): number {
  const size = checkFinite(name, value);
  if (size > 0 && size < limit) return size;
  throw new ParameterError(`${name} must be above 0 and below ${limit} degrees, got ${size}`);
}

export function checkPoint(owner: string, lon: unknown, lat: unknown): Pair {
  return [
    checkFinite(`the longitude of ${owner}`, lon),
    checkAngle(`the latitude of ${owner}`, lat, -90, 90),
  ];
}
