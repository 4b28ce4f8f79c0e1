// The constants of hpx.ts, and of its twin simd/assembly/hpx-kernel.ts.
import type { Pair } from "../core/batch.ts";
import type { Constants } from "../simd/kernel.ts";
import { DEGREES } from "../sphere/angles.ts";
import { COMMON_CONSTANTS } from "../sphere/common-constants.ts";

/** How far outside the outline, in degrees of the plane, rounding may put a point that belongs on it. */
export const EDGE: number = 1e-12;

/** What H and K fix, in degrees. */
export interface HpxShape {
  readonly HALF_FACET: number;
  readonly SOUTH_SHIFT: number;
  readonly THETA_X: number;
  readonly Y_SCALE: number;
  readonly Y_X: number;
  readonly Y_POLE: number;
  readonly ROOT_2K: number;
  readonly PER_2K: number;
  readonly PER_HALF_FACET: number;
  readonly PER_Y_SCALE: number;
}

/** `capMiddles` are the x of rHEALPix's north and south squares. */
export function hpxConstants(H: number, K: number, capMiddles: Pair = [0, 0]): Constants & HpxShape {
  return {
    ...COMMON_CONSTANTS,
    EDGE,
    H,
    FACET: 360 / H,
    HALF_FACET: 180 / H,
    SOUTH_SHIFT: K % 2 === 0 ? 0.5 : 0,
    THETA_X: Math.asin((K - 1) / K) * DEGREES,
    Y_SCALE: (90 * K) / H,
    Y_X: (90 * (K - 1)) / H,
    Y_POLE: (90 * (K + 1)) / H,
    ROOT_2K: Math.sqrt(2 * K),
    PER_2K: 1 / (2 * K),
    PER_HALF_FACET: H / 180,
    PER_Y_SCALE: H / (90 * K),
    LAST_COLUMN: H - 1,
    FIRST_MIDDLE: 180 / H - 180,
    ROOT_HALF: Math.SQRT1_2,
    NORTH_MIDDLE: capMiddles[0],
    SOUTH_MIDDLE: capMiddles[1],
  };
}
