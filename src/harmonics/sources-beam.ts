// How one point source is shared among the cells of a grid.

import type { Grid } from "../grid/grid.ts";
import { widthOfCells } from "../grid/orders.ts";
import { cellsIn } from "../region/cells-in.ts";
import { disc } from "../region/shapes/disc.ts";
import { pointNear, tangentAt } from "../region/shapes/tangent.ts";
import { DEGREES, RADIANS } from "../sphere/angles.ts";
import { separation } from "../sphere/matrix3.ts";

export const FWHM_PER_SIGMA: number = Math.sqrt(8 * Math.LN2);
/** The beam ends so many σ from its middle, where it has fallen to 4e-6. */
export const REACH = 5;
/** A narrow beam is taken at points so many σ apart. None lies on an axis, where the edges of cells often do. */
const SPACING = 1 / 3;

/** Cells, which may repeat, and their weights in any scale. */
type Shares = readonly [cells: ArrayLike<number>, weights: ArrayLike<number>];

function atCenters(grid: Grid, lon: number, lat: number, sigma: number): Shares {
  const cells = cellsIn(grid, disc(lon, lat, REACH * sigma));
  const [lons, lats] = grid.centerMany(cells);
  const beam = (i: number): number => Math.exp(-0.5 * (separation(lon, lat, lons[i], lats[i]) / sigma) ** 2);
  return [cells, grid.areaMany(cells).map((area, i) => area * beam(i))];
}

function integrated(grid: Grid, lon: number, lat: number, sigma: number): Shares {
  const tangent = tangentAt([lon, lat], 0);
  const [lons, lats, weights]: number[][] = [[], [], []];
  for (let x = SPACING / 2 - REACH; x < REACH; x += SPACING)
    for (let y = SPACING / 2 - REACH; y < REACH; y += SPACING) {
      const radius = Math.hypot(x, y);
      if (radius > REACH) continue;
      const angle = radius * sigma * RADIANS;
      const scale = Math.sin(angle) / radius;
      const point = pointNear(tangent, Math.cos(angle), scale * y, scale * x);
      lons.push(point[0]);
      lats.push(point[1]);
      weights.push(scale * Math.exp(-0.5 * radius * radius));
    }
  return [grid.pixelAtMany(lons, lats), weights];
}

/** A beam that the cells resolve is taken at their centers. A narrower one would fall between those, and is integrated. */
export function sharesOf(grid: Grid, lon: number, lat: number, fwhm: number): Shares {
  const own = grid.pixelAt(lon, lat);
  if (fwhm === 0) return [[own], [1]];
  const sigma = fwhm / FWHM_PER_SIGMA;
  const width = Math.max(widthOfCells(grid.size), Math.sqrt(grid.area(own)) * DEGREES);
  const shares = 2 * sigma >= width ? atCenters(grid, lon, lat, sigma) : undefined;
  return shares?.[0].length ? shares : integrated(grid, lon, lat, sigma);
}
