// Which values of a map or an image lie at points of the sky.
import type { ArrayPair } from "../core/batch.ts";
import type { Grid } from "../grid/grid.ts";
import { ringWeigher, type Weigher } from "./ring-weights.ts";

export interface Locator {
  /** How many values there are. */
  readonly size: number;
  /** How many of them a point is interpolated between. */
  readonly stencilSize: number;
  /**
   * Fills `own` with the index under each point, or -1, and `around` with `stencilSize` indices and weights a
   * point. It may change the points.
   */
  locate(points: ArrayPair, own: Float64Array | undefined, around?: ArrayPair): void;
}

export function gridLocator(grid: Grid): Locator {
  let weigh: Weigher | undefined;
  return {
    size: grid.size,
    get stencilSize(): number {
      return grid.stencilSize;
    },
    locate([lons, lats], own, around): void {
      if (own) grid.pixelAtMany(lons, lats, own);
      if (!around) return;
      weigh ??= ringWeigher(grid) ?? grid.weightsMany.bind(grid);
      weigh(lons, lats, around);
    },
  };
}
