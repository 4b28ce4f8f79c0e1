// The normalized Legendre functions λ(m) of the one degree lmax, from m = lmax down, by the recursion
// a(m)·λ(m − 1) + 2·(m·x + spin)/sin θ·λ(m) + a(m + 1)·λ(m + 1) = 0, with a(m) = √((lmax + m)(lmax − m + 1)).
import { NEGLIGIBLE, SCALE_STEP } from "./legendre-sums.ts";

export class TopDegree {
  /** For each point: λ(m), a(m + 1)·λ(m + 1), and 1/sin θ. */
  readonly values: Float64Array;
  readonly raised: Float64Array;
  readonly cosecants: Float64Array;
  /** The true values are 2^(−300·scale) times those. They do not count until it is 0. */
  readonly scales: Int32Array;
  readonly spin: number;
  private readonly lmax: number;
  private readonly xs: Float64Array;
  private m = -1;

  /** The x are cos θ, of no pole. lmax is at least 2. */
  constructor(lmax: number, spin: number, xs: Float64Array) {
    this.lmax = lmax;
    this.spin = spin;
    this.xs = xs;
    this.cosecants = xs.map((x) => 1 / Math.sqrt((1 - x) * (1 + x)));
    [this.values, this.raised] = [0, 1].map(() => new Float64Array(xs.length));
    this.scales = new Int32Array(xs.length);
  }

  /** The functions do not depend on which m came before, but falling is quickest. */
  moveTo(m: number): void {
    if (m > this.m) this.start();
    while (this.m > m) this.step();
  }

  /** λ(lmax) = √((2·lmax + 1)/4π · binomial(2·lmax, lmax + spin))·(sin θ/2)^lmax·tan(θ/2)^spin */
  private start(): void {
    const { lmax, spin, values, scales } = this;
    let square = (2 * lmax + 1) / (4 * Math.PI);
    for (let k = 1; k <= lmax; k++) square *= (2 * k - 1) / (2 * k);
    if (spin !== 0) square *= (lmax * (lmax - 1)) / ((lmax + 1) * (lmax + 2));
    this.m = lmax;
    this.raised.fill(0);
    scales.fill(0);
    for (const [point, x] of this.xs.entries()) {
      const sineSquared = (1 - x) * (1 + x);
      const mostAtOnce = Math.floor(200 / Math.abs(Math.log2(sineSquared)));
      values[point] = Math.sqrt(square) * ((1 - x) / (1 + x)) ** (spin / 2);
      for (let left = lmax; left > 0; left -= mostAtOnce) {
        values[point] *= sineSquared ** (Math.min(left, mostAtOnce) / 2);
        if (values[point] > NEGLIGIBLE) continue;
        values[point] *= SCALE_STEP;
        scales[point]++;
      }
    }
  }

  private step(): void {
    const { lmax, m, spin, xs, values, raised, cosecants, scales } = this;
    const ladder = Math.sqrt((lmax + m) * (lmax - m + 1));
    const rescaleAt = NEGLIGIBLE * SCALE_STEP;
    for (let point = 0; point < xs.length; point++) {
      const value = values[point];
      values[point] = -(2 * (m * xs[point] + spin) * cosecants[point] * value + raised[point]) / ladder;
      raised[point] = ladder * value;
      if (Math.abs(value) < rescaleAt) continue;
      values[point] /= SCALE_STEP;
      raised[point] /= SCALE_STEP;
      scales[point]--;
    }
    this.m--;
  }
}
