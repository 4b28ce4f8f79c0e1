// The generalized least-squares map of a timeline, with its hits, its white noise and its account.

import { memoryScratch } from "../../bytes/source.ts";
import { type AbortOptions, pause, runPausing } from "../../core/abort.ts";
import { commonLength } from "../../core/batch.ts";
import { checkKeys } from "../../core/check.ts";
import { DataError, ParameterError } from "../../core/errors.ts";
import { type Notice, notice } from "../../core/notice.ts";
import type { ProgressOptions } from "../../core/progress.ts";
import type { Grid } from "../../grid/grid.ts";
import { historyCard } from "../../map/account.ts";
import { type ColumnValues, columnOf } from "../../map/create.ts";
import { listedBody } from "../../map/relist.ts";
import { SkyMap } from "../../map/sky-map.ts";
import { type Frame, type FrameName, toFrame, UNKNOWN_FRAME } from "../../sphere/frame.ts";
import { type Noise, type NoiseSpectrum, noiseSpectrum } from "./noise.ts";
import { Pointing, WORST_CONDITION } from "./pointing.ts";
import { type SolverOptions, solve, solverLimits } from "./solve.ts";
import { checkSampleCount, type Samples, Timeline } from "./timeline.ts";

export interface SolveMapOptions extends SolverOptions, AbortOptions, ProgressOptions {
  grid: Grid;
  noise: Noise;
  /** The frame of the samples and of the map. */
  frame?: Frame | FrameName;
  unit?: string;
}

type Finishing = Omit<SolveMapOptions, "grid" | "noise"> & { readonly isPartial?: boolean };

/** A larger grid gives a partial map, unless much of it is hit. */
const LARGEST_MOSTLY_BLANK = 12 * 1024 ** 2;
const BATCH = 2 ** 15;

/** `places` has each slot's place in a column of `size` values. */
function columnsOf(
  map: Float64Array,
  pointing: Pointing,
  [places, size]: [readonly number[], number],
  { white, unit }: { white: number; unit?: string },
): ColumnValues[] {
  const spread = (valueAt: (slot: number) => number, blank = NaN): Float64Array => {
    const values = new Float64Array(size).fill(blank);
    for (let slot = 0; slot < places.length; slot++)
      if (pointing.isSolved(slot)) values[places[slot]] = valueAt(slot);
    return values;
  };
  const hits = { name: "HITS", values: new Int32Array(size) };
  for (let slot = 0; slot < places.length; slot++) hits.values[places[slot]] = pointing.hits[slot];
  const fields = (pointing.width === 1 ? ["I"] : ["I", "Q", "U"]).map(
    (letter, k): ColumnValues => ({
      name: `${letter}_STOKES`,
      kind: "intensity",
      unit,
      values: spread((slot) => map[pointing.width * slot + k]),
    }),
  );
  if (pointing.width === 1)
    return [
      { ...fields[0], name: "MEAN" },
      hits,
      { name: "WEIGHT", kind: "weight", values: spread((slot) => pointing.hits[slot] / white, 0) },
    ];
  const covariances = ["II", "IQ", "IU", "QQ", "QU", "UU"].map((letters, k) => ({
    name: `${letters}_COV`,
    unit: unit && (/^\w+$/.test(unit) ? `${unit}^2` : `(${unit})^2`),
    values: spread((slot) => white * pointing.inverses[6 * slot + k]),
  }));
  return [...fields, hits, ...covariances];
}

function nothingToSolve({ cells }: Timeline): DataError {
  if (cells.length === 0)
    return new DataError("no sample has both a position and a value, and is not flagged");
  return new DataError(
    (terms) =>
      `no cell is seen at angles that tell I, Q and U apart; choose a coarser grid, state the angles' unit if it is not degrees, or solve for I alone with ${terms.option("angle", "none")}`,
  );
}

function warningsOf({ skipped, cells }: Timeline, pointing: Pointing): Notice[] {
  const unsolved = cells.filter((_, slot) => !pointing.isSolved(slot)).length;
  const gaps = `${skipped} ${skipped === 1 ? "sample is" : "samples are"} flagged or blank, and left as gaps`;
  const blanks = `${unsolved} of the ${cells.length} cells that are hit ${unsolved === 1 ? "is" : "are"} left blank: the angles there are too few or too alike, with a condition number above ${WORST_CONDITION}`;
  return [
    ...(skipped > 0 ? [notice("points-skipped", gaps, { count: skipped })] : []),
    ...(unsolved > 0 ? [notice("incomplete", blanks, { count: unsolved })] : []),
  ];
}

/** It uses the timeline up. */
export async function solvedMap(
  timeline: Timeline,
  noise: NoiseSpectrum,
  options: Finishing,
): Promise<SkyMap> {
  const { grid, cells, isPolarized } = timeline;
  const pointing = new Pointing(timeline);
  if (pointing.stretches.length === 0) throw nothingToSolve(timeline);
  const { map, iterations, residual } = await runPausing(
    solve(pointing, timeline.values, noise.powers, options),
    options.signal,
  );
  const isListed = options.isPartial || grid.size > Math.max(LARGEST_MOSTLY_BLANK, 3 * cells.length);
  const [places, size] = isListed ? [[...cells.keys()], cells.length] : [cells, grid.size];
  const columns = columnsOf(map, pointing, [places, size], { white: noise.white, unit: options.unit }).map(
    (column) => columnOf(column, "", size),
  );
  const convergence = `converged in ${iterations} ${iterations === 1 ? "iteration" : "iterations"}, to a residual of ${residual.toExponential(1)}`;
  const history = [
    "the generalized least-squares map of the samples",
    `noise: ${noise.description}`,
    convergence,
  ];
  return new SkyMap({
    ...(isListed ? await listedBody(grid, Float64Array.from(cells), columns, "the cell") : { grid, columns }),
    frame: toFrame(options.frame ?? UNKNOWN_FRAME),
    cards: [...(isPolarized ? [{ key: "POLCCONV", value: "IAU" }] : []), ...history.map(historyCard)],
    notes: [`the map ${convergence}`],
    warnings: warningsOf(timeline, pointing),
    scratch: memoryScratch,
  });
}

function batchOf(samples: Samples, start: number): Samples {
  const cut = (all: ArrayLike<number> | undefined): ArrayLike<number> | undefined =>
    all &&
    (ArrayBuffer.isView(all)
      ? (all as Float64Array).subarray(start, start + BATCH)
      : Array.prototype.slice.call(all, start, start + BATCH));
  return Object.fromEntries(
    Object.entries(samples).map(([name, all]) => [name, cut(all)]),
  ) as unknown as Samples;
}

export async function mapOfArrays(streams: readonly Samples[], options: SolveMapOptions): Promise<SkyMap> {
  checkKeys(
    "solveMap",
    options,
    "grid noise frame unit tolerance maxIterations signal onProgress".split(" "),
  );
  if (typeof options.grid?.size !== "number")
    throw new ParameterError("solveMap needs a grid, such as healpix({ nside: 64 })");
  const frame = toFrame(options.frame ?? UNKNOWN_FRAME);
  const counts = streams.map((samples) => {
    checkKeys("a stream of samples", samples, ["lons", "lats", "values", "angles", "times", "flags"]);
    const { lons, lats, values, angles = lons, times = lons, flags = lons } = samples;
    return commonLength([lons, lats, values, angles, times, flags]);
  });
  checkSampleCount(counts.reduce((sum, count) => sum + count, 0));
  const [noise, limits] = [noiseSpectrum(options.noise), solverLimits(options)];
  const timeline = new Timeline(options.grid, noise.rate);
  for (const [i, samples] of streams.entries()) {
    timeline.startStream();
    for (let start = 0; start < counts[i]; start += BATCH) {
      await pause(options.signal);
      timeline.add(batchOf(samples, start));
    }
  }
  return solvedMap(timeline, noise, { ...options, ...limits, frame });
}
