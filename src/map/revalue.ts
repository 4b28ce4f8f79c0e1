// A map with new values on the same cells, worked out as they are read.

import { bytesPer, plain } from "../fits/encoding.ts";
import { decode, encode } from "../fits/values.ts";
import { type Column, layoutOf, withMapBlanks } from "./column.ts";
import { withRanged } from "./multi-order.ts";
import { onOwnCells, withNumbers } from "./own-cells.ts";
import { spreadColumn } from "./partial.ts";
import type { MapParts } from "./parts.ts";
import { changedColumn } from "./stale-cards.ts";

/** Values that are changed at once, so as to stay in the cache. */
const STEP = 2 ** 12;

/** Changes a few thousand values in place. The first is at `start` in the map's listing, and NaN is a blank. */
export type Change = (values: Float64Array, start: number) => void;

/** It stays float32 if it was, and is else float64. */
function changing(column: Column, change: Change): Column {
  const old = column.encoding;
  const encoding = withMapBlanks(plain(old.type === "float32" ? "float32" : "float64"));
  const [oldSize, size] = [bytesPer(old), bytesPer(encoding)];
  const numbers = new Float64Array(STEP);
  const read = async (start: number, into: Uint8Array): Promise<void> => {
    const count = into.length / size;
    const stored = size === oldSize ? into : new Uint8Array(count * oldSize);
    await (column.listed ?? column.read)(start, stored);
    for (let done = 0; done < count; done += STEP) {
      const values = decode(
        stored.subarray(done * oldSize),
        old,
        numbers.subarray(0, Math.min(STEP, count - done)),
      );
      change(values, start + done);
      encode(values, encoding, into.subarray(done * size, (done + values.length) * size));
    }
  };
  return changedColumn({ ...layoutOf(column), encoding, read }, old);
}

/** `changes` has an entry for each column, which is undefined for one that stays as it is. */
export async function revalued(parts: MapParts, changes: readonly (Change | undefined)[]): Promise<MapParts> {
  const { columns, coverage, multiOrder } = parts;
  if (multiOrder) {
    const ranged = onOwnCells(columns).map((own, k) => {
      const change = changes[k];
      if (!change) return own;
      const values = own.values.slice();
      for (let start = 0; start < values.length; start += STEP)
        change(values.subarray(start, start + STEP), start);
      return withNumbers(changedColumn(own.column, own.column.encoding), own.ranges, values);
    });
    return withRanged({ ...parts, produce: undefined }, ranged);
  }
  const changed = columns.map((column, k) => {
    const change = changes[k];
    if (!change) return column;
    return coverage ? spreadColumn(changing(column, change), coverage) : changing(column, change);
  });
  return { ...parts, columns: changed, produce: undefined };
}
