import { asFloat64 } from "../core/batch.ts";
import { WASM } from "../simd/generated/healpix-kernel.ts";
import { inSlots, lazyKernel } from "../simd/kernel.ts";
import { healpixConstants } from "./healpix-constants.ts";
import type { LatticePlane } from "./lattice-plane.ts";

const healpixKernel = lazyKernel(WASM);

/** Runs a function of simd/assembly/healpix-kernel.ts. False for too fine a grid, or without WebAssembly. */
export type HealpixBatch = (
  name: string,
  inputs: readonly ArrayLike<number>[],
  outputs: readonly Float64Array[],
) => boolean;

export function healpixBatch(plane: LatticePlane): HealpixBatch {
  const { nside, H, K } = plane;
  // The kernel counts in 32-bit integers, and divides in 32-bit floats.
  const fits = H * K * nside * nside < 2 ** 30 && (H + K) * nside <= 2 ** 19;
  let constants: number[] | undefined;
  return (name, [a, b], [outA, outB]): boolean => {
    const kernel = fits ? healpixKernel() : undefined;
    constants ??= inSlots(healpixConstants(plane));
    kernel?.run(name, constants, asFloat64(a), b && asFloat64(b), outA, outB);
    return kernel !== undefined;
  };
}
