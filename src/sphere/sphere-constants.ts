// The constants of simd/assembly/sphere-kernel.ts.
import type { Constants } from "../simd/kernel.ts";
import { TAN_EIGHTH } from "./angles.ts";
import { COMMON_CONSTANTS } from "./common-constants.ts";
import { IDENTITY } from "./matrix3.ts";
import { ARCTANGENT_SERIES, COSINE_SERIES } from "./series.ts";

/** How far out of range, in degrees, rounding may put a point of an outline. */
export const SLACK: number = 1e-11;

/** The arguments are those of a `Turn`, which alone needs them. */
export function sphereConstants(matrix: Iterable<number> = IDENTITY, from = 0, to = 0): Constants {
  return {
    ...COMMON_CONSTANTS,
    COSINE: COSINE_SERIES,
    ARCTANGENT: ARCTANGENT_SERIES,
    D45: 45,
    PER_90: 1 / 90,
    WHOLE: 1.5 * 2 ** 52,
    TAN_EIGHTH,
    SLACK,
    FROM: from,
    TO: to,
    MATRIX: [...matrix],
  };
}
