import type { Merger, NewCells, Pieces } from "./merger.ts";
import type { Numbers } from "./numbers.ts";

/** Means that keep an integral exactly, though the areas of the pieces that fill a new cell only nearly add up to its own. */
export class DensityMeans implements Merger {
  private readonly integrals: Float64Array;
  /** The areas of the pieces that have values, and of those that are blank. */
  private readonly set: Float64Array;
  private readonly unset: Float64Array;

  constructor(size: number) {
    this.integrals = new Float64Array(size);
    this.set = new Float64Array(size);
    this.unset = new Float64Array(size);
  }

  add({ count, to, from, areas, sizes, shares }: Pieces, [{ values }]: readonly Numbers[]): void {
    const { integrals, set, unset } = this;
    for (let k = 0; k < count; k++) {
      const value = values[from ? from[k] : k];
      if (Number.isNaN(value)) unset[to[k]] += areas[k];
      else {
        integrals[to[k]] += shares[k] * sizes[k] * value;
        set[to[k]] += areas[k];
      }
    }
  }

  finish(cells: NewCells): Numbers[] {
    const { integrals, set, unset } = this;
    // A cell that got no value is 0 / 0.
    for (let i = 0; i < integrals.length; i++)
      integrals[i] /= cells.sizeOf(i) * (set[i] / (set[i] + unset[i]));
    return [{ values: integrals }];
  }
}
