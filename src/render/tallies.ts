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
  readonly counts: Float64Array;
  /** How many of the values are not 0. */
  readonly lit: Float64Array;

  constructor(size: number, rule: PixelRule) {
    this.rule = rule;
    this.sums = new Float64Array(size);
    this.counts = new Float64Array(size);
    this.lit = new Float64Array(size);
  }

  add(at: number, sum: number, count: number, lit: number): void {
    if (count === 0) return;
    if (this.rule === "mean") this.sums[at] += sum;
    else if (this.counts[at] === 0 || sum > this.sums[at]) this.sums[at] = sum;
    this.counts[at] += count;
    this.lit[at] += lit;
  }

  addValues(at: number, values: Float64Array, from: number, to: number): void {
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
      if (this.rule !== "mean" && value > largest) largest = value;
    }
    this.add(at, this.rule === "mean" ? sum : largest, count, lit);
  }

  clear(): void {
    for (const list of [this.sums, this.counts, this.lit]) list.fill(0);
  }

  /** NaN where nothing was added. In a sparse picture zeros are left out, so that lone cells keep their values. */
  values(): Float64Array {
    const { sums, counts, lit, rule } = this;
    const isSparse = rule === "mean" && this.isSparse();
    const values = new Float64Array(sums.length);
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
