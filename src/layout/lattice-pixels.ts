// Map to image for the double, triangular and hexagonal grids: each ring is copied to its line of pixels.
import { bytesPer, type Encoding } from "../fits/encoding.ts";
import { type Cells, cellsOf, copyRun, newCells, span } from "../fits/moves.ts";
import { type Raster, rowsWithin, type Window } from "../fits/raster.ts";
import type { ReadValues } from "../fits/table.ts";
import { blankBytes, fillWith } from "../fits/values.ts";
import type { Arc, RingLattice } from "../grid/ring-lattice.ts";
import type { Chart, Piece } from "../wcs/chart.ts";
import { type Crossing, RingWalk } from "./crossings.ts";

/** Gets ready to read these arcs of a column: one a ring, from north to south. */
export type ArcReader = (arcs: readonly Arc[]) => Promise<ReadValues> | ReadValues;

const BAND_BYTES = 2 ** 22;
/** For bands that take only a few cells from each ring or tile for every row that they have. */
const TALL_BAND_BYTES = 2 ** 24;

/** A flat image holds one turn about its middle, even where its corners reach further. */
function piecesToWrite({ pieces, plane, meridian }: Chart): Piece[] {
  const halfTurn = plane.H * plane.nside;
  return pieces.map((piece) =>
    Number.isFinite(piece.eastRange[0])
      ? piece
      : { ...piece, eastRange: [meridian - halfTurn, meridian + halfTurn] },
  );
}

function copyRuns({ first, runs }: Crossing, line: Cells, pixels: Cells, window: Window, step: number): void {
  for (const run of runs) {
    const at = (run.y - window.y) * window.width + run.x - window.x;
    copyRun(pixels, at, step, line, run.first - first, 1, run.count);
  }
}

/** A reader serves one window at a time. `isTiled` says that it takes its cells from a NESTED map. */
export function latticePixels(
  rings: RingLattice,
  chart: Chart,
  readerOf: (column: number) => ArcReader,
  encoding: Encoding,
  [width, , faces = 1]: readonly number[],
  isTiled: boolean,
): Pick<Raster, "bandRows" | "read" | "scan"> {
  const size = bytesPer(encoding);
  const blank = blankBytes(encoding);
  const pieces = piecesToWrite(chart);
  const readArc = async (read: ReadValues, arc: Arc, line: Cells): Promise<void> => {
    for (const { start, count, at } of rings.stretchesOf(arc)) await read(start, span(line, at, count));
  };
  const fill = async (reader: ArcReader, window: Window, into: Uint8Array): Promise<void> => {
    const pixels = cellsOf(into, size);
    if (faces === 1) fillWith(into, blank);
    for (const piece of pieces.filter(({ face }) => face === window.plane % faces)) {
      const walk = new RingWalk(rings, piece);
      const step = walk.stepX + walk.stepY * window.width;
      const crossings = walk.crossings(window);
      if (crossings.length === 0) continue;
      const read = await reader(crossings);
      const line = newCells(
        crossings.reduce((most, { count }) => Math.max(most, count), 0),
        size,
      );
      for (const crossing of crossings) {
        await readArc(read, crossing, line);
        copyRuns(crossing, line, pixels, window, step);
      }
    }
  };
  const scan = (): Raster["read"] => {
    let held: { column: number; reader: ArcReader } | undefined;
    return (window, into) => {
      const column = Math.floor(window.plane / faces);
      if (held?.column !== column) held = { column, reader: readerOf(column) };
      return fill(held.reader, window, into);
    };
  };
  const growth = Math.min(4, Math.max(1, rings.plane.nside / 2048));
  const bandBytes = isTiled || faces > 1 ? TALL_BAND_BYTES * growth : BAND_BYTES;
  return {
    // The last pixel of a row is one past a power of two.
    bandRows: rowsWithin(bandBytes, Math.max(1, width - 1) * size),
    read: (window, into) => scan()(window, into),
    scan,
  };
}
