import { DataError } from "../core/errors.ts";
import { bytesPer } from "../fits/encoding.ts";
import { decode } from "../fits/values.ts";
import { DEEPEST } from "../grid/orders.ts";
import type { Column, RangedColumn, Ranges } from "./column.ts";
import { pickedColumn } from "./column-values.ts";
import { Coverage } from "./coverage.ts";
import { GatherPlan } from "./gather.ts";
import { withBlank } from "./partial.ts";

/** Rows of a multi-order table, which is held in memory. */
export const MAX_RANGES: number = 2 ** 24;

/** The rows whose ranges are not empty, in the order of their starts. */
function rowsInOrder({ starts, ends }: Ranges): Uint32Array {
  return new Uint32Array(starts.length)
    .map((_, row) => row)
    .filter((row) => starts[row] < ends[row])
    .sort((a, b) => (starts[a] < starts[b] ? -1 : starts[a] > starts[b] ? 1 : a - b));
}

/** What any of the ranges covers, in order. Those that overlap become one; those that only touch stay apart. */
export function unionOf(given: Ranges): Ranges {
  const rows = rowsInOrder(given);
  const [starts, ends] = [new BigInt64Array(rows.length), new BigInt64Array(rows.length)];
  let last = -1;
  for (const row of rows) {
    if (last < 0 || given.starts[row] >= ends[last]) starts[++last] = given.starts[row];
    if (given.ends[row] > ends[last]) ends[last] = given.ends[row];
  }
  return { starts: starts.subarray(0, last + 1), ends: ends.subarray(0, last + 1) };
}

/** A row whose range is empty is passed over. */
export async function rangedColumns(
  given: Ranges,
  columns: readonly Column[],
  outside: number = NaN,
): Promise<RangedColumn[]> {
  const rows = rowsInOrder(given);
  const ranges = {
    starts: new BigInt64Array(rows.length).map((_, i) => given.starts[rows[i]]),
    ends: new BigInt64Array(rows.length).map((_, i) => given.ends[rows[i]]),
  };
  const clash = ranges.starts.findIndex((start, i) => i > 0 && start < ranges.ends[i - 1]);
  if (clash >= 0)
    throw new DataError(
      `the cells of rows ${rows[clash - 1] + 1} and ${rows[clash] + 1} are duplicates or overlap, so some places have two values`,
    );
  const hasGaps = ranges.ends.reduce((total, end, i) => total + end - ranges.starts[i], 0n) < 12n << 58n;
  const plan = new GatherPlan(new Float64Array(rows));
  const result: RangedColumn[] = [];
  for (const each of columns) {
    const sorted = await pickedColumn(each, plan, rows.length);
    const column = hasGaps && Number.isNaN(outside) ? await withBlank(sorted, rows.length) : sorted;
    const stored = new Uint8Array(rows.length * bytesPer(column.encoding));
    await column.read(0, stored);
    result.push({
      ranges,
      column,
      stored,
      outside,
      values: decode(stored, column.encoding, new Float64Array(rows.length)),
    });
  }
  return result;
}

/** The order of the smallest cell. */
export function finestOrder({ starts, ends }: Ranges): number {
  const bits = starts.reduce((all, start, i) => all | start | ends[i], 1n << 58n);
  return DEEPEST - Math.floor(Math.log2(Number(bits & -bits)) / 2);
}

/** The NESTED cells of an order, 24 at most, that any of the ranges reaches into. They must be in order. */
export function cellsTouched({ starts, ends }: Ranges, order: number): Coverage {
  const shift = BigInt(2 * (DEEPEST - order));
  const [firsts, places]: number[][] = [[], [0]];
  let reached = -1;
  for (const [i, start] of starts.entries()) {
    const [first, end] = [Number(start >> shift), Number((ends[i] - 1n) >> shift) + 1];
    if (first > reached) {
      firsts.push(first);
      places.push(places[places.length - 1]);
    }
    places[places.length - 1] += end - Math.max(first, reached);
    reached = end;
  }
  return new Coverage(new Float64Array(firsts), new Float64Array(places));
}
