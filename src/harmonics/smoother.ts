// A Gaussian beam between two grids, applied to arrays of values.
import { cellRange } from "../core/batch.ts";
import { type Progress, stage } from "../core/progress.ts";
import { type Grid, sameGrid } from "../grid/grid.ts";
import { filterAlm } from "./alm.ts";
import { analysis, synthesis } from "./series.ts";
import { gaussianBeam } from "./spectra.ts";
import { shareStages } from "./stages.ts";
import { parallelsToFill } from "./transform.ts";

/** A beam's factor below this leaves less of a multipole than rounding has already put in the others. */
const WIPED_OUT = 2 ** -53;
/** Of the time, as progress counts it. */
const ANALYSIS_SHARE = 0.8;

export interface Smoothing {
  readonly from: Grid;
  readonly to: Grid;
  readonly fwhm: number;
  /** Of the analysis. */
  readonly lmax: number;
  /** The highest multipole of the result. */
  readonly kept: number;
  readonly iterations: number | undefined;
  readonly signal: AbortSignal | undefined;
}

function cellAreas(grid: Grid): Float64Array {
  return grid.areaMany(cellRange(0, grid.size));
}

export class Smoother {
  readonly smoothing: Smoothing;
  /** For the transform that is made next. */
  progress: Progress | undefined;
  private under: Float64Array | undefined;

  constructor(smoothing: Smoothing) {
    this.smoothing = smoothing;
  }

  /** One field; or T, Q and U. Blanks count as zeros, and are not put back. */
  async apply(fields: readonly Float64Array[], fwhm: number = this.smoothing.fwhm): Promise<Float64Array[]> {
    const { from, to, lmax, kept, iterations, signal } = this.smoothing;
    const parallels = parallelsToFill(to, from);
    const wanted = gaussianBeam(fwhm, kept, 2).findLastIndex((factor) => factor >= WIPED_OUT);
    const settings = { lmax, iterations, wanted, onProgress: stage(this.progress, 0, ANALYSIS_SHARE) };
    const alms = await shareStages(analysis(from, fields, settings, true), signal);
    const filtered = alms.map((alm, i) => filterAlm(alm, gaussianBeam(fwhm, wanted, i === 0 ? 0 : 2)));
    return shareStages(
      synthesis(parallels, to.size, filtered, stage(this.progress, ANALYSIS_SHARE, 1), true),
      signal,
    );
  }

  /** The integral of the beam's square, per steradian. */
  squareIntegral(): number {
    const { fwhm, kept } = this.smoothing;
    return gaussianBeam(fwhm, kept).reduce((sum, b, l) => sum + (2 * l + 1) * b * b, 0) / (4 * Math.PI);
  }

  oldAreas(): Float64Array {
    return cellAreas(this.smoothing.from);
  }

  newAreas(): Float64Array {
    return cellAreas(this.smoothing.to);
  }

  /** The old values under the centers of the new cells. */
  valuesUnder(given: Float64Array): Float64Array {
    const { from, to } = this.smoothing;
    if (sameGrid(from, to)) return given;
    this.under ??= from.pixelAtMany(...to.centerMany(cellRange(0, to.size)));
    return this.under.map((cell) => given[cell]);
  }

  /** The result, blank where the `given` values were. */
  withBlanks(result: Float64Array, given: Float64Array): Float64Array {
    if (!given.includes(NaN)) return result;
    const under = this.valuesUnder(given);
    return result.map((value, cell) => (Number.isNaN(under[cell]) ? NaN : value));
  }
}
