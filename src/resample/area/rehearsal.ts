// V8 compiles a loop again at each branch that is new to it. A long job is a seventh quicker if it first meets a
// few cells of every zone, and throws their overlaps away.
import type { Grid } from "../../grid/grid.ts";
import { type Stretches, stretchesOf } from "../stretches.ts";

/** The poles, the polar zones, their edges and the belt. */
const LATITUDES = [-89, -60, -41.8, -20, 0, 20, 41.8, 60, 89];
const ROWS = 4;
const CELLS_A_ROW = 32;

/** One small patch at each latitude, in rising order. */
export function rehearsalParts(grid: Grid): Stretches[] {
  const rowHeight = 180 / Math.max(grid.ringCount, Math.sqrt(grid.size));
  return LATITUDES.map((lat) => {
    const cells = new Set<number>();
    for (let row = 0; row < ROWS; row++) {
      const middle = grid.pixelAt(89 * lat, Math.min(lat + row * rowHeight, 90));
      const first = Math.max(0, middle - CELLS_A_ROW / 2);
      for (let cell = first; cell < Math.min(first + CELLS_A_ROW, grid.size); cell++) cells.add(cell);
    }
    return stretchesOf(Float64Array.from(cells).sort());
  });
}
