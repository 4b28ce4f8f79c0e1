// Image to map for HEALPix: each square of a facet is read from the images that hold it.

import type { Job } from "../core/progress.ts";
import { bytesPer, type Encoding } from "../fits/encoding.ts";
import { type Cells, newCells, span } from "../fits/moves.ts";
import { planeCount, type Raster } from "../fits/raster.ts";
import type { HealpixGrid } from "../grid/healpix.ts";
import type { CellWriter } from "../map/column.ts";
import type { Producer } from "../map/parts.ts";
import { type Patch, PatchMover, type PatchView, patchesOf, patchSide } from "../map/patch.ts";
import { writeSquare } from "../map/square-writer.ts";
import { WriteBehind } from "../map/write-behind.ts";
import type { Merger } from "./merge.ts";
import { ownedRange, ownsAll, type Placement, patchIn, stepsIn, windowOf } from "./placement.ts";

export interface PlacedRaster {
  readonly raster: Raster;
  readonly placements: readonly Placement[];
}

interface Copy {
  readonly raster: Raster;
  readonly placement: Placement;
  readonly patch: Patch;
}

function overlap(a: Patch, b: Patch): Patch | undefined {
  const [x, y] = [Math.max(a.x, b.x), Math.max(a.y, b.y)];
  const width = Math.min(a.x + a.width, b.x + b.width) - x;
  const height = Math.min(a.y + a.height, b.y + b.height) - y;
  return width > 0 && height > 0 ? { ...a, x, y, width, height } : undefined;
}

function copiesByFacet(grid: HealpixGrid, images: readonly PlacedRaster[]): Copy[][] {
  const copies = Array.from({ length: grid.H * grid.K }, (): Copy[] => []);
  for (const { raster, placements } of images) {
    const [width, height] = raster.shape;
    for (const placement of placements) {
      const patch = patchIn(placement, grid.nside, { plane: 0, x: 0, y: 0, width, height });
      if (patch) copies[placement.row * grid.H + placement.column].push({ raster, placement, patch });
    }
  }
  return copies;
}

async function readCopy({ raster, placement, patch }: Copy, plane: number, cells: Cells): Promise<PatchView> {
  const window = windowOf(placement, patch, plane);
  await raster.read(window, span(cells, 0, window.width * window.height));
  return { cells, ...stepsIn(placement, patch, window) };
}

/** Puts a square together from copies that each hold a part of it. */
async function assemble(
  square: Patch,
  copies: readonly Copy[],
  plane: number,
  cells: Cells,
  spare: Cells,
  merger: Merger,
): Promise<PatchView> {
  merger.start(cells, square.width * square.height);
  for (const copy of copies) {
    const { patch, placement } = copy;
    const { origin, stepX, stepY } = await readCopy(copy, plane, spare);
    for (let j = 0; j < patch.height; j++) {
      const [from, to] = ownedRange(placement, patch, j);
      const at = (patch.y + j - square.y) * square.width + patch.x + from - square.x;
      merger.add(at, spare, origin + j * stepY + from * stepX, stepX, to - from);
    }
  }
  merger.finish();
  return { cells, origin: 0, stepX: 1, stepY: square.width };
}

/** Produces every cell, in the images' encoding. */
export function facetCells(
  grid: HealpixGrid,
  images: readonly PlacedRaster[],
  encoding: Encoding,
  merger: Merger,
): Producer {
  const planes = planeCount(images[0].raster.shape);
  const size = bytesPer(encoding);
  const byFacet = copiesByFacet(grid, images);
  return async (write: CellWriter, { progress }: Job): Promise<void> => {
    const isNested = grid.ordering === "nested";
    const side = patchSide(grid.nside, (isNested ? 3 * planes + 1 : planes + 1) * size);
    const [spare, ...buffers] = Array.from({ length: planes + 1 }, () => newCells(side * side, size));
    const mover = new PatchMover(grid);
    const squares = new WriteBehind(write);
    let done = 0;
    try {
      for (const square of patchesOf(grid, side)) {
        const area = square.width * square.height;
        done += area;
        const copies = byFacet[square.row * grid.H + square.column].flatMap((copy): Copy[] => {
          const patch = overlap(copy.patch, square);
          return patch ? [{ ...copy, patch }] : [];
        });
        const [first] = copies;
        const whole =
          copies.length === 1 &&
          first.patch.width * first.patch.height === area &&
          ownsAll(first.placement, square);
        const views: PatchView[] = [];
        for (const [plane, cells] of buffers.entries()) {
          views.push(
            await (whole
              ? readCopy(first, plane, cells)
              : assemble(square, copies, plane, cells, spare, merger)),
          );
        }
        await (isNested ? writeSquare(squares, grid, square, views) : mover.write(write, square, views));
        progress?.(done / grid.size);
      }
    } finally {
      await squares.finish();
    }
  };
}
