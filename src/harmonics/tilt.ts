// Turns the coefficients of each l about the x axis: exp(−iθ·Jx) = Σ v(k)·exp(−iθk)·v(k)ᵀ, over the eigenvectors v(k)
// of Jx. They are the columns of Wigner's d at 90°, but for signs, and Jx·v = k·v is their recursion in m.
//
// A column dies away outside the circle m² + k² = l². It is begun at 1 a little outside, where it is below rounding, and
// scaled afterwards by its known value at m = 0 or 1 (Miller's method). So nothing underflows, and no l needs another.
//
// A real sky has a(−m) = (−1)^m·conj a(m), and v(k) has the parity of l + k. So only m, k ≥ 0 are needed, and each
// element meets one real number: the real part where l + m + k is even, and the imaginary part where it is odd.
import { cosd, sind } from "../sphere/angles.ts";
import { MAX_LMAX } from "./alm.ts";
import type { StageTask } from "./stages.ts";
import { COLUMNS, type ColumnLoops, columnLoops } from "./wigner-columns.ts";

export interface Tilt {
  readonly lmax: number;
  /** In degrees. */
  readonly angle: number;
}

export interface TiltPart {
  readonly first: number;
  readonly last: number;
  /** For each field: l by l, the real and imaginary part of each m. Every l has room for m = `last`. */
  readonly given: readonly Float64Array[];
  readonly tilted: readonly Float64Array[];
}

// Places in the loops' memory, after the table. The sums are over the rows of even l + m, and then of odd.
const ROWS = MAX_LMAX + COLUMNS;
const FACTORS = ROWS * COLUMNS;
const SUMS = FACTORS + ROWS;
const PAIRS = SUMS + 2 * COLUMNS;
const inputOf = (field: number): number => PAIRS + 4 * ROWS * field;
const outputOf = (field: number): number => inputOf(field) + 2 * ROWS;

/** The factor between m − 1 and m in the ladder operators J±. */
export function ladder(l: number, m: number): number {
  return Math.sqrt((l + m) * (l - m + 1));
}

/** The m past which column k is under 1e-18. At w outside the circle, Airy's function falls as exp(−1.9·√(w³/l)). */
function topOf(l: number, k: number): number {
  const radius = l + 8 * Math.cbrt(l) + 4;
  return Math.min(l, Math.ceil(Math.sqrt(radius * radius - k * k)));
}

class Tilter {
  private readonly loops: ColumnLoops = columnLoops();
  /** Of k times the angle. */
  private readonly cosines: Float64Array;
  private readonly sines: Float64Array;
  /** (2n − 1)!!/(2n)!!, by n. */
  private readonly ratios: Float64Array;
  /** The table holds the columns divided by these, which takes one factor out of the recursion. */
  private readonly norms: Float64Array;
  /** What makes the product of each column in the table with itself that of a unit vector. */
  private readonly scales: Float64Array = new Float64Array(COLUMNS);

  constructor({ lmax, angle }: Tilt) {
    this.cosines = Float64Array.from({ length: lmax + COLUMNS }, (_, k) => cosd(k * angle));
    this.sines = this.cosines.map((_, k) => sind(k * angle));
    this.norms = new Float64Array(lmax + 1);
    this.ratios = new Float64Array(lmax + 1).fill(1);
    for (let n = 1; n <= lmax; n++) this.ratios[n] = (this.ratios[n - 1] * (2 * n - 1)) / (2 * n);
  }

  tilt({ first, last, given, tilted }: TiltPart): void {
    for (let l = first, start = 0; l <= last; l++, start += 2 * (last + 1)) {
      this.setFactors(l);
      for (const [field, values] of given.entries()) this.load(l, field, values.subarray(start));
      for (let k = 0; k <= l; k += COLUMNS) this.addColumns(l, k, given.length);
      for (const [field, values] of tilted.entries()) this.store(l, field, values.subarray(start));
    }
  }

  /** From 2k·v(m) = ladder(m)·v(m − 1) + ladder(m + 1)·v(m + 1). */
  private setFactors(l: number): void {
    const { norms } = this;
    norms[l] = 1;
    for (let m = l, above = 0; m > 0; m--) {
      const own = ladder(l, m);
      norms[m - 1] = m < l ? (norms[m + 1] * above) / own : 1;
      this.loops.memory[FACTORS + m] = (2 * norms[m]) / (own * norms[m - 1]);
      above = own;
    }
  }

  /** Each m above 0 stands for −m too. */
  private load(l: number, field: number, values: Float64Array): void {
    const { memory } = this.loops;
    for (let m = 0, at = inputOf(field); m <= l; m++, at += 2) {
      const odd = (l + m) & 1;
      const weight = (m > 0 ? 2 : 1) * this.norms[m];
      memory[at + odd] = weight * values[2 * m];
      memory[at + 1 - odd] = m > 0 ? weight * values[2 * m + 1] : 0;
    }
    memory.fill(0, outputOf(field), outputOf(field) + 2 * (l + 1));
  }

  private store(l: number, field: number, values: Float64Array): void {
    const { memory } = this.loops;
    for (let m = 0, at = outputOf(field); m <= l; m++, at += 2) {
      const odd = (l + m) & 1;
      values[2 * m] = this.norms[m] * memory[at + odd];
      values[2 * m + 1] = m > 0 ? this.norms[m] * memory[at + 1 - odd] : 0;
    }
  }

  private addColumns(l: number, k: number, fields: number): void {
    const { recur, project, spread } = this.loops;
    const top = topOf(l, k);
    const firstEven = l & 1;
    recur(FACTORS, k, top);
    for (let column = 0; column < COLUMNS; column++) this.scales[column] = this.scaleOf(l, k + column);
    for (let field = 0; field < fields; field++) {
      project(inputOf(field), SUMS, firstEven, top);
      project(inputOf(field), SUMS + COLUMNS, 1 - firstEven, top);
      this.turnSums(k);
      spread(outputOf(field), SUMS, firstEven, top);
      spread(outputOf(field), SUMS + COLUMNS, 1 - firstEven, top);
    }
  }

  /** d(0, k) and d(1, k) at 90° follow from the Legendre function and its slope at the equator. */
  private scaleOf(l: number, k: number): number {
    if (k > l) return 0;
    const m = (l + k) & 1;
    const slope = m > 0 ? ((l + k) * (l - k)) / (l * (l + 1)) : 1;
    const square = this.ratios[(l + k) >> 1] * this.ratios[(l - k) >> 1] * slope;
    const found = this.norms[m] * this.loops.memory[m * COLUMNS + (k % COLUMNS)];
    return ((k > 0 ? 2 : 1) * square) / (found * found);
  }

  /** Multiplies each column's sum by exp(−iθk), and by its scale. */
  private turnSums(firstK: number): void {
    const { memory } = this.loops;
    for (let column = 0, k = firstK; column < COLUMNS; column++, k++) {
      const realAt = SUMS + column + (k & 1) * COLUMNS;
      const imaginaryAt = SUMS + column + (1 - (k & 1)) * COLUMNS;
      const real = this.scales[column] * memory[realAt];
      const imaginary = this.scales[column] * memory[imaginaryAt];
      memory[realAt] = real * this.cosines[k] + imaginary * this.sines[k];
      memory[imaginaryAt] = imaginary * this.cosines[k] - real * this.sines[k];
    }
  }
}

export const TILT_TASK: StageTask<Tilt, TiltPart> = {
  name: "harmonic-tilts",
  start(tilt) {
    const tilter = new Tilter(tilt);
    return (part) => tilter.tilt(part);
  },
};
