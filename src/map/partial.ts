// A partial map keeps values for its listed cells alone, and reads as blank everywhere else.
import { bytesPer, isFloat } from "../fits/encoding.ts";
import { blankBytes, fillWith } from "../fits/values.ts";
import { type Column, withMapBlanks } from "./column.ts";
import type { Coverage } from "./coverage.ts";
import { commonEncoding, recodedColumn } from "./recode.ts";

/** A column of `count` values, with a mark for blanks if it had none. */
export async function withBlank(column: Column, count: number): Promise<Column> {
  if (isFloat(column.encoding)) return { ...column, encoding: withMapBlanks(column.encoding) };
  return column.encoding.blank === undefined
    ? recodedColumn(column, await commonEncoding([column], count))
    : column;
}

/** From a column that holds one value for each listed cell. */
export async function partialColumn(given: Column, coverage: Coverage): Promise<Column> {
  return spreadColumn(await withBlank(given, coverage.count), coverage);
}

/** The same, for a column that has a mark for blanks already. */
export function spreadColumn(column: Column, coverage: Coverage): Column {
  const size = bytesPer(column.encoding);
  const blank = blankBytes(column.encoding);
  return {
    ...column,
    listed: column.read,
    async read(start: number, into: Uint8Array): Promise<void> {
      const [from, to] = [coverage.placeOf(start), coverage.placeOf(start + into.length / size)];
      if ((to - from) * size === into.length) return column.read(from, into);
      fillWith(into, blank);
      if (from === to) return;
      const values = new Uint8Array((to - from) * size);
      await column.read(from, values);
      coverage.eachRun(from, to, (cell, place, count) =>
        into.set(
          values.subarray((place - from) * size, (place - from + count) * size),
          (cell - start) * size,
        ),
      );
    },
  };
}

/** The columns with the values of the listed cells only. */
export function listedColumns(columns: readonly Column[]): Column[] {
  return columns.map((column) => ({ ...column, read: column.listed ?? column.read }));
}
