// Reading a column's values whole, in order, or at chosen places.

import { pause } from "../core/abort.ts";
import type { Job } from "../core/progress.ts";
import { bytesPer } from "../fits/encoding.ts";
import { cellsOf } from "../fits/moves.ts";
import type { ReadValues } from "../fits/table.ts";
import { decode } from "../fits/values.ts";
import type { CellWriter, Column, ColumnLayout } from "./column.ts";
import type { GatherPlan } from "./gather.ts";
import type { Producer } from "./parts.ts";

const CHUNK_BYTES = 2 ** 22;

export function rowBytes(columns: readonly ColumnLayout[]): number {
  return columns.reduce((total, { encoding }) => total + bytesPer(encoding), 0);
}

/** Reads the columns from first cell to last. */
export function inOrder(columns: readonly Column[], size: number): Producer {
  return async (write: CellWriter, { progress }: Job): Promise<void> => {
    const step = Math.min(size, Math.ceil(CHUNK_BYTES / rowBytes(columns)));
    const buffers = columns.map(({ encoding }) => new Uint8Array(step * bytesPer(encoding)));
    for (let start = 0; start < size; start += step) {
      const count = Math.min(step, size - start);
      const values = columns.map(({ encoding }, i) => buffers[i].subarray(0, count * bytesPer(encoding)));
      for (const [i, column] of columns.entries()) await column.read(start, values[i]);
      await write(start, count, values);
      progress?.((start + count) / size);
    }
  };
}

export async function numbersOf(
  { read, encoding }: Column,
  count: number,
  signal?: AbortSignal,
): Promise<Float64Array> {
  const numbers = new Float64Array(count);
  const size = bytesPer(encoding);
  const bytes = new Uint8Array(Math.min(count, 2 ** 17) * size);
  for (let start = 0; start < count; start += 2 ** 17) {
    const part = numbers.subarray(start, start + 2 ** 17);
    await pause(signal);
    await read(start, bytes.subarray(0, part.length * size));
    decode(bytes, encoding, part);
  }
  return numbers;
}

export function bytesReader(bytes: Uint8Array, size: number): ReadValues {
  return (start, into): void => into.set(bytes.subarray(start * size, start * size + into.length));
}

/** The values at `places` of a column, held in memory. */
export async function pickedColumn(column: Column, places: GatherPlan, count: number): Promise<Column> {
  const size = bytesPer(column.encoding);
  const bytes = new Uint8Array(count * size);
  await places.gather(column.read, cellsOf(bytes, size));
  return { ...column, read: bytesReader(bytes, size) };
}
