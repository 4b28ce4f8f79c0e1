// Scattered pixels of an image, read as the stretch of each row that holds them.
import { type Cells, copyValue, newCells, span } from "../fits/moves.ts";
import type { ReadValues } from "../fits/table.ts";
import { GatherPlan } from "../map/gather.ts";

/** Stretches that are nearer than this many pixels are read as one. */
const GAP = 256;
const MOST_HELD = 2 ** 22;

export type Gathering = Pick<GatherPlan, "gather">;

/** The first and last index in each row, from the row `firstRow`. A row with none has last < first. */
function stretchesOf(indices: Float64Array, width: number, firstRow: number, rows: number): Float64Array[] {
  const [firsts, lasts] = [new Float64Array(rows).fill(Infinity), new Float64Array(rows).fill(-1)];
  for (let i = 0; i < indices.length; i++) {
    const index = indices[i];
    if (!(index >= 0)) continue;
    const row = Math.floor(index / width) - firstRow;
    if (index < firsts[row]) firsts[row] = index;
    if (index > lasts[row]) lasts[row] = index;
  }
  return [firsts, lasts];
}

/** A patch of a turned image has a short stretch in each of many rows, where pages would read those rows whole. */
export function planPixelReads(indices: Float64Array, width: number): Gathering {
  let [least, most] = [Infinity, -1];
  for (let i = 0; i < indices.length; i++) {
    if (indices[i] >= 0 && indices[i] < least) least = indices[i];
    if (indices[i] > most) most = indices[i];
  }
  if (most < 0) return new GatherPlan(indices);
  const firstRow = Math.floor(least / width);
  const rows = Math.floor(most / width) - firstRow + 1;
  const [firsts, lasts] = stretchesOf(indices, width, firstRow, rows);
  const reads: { start: number; count: number; at: number }[] = [];
  /** What each row's indices are moved by, among the values that are held. */
  const shifts = new Float64Array(rows);
  let held = 0;
  for (let row = 0; row < rows; row++) {
    if (lasts[row] < 0) continue;
    let read = reads.at(-1);
    if (!read || firsts[row] > read.start + read.count + GAP) {
      read = { start: firsts[row], count: 0, at: held };
      reads.push(read);
    }
    read.count = lasts[row] + 1 - read.start;
    held = read.at + read.count;
    shifts[row] = read.at - read.start;
  }
  if (held > MOST_HELD) return new GatherPlan(indices);
  const places = new Int32Array(indices.length);
  for (let i = 0; i < indices.length; i++)
    places[i] = indices[i] >= 0 ? indices[i] + shifts[Math.floor(indices[i] / width) - firstRow] : -1;
  return {
    async gather(read: ReadValues, into: Cells): Promise<void> {
      const values = newCells(held, into.size);
      for (const { start, count, at } of reads) await read(start, span(values, at, count));
      pick(values, places, into);
    },
  };
}

function pick(values: Cells, places: Int32Array, into: Cells): void {
  for (let i = 0; i < places.length; i++) if (places[i] >= 0) copyValue(into, i, values, places[i]);
}
