// A band of rows crosses thousands of rings, and takes a short run from each. Reading each facet in strips
// that are many bands high keeps the reads long, while the bands stay small enough for the cache.
import { type Cells, newCells, span } from "../fits/moves.ts";
import type { Window } from "../fits/raster.ts";
import type { Column } from "../map/column.ts";
import type { Patch, PatchMover, PatchView } from "../map/patch.ts";
import { type Placement, patchIn, stepsIn, trimmed, windowOf } from "./placement.ts";

export type ReadPatch = (
  placement: Placement,
  patch: Patch,
  window: Window,
  view: PatchView,
) => Promise<void>;

interface Strip {
  readonly cells: Cells;
  readonly window: Window;
}

/** Keeps rows off a power of two apart, where they would compete for the same cache sets. */
const PADDING = 16;

/** For bands that are read from the bottom up. A strip that has been passed hands its memory on. */
export function stripReader(
  mover: PatchMover,
  nside: number,
  columns: readonly Column[],
  rows: number,
): ReadPatch {
  const strips = new Map<Placement, Strip>();
  const spare: Cells[] = [];
  const load = async (placement: Placement, band: Window, size: number): Promise<Strip> => {
    const patch = trimmed(placement, patchIn(placement, nside, { ...band, height: rows }) as Patch) as Patch;
    const held = windowOf(placement, patch, band.plane);
    const window = { ...held, width: held.width + PADDING };
    const cells = spare.pop() ?? newCells((nside + PADDING) * Math.min(rows, nside), size);
    await mover.read(columns[band.plane].read, patch, { cells, ...stepsIn(placement, patch, window) });
    strips.set(placement, { cells, window });
    return { cells, window };
  };
  return async (placement, patch, band, { cells }) => {
    for (const [passed, strip] of strips) {
      if (strip.window.plane === band.plane && strip.window.y + strip.window.height > band.y) continue;
      spare.push(strip.cells);
      strips.delete(passed);
    }
    const strip = strips.get(placement) ?? (await load(placement, band, cells.size));
    const { x, y, width, height } = windowOf(placement, patch, band.plane);
    for (let row = y; row < y + height; row++) {
      const from = (row - strip.window.y) * strip.window.width + x - strip.window.x;
      span(cells, (row - band.y) * band.width + x - band.x, width).set(span(strip.cells, from, width));
    }
  };
}
