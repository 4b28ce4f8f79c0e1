// One column of a CSV map, gathered row by row.

import type { StoredArray } from "../../fits/values.ts";
import { parseDecimal } from "../../sphere/sexagesimal.ts";
import { fieldOf } from "../catalogue/table-columns.ts";
import type { Row } from "../catalogue/text-table.ts";

const WHOLE = /^-?\d{1,19}$/;
const BLANK = -(2n ** 63n);
const INFINITE = /^([+-]?)inf(inity)?$/i;

function parseValue(text: string): number | undefined {
  const sign = INFINITE.exec(text)?.[1];
  if (sign === undefined) return parseDecimal(text);
  return sign === "-" ? -Infinity : Infinity;
}

export function numbersAt(rows: readonly Row[], place: number): Float64Array {
  return Float64Array.from(rows, (row) =>
    row.fields[place] ? fieldOf(row, place, "a number", parseValue) : NaN,
  );
}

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
  private readonly place: number;
  private readonly parts: Float64Array[] = [];
  /** The whole numbers that a double cannot hold, by their rows. */
  private readonly long = new Map<number, bigint>();
  private count = 0;
  private isWhole = true;

  constructor(place: number) {
    this.place = place;
  }

  add(rows: readonly Row[]): void {
    const numbers = numbersAt(rows, this.place);
    for (let i = 0; i < rows.length && this.isWhole; i++) {
      if (Number.isNaN(numbers[i])) continue;
      const text = rows[i].fields[this.place];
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
