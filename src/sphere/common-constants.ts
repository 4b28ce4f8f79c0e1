import type { Constants } from "../simd/kernel.ts";
import { DEGREES, RADIANS } from "./angles.ts";
import { ARCSINE_SERIES, SINE_SERIES } from "./series.ts";

/** The constants of every kernel for points start with these. simd/assembly/lanes.ts counts on the series. */
export const COMMON_CONSTANTS: Constants = {
  SIGN: -0,
  HALF: 0.5,
  ONE: 1,
  D90: 90,
  D180: 180,
  D360: 360,
  RADIANS,
  DEGREES,
  SINE: SINE_SERIES,
  ARCSINE: ARCSINE_SERIES,
};
