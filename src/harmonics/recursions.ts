// The two recursions over l. Both come from (x + m·s/(l(l+1)))·λ(l) = C(l+1)·λ(l+1) + C(l)·λ(l−1), and divide
// their functions by norms that take the factor off the value before.
import { type Complexes, Legendre, ROWS } from "./legendre.ts";
import { ROW, TERMS } from "./legendre-sums.ts";

/** From a part of a row's first term to that of its second. */
const SECOND = 4;

/** Spin 0, two degrees a step (Ishioka 2018): ν(k) = λ(m + 2k + 1)/x recurs in x², and gives the even λ too. */
export class ScalarLegendre extends Legendre {
  constructor(lmax: number, latitudes: readonly number[]) {
    super(lmax, 0, latitudes, 2);
  }

  protected setFactors(): void {
    const { m, rows, couplings, norms } = this;
    const { memory } = this.sums;
    norms[0] = 1 / couplings[m + 1];
    for (let k = 0, l = m + 1, row = ROWS; k < rows; k++, l += 2, row += ROW) {
      const up = couplings[l + 1] * couplings[l + 2];
      norms[k + 1] = k > 0 ? (norms[k - 1] * couplings[l] * couplings[l - 1]) / up : norms[0];
      memory[row] = norms[k] / (norms[k + 1] * up);
      memory[row + 1] = -memory[row] * (couplings[l + 1] * couplings[l + 1] + couplings[l] * couplings[l]);
    }
  }

  /** Sums a(l)·λ(l) at each latitude and at its opposite. The coefficients run to lmax + 2, with zeros. */
  synthesize(coefficients: Complexes, own: Complexes, mirrored: Complexes): void {
    const { m, rows, couplings, norms, xs } = this;
    const { memory } = this.sums;
    for (let k = 0, l = m + 1; k < rows; k++, l += 2) {
      for (let at = 2 * l, term = ROWS + k * ROW + TERMS; at < 2 * l + 2; at++, term += 2) {
        memory[term] =
          norms[k] * (couplings[l] * coefficients[at - 2] + couplings[l + 1] * coefficients[at + 2]);
        memory[term + SECOND] = norms[k] * coefficients[at];
      }
    }
    this.sumOverRows(own, mirrored);
    for (let i = 2 * this.first; i < own.length; i++) {
      const odd = xs[i >> 1] * mirrored[i];
      mirrored[i] = own[i] - odd;
      own[i] += odd;
    }
  }

  /** The transpose of `synthesize`. It adds to the coefficients, and uses up the rest. */
  analyze(coefficients: Complexes, own: Complexes, mirrored: Complexes): void {
    const { m, rows, couplings, norms, xs } = this;
    const { memory } = this.sums;
    for (let i = 2 * this.first; i < own.length; i++) {
      const odd = own[i] - mirrored[i];
      own[i] += mirrored[i];
      mirrored[i] = xs[i >> 1] * odd;
    }
    this.sumOverLatitudes(own, mirrored);
    for (let k = 0, l = m + 1; k < rows; k++, l += 2) {
      for (let at = 2 * l, term = ROWS + k * ROW + TERMS; at < 2 * l + 2; at++, term += 2) {
        const even = norms[k] * (memory[term] + memory[term + 1]);
        coefficients[at - 2] += couplings[l] * even;
        coefficients[at] += norms[k] * (memory[term + SECOND] + memory[term + SECOND + 1]);
        coefficients[at + 2] += couplings[l + 1] * even;
      }
    }
  }
}

/** Spin ±2. At the opposite latitude, the opposite spin's function is (−1)^(l+m) times this one. */
export class SpinLegendre extends Legendre {
  constructor(lmax: number, spin: number, latitudes: readonly number[]) {
    super(lmax, spin, latitudes, 1);
  }

  protected setFactors(): void {
    const { m, spin, least, rows, couplings, norms } = this;
    const { memory } = this.sums;
    norms[0] = 1;
    for (let k = 0, l = least, row = ROWS; k < rows; k++, l++, row += ROW) {
      norms[k + 1] = k > 0 ? (norms[k - 1] * couplings[l]) / couplings[l + 1] : 1;
      memory[row] = norms[k] / (norms[k + 1] * couplings[l + 1]);
      memory[row + 1] = (memory[row] * m * spin) / (l * (l + 1));
    }
  }

  /** Sums this spin's coefficients at each latitude, and the opposite spin's at the opposite latitude. */
  synthesize(same: Complexes, opposite: Complexes, own: Complexes, mirrored: Complexes): void {
    const { m, least, rows, norms } = this;
    const { memory } = this.sums;
    for (let k = 0, l = least; k < rows; k++, l++) {
      const signed = (l + m) & 1 ? -norms[k] : norms[k];
      for (let at = 2 * l, term = ROWS + k * ROW + TERMS; at < 2 * l + 2; at++, term += 2) {
        memory[term] = norms[k] * same[at];
        memory[term + SECOND] = signed * opposite[at];
      }
    }
    this.sumOverRows(own, mirrored);
  }

  /** The transpose of `synthesize`. It adds to the coefficients. */
  analyze(same: Complexes, opposite: Complexes, own: Complexes, mirrored: Complexes): void {
    const { m, least, rows, norms } = this;
    const { memory } = this.sums;
    this.sumOverLatitudes(own, mirrored);
    for (let k = 0, l = least; k < rows; k++, l++) {
      const signed = (l + m) & 1 ? -norms[k] : norms[k];
      for (let at = 2 * l, term = ROWS + k * ROW + TERMS; at < 2 * l + 2; at++, term += 2) {
        same[at] += norms[k] * (memory[term] + memory[term + 1]);
        opposite[at] += signed * (memory[term + SECOND] + memory[term + SECOND + 1]);
      }
    }
  }
}
