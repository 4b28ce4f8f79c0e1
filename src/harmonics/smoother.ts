// A Gaussian beam between two grids and frames, applied to arrays of values.
import { cellRange } from "../core/batch.ts";
import { type Progress, stage } from "../core/progress.ts";
import { type Grid, sameGrid } from "../grid/grid.ts";
import { FrameTransform } from "../sphere/frame-transform.ts";
import { filterAlm } from "./alm.ts";
import { rotation } from "./rotate.ts";
import { analysis, synthesis } from "./series.ts";
import { gaussianBeam } from "./spectra.ts";
import { shareStages } from "./stages.ts";
import { parallelsToFill } from "./transform.ts";

/** A beam's factor below this leaves less of a multipole than rounding has already put in the others. */
const WIPED_OUT = 2 ** -53;
/** Of the time, as progress counts it. */
const ANALYSIS_SHARE = 0.7;
const SYNTHESIS_SHARE = 0.15;

export interface Smoothing {
  readonly from: Grid;
  readonly to: Grid;
  readonly fwhm: number;
  /** A rotation, if the frame changes. */
  readonly transform: FrameTransform | undefined;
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
    const { from, to, transform, lmax, kept, iterations, signal } = this.smoothing;
    const parallels = parallelsToFill(to, from);
    const wanted = gaussianBeam(fwhm, kept, 2).findLastIndex((factor) => factor >= WIPED_OUT);
    const rotated = 1 - SYNTHESIS_SHARE;
    const analyzed = transform ? ANALYSIS_SHARE : rotated;
    const settings = { lmax, iterations, wanted, onProgress: stage(this.progress, 0, analyzed) };
    const alms = await shareStages(analysis(from, fields, settings, true), signal);
    let filtered = alms.map((alm, i) => filterAlm(alm, gaussianBeam(fwhm, wanted, i === 0 ? 0 : 2)));
    if (transform) {
      const progress = stage(this.progress, analyzed, rotated);
      filtered = await shareStages(rotation(filtered, transform.matrix, progress, true), signal);
    }
    return shareStages(
      synthesis(parallels, to.size, filtered, stage(this.progress, rotated, 1), true),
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
    const { from, to, transform } = this.smoothing;
    if (sameGrid(from, to) && !transform) return given;
    if (!this.under) {
      const centers = to.centerMany(cellRange(0, to.size));
      if (transform) new FrameTransform(transform.to, transform.from).convertMany(...centers, centers);
      this.under = from.pixelAtMany(...centers);
    }
    return this.under.map((cell) => given[cell]);
  }

  /** The result, blank where the `given` values were. */
  withBlanks(result: Float64Array, given: Float64Array): Float64Array {
    if (!given.includes(NaN)) return result;
    const under = this.valuesUnder(given);
    return result.map((value, cell) => (Number.isNaN(under[cell]) ? NaN : value));
  }
}
