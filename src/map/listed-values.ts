// The values of a partial map that is made in memory.
import { ParameterError } from "../core/errors.ts";
import { shown } from "../core/text.ts";
import { type DataType, integerRange } from "../fits/encoding.ts";
import { type StoredArray, storedTypeOf } from "../fits/values.ts";
import type { Grid } from "../grid/grid.ts";
import { Coverage, checkListed, sortedOrder } from "./coverage.ts";

export interface Listing {
  readonly coverage: Coverage;
  /** For each cell in rising order, its place as given. Undefined if they were given so. */
  readonly order: Uint32Array | undefined;
}

export function listingOf(given: ArrayLike<number | bigint>, { size }: Grid): Listing {
  if (typeof given !== "object" || typeof given?.length !== "number")
    throw new ParameterError(`cells must be an array of cell numbers, got ${shown(given)}`);
  checkListed(given.length);
  const cells = new Float64Array(given.length);
  for (let i = 0; i < cells.length; i++) {
    const cell = typeof given[i] === "bigint" ? Number(given[i]) : (given[i] as number);
    if (!(Number.isInteger(cell) && cell >= 0 && cell < size))
      throw new ParameterError(
        `cells[${i}] must be a whole number from 0 to ${size - 1}, got ${shown(given[i])}`,
      );
    cells[i] = cell;
  }
  const order = sortedOrder(cells);
  const twice = order.find((place, i) => i > 0 && cells[place] === cells[order[i - 1]]);
  if (twice !== undefined) throw new ParameterError(`cells lists ${cells[twice]} twice`);
  return {
    coverage: Coverage.ofCells(cells.length, (i) => cells[order[i]]),
    order: order.some((place, i) => place !== i) ? order : undefined,
  };
}

export function inCellOrder(values: StoredArray, { order }: Listing): StoredArray {
  if (!order) return values;
  const sorted = new (values.constructor as new (length: number) => StoredArray)(order.length);
  for (let i = 0; i < order.length; i++) sorted[i] = values[order[i]];
  return sorted;
}

/** An integer that none of the values is, to stand for the cells that are not listed; widened if all are taken. */
export function withUnusedValue(values: StoredArray): [values: StoredArray, blank?: bigint] {
  const type = storedTypeOf(values) as DataType;
  if (type === "float32" || type === "float64") return [values];
  const [least, most] = integerRange(type);
  // Bytes are searched from the top, since 0 would make a confusing blank.
  const [end, step] = type === "uint8" ? [most, -1n] : [least, 1n];
  const used = new Uint8Array(Math.min(values.length, Number(most - least)) + 1);
  for (const value of values) {
    const distance = Math.abs(typeof value === "bigint" ? Number(value - end) : value - Number(end));
    if (distance < used.length) used[distance] = 1;
  }
  const free = used.indexOf(0);
  if (free >= 0) return [values, end + step * BigInt(free)];
  return withUnusedValue(
    type === "uint8" ? new Int16Array(values as Uint8Array) : new Int32Array(values as Int16Array),
  );
}
