import type { HealpixGrid } from "../grid/healpix.ts";
import { nestedBlock, type Patch, type PatchView } from "./patch.ts";
import type { WriteBehind } from "./write-behind.ts";

/** An aligned square is one run of a NESTED map, and is written in one piece. One view a column. */
export function writeSquare(
  output: WriteBehind,
  grid: HealpixGrid,
  square: Patch,
  views: readonly PatchView[],
): Promise<void> {
  const area = square.width * square.height;
  for (const [i, view] of views.entries())
    nestedBlock(grid, square, 0, 0, square.width).move(output.buffer(i, area, view.cells.size), view, false);
  return output.write(grid.indexOf(square), area);
}
