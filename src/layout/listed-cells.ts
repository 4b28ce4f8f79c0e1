// Image to partial map: the pixels that hold a value, sorted by cell.
import { joined } from "../core/batch.ts";
import { bytesPer } from "../fits/encoding.ts";
import { type Cells, copyValue, newCells, span } from "../fits/moves.ts";
import { bandBytes, bandsOf, rowsWithin } from "../fits/raster.ts";
import type { LatticeCells } from "../grid/lattice.ts";
import { Coverage, checkListed, sortedOrder } from "../map/coverage.ts";
import { cellOfPixel } from "../wcs/chart-points.ts";
import { type Charted, columnCount } from "./charted.ts";
import type { Merger } from "./merge.ts";

const BAND_BYTES = 2 ** 22;

interface Batch {
  readonly cells: Float64Array;
  readonly values: readonly Cells[];
}

async function* batchesOf(grid: LatticeCells, image: Charted, merger: Merger): AsyncGenerator<Batch> {
  const { chart, faces } = image;
  const size = bytesPer(image.raster.encoding);
  // Every pixel of a band costs a float64 here, and a layout's own bands are tall.
  const raster = { ...image.raster, bandRows: rowsWithin(BAND_BYTES, image.raster.shape[0] * size) };
  const planes = Array.from({ length: columnCount(image) }, () => newCells(bandBytes(raster) / size, size));
  const cells = new Float64Array(bandBytes(raster) / size);
  const cellAtPoint = grid.cellAtPoint.bind(grid);
  for (let face = 0; face < faces; face++) {
    for (const band of bandsOf(raster, face)) {
      const area = band.width * band.height;
      for (const [column, plane] of planes.entries())
        await raster.read({ ...band, plane: column * faces + face }, span(plane, 0, area));
      let count = 0;
      for (let at = 0; at < area; at++) {
        if (merger.isBlankInAll(planes, at)) continue;
        cells[count] = cellOfPixel(
          chart,
          at % band.width,
          band.y + Math.floor(at / band.width),
          face,
          cellAtPoint,
        );
        if (cells[count] < 0) continue;
        for (const plane of planes) copyValue(plane, count, plane, at);
        count++;
      }
      const values = planes.map(() => newCells(count, size));
      for (const [column, kept] of values.entries()) kept.bytes.set(span(planes[column], 0, count));
      yield { cells: cells.slice(0, count), values };
    }
  }
}

/** The covered cells, and each column's values in their order and in the images' encoding. */
export async function listedCells(
  grid: LatticeCells,
  images: readonly Charted[],
  merger: Merger,
): Promise<[Coverage, Uint8Array[]]> {
  const batches: Batch[] = [];
  let total = 0;
  for (const image of images) {
    for await (const batch of batchesOf(grid, image, merger)) {
      batches.push(batch);
      total += batch.cells.length;
      checkListed(total);
    }
  }
  const cells = joined(batches.map((batch) => batch.cells));
  const order = sortedOrder(cells);
  const coverage = Coverage.ofCells(total, (i) => cells[order[i]]);
  const places = new Uint32Array(total);
  for (let i = 1; i < total; i++)
    places[order[i]] = places[order[i - 1]] + Number(cells[order[i]] !== cells[order[i - 1]]);
  const columns = batches[0].values.map(({ size }, column) => {
    const merged = newCells(coverage.count, size);
    merger.start(merged, coverage.count);
    let at = 0;
    for (const { cells, values } of batches) {
      merger.addEach(places.subarray(at, at + cells.length), values[column]);
      at += cells.length;
    }
    return merged.bytes;
  });
  return [coverage, columns];
}
