import { arcsine, arctangent, cosine, sine } from "./series.ts";

/** Radians in a degree. */
export const RADIANS: number = Math.PI / 180;
/** Degrees in a radian. */
export const DEGREES: number = 180 / Math.PI;

/** `value` modulo `period`, in [0, period). */
export function modulo(value: number, period: number): number {
  const rest = value - period * Math.floor(value / period);
  return rest >= period || rest < 0 ? 0 : rest;
}

/** Into [0, 360). */
export function wrap360(angle: number): number {
  return modulo(angle, 360);
}

/** Into [-180, 180]; both ends stay as they are. */
export function wrap180(angle: number): number {
  return Math.abs(angle) > 180 ? angle - 360 * Math.floor((angle + 180) / 360) : angle;
}

export function clamp(value: number, least: number, most: number): number {
  if (value < least) return least;
  if (value > most) return most;
  return value;
}

/** The sine of `angle` + `quarters` · 90°, reduced before it is scaled so that multiples of 90 are exact. */
function shiftedSine(angle: number, quarters: number): number {
  const nearest = Math.floor(angle * (1 / 90) + 0.5);
  const rest = (angle - 90 * nearest) * RADIANS;
  const quadrant = nearest + quarters;
  const value = quadrant & 1 ? cosine(rest) : sine(rest);
  return quadrant & 2 ? 0 - value : value;
}

export function sind(angle: number): number {
  return shiftedSine(angle, 0);
}

export function cosd(angle: number): number {
  return shiftedSine(angle, 1);
}

export const TAN_EIGHTH: number = Math.SQRT2 - 1;

/** In (−180, 180], and 0 at the origin. */
export function atan2d(y: number, x: number): number {
  const across = Math.abs(x);
  const up = Math.abs(y);
  const steep = up > across;
  const least = steep ? across : up;
  const most = steep ? up : across;
  const octant =
    least > TAN_EIGHTH * most
      ? 45 + arctangent((least - most) / (least + most)) * DEGREES
      : arctangent(most === 0 ? least : least / most) * DEGREES;
  const quadrant = steep ? 90 - octant : octant;
  const half = x < 0 ? 180 - quadrant : quadrant;
  return y < 0 ? 0 - half : half;
}

export function tand(angle: number): number {
  return sind(angle) / cosd(angle);
}

/** A sine that rounding has put just past ±1 counts as ±1. */
export function asind(value: number): number {
  return Math.abs(value) < 1 + 1e-13
    ? Math.sign(value) * latitudeOfSine(Math.abs(value), Math.max(0, 1 - Math.abs(value)) * 0.5)
    : NaN;
}

/**
 * The latitude in degrees whose sine is `z` ≥ 0. `halfGap` is (1 − z)/2, which callers can work out
 * without the cancellation that would lose the last 5e-7° before a pole.
 */
export function latitudeOfSine(z: number, halfGap: number): number {
  return z > 0.5 ? 90 - 2 * (arcsine(Math.sqrt(halfGap)) * DEGREES) : arcsine(z) * DEGREES;
}

/** In a steradian. */
export const SQUARE_DEGREES: number = 3282.806350011744;
