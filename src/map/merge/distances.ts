import { hasDistance, momentsOf, NO_DISTANCE, parametersOf } from "./distance-moments.ts";
import type { Merger, Pieces } from "./merger.ts";
import type { Numbers } from "./numbers.ts";
import type { LinearRule } from "./sums.ts";

/** What a new cell's pieces have been so far, if not all blank: without a distance, of one distance, or of several. */
const [NONE, ALIKE, MIXED] = [1, 2, 3];

/** Distance layers: the mixture of the pieces' distances, weighted by their probabilities. */
export class Distances implements Merger {
  private readonly weighting: LinearRule;
  private readonly states: Uint8Array;
  private readonly weights: Float64Array;
  /** μ, σ and norm while the pieces are alike, so that they keep their bits; then the mean and the variance. */
  private readonly layers: Float64Array[];
  private readonly moments: Float64Array = new Float64Array(3);

  /** `weighting` is the rule of the probability. */
  constructor(weighting: LinearRule, size: number) {
    this.weighting = weighting;
    this.states = new Uint8Array(size);
    this.weights = new Float64Array(size);
    this.layers = NO_DISTANCE.map(() => new Float64Array(size));
  }

  /** The inputs are μ, σ, norm and probability. The last two may be missing. */
  add(
    { count, to, from, areas, sizes, shares }: Pieces,
    [mus, sigmas, norms, chances]: readonly Numbers[],
  ): void {
    const { weighting, states } = this;
    for (let k = 0; k < count; k++) {
      const at = from ? from[k] : k;
      const [mu, sigma] = [mus.values[at], sigmas.values[at]];
      if (Number.isNaN(mu)) continue;
      states[to[k]] ||= NONE;
      if (!hasDistance(mu, sigma)) continue;
      const part =
        weighting === "sum" ? shares[k] : weighting === "integral" ? shares[k] * sizes[k] : areas[k];
      const weight = part * (chances ? chances.values[at] : 1);
      this.addOne(to[k], mu, sigma, norms ? norms.values[at] : NaN, Math.max(weight || 0, 0));
    }
  }

  private addOne(cell: number, mu: number, sigma: number, norm: number, weight: number): void {
    const { states, weights, moments } = this;
    const [first, second, third] = this.layers;
    const before = weights[cell];
    weights[cell] += weight;
    if (states[cell] === NONE || (before === 0 && weight > 0)) {
      states[cell] = ALIKE;
      first[cell] = mu;
      second[cell] = sigma;
      third[cell] = norm;
    }
    if (weight === 0 || (states[cell] === ALIKE && first[cell] === mu && second[cell] === sigma)) return;
    if (states[cell] === ALIKE) {
      states[cell] = MIXED;
      momentsOf(first[cell], second[cell], moments);
      first[cell] = moments[0];
      second[cell] = moments[1];
    }
    // A running mean and variance, which neither cancel nor mind how small the weights are.
    momentsOf(mu, sigma, moments);
    const share = weight / weights[cell];
    const offset = moments[0] - first[cell];
    first[cell] += share * offset;
    second[cell] = (1 - share) * (second[cell] + share * offset * offset) + share * moments[1];
  }

  finish(): Numbers[] {
    const { states, layers, moments } = this;
    for (let cell = 0; cell < states.length; cell++) {
      if (states[cell] === ALIKE) continue;
      if (states[cell] === MIXED) parametersOf(layers[0][cell], layers[1][cell], moments);
      else if (states[cell] === NONE) moments.set(NO_DISTANCE);
      else moments.fill(NaN);
      for (let i = 0; i < 3; i++) layers[i][cell] = moments[i];
    }
    return layers.map((values) => ({ values }));
  }
}
