// The cells of a map that is sampled from one field.
import type { Job } from "../core/progress.ts";
import { bytesPer } from "../fits/encoding.ts";
import type { Grid } from "../grid/grid.ts";
import type { CellWriter, ColumnLayout } from "../map/column.ts";
import type { Numbers } from "../map/merge/numbers.ts";
import type { Resampling } from "./cell-values.ts";
import { Sampler } from "./sampler.ts";
import { countOf, paste, type Stretches, stretchesOf } from "./stretches.ts";

/** Mosaics, splines and multi-order maps have ways of their own. */
export function isPlainSampling({ fields, method }: Resampling): boolean {
  if (fields.length > 1) return false;
  return method === "bilinear" || (method === "nearest" && !fields[0].columns[0].lookUp);
}

function samplerOf({ fields: [field], grid, frame, method, polarization }: Resampling): Sampler {
  return new Sampler({ field, target: { grid }, frame, bilinear: method === "bilinear", polarization });
}

function isNumberedByRing(grid: Grid): boolean {
  if (grid.ringCount === 0 || grid.parameters.ordering === "nested") return false;
  const { pixel, count } = grid.ring(grid.ringCount >> 1);
  return pixel(count - 1) - pixel(0) === count - 1;
}

/** Consecutive cells, `size` or a ring more at a time, in rings if that is how they are numbered. */
function* bandsOf(grid: Grid, size: number): Generator<Stretches> {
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

/** Writes every cell. With `copies`, values keep their bits, and `layouts` are the field's own. */
export async function writeSampled(
  job: Resampling,
  layouts: readonly ColumnLayout[],
  copies: boolean,
  write: CellWriter,
  { progress, signal }: Job,
): Promise<void> {
  const { grid, fields } = job;
  const { columns } = fields[0];
  const sampler = samplerOf(job);
  const sizes = layouts.map(({ encoding }) => bytesPer(encoding));
  // The next bands are begun before one is written.
  const bands: Stretches[] = [];
  function* parts(): Generator<Stretches> {
    for (const band of bandsOf(grid, sampler.bandSize)) {
      bands.push(band);
      yield* sampler.partsOf(band);
    }
  }
  let stored: Uint8Array[] = [];
  let [start, end, done] = [0, 0, 0];
  for await (const part of sampler.locate(parts(), grid.size, signal)) {
    if (done === end) {
      [start, end] = [end, end + countOf(bands.shift() as Stretches)];
      if (!(stored[0]?.length >= (end - start) * sizes[0]))
        stored = sizes.map((size) => new Uint8Array(Math.ceil(1.1 * (end - start)) * size));
    }
    const numbers = copies ? [] : await part.numbers(columns);
    for (const [i, { encoding }] of layouts.entries()) {
      const bytes = copies ? await part.stored(columns[i]) : part.encoded(numbers[i], encoding);
      paste(bytes, sizes[i], part.stretches, stored[i], (cell) => cell - start);
    }
    done += part.count;
    if (done === end)
      await write(
        start,
        end - start,
        stored.map((bytes, i) => bytes.subarray(0, (end - start) * sizes[i])),
      );
    progress?.(done / grid.size);
  }
}

/** Listed cells and their values, a part at a time and in order. Each lasts until the next is asked for. */
export async function* sampledCells(
  job: Resampling,
  cells: Float64Array,
  signal?: AbortSignal,
): AsyncGenerator<[Float64Array, Numbers[]]> {
  const sampler = samplerOf(job);
  function* parts(): Generator<Stretches> {
    for (let start = 0; start < cells.length; start += sampler.partSize)
      yield stretchesOf(cells.subarray(start, start + sampler.partSize));
  }
  let done = 0;
  for await (const part of sampler.locate(parts(), cells.length, signal)) {
    yield [cells.subarray(done, done + part.count), await part.numbers(job.fields[0].columns)];
    done += part.count;
  }
}
