// The circular functions over arrays, with the results of their single forms in angles.ts.
import { WASM } from "../simd/generated/sphere-kernel.ts";
import { inSlots, type Kernel, lazyKernel } from "../simd/kernel.ts";
import { atan2d, cosd, sind } from "./angles.ts";
import { sphereConstants } from "./sphere-constants.ts";

const sphereKernel = lazyKernel(WASM);

export const SPHERE_CONSTANTS: readonly number[] = inSlots(sphereConstants());

/** Undefined for so few points that a call would cost more than it saves. */
export function kernelFor(points: Float64Array): Kernel | undefined {
  return points.length > 3 ? sphereKernel() : undefined;
}

/** Replaces `angles` with their sines, and fills the start of `cosines`. */
export function sinCosMany(angles: Float64Array, cosines: Float64Array): void {
  const kernel = kernelFor(angles);
  if (kernel) kernel.run("sinCos", SPHERE_CONSTANTS, angles, undefined, angles, cosines);
  else
    for (let i = 0; i < angles.length; i++) {
      cosines[i] = cosd(angles[i]);
      angles[i] = sind(angles[i]);
    }
}

/** Replaces `ys` with the angles of the points (x, y). */
export function atan2Many(ys: Float64Array, xs: Float64Array): void {
  const kernel = kernelFor(ys);
  if (kernel) kernel.run("atan2", SPHERE_CONSTANTS, ys, xs, ys);
  else for (let i = 0; i < ys.length; i++) ys[i] = atan2d(ys[i], xs[i]);
}
