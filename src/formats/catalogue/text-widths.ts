// Rows with more or fewer fields than their table, which might be read from the wrong places.

import { DataError } from "../../core/errors.ts";
import { type Notice, notice } from "../../core/notice.ts";
import { type Row, rowName } from "./table-columns.ts";
import { isNumeric } from "./text-quotes.ts";
import type { TextRows } from "./text-table.ts";
import { positionTitles } from "./text-titles.ts";

/** As many as the titles that name the positions, or else as the first row has, but for blanks that all end with. */
export function widthOf({ titles, rows }: Pick<TextRows, "titles" | "rows">): number {
  const widest = rows.reduce((most, { fields }) => Math.max(most, fields.length), 0);
  return positionTitles(titles)?.length ?? Math.min(rows[0].width, widest);
}

export class WidthCheck {
  readonly width: number;
  private readonly mayBeLonger: boolean;
  /** The columns that are not read, but lie before one that is. */
  private readonly passed: number[];
  /** Those of them that hold words. */
  private readonly worded: number[];
  /** Between spaces a blank leaves no trace, and only a note at the end is likely to be left out. */
  private readonly hidesBlanks: boolean;
  private uneven: { line: number; count: number } | undefined;

  /** `places` are the columns that are read. */
  constructor(table: TextRows, places: readonly number[], mayBeLonger: boolean) {
    this.width = widthOf(table);
    this.mayBeLonger = mayBeLonger;
    const { fields } = table.rows.find((row) => row.width >= this.width) ?? table.rows[0];
    const read = new Set(places);
    const last = places.reduce((most, place) => Math.max(most, place));
    this.passed = [...fields.keys()].filter((place) => place < last && !read.has(place));
    this.worded = this.passed.filter((place) => fields[place] !== "" && !isNumeric(fields[place]));
    this.hidesBlanks = table.separator === " " && this.passed.length > 0 && isNumeric(fields.at(-1) ?? "");
  }

  get warnings(): Notice[] {
    if (!this.uneven) return [];
    const { line, count } = this.uneven;
    const which = count === 1 ? `line ${line} does` : `${count} rows, from line ${line}, do`;
    const message = `${which} not have the table's ${this.width} fields; they were counted from the left`;
    return [notice("repaired", message, { line, count })];
  }

  check(row: Row): void {
    const isLong = row.fields.length > this.width;
    if (!isLong && row.width >= this.width) return;
    // A comment after the last field may hold the separator.
    if (isLong && /\s#(\s|$)/.test(row.fields[this.width - 1])) return;
    if (isLong && !this.mayBeLonger)
      throw this.refusal(
        row,
        "quote text that holds the separator, and with decimal commas separate fields by semicolons",
      );
    if (isLong && this.passed.length === 0) return;
    if (!isLong && (this.hidesBlanks || this.worded.some((place) => isNumeric(row.fields[place] ?? ""))))
      throw this.refusal(row, "write NaN for the one that is missing");
    this.uneven ??= { line: row.line, count: 0 };
    this.uneven.count++;
  }

  private refusal(row: Row, mend: string): DataError {
    const count = Math.max(row.fields.length, Math.min(row.width, this.width));
    return new DataError(
      `${rowName(row)} has ${count} fields, but the table has ${this.width} columns; ${mend}`,
      {
        facts: { line: row.line },
      },
    );
  }
}
