// The cells of a map that is sampled from one field.
import type { Job } from "../core/progress.ts";
import type { CellWriter, ColumnLayout } from "../map/column.ts";
import type { Numbers } from "../map/merge/numbers.ts";
import { BandWriter, bandsOf } from "./bands.ts";
import type { Resampling } from "./cell-values.ts";
import { Sampler } from "./sampler.ts";
import { type Stretches, stretchesOf } from "./stretches.ts";

/** Mosaics, splines and multi-order maps have ways of their own. */
export function isPlainSampling({ fields, method }: Resampling): boolean {
  if (fields.length > 1) return false;
  return method === "bilinear" || (method === "nearest" && !fields[0].columns[0].lookUp);
}

function samplerOf({ fields: [field], grid, frame, method, polarization }: Resampling): Sampler {
  return new Sampler({ field, target: { grid }, frame, bilinear: method === "bilinear", polarization });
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
  const writer = new BandWriter(layouts, write);
  const parts = writer.parts(bandsOf(grid, sampler.bandSize), (band) => sampler.partsOf(band));
  for await (const part of sampler.locate(parts, grid.size, signal)) {
    const numbers = copies ? [] : await part.numbers(columns);
    await writer.add(part.stretches, (i) =>
      copies ? part.stored(columns[i]) : part.encoded(numbers[i], layouts[i].encoding),
    );
    progress?.(writer.done / grid.size);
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
