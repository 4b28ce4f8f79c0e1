// Image to map for any grid of the family: each cell looks up its pixels.
import { grown } from "../core/batch.ts";
import { bytesPer } from "../fits/encoding.ts";
import { newCells, span } from "../fits/moves.ts";
import { pixelReader } from "../fits/raster.ts";
import type { Grid } from "../grid/grid.ts";
import type { LatticeCells } from "../grid/lattice.ts";
import { GatherPlan } from "../map/gather.ts";
import type { Producer } from "../map/parts.ts";
import { pixelFinder } from "../wcs/chart-points.ts";
import { type Charted, columnCount } from "./charted.ts";
import type { Merger } from "./merge.ts";

const CHUNK = 2 ** 16;

/** The pixels of one image that hold `count` cells from `start`, and the cell, from 0, of each. */
function copiesIn(
  grid: LatticeCells,
  { chart, raster }: Charted,
  start: number,
  count: number,
): [GatherPlan, Float64Array] {
  const [width, height] = raster.shape;
  let [pixels, owners] = [new Float64Array(count), new Float64Array(count)];
  let cell = 0;
  let found = 0;
  const find = pixelFinder(chart, raster.shape, (x, y, face) => {
    if (found === pixels.length) [pixels, owners] = [grown(pixels), grown(owners)];
    pixels[found] = (face * height + y) * width + x;
    owners[found++] = cell;
  });
  for (; cell < count; cell++) grid.eachCenter(start + cell, find);
  return [new GatherPlan(pixels.subarray(0, found)), owners.subarray(0, found)];
}

export function latticeCells(
  grid: Grid & LatticeCells,
  images: readonly Charted[],
  merger: Merger,
): Producer {
  const size = bytesPer(images[0].raster.encoding);
  return async (write, { progress, claim }): Promise<void> => {
    const buffers = Array.from({ length: columnCount(images[0]) }, () =>
      newCells(Math.min(CHUNK, grid.size), size),
    );
    for (let start = 0; start < grid.size; start += CHUNK) {
      if (claim && !claim()) continue;
      const count = Math.min(CHUNK, grid.size - start);
      const copies = images.map((image) => copiesIn(grid, image, start, count));
      for (const [column, buffer] of buffers.entries()) {
        merger.start(buffer, count);
        for (const [i, [plan, owners]] of copies.entries()) {
          const found = newCells(owners.length, size);
          await plan.gather(pixelReader(images[i].raster, column * images[i].faces), found);
          merger.addEach(owners, found);
        }
        merger.finish();
      }
      await write(
        start,
        count,
        buffers.map((buffer) => span(buffer, 0, count)),
      );
      progress?.((start + count) / grid.size);
    }
  };
}
