// What a beam does to each kind of column that is not a plain intensity. docs/kinds.md has the table.
import { pause } from "../core/abort.ts";
import { hasDistance, momentsOf, NO_DISTANCE, parametersOf } from "../map/merge/distance-moments.ts";
import type { Smoother } from "./smoother.ts";

function totalOf(values: Float64Array): number {
  return values.reduce((sum, value) => sum + (value || 0), 0);
}

function product(a: Float64Array, b: Float64Array): Float64Array {
  return a.map((value, i) => value * b[i]);
}

function quotient(a: Float64Array, b: Float64Array): Float64Array {
  return a.map((value, i) => value / b[i]);
}

/** A beam that is cut off at lmax rings, but what was never negative must not become so. */
function withSignOf(result: Float64Array, given: Float64Array): Float64Array {
  return given.some((value) => value < 0) ? result : result.map((value) => Math.max(value, 0));
}

/** What the transform, the ringing or the blanks took from the total goes back to each cell by its size. */
export async function smoothedAmount(smoother: Smoother, given: Float64Array): Promise<Float64Array> {
  const [density] = await smoother.apply([quotient(given, smoother.oldAreas())]);
  const result = smoother.withBlanks(withSignOf(product(density, smoother.newAreas()), given), given);
  const missing = (totalOf(given) - totalOf(result)) / totalOf(result.map(Math.abs));
  return Number.isFinite(missing) ? result.map((value) => value + missing * Math.abs(value)) : result;
}

export async function smoothedProbabilityDensity(
  smoother: Smoother,
  given: Float64Array,
): Promise<Float64Array> {
  return quotient(await smoothedAmount(smoother, product(given, smoother.oldAreas())), smoother.newAreas());
}

/** Independent noise is convolved with the beam's square, which is a Gaussian narrower by √2. */
export async function smoothedVariance(smoother: Smoother, given: Float64Array): Promise<Float64Array> {
  const [mean] = await smoother.apply(
    [product(given, smoother.oldAreas())],
    smoother.smoothing.fwhm / Math.SQRT2,
  );
  const scale = smoother.squareIntegral();
  const result = mean.map((value) => scale * value);
  return smoother.withBlanks(withSignOf(result, given), given);
}

/** A cell of no weight adds no noise, as a blank does not, and keeps its 0. */
export async function smoothedWeight(smoother: Smoother, given: Float64Array): Promise<Float64Array> {
  const variances = given.map((weight) => (weight > 0 ? 1 / weight : NaN));
  const result = (await smoothedVariance(smoother, variances)).map((variance) =>
    variance > 0 ? 1 / variance : 0,
  );
  return smoother.withBlanks(result, given);
}

export async function smoothedFraction(smoother: Smoother, given: Float64Array): Promise<Float64Array> {
  const most = given.reduce((top, value) => Math.max(top, value || 0), 1);
  const result = withSignOf((await smoother.apply([given]))[0], given).map((value) => Math.min(value, most));
  return smoother.withBlanks(result, given);
}

/** Each cell's mean distance and its variance. NaN where it has none. */
function distanceMoments(mus: Float64Array, sigmas: Float64Array): Float64Array[] {
  const [means, variances] = [mus.map(() => NaN), mus.map(() => NaN)];
  const moments = new Float64Array(2);
  for (let cell = 0; cell < mus.length; cell++) {
    if (!hasDistance(mus[cell], sigmas[cell])) continue;
    momentsOf(mus[cell], sigmas[cell], moments);
    means[cell] = moments[0];
    variances[cell] = moments[1];
  }
  return [means, variances];
}

function weightedMean(values: Float64Array, weights: Float64Array): number {
  return totalOf(product(values, weights)) / totalOf(weights.map((weight, i) => weight + 0 * values[i]));
}

/** The mixture under the beam. Where its weight is lost in the ringing, a cell keeps its own distance. */
async function mixedMoments(
  smoother: Smoother,
  [means, variances]: readonly Float64Array[],
  chances: Float64Array,
): Promise<Float64Array[]> {
  const density = quotient(chances, smoother.oldAreas()).map((value, i) => value + 0 * means[i]);
  const squares = means.map((mean, i) => mean * mean + variances[i]);
  const [weights] = await smoother.apply([density]);
  const [firsts] = await smoother.apply([product(density, means)]);
  const [seconds] = await smoother.apply([product(density, squares)]);
  const noise = weights.reduce((most, weight) => Math.max(most, -10 * weight, 1e-12 * weight), 0);
  const [newMeans, newVariances] = [means, variances].map((own) => smoother.valuesUnder(own).slice());
  for (let cell = 0; cell < weights.length; cell++) {
    const mean = firsts[cell] / weights[cell];
    const variance = seconds[cell] / weights[cell] - mean * mean;
    if (!(weights[cell] > noise && mean > 0 && variance > 0)) continue;
    newMeans[cell] = mean;
    newVariances[cell] = variance;
  }
  return [newMeans, newVariances];
}

/** μ, σ and norm. `chances` is the probability of each old cell. The mean distance over the sky is kept. */
export async function smoothedDistances(
  smoother: Smoother,
  mus: Float64Array,
  sigmas: Float64Array,
  chances: Float64Array,
): Promise<Float64Array[]> {
  const old = distanceMoments(mus, sigmas);
  const [means, variances] = await mixedMoments(smoother, old, chances);
  const scale =
    weightedMean(old[0], chances) / weightedMean(means, await smoothedAmount(smoother, chances)) || 1;
  const layers = NO_DISTANCE.map((value) => new Float64Array(means.length).fill(value));
  const parameters = new Float64Array(3);
  for (let cell = 0; cell < means.length; cell++) {
    if (cell % 4096 === 0) await pause(smoother.smoothing.signal);
    if (Number.isNaN(means[cell])) continue;
    parametersOf(scale * means[cell], scale * scale * variances[cell], parameters);
    for (let i = 0; i < 3; i++) layers[i][cell] = parameters[i];
  }
  return layers.map((layer) => smoother.withBlanks(layer, mus));
}
