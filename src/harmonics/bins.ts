// Spectra averaged over bands of multipoles.
import { checkWhole } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import type { Spectra } from "./spectra.ts";

/** A width, for bins from l = 2; or the first l of each bin, and then the one after the last. */
export type Bins = number | readonly number[];

/** One value a bin: the mean of C(l), weighted by the 2l + 1 modes of each l. */
export type BinnedSpectra = Spectra & {
  /** The mean of l, with the same weights. */
  readonly ell: Float64Array;
  readonly ellMin: Float64Array;
  readonly ellMax: Float64Array;
};

export function edgesOf(bins: Bins, lmax: number): readonly number[] {
  if (typeof bins !== "object") {
    checkWhole("the width of the bins", bins, 1);
    if (lmax < 2) throw new ParameterError(`bins of one width start at l = 2, but lmax is ${lmax}`);
    return [...Array.from({ length: Math.ceil((lmax - 1) / bins) }, (_, i) => 2 + i * bins), lmax + 1];
  }
  const edges = Array.from(bins, (edge) => checkWhole("an edge of the bins", edge, 0, lmax + 1));
  if (edges.length < 2 || edges.some((edge, i) => edge <= edges[i - 1]))
    throw new ParameterError("the bins need two or more edges, in rising order");
  return edges;
}

export function binned(spectra: Spectra, edges: readonly number[]): BinnedSpectra {
  const ellMin = Float64Array.from(edges.slice(0, -1));
  const ellMax = Float64Array.from(edges.slice(1), (edge) => edge - 1);
  const means = (values: Float64Array): Float64Array =>
    ellMin.map((first, bin) => {
      let sum = 0;
      for (let l = first; l <= ellMax[bin]; l++) sum += (2 * l + 1) * values[l];
      return sum / ((ellMax[bin] + 1) ** 2 - first ** 2);
    });
  const powers = Object.entries(spectra).map(([name, power]) => [name, means(power)]);
  return { ell: means(spectra.TT.map((_, l) => l)), ellMin, ellMax, ...Object.fromEntries(powers) };
}
