// Preconditioned conjugate gradients, from the binned map on.

import type { Steps } from "../../core/abort.ts";
import { checkFinite, checkWhole } from "../../core/check.ts";
import { DataError, ParameterError } from "../../core/errors.ts";
import type { ProgressOptions } from "../../core/progress.ts";
import { addScaled, dot, Equations } from "./equations.ts";
import { whiteningFilters } from "./inverse-noise.ts";
import type { Pointing } from "./pointing.ts";

export interface SolverOptions {
  /** The relative residual at which the solver stops. Default 1e-6. */
  tolerance?: number;
  /** After so many it gives up, with the error "not-converged". Default 1000. */
  maxIterations?: number;
}

export interface Solution {
  /** The unknowns of the cells that are hit. */
  readonly map: Float64Array;
  readonly iterations: number;
  readonly residual: number;
}

export function solverLimits({
  tolerance = 1e-6,
  maxIterations = 1000,
}: SolverOptions): Required<SolverOptions> {
  if (!(checkFinite("tolerance", tolerance) >= 1e-14 && tolerance < 1))
    throw new ParameterError(`tolerance must be at least 1e-14 and less than 1, got ${tolerance}`);
  return { tolerance, maxIterations: checkWhole("maxIterations", maxIterations, 1) };
}

function notConverged(iterations: number, residual: number, tolerance: number): DataError {
  return new DataError(
    (terms) =>
      `the map did not converge: at iteration ${iterations} the residual is ${residual.toExponential(1)}, not ${tolerance.toExponential()}; raise ${terms.option("maxIterations")} or ${terms.option("tolerance")}, or choose a coarser grid, in which the scans cross more often`,
    { code: "not-converged", facts: { iterations, residual, tolerance } },
  );
}

/** Slow noise hides the zero level, so it is set to give the scanned map the mean of the samples, as binning does. */
function removeOffset(change: Float64Array, pointing: Pointing, room: Float64Array): void {
  const { places, mapSize, width } = pointing;
  let [sum, count] = [0, 0];
  for (const [start, end] of pointing.stretches) {
    pointing.scan(change, start, room.subarray(start, end));
    for (let i = start; i < end; i++) {
      if (places[i] >= mapSize) continue;
      sum += room[i];
      count++;
    }
  }
  for (let at = 0; at < mapSize; at += width) change[at] -= sum / count;
}

/** It overwrites `samples`. */
export function* solve(
  pointing: Pointing,
  samples: Float64Array,
  powers: Float64Array,
  options: SolverOptions & ProgressOptions,
): Steps<Solution> {
  const { tolerance, maxIterations } = solverLimits(options);
  const filters = yield* whiteningFilters(
    powers,
    pointing.stretches.map(([start, end]) => end - start),
  );
  const equations = new Equations(pointing, samples, powers, filters);
  const { binned, residual: left, chiSquare } = yield* equations.start();
  const [change, direction, work] = [0, 1, 2].map(() => new Float64Array(pointing.size));
  let [lastSquare, least] = [Infinity, 1];
  for (let iterations = 0; ; iterations++) {
    yield* equations.precondition(left, work);
    const square = dot(left, work);
    // Against the noise, so that a bright sky does not loosen the tolerance.
    const residual = square === 0 ? 0 : Math.sqrt(square / chiSquare);
    least = Math.min(least, residual);
    if (Number.isNaN(residual) || (residual > tolerance && iterations === maxIterations))
      throw notConverged(iterations, residual, tolerance);
    options.onProgress?.(Math.min(1, Math.abs(Math.log(least) / Math.log(tolerance))));
    if (residual <= tolerance) {
      removeOffset(change, pointing, samples);
      addScaled(binned, 1, change);
      return { map: binned.subarray(0, pointing.mapSize), iterations, residual };
    }
    addScaled(work, square / lastSquare, direction);
    direction.set(work);
    const step = square / (yield* equations.multiply(direction, work));
    addScaled(change, step, direction);
    addScaled(left, -step, work);
    lastSquare = square;
  }
}
