// The numbers and angles in the columns of a text table.

import { DataError } from "../../core/errors.ts";
import { shown } from "../../core/text.ts";
import { parseDecimal } from "../../sphere/sexagesimal.ts";
import { angleUnit, degreesOfText } from "./angle-units.ts";
import { fieldOf, type Row, rowName } from "./table-columns.ts";
import { isBlank } from "./text-lines.ts";

type Mark = "." | ",";

/** How a column's plain numbers are read. */
export interface PlainColumn {
  readonly place: number;
  /** The decimal mark. */
  readonly mark: Mark;
  readonly scale: number;
  /** The largest size that a number may have, once it is scaled. */
  readonly limit: number;
  /** Whether a row that has no field here is refused. */
  readonly isNeeded: boolean;
}

export interface NumberColumn extends PlainColumn {
  read(row: Row): number;
}

export interface ValueColumn extends NumberColumn {
  /** The field, without a mark that parts thousands and could pass for a decimal one. */
  plainText(row: Row): string;
}

/** 1,234 and 1.234, whose mark may part thousands. */
const TWO_WAYS = /^[+\-−]?[1-9]\d{0,2}([.,])\d{3}$/;
const GROUPED = /^[+-]?[1-9]\d{0,2}([.,\s'’])\d{3}(\1\d{3})*((?!\1)[.,]\d+)?$/;
const INFINITE = /^([+-]?)(inf|infinity|∞)$/i;
const SAMPLE_FIELDS = 2 ** 14;

/** Also infinities, C's -nan, and 1 234 567. */
export function parseNumber(text: string): number | undefined {
  const decimal = parseDecimal(text);
  if (decimal !== undefined) return decimal;
  const sign = INFINITE.exec(text)?.[1];
  if (sign !== undefined) return sign === "-" ? -Infinity : Infinity;
  const group = GROUPED.exec(text)?.[1];
  if (group) return parseDecimal(text.replaceAll(group, ""));
  return /^[+-]nan$/i.test(text) ? NaN : undefined;
}

function markIn(text: string): Mark | undefined {
  const mark = /([.,])\d*(e[+-]?\d+)?$/i.exec(text.slice(-40))?.[1] as Mark | undefined;
  return mark && parseDecimal(text) !== undefined ? mark : undefined;
}

function sureMarkIn(text: string): Mark | undefined {
  return TWO_WAYS.test(text) ? undefined : markIn(text);
}

function marksIn(fields: readonly string[], markOf: (text: string) => Mark | undefined): Mark[] {
  return [...new Set(fields.flatMap((field) => markOf(field) ?? []))];
}

/** Makes the readers of a table's columns. Its first rows show the decimal mark. */
export class NumberColumns {
  private readonly sample: readonly Row[];
  private readonly allowsBlanks: boolean;
  private readonly tableMarks: readonly Mark[];

  /** No angle is in the thousands, so the marks in the columns `angles` are decimal. */
  constructor(rows: readonly Row[], angles: readonly number[], allowsBlanks: boolean) {
    this.sample = rows.slice(0, Math.ceil(SAMPLE_FIELDS / rows[0].width));
    this.allowsBlanks = allowsBlanks;
    const marks = this.sample.flatMap(({ fields }) =>
      fields
        .slice(0, SAMPLE_FIELDS)
        .flatMap((field, place) => (angles.includes(place) ? markIn : sureMarkIn)(field) ?? []),
    );
    this.tableMarks = [...new Set(marks)];
  }

  /** In degrees. `hours` is for a longitude such as 12:30:00. */
  longitude(place: number, unit: string | undefined, hours: boolean): NumberColumn {
    return this.angle(place, unit, hours, Infinity);
  }

  latitude(place: number, unit: string | undefined): NumberColumn {
    return this.angle(place, unit, false, 90);
  }

  number(place: number): ValueColumn {
    const fields = this.fieldsAt(place);
    const sure = marksIn(fields, sureMarkIn);
    const [likely, ...others] =
      [sure, this.tableMarks, marksIn(fields, markIn)].find(({ length }) => length > 0) ?? [];
    const mark = others.length === 0 ? (likely ?? ".") : ".";
    const isGrouped = fields.some((field) => field.includes(".") && field.includes(",")) && sure.length === 1;
    const plainText = (row: Row): string => {
      const text = row.fields[place] ?? "";
      const other = mark === "." ? "," : ".";
      if (!text.includes(other) || !TWO_WAYS.test(text)) return text;
      if (isGrouped) return text.replace(other, "");
      throw new DataError(
        `${rowName(row)}, column ${place + 1}: ${shown(text)} may be ${text.replace(other, "")} or ${text.replace(other, mark)}, since other numbers have a decimal ${mark === "." ? "point" : "comma"}; save the table with one decimal mark and no thousands separators`,
        { facts: { line: row.line } },
      );
    };
    const read = (row: Row): number => {
      const text = plainText(row);
      return (
        parseNumber(text) ??
        (this.allowsBlanks && isBlank(text) ? NaN : fieldOf(row, place, "a number", parseNumber))
      );
    };
    return { place, mark, scale: 1, limit: Infinity, isNeeded: false, read, plainText };
  }

  private fieldsAt(place: number): string[] {
    return this.sample.map(({ fields }) => fields[place] ?? "");
  }

  private angle(place: number, named: string | undefined, hours: boolean, limit: number): NumberColumn {
    const unit = angleUnit(named) ?? { degrees: 1 };
    const isLatitude = limit === 90;
    const parse = (text: string): number | undefined => {
      const degrees = degreesOfText(text, unit, hours);
      if (degrees !== undefined)
        return Math.abs(degrees) > limit || (isLatitude && /h/i.test(text)) ? undefined : degrees;
      return INFINITE.test(text) || /^[+-]nan$/i.test(text) ? NaN : undefined;
    };
    const read = (row: Row): number => {
      const text = row.fields[place] ?? "";
      const degrees = parse(text);
      if (degrees !== undefined) return degrees;
      if (this.allowsBlanks && place < row.width && isBlank(text)) return NaN;
      return fieldOf(row, place, isLatitude ? "a latitude within ±90°" : "a longitude", parse);
    };
    const [mark = "."] = marksIn(this.fieldsAt(place), markIn);
    return { place, mark, scale: unit.degrees, limit, isNeeded: true, read };
  }
}

/** One array a column. A fault is found in the first row that has one. */
export function numbersIn(
  rows: readonly Row[],
  columns: readonly NumberColumn[],
  check: (row: Row) => void,
): Float64Array[] {
  const arrays = columns.map(() => new Float64Array(rows.length));
  for (let i = 0; i < rows.length; i++) {
    check(rows[i]);
    for (let k = 0; k < columns.length; k++) arrays[k][i] = columns[k].read(rows[i]);
  }
  return arrays;
}
