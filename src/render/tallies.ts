// The values that fall in each pixel of a picture, merged so that none is lost.
import type { ColumnLayout } from "../map/column.ts";
import { isFlagsOrLabel } from "../map/kind.ts";
import type { SkyMap } from "../map/sky-map.ts";

/** Codes have no mean, so a pixel shows its largest. Of a coverage it shows whether there is any. */
export type PixelRule = "mean" | "largest" | "any";

/** In a sparse picture, under this share of the pixels hold anything but zeros, and mostly in one cell. */
const SPARSE = 0.05;
const LONE_CELLS = 2;

export function pixelRuleOf({ parts }: SkyMap, column: ColumnLayout): PixelRule {
  if (parts.multiOrder?.region) return "any";
  return isFlagsOrLabel(column) ? "largest" : "mean";
}

/** Sums over groups of values, which may be pixels or blocks of cells. Blanks and infinities are passed over. */
export class Tallies {
  readonly rule: PixelRule;
  /** Or the largest value, by the rule. */
  readonly sums: Float64Array;
  readonly counts: Float32Array;
  /** How many of the values are not 0. */
  readonly lit: Float32Array;
  private readonly isMean: boolean;

  constructor(size: number, rule: PixelRule) {
    this.rule = rule;
    this.isMean = rule === "mean";
    this.sums = new Float64Array(size);
    this.counts = new Float32Array(size);
    this.lit = new Float32Array(size);
  }

  add(at: number, sum: number, count: number, lit: number): void {
    if (count === 0) return;
    if (this.isMean) this.sums[at] += sum;
    else if (this.counts[at] === 0 || sum > this.sums[at]) this.sums[at] = sum;
    this.counts[at] += count;
    this.lit[at] += lit;
  }

  /** Adds each of some other groups to the one that `places` gives, or to none for −1. */
  addGroups(places: Int32Array, { sums, counts, lit }: Tallies): void {
    for (let i = 0; i < places.length; i++) {
      const at = places[i];
      if (at < 0 || counts[i] === 0) continue;
      if (this.isMean) this.sums[at] += sums[i];
      else if (this.counts[at] === 0 || sums[i] > this.sums[at]) this.sums[at] = sums[i];
      this.counts[at] += counts[i];
      this.lit[at] += lit[i];
    }
  }

  /** A stretch with no blanks is the usual case, and takes half the time. */
  addValues(at: number, values: Float64Array, from: number, to: number): void {
    let sum = 0;
    let zeros = 0;
    for (let i = from; i < to; i++) {
      sum += values[i];
      if (values[i] === 0) zeros++;
    }
    if (this.isMean && Number.isFinite(sum)) {
      this.sums[at] += sum;
      this.counts[at] += to - from;
      this.lit[at] += to - from - zeros;
    } else this.addEach(at, values, from, to);
  }

  private addEach(at: number, values: Float64Array, from: number, to: number): void {
    let sum = 0;
    let largest = -Infinity;
    let count = 0;
    let lit = 0;
    for (let i = from; i < to; i++) {
      const value = values[i];
      if (!Number.isFinite(value)) continue;
      sum += value;
      count++;
      if (value !== 0) lit++;
      if (value > largest) largest = value;
    }
    this.add(at, this.isMean ? sum : largest, count, lit);
  }

  clear(): void {
    for (const list of [this.sums, this.counts, this.lit]) list.fill(0);
  }

  /** The sums become the values: NaN where nothing was added. In a sparse picture zeros are left out, so that lone cells keep their values. */
  values(): Float64Array {
    const { sums, counts, lit, rule } = this;
    const isSparse = rule === "mean" && this.isSparse();
    const values = sums;
    for (let at = 0; at < sums.length; at++) {
      if (counts[at] === 0) values[at] = NaN;
      else if (rule === "mean") values[at] = sums[at] / ((isSparse && lit[at]) || counts[at]);
      else values[at] = rule === "any" ? Math.ceil(sums[at]) : sums[at];
    }
    return values;
  }

  private isSparse(): boolean {
    let [pixels, litPixels, litCells] = [0, 0, 0];
    for (let at = 0; at < this.counts.length; at++) {
      if (this.counts[at] > 0) pixels++;
      if (this.lit[at] > 0) litPixels++;
      litCells += this.lit[at];
    }
    return litPixels < SPARSE * pixels && litCells <= LONE_CELLS * litPixels;
  }
}
