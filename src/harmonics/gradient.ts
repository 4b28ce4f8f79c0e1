// The first derivatives of a sky. The three components of r × ∇f are its rates of change as the sphere turns about x, y
// and z. Each is a plain sky of the same lmax, so nothing is divided by cos(latitude), and a pole is as good as any place.
import type { AbortOptions } from "../core/abort.ts";
import { checkKeys } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import { type ProgressOptions, stage } from "../core/progress.ts";
import type { Grid } from "../grid/grid.ts";
import { cosd, sind } from "../sphere/angles.ts";
import { sinCosMany } from "../sphere/many-angles.ts";
import { type Alm, almIndex, checkAlms, createAlm } from "./alm.ts";
import type { Parallel } from "./parallels.ts";
import { synthesis } from "./series.ts";
import type { Stages } from "./stages.ts";
import { ladder } from "./tilt.ts";
import { type Abortable, parallelsToFill, run } from "./transform.ts";

/** In the sky's unit per radian of arc. */
export interface Gradient {
  /** Toward growing longitude: ∂/∂φ ÷ sin θ. */
  readonly east: Float64Array;
  /** Toward growing latitude: −∂/∂θ. */
  readonly north: Float64Array;
}

/** i·Jx, i·Jy or i·Jz of the coefficients, with Jx = (J₊ + J₋)/2 and Jy = (J₊ − J₋)/2i. */
function rateAbout(axis: "x" | "y" | "z", { lmax, real, imaginary }: Alm): Alm {
  const rate = createAlm(lmax);
  const sign = axis === "x" ? 1 : -1;
  for (let m = 0, at = 0; m <= lmax; m++) {
    for (let l = m; l <= lmax; l++, at++) {
      let re = m * real[at];
      let im = m * imaginary[at];
      if (axis !== "z") {
        // At m = 0, the term of m = −1 is the mirror of that of m = 1, and doubles the real part of the rate.
        const raised = m > 0 ? ladder(l, m) / 2 : 0;
        const lowered = sign * ladder(l, m + 1) * (m > 0 ? 0.5 : 1);
        const below = almIndex(lmax, l, Math.max(m - 1, 0));
        const above = almIndex(lmax, l, Math.min(m + 1, l));
        re = raised * real[below] + lowered * real[above];
        im = (m > 1 ? raised * imaginary[below] : 0) + lowered * imaginary[above];
      }
      rate.real[at] = axis === "y" ? re : -im;
      if (m > 0) rate.imaginary[at] = axis === "y" ? im : re;
    }
  }
  return rate;
}

/** Writes the slope to the east over x, and that to the north over y. */
function toSlopes(parallel: Parallel, [x, y, z]: readonly Float64Array[]): void {
  const { latitude, count, firstLongitude, longitudes } = parallel;
  const sines = longitudes?.() ?? new Float64Array(count).map((_, k) => firstLongitude + (360 * k) / count);
  const cosines = new Float64Array(count);
  sinCosMany(sines, cosines);
  const [sinLat, cosLat, cells] = [sind(latitude), cosd(latitude), parallel.pixels()];
  for (let k = 0; k < count; k++) {
    const cell = cells[k];
    const east = cosLat * z[cell] - sinLat * (cosines[k] * x[cell] + sines[k] * y[cell]);
    y[cell] = sines[k] * x[cell] - cosines[k] * y[cell];
    x[cell] = east;
  }
}

function* gradientStages(grid: Grid, given: Alm, options: ProgressOptions & AbortOptions): Stages<Gradient> {
  const [alm, ...others] = checkAlms(given);
  if (others.length > 0)
    throw new ParameterError("synthesizeGradient takes one set of coefficients at a time");
  const parallels = parallelsToFill(grid);
  const rates: Float64Array[] = [];
  for (const [i, axis] of (["x", "y", "z"] as const).entries()) {
    const progress = stage(options.onProgress, i / 3, (i + 1) / 3);
    const alms = [rateAbout(axis, alm)];
    rates.push(...(yield* synthesis(parallels, grid.size, alms, progress, Boolean(options.signal))));
  }
  for (const parallel of parallels) {
    toSlopes(parallel, rates);
    yield;
  }
  return { east: rates[0], north: rates[1] };
}

/** The slopes of the sky of some coefficients, at the centers of any grid's cells. */
export function synthesizeGradient(
  grid: Grid,
  alm: Alm,
  options: ProgressOptions & Abortable,
): Promise<Gradient>;
export function synthesizeGradient(grid: Grid, alm: Alm, options?: ProgressOptions): Gradient;
export function synthesizeGradient(
  grid: Grid,
  alm: Alm,
  options: ProgressOptions & AbortOptions = {},
): Gradient | Promise<Gradient> {
  checkKeys("synthesizeGradient", options, ["onProgress", "signal"]);
  return run(gradientStages(grid, alm, options), options);
}
