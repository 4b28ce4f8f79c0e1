// The distance along one line of sight has the density norm · r² · N(r; μ, σ) for r > 0: Singer et al. 2016,
// ApJS 226, 10. With z = μ/σ, let I_k = ∫₀^∞ x^k N(x; z, 1) dx and ρ_k = I_k / I_(k−1). Integrating by parts
// gives ρ_(k+1) = z + k/ρ_k. Then the mean is σ·ρ_3, and the variance σ²·ρ_3·(ρ_4 − ρ_3).

/**
 * No member of the family has a variance above a third of its mean squared, which it nears as z falls. A wider
 * mixture gets this z, and keeps its mean. Its norm still fits a float32.
 */
const LEAST_Z = -12;
/** Below this, the recursion is stable only downward. */
const DOWNWARD_Z = -2;

function normal(z: number): number {
  return Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
}

/** I_0, from its series, for z ≥ −2. */
function cumulative(z: number): number {
  if (z > 8.5) return 1;
  let sum = z;
  for (let n = 3, term = z; Math.abs(term) > 1e-17 * Math.abs(sum); n += 2) {
    term *= (z * z) / n;
    sum += term;
  }
  return 0.5 + normal(z) * sum;
}

/** Holds I_0, then ρ_1 to ρ_4. */
const RATIOS = new Float64Array(5);

function findRatios(z: number): void {
  if (z >= DOWNWARD_Z) {
    RATIOS[0] = cumulative(z);
    RATIOS[1] = z + normal(z) / RATIOS[0];
    for (let k = 1; k < 4; k++) RATIOS[k + 1] = z + k / RATIOS[k];
    return;
  }
  for (let k = Math.ceil(30 + 500 / (z * z)), ratio = 0; k > 0; k--) {
    ratio = k / (ratio - z);
    if (k < 5) RATIOS[k] = ratio;
  }
  RATIOS[0] = normal(z) / (RATIOS[1] - z);
}

/** ρ_(k+1) − ρ_k, in a form that does not cancel at large z. It is also the derivative of ln ρ_k. */
function gap(k: number): number {
  return k / RATIOS[k] - (k - 1) / RATIOS[k - 1];
}

/** Fills `out` with the mean and the variance. */
export function momentsOf(mu: number, sigma: number, out: Float64Array): void {
  findRatios(mu / sigma);
  out[0] = sigma * RATIOS[3];
  out[1] = sigma * sigma * RATIOS[3] * gap(3);
}

/** Mean over deviation is convex in z and always above it, so Newton's method falls straight to the root. */
function solveZ(sharpness: number): number {
  let z = sharpness;
  for (let step = 0; step < 60 && z < 1e5; step++) {
    findRatios(z);
    const spread = gap(3) / RATIOS[3];
    const found = 1 / Math.sqrt(spread);
    const slope = (found ** 3 / 2) * (1 + spread) * (gap(3) - gap(4));
    const change = (found - sharpness) / slope;
    z -= change;
    if (z <= LEAST_Z) return LEAST_Z;
    if (!(change > 1e-9 * (1 + Math.abs(z)))) break;
  }
  return z;
}

/** Fills `out` with the μ, σ and norm that have this mean and variance. */
export function parametersOf(mean: number, variance: number, out: Float64Array): void {
  const z = solveZ(mean / Math.sqrt(variance));
  findRatios(z);
  const sigma = mean / RATIOS[3];
  out[0] = z * sigma;
  out[1] = sigma;
  out[2] = 1 / (sigma * sigma * RATIOS[0] * RATIOS[1] * RATIOS[2]);
}

/** μ, σ and norm of a cell with no distance. */
export const NO_DISTANCE: readonly number[] = [Infinity, 1, 0];

export function hasDistance(mu: number, sigma: number): boolean {
  return Number.isFinite(mu) && sigma > 0 && sigma < Infinity;
}
