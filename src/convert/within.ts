// Work that is confined to a region.
import type { Grid } from "../grid/grid.ts";
import { healpix } from "../grid/healpix.ts";
import { nsideToOrder, resolutionToNside } from "../grid/orders.ts";
import { Coverage } from "../map/coverage.ts";
import { cutOnGrid, regionFor } from "../map/cut.ts";
import { pyramidOf } from "../map/pyramid.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { orderForBorder } from "../region/border-length.ts";
import { cellsIn, rangesIn } from "../region/cells-in.ts";
import { Moc } from "../region/moc/moc.ts";
import type { Region } from "../region/region.ts";
import { circleAround, reachOf } from "../resample/cells-near.ts";
import { atOrderForGrid, type GridUse } from "../resample/choose-order.ts";
import type { Circle } from "../resample/plane.ts";

/** The border of a margin is about so many cells long. */
const MARGIN_BORDER = 256;
/** A region that takes more of the sky saves too little. */
const SMALL_SHARE = 0.2;

/** Coarse cells over a region, and all around it for at least `width` degrees. */
function withMargin(region: Region, width: number): Moc {
  const order = orderForBorder(
    region,
    Math.min(nsideToOrder(resolutionToNside(2 * width)), 24),
    MARGIN_BORDER,
  );
  const grid = healpix({ nside: 2 ** order, ordering: "nested" });
  const cells = [...cellsIn(grid, region, { mode: "overlap" })];
  return Moc.fromCells(cells.concat(cells.flatMap((cell) => grid.neighbors(cell))), order);
}

/** The part of a map that the cells of `grid` within a region are made of. A HiPS is read only there. */
export async function partNear(map: SkyMap, region: Region, grid: Grid, use: GridUse): Promise<SkyMap> {
  if (use.isSmoothed || use.method === "spline" || map.parts.multiOrder)
    return atOrderForGrid(map, grid, use);
  const near = withMargin(regionFor(region, map.frame), Math.max(reachOf(grid), reachOf(map.grid)));
  const source = await atOrderForGrid(map, grid, { ...use, share: near.skyFraction });
  const isWorthCutting = near.skyFraction < SMALL_SHARE || pyramidOf(map.parts);
  return isWorthCutting ? cutOnGrid(source, near, "overlap") : source;
}

/** A circle around a region. Its radius is 180 if the region is too wide for one. */
export function circleAroundRegion(region: Region): Circle {
  const grid = healpix({ nside: 2 ** orderForBorder(region, 24, 4 * MARGIN_BORDER), ordering: "nested" });
  return circleAround(grid, Coverage.ofRuns(rangesIn(grid, region, { mode: "overlap" })));
}
