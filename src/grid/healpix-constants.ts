// The constants of simd/assembly/healpix-kernel.ts. V8 would work out inside a loop whatever was derived
// before it, so the derived ones are stored too.
import type { Constants } from "../simd/kernel.ts";
import { COMMON_CONSTANTS } from "../sphere/common-constants.ts";
import { HALF_PI, HALF_PI_REST, type LatticePlane } from "./lattice-plane.ts";

/** The 64-bit float whose halves both hold `value` as an integer. */
function int(value: number): number {
  return new Float64Array(Int32Array.of(value, value).buffer)[0];
}

/** The same, as a 32-bit float. */
function short(value: number): number {
  return new Float64Array(Float32Array.of(value, value).buffer)[0];
}

/** The float that has the bits of a 64-bit integer. */
function long(value: bigint): number {
  return new Float64Array(BigInt64Array.of(value).buffer)[0];
}

export function healpixConstants(plane: LatticePlane, isBigint = false): Constants {
  const { nside, H, K, height } = plane;
  const [area, evenK] = [nside * nside, 1 - (K % 2)];
  // A narrow grid is numbered in 32-bit integers, and divided in 32-bit floats.
  const isNarrow = !isBigint && H * K * area < 2 ** 30 && (H + K) * nside <= 2 ** 19;
  return {
    ...COMMON_CONSTANTS,
    IS_WIDE: Number(!isNarrow),
    IS_BIGINT: Number(isBigint),
    QUARTER: 0.25,
    HALF_PI,
    HALF_PI_REST,
    // Adding it puts a whole number's bits at the low end of the float.
    WHOLE: 1.5 * 2 ** 52,
    WORD: 2 ** 32,
    PER_WORD: 2 ** -32,
    NSIDE: nside,
    H,
    HEIGHT: height,
    SIZE: H * K * area,
    LONG_SIZE: long(BigInt(H * K) * BigInt(nside) * BigInt(nside)),
    CAP_SIZE: (H * (area - nside)) / 2,
    PER_HALF_H: 2 / H,
    PER_RING: 1 / (H * nside),
    PAST_SOUTH: height + 1,
    HEMISPHERE: K * nside * nside,
    BELT_SHIFT: (K - 1) / 4,
    BELT_SLOPE: K / 4,
    SOUTH_SHIFT: evenK / 2,
    RISING_SHIFT: (evenK * nside) / 2,
    ORIGIN_LONGITUDE: plane.originLongitude,
    FACETS_PER_RADIAN: plane.facetsPerRadian,
    ORIGIN_SHIFT: plane.originShift,
    CAP_COLATITUDE: plane.capColatitude,
    CAP_SCALE: plane.capScale,
    INT_ONE: int(1),
    INT_NSIDE: int(nside),
    INT_LAST: int(nside - 1),
    INT_H: int(H),
    INT_LAST_ROW: int(K - 1),
    INT_MIDDLE_ROW: int(K >> 1),
    INT_EVEN_K: int(evenK),
    INT_SOUTH_RIM: int(height - nside),
    INT_SIZE: int(H * K * area),
    INT_CAP_SIZE: int((H * (area - nside)) / 2),
    INT_FACET_BITS: int(Math.round(Math.log2(area))),
    INT_FACET_MASK: int((area - 1) & 0x55555555),
    SHORT_WHOLE: short(1.5 * 2 ** 23),
    SHORT_QUARTER: short(0.25),
    SHORT_HALF: short(0.5),
    SHORT_NSIDE: short(nside),
    SHORT_PER_NSIDE: short(1 / nside),
    SHORT_H: short(H),
    SHORT_PER_HALF_H: short(2 / H),
    SHORT_PER_RING: short(1 / (H * nside)),
    SHORT_PAST_SOUTH: short(height + 0.5),
    // Those of morton.ts, from single bits to the low 16.
    MASKS: [0x55555555, 0x33333333, 0x0f0f0f0f, 0x00ff00ff, 0xffff].map(int),
  };
}
