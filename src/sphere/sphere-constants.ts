// The constants of simd/assembly/sphere-kernel.ts.
import type { Constants } from "../simd/kernel.ts";
import { DEGREES, RADIANS, TAN_EIGHTH } from "./angles.ts";
import { IDENTITY } from "./matrix3.ts";
import { ARCTANGENT_SERIES, COSINE_SERIES, SERIES_CONSTANTS } from "./series.ts";

/** How far out of range, in degrees, rounding may put a point of an outline. */
export const SLACK: number = 1e-11;

/** The arguments are those of a `Turn`, which alone needs them. */
export function sphereConstants(matrix: Iterable<number> = IDENTITY, from = 0, to = 0): Constants {
  return {
    ...SERIES_CONSTANTS,
    COSINE: COSINE_SERIES,
    ARCTANGENT: ARCTANGENT_SERIES,
    SIGN: -0,
    HALF: 0.5,
    ONE: 1,
    D45: 45,
    D90: 90,
    D180: 180,
    D360: 360,
    PER_90: 1 / 90,
    WHOLE: 1.5 * 2 ** 52,
    RADIANS,
    DEGREES,
    TAN_EIGHTH,
    SLACK,
    FROM: from,
    TO: to,
    MATRIX: [...matrix],
  };
}
