// Map to image for HEALPix: whole runs of cells are copied into each band of rows.
import { bytesPer, type Encoding } from "../fits/encoding.ts";
import { type Cells, cellsOf, copyRun } from "../fits/moves.ts";
import { type Raster, rowsWithin, type Window } from "../fits/raster.ts";
import { blankBytes, fillWith } from "../fits/values.ts";
import type { HealpixGrid } from "../grid/healpix.ts";
import type { Column } from "../map/column.ts";
import { PatchMover, TILE } from "../map/patch.ts";
import { ownedRange, ownsAll, type Placement, patchIn, stepsIn, trimmed, windowOf } from "./placement.ts";

const BAND_BYTES = 2 ** 25;
/** Tall, since a band reads from each ring only as many cells as it has rows. It grows with nside past 2048. */
const RING_BAND_BYTES = 40 * 2 ** 20;

/** Blanks the pixels of a window that lie outside the `filled` ones. */
function blankAround(cells: Cells, window: Window, filled: readonly Window[], blank: Cells): void {
  const line = new Uint8Array(window.width * blank.size);
  fillWith(line, blank.bytes);
  const leftToRight = filled.toSorted((a, b) => a.x - b.x);
  for (let j = 0; j < window.height; j++) {
    const y = window.y + j;
    let from = 0;
    const blankTo = (to: number): void => {
      if (to > from)
        cells.bytes.set(line.subarray(0, (to - from) * blank.size), (j * window.width + from) * blank.size);
    };
    for (const part of leftToRight) {
      if (y < part.y || y >= part.y + part.height) continue;
      blankTo(part.x - window.x);
      from = part.x - window.x + part.width;
    }
    blankTo(window.width);
  }
}

function bandRowsOf({ nside, ordering }: HealpixGrid, rowBytes: number): number {
  if (ordering === "nested") return Math.min(TILE, rowsWithin(BAND_BYTES, rowBytes));
  const growth = Math.min(4, Math.max(1, nside / 2048));
  return Math.min(Math.max(TILE, nside), rowsWithin(RING_BAND_BYTES * growth, rowBytes));
}

export function facetPixels(
  grid: HealpixGrid,
  columns: readonly Column[],
  encoding: Encoding,
  placements: readonly Placement[],
  width: number,
): Pick<Raster, "bandRows" | "read" | "scan"> {
  const size = bytesPer(encoding);
  const blank = cellsOf(blankBytes(encoding), size);
  const fill = async (mover: PatchMover, window: Window, into: Uint8Array): Promise<void> => {
    const cells = cellsOf(into, size);
    const filled: Window[] = [];
    for (const placement of placements) {
      const inWindow = patchIn(placement, grid.nside, window);
      const patch = inWindow && trimmed(placement, inWindow);
      if (!patch) continue;
      const { origin, stepX, stepY } = stepsIn(placement, patch, window);
      await mover.read(columns[window.plane].read, patch, { cells, origin, stepX, stepY });
      filled.push(windowOf(placement, patch, window.plane));
      if (ownsAll(placement, patch)) continue;
      for (let j = 0; j < patch.height; j++) {
        const [from, to] = ownedRange(placement, patch, j);
        copyRun(cells, origin + j * stepY, stepX, blank, 0, 0, from);
        copyRun(cells, origin + j * stepY + to * stepX, stepX, blank, 0, 0, patch.width - to);
      }
    }
    blankAround(cells, window, filled, blank);
  };
  const scan = (): Raster["read"] => fill.bind(null, new PatchMover(grid));
  return { bandRows: bandRowsOf(grid, width * size), read: (window, into) => scan()(window, into), scan };
}
