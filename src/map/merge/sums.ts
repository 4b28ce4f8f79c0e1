// The rules that are a weighted sum of the old values, divided by something.
import type { Merger, NewCells, Pieces } from "./merger.ts";
import type { Numbers } from "./numbers.ts";

export type LinearRule = "mean" | "sum" | "integral" | "variance" | "fraction";

/** Neighbors mostly go to one cell, whose sums are held in registers meanwhile. */
function addWhole(
  to: ArrayLike<number>,
  values: Float64Array,
  totals: Float64Array,
  weights: Float64Array,
): void {
  const count = to.length;
  for (let k = 0; k < count; ) {
    const cell = to[k];
    let total = totals[cell];
    let set = 0;
    do {
      const value = values[k++];
      if (Number.isNaN(value)) continue;
      total += value;
      set++;
    } while (k < count && to[k] === cell);
    totals[cell] = total;
    weights[cell] += set;
  }
}

/** The pieces of one cell mostly follow one another too. */
function addPicked(
  count: number,
  to: ArrayLike<number>,
  from: ArrayLike<number>,
  values: Float64Array,
  by: Float64Array,
  totals: Float64Array,
  weights: Float64Array,
): void {
  for (let k = 0; k < count; ) {
    const cell = to[k] | 0;
    let total = totals[cell];
    let weight = weights[cell];
    do {
      const value = values[from[k]];
      if (Number.isNaN(value)) continue;
      total += by[k] * value;
      weight += by[k];
    } while (++k < count && to[k] === cell);
    totals[cell] = total;
    weights[cell] = weight;
  }
}

/** A cell that got no value is 0 / 0. */
function divide(totals: Float64Array, weights: Float64Array): void {
  for (let i = 0; i < totals.length; i++) totals[i] /= weights[i];
}

export class Sums implements Merger {
  private readonly rule: LinearRule;
  private readonly totals: Float64Array;
  /** The weight of the pieces that are not blank. */
  private readonly weights: Float64Array;
  /** The area of all the pieces, where blanks count as 0. */
  private readonly covered: Float64Array | undefined;

  constructor(rule: LinearRule, size: number) {
    this.rule = rule;
    this.totals = new Float64Array(size);
    this.weights = new Float64Array(size);
    this.covered = rule === "fraction" || rule === "integral" ? new Float64Array(size) : undefined;
  }

  add(pieces: Pieces, [{ values }]: readonly Numbers[]): void {
    const { rule, covered } = this;
    const { count, to, from, areas, sizes, shares } = pieces;
    if (pieces.areWhole) addWhole(to, values, this.totals, this.weights);
    // A variance times its cell's area does not depend on the cell, if the noise is independent.
    else if (rule === "variance") this.addScaled(pieces, values, areas, sizes);
    else if (rule === "integral") this.addScaled(pieces, values, shares, sizes);
    else if (from)
      addPicked(count, to, from, values, rule === "sum" ? shares : areas, this.totals, this.weights);
    else this.addWeighted(pieces, values, rule === "sum" ? shares : areas);
    if (covered) for (let k = 0; k < count; k++) covered[to[k]] += areas[k];
  }

  private addWeighted({ count, to }: Pieces, values: Float64Array, by: Float64Array): void {
    const { totals, weights } = this;
    for (let k = 0; k < count; k++) {
      const value = values[k];
      if (Number.isNaN(value)) continue;
      totals[to[k]] += by[k] * value;
      weights[to[k]] += by[k];
    }
  }

  private addScaled(
    { count, to, from }: Pieces,
    values: Float64Array,
    by: Float64Array,
    scales: Float64Array,
  ): void {
    const { totals, weights } = this;
    for (let k = 0; k < count; k++) {
      const value = values[from ? from[k] : k];
      if (Number.isNaN(value)) continue;
      totals[to[k]] += by[k] * scales[k] * value;
      weights[to[k]] += by[k];
    }
  }

  private divisor(cell: number, cells: NewCells): number {
    const { rule, weights, covered } = this;
    if (!covered) return rule === "sum" ? 1 : weights[cell] ** 2;
    const size = cells.sizeOf(cell);
    if (rule === "integral" && cells.areExact) return size;
    return covered[cell] >= size * (1 - cells.slack) ? covered[cell] : size;
  }

  finish(cells: NewCells): Numbers[] {
    const { totals, weights } = this;
    if (this.rule === "mean") {
      divide(totals, weights);
      return [{ values: totals }];
    }
    for (let i = 0; i < totals.length; i++)
      totals[i] = weights[i] > 0 ? totals[i] / this.divisor(i, cells) : NaN;
    return [{ values: totals }];
  }
}
