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

/** With `isBigint`, the floats that stand for indices hold the bits of 64-bit integers. */
export function healpixBatch(plane: LatticePlane, isBigint = false): HealpixBatch {
  const { nside, H, K, latitudes } = plane;
  // A cell's ring and its place in it must each fit in a word, as they do for standard HEALPix.
  const fits = Math.max(H / 4, K / 3, 1) * nside <= 2 ** 29 && H * K <= 2 ** 19;
  let constants: number[] | undefined;
  return (name, [a, b], [outA, outB]): boolean => {
    const kernel = fits ? healpixKernel() : undefined;
    constants ??= inSlots(healpixConstants(plane, isBigint));
    if (!kernel) return false;
    // The kernel knows only the sphere. Latitudes are the second of two inputs, or of two outputs.
    const lats = b && asFloat64(b);
    kernel.run(name, constants, asFloat64(a), latitudes ? lats?.map(latitudes.toAuthalic) : lats, outA, outB);
    if (latitudes) outB?.set(outB.map(latitudes.toGeodetic));
    return true;
  };
}
