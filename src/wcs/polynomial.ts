/** factor · x^p · y^q · r^s, with r = √(x² + y²). */
export type Term = readonly [factor: number, p: number, q: number, s: number];

/** Terms of the same powers as one, and none that is 0. */
function gathered(terms: readonly Term[]): Term[] {
  const sums = new Map<string, Term>();
  for (const [factor, ...powers] of terms)
    sums.set(String(powers), [factor + (sums.get(String(powers))?.[0] ?? 0), ...powers]);
  return [...sums.values()].filter(([factor]) => factor !== 0);
}

/** A near-linear map of the plane, given by two polynomials. Both directions work in place. */
export class PlanePolynomial {
  private readonly terms: readonly Float64Array[];
  private readonly powersOfX: Float64Array;
  private readonly powersOfY: Float64Array;
  /** For each output: its value, and its slopes in x and y. */
  private readonly result: Float64Array = new Float64Array(6);

  constructor(first: readonly Term[], second: readonly Term[]) {
    const [a, b] = [first, second].map(gathered);
    this.terms = [a, b].map((terms) => Float64Array.from(terms.flat()));
    const order = Math.max(0, ...[...a, ...b].map(([, p, q]) => Math.max(p, q)));
    // Slot k holds the power k − 1, so that a slope needs no test for a constant.
    this.powersOfX = new Float64Array(order + 2).fill(1);
    this.powersOfY = new Float64Array(order + 2).fill(1);
  }

  private evaluate(x: number, y: number): void {
    const { powersOfX, powersOfY, result } = this;
    for (let k = 2; k < powersOfX.length; k++) {
      powersOfX[k] = powersOfX[k - 1] * x;
      powersOfY[k] = powersOfY[k - 1] * y;
    }
    result.fill(0);
    for (let at = 0; at < 6; at += 3) {
      const terms = this.terms[at / 3];
      for (let t = 0; t < terms.length; t += 4) {
        const p = terms[t + 1] | 0;
        const q = terms[t + 2] | 0;
        const s = terms[t + 3];
        const factor = s === 0 ? terms[t] : terms[t] * Math.hypot(x, y) ** s;
        const radial = s === 0 || factor === 0 ? 0 : (s * factor) / (x * x + y * y);
        result[at] += factor * powersOfX[p + 1] * powersOfY[q + 1];
        result[at + 1] += factor * p * powersOfX[p] * powersOfY[q + 1] + radial * x;
        result[at + 2] += factor * q * powersOfX[p + 1] * powersOfY[q] + radial * y;
      }
    }
  }

  apply(xs: Float64Array, ys: Float64Array, [originX, originY]: readonly number[] = [0, 0]): void {
    for (let i = 0; i < xs.length; i++) {
      this.evaluate(xs[i] - originX, ys[i] - originY);
      xs[i] = this.result[0] + originX;
      ys[i] = this.result[3] + originY;
    }
  }

  /** By Newton's method. NaN where it does not converge, as far outside the image that was fitted. */
  undo(xs: Float64Array, ys: Float64Array, [originX, originY]: readonly number[] = [0, 0]): void {
    const { result } = this;
    for (let i = 0; i < xs.length; i++) {
      const goalX = xs[i] - originX;
      const goalY = ys[i] - originY;
      xs[i] = ys[i] = NaN;
      for (let step = 0, x = 0, y = 0; step < 40 && !Number.isNaN(x); step++) {
        this.evaluate(x, y);
        const determinant = result[1] * result[5] - result[2] * result[4];
        const dx = ((goalX - result[0]) * result[5] - (goalY - result[3]) * result[2]) / determinant;
        const dy = ((goalY - result[3]) * result[1] - (goalX - result[0]) * result[4]) / determinant;
        x += dx;
        y += dy;
        if (!(Math.abs(dx) + Math.abs(dy) <= 1e-10 * (Math.abs(x) + Math.abs(y)) + 1e-15)) continue;
        xs[i] = x + originX;
        ys[i] = y + originY;
        break;
      }
    }
  }
}
