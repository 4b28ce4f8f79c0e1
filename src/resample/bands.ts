// Writing a whole map from parts that are compact on the sky. Those of a band of cells are put together first.
import { bytesPer } from "../fits/encoding.ts";
import type { Grid } from "../grid/grid.ts";
import type { CellWriter, ColumnLayout } from "../map/column.ts";
import { countOf, paste, type Stretches } from "./stretches.ts";

function isNumberedByRing(grid: Grid): boolean {
  if (grid.ringCount === 0 || grid.parameters.ordering === "nested") return false;
  const { pixel, count } = grid.ring(grid.ringCount >> 1);
  return pixel(count - 1) - pixel(0) === count - 1;
}

/** Consecutive cells, `size` or a ring more at a time, in rings if that is how they are numbered. */
export function* bandsOf(grid: Grid, size: number): Generator<Stretches> {
  const rings = isNumberedByRing(grid) ? grid.ringCount : 0;
  for (let start = 0, ring = 0; start < grid.size; ) {
    const [starts, counts]: number[][] = [[], []];
    for (const end = Math.min(start + size, grid.size); start < end; start += counts[counts.length - 1]) {
      starts.push(start);
      counts.push(ring < rings ? grid.ring(ring++).count : end - start);
    }
    yield { starts, counts };
  }
}

/** Hands out the parts of a grid, and takes their values back in the same order. */
export class BandWriter {
  /** How many cells have their values. */
  done = 0;
  private readonly write: CellWriter;
  /** The bytes of a value in each column. */
  private readonly sizes: readonly number[];
  /** The lengths of the bands that are begun, since the next ones are before one is written. */
  private readonly lengths: number[] = [];
  private stored: Uint8Array[] = [];
  /** The first cell of the band that is being filled. */
  private start = 0;

  constructor(layouts: readonly ColumnLayout[], write: CellWriter) {
    this.write = write;
    this.sizes = layouts.map(({ encoding }) => bytesPer(encoding));
  }

  *parts(bands: Iterable<Stretches>, partsOf: (band: Stretches) => Stretches[]): Generator<Stretches> {
    for (const band of bands) {
      this.lengths.push(countOf(band));
      yield* partsOf(band);
    }
  }

  /** `bytesOf` gives the part's stored values in one column after another. */
  async add(part: Stretches, bytesOf: (column: number) => Uint8Array | Promise<Uint8Array>): Promise<void> {
    const { sizes, start } = this;
    const [length] = this.lengths;
    if (!(this.stored[0]?.length >= length * sizes[0]))
      this.stored = sizes.map((size) => new Uint8Array(Math.ceil(1.1 * length) * size));
    for (const [i, size] of sizes.entries())
      paste(await bytesOf(i), size, part, this.stored[i], (cell) => cell - start);
    this.done += countOf(part);
    if (this.done < start + length) return;
    this.lengths.shift();
    this.start = this.done;
    await this.write(
      start,
      length,
      this.stored.map((bytes, i) => bytes.subarray(0, length * sizes[i])),
    );
  }
}
