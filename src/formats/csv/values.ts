// One column of a CSV map, gathered row by row.

import type { StoredArray } from "../../fits/values.ts";
import type { Row } from "../catalogue/table-columns.ts";
import type { ValueColumn } from "../catalogue/text-numbers.ts";

const WHOLE = /^-?\d{1,19}$/;
const BLANK = -(2n ** 63n);

export function joined(parts: readonly Float64Array[]): Float64Array {
  const whole = new Float64Array(parts.reduce((total, { length }) => total + length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

/** A column of whole numbers stays one, since flags and labels are known by that. */
export class ColumnReader {
  private readonly column: ValueColumn;
  private readonly parts: Float64Array[] = [];
  /** The whole numbers that a double cannot hold, by their rows. */
  private readonly long = new Map<number, bigint>();
  private count = 0;
  private isWhole = true;

  constructor(column: ValueColumn) {
    this.column = column;
  }

  add(rows: readonly Row[]): void {
    const numbers = Float64Array.from(rows, this.column.read);
    for (let i = 0; i < rows.length && this.isWhole; i++) {
      if (Number.isNaN(numbers[i])) continue;
      const text = this.column.plainText(rows[i]);
      this.isWhole = WHOLE.test(text) && BigInt(text) > BLANK && BigInt(text) < -BLANK;
      if (this.isWhole && !Number.isSafeInteger(numbers[i])) this.long.set(this.count + i, BigInt(text));
    }
    this.parts.push(numbers);
    this.count += rows.length;
  }

  /** The values of the rows in `order`, and the mark for a blank if they are whole numbers that need one. */
  stored(order: Uint32Array): { values: StoredArray; blank?: bigint } {
    const numbers = joined(this.parts);
    const values = Float64Array.from(order, (row) => numbers[row]);
    if (!this.isWhole || values.every(Number.isNaN)) return { values };
    if (values.every((value) => Math.abs(value) < 2 ** 31)) return { values: new Int32Array(values) };
    const whole = (row: number): bigint =>
      Number.isNaN(numbers[row]) ? BLANK : (this.long.get(row) ?? BigInt(numbers[row]));
    return { values: BigInt64Array.from(order, whole), blank: values.some(Number.isNaN) ? BLANK : undefined };
  }
}
