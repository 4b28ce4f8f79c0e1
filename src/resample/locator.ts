// Which values of a map or an image lie at points of the sky.
import type { ArrayPair } from "../core/batch.ts";
import type { Grid } from "../grid/grid.ts";
import { HealpixGrid } from "../grid/healpix.ts";
import { RingWeights } from "./ring-weights.ts";

export interface Locator {
  /** How many values there are. */
  readonly size: number;
  /** How many of them a point is interpolated between. */
  readonly stencilSize: number;
  /**
   * Fills `own` with the index under each point, or -1, and `around` with `stencilSize` indices and weights a
   * point. It may change the points.
   */
  locate(points: ArrayPair, own: Float64Array, around?: ArrayPair): void;
}

/** Past this, a table of the rings may cost more than it saves. */
const MOST_TABLED_RINGS = 2 ** 16;

export function gridLocator(grid: Grid): Locator {
  const isTabled = grid instanceof HealpixGrid && grid.H <= 4 && grid.ringCount <= MOST_TABLED_RINGS;
  let tabled: RingWeights | undefined;
  return {
    size: grid.size,
    get stencilSize(): number {
      return grid.stencilSize;
    },
    locate([lons, lats], own, around): void {
      grid.pixelAtMany(lons, lats, own);
      if (!around) return;
      if (isTabled) tabled ??= new RingWeights(grid);
      (tabled ?? grid).weightsMany(lons, lats, around);
    },
  };
}
