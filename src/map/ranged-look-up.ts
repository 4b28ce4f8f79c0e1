import { healpix64 } from "../grid/healpix64.ts";
import { DEEPEST } from "../grid/orders.ts";
import type { Ellipsoid } from "../sphere/ellipsoid.ts";
import type { Column, RangedColumn } from "./column.ts";
import { lastAtMost } from "./coverage.ts";

/** The values of a multi-order column at any points, from its own cells. */
export function rangedLookUp(
  { ranges, values, outside }: RangedColumn,
  ellipsoid: Ellipsoid | undefined,
): Column["lookUp"] {
  const grid = healpix64({ nside: 2 ** DEEPEST, ordering: "nested", ellipsoid });
  return (lons, lats): Float64Array => {
    const cells = grid.pixelAtMany(lons, lats);
    return new Float64Array(cells.length).map((_, i) => {
      const row = lastAtMost(ranges.starts, cells[i]);
      return cells[i] < 0n ? NaN : row >= 0 && cells[i] < ranges.ends[row] ? values[row] : outside;
    });
  };
}
