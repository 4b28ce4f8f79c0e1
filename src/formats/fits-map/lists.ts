// A table's columns, or an image's rows, as lists of values that have not yet been given a grid.

import { DataError } from "../../core/errors.ts";
import { notice } from "../../core/notice.ts";
import { allOf, shown } from "../../core/text.ts";
import { bytesPer, plain } from "../../fits/encoding.ts";
import { type Hdu, product } from "../../fits/hdu.ts";
import { rasterOf } from "../../fits/raster.ts";
import { type Field, fieldReader, type NumericField, type ReadValues, readFields } from "../../fits/table.ts";
import { type Column, type ColumnLayout, layoutOf, MAX_COLUMNS } from "../../map/column.ts";
import { bytesReader } from "../../map/column-values.ts";
import { foundMeaning } from "../../map/kind.ts";
import { cardsOfColumn, readKind } from "../../map/map-cards.ts";
import type { Meaning } from "../../map/meaning.ts";
import { readPositions } from "./axis-cards.ts";
import { blanksOf } from "./bad-data.ts";
import type { Stated } from "./stated.ts";

/** Reads as `rows` × `repeat` values, row after row. */
export interface ValueList extends Column {
  readonly field: NumericField;
  readonly rows: number;
  readonly repeat: number;
  /** Reads value `index` of each row. */
  across(index: number): ReadValues;
  /** The same numbers with no regard to BAD_DATA, for a list that gives places and not values. */
  readonly asIndex: Column;
}

export const BOOLEAN: Meaning = { kind: "fraction", by: "format" };

/** Some tables give their unit once, in BUNIT. It becomes a column's own where it states that column's kind. */
function unitOf(column: ColumnLayout, { header }: Stated): string | undefined {
  if (column.unit || foundMeaning(column, []).by !== "default" || !header.has("BUNIT")) return column.unit;
  const unit = header.string("BUNIT");
  return foundMeaning({ ...column, unit }, []).by === "unit" ? unit : column.unit;
}

/** What a byte says, in a column of logicals or of single bits. */
function truthOf({ form }: Field): ((byte: number) => boolean) | undefined {
  if (/^\d*\s*L/.test(form)) return (byte) => byte === 0x54;
  return /^1?\s*X/.test(form) ? (byte) => byte >= 0x80 : undefined;
}

export function listOf(hdu: Hdu, field: NumericField, stated: Stated): ValueList {
  const logical = truthOf(field);
  const name = field.name ?? `COLUMN${field.number}`;
  const blanks = logical ? undefined : blanksOf(name, field.encoding, stated);
  const reader = (part: NumericField): ReadValues => {
    const read = fieldReader(hdu, part);
    if (!logical) return blanks?.mended(read) ?? read;
    return async (start, into): Promise<void> => {
      await read(start, into);
      for (let i = 0; i < into.length; i++) into[i] = Number(logical(into[i]));
    };
  };
  const layout = { name, unit: field.unit, encoding: blanks?.encoding ?? field.encoding };
  return {
    ...layout,
    unit: logical ? layout.unit : unitOf(layout, stated),
    meaning: readKind(stated.header, `TKIND${field.number}`) ?? (logical ? BOOLEAN : undefined),
    positions: readPositions(stated.header, field.number, stated.axes),
    cards: cardsOfColumn(stated.header.cards, field.number),
    field,
    rows: hdu.shape[1],
    repeat: field.repeat,
    read: reader(field),
    asIndex: { ...layout, encoding: field.encoding, read: fieldReader(hdu, field) },
    across: (index) =>
      reader({ ...field, repeat: 1, offset: field.offset + index * bytesPer(field.encoding) }),
  };
}

function formsOf(fields: readonly Field[]): string {
  const forms = fields.map(({ form, number }) => `TFORM${number} = ${shown(form)}`);
  return forms.length > 0 ? `, only ${allOf(forms, 4)}` : "";
}

export function listsOfTable(hdu: Hdu, stated: Stated): ValueList[] {
  if (hdu.header.get("ZTABLE") === true)
    throw new DataError("the table is tile-compressed; expand the file with funpack");
  const fields = readFields(hdu)
    .filter(({ repeat }) => repeat > 0)
    .map((field) => (truthOf(field) ? { ...field, encoding: plain("uint8") } : field));
  const skipped = fields
    .filter(({ encoding }) => !encoding)
    .map(({ name, number }) => name ?? `column ${number}`);
  if (skipped.length === fields.length)
    throw new DataError(`the table in HDU ${hdu.index} has no column of plain numbers${formsOf(fields)}`);
  if (skipped.length > 0)
    stated.warnings.push(
      notice("left-out", `columns that are not plain numbers are left out: ${allOf(skipped, 8)}`, {
        columns: skipped,
      }),
    );
  return fields.flatMap((field) => (field.encoding ? [listOf(hdu, field as NumericField, stated)] : []));
}

/** For a format that has a place for only the `used` lists. */
export function warnOfUnused(
  lists: readonly ValueList[],
  used: readonly (ValueList | undefined)[],
  reason: string,
  stated: Stated,
): void {
  const columns = lists.filter((list) => !used.includes(list)).map(({ name }) => name);
  if (columns.length > 0)
    stated.warnings.push(notice("left-out", `${reason}, which leaves out ${allOf(columns, 8)}`, { columns }));
}

/** A packed last row may go on past the `count` values that are read. */
export function warnOfPadding(lists: readonly ValueList[], count: number, stated: Stated): void {
  const packed = lists.filter(({ rows }) => rows !== count);
  const padding = Math.max(0, ...packed.map(({ rows, repeat }) => rows * repeat - count));
  const wording = `the last row goes on past the map's ${count} cells; the rest is passed over as padding`;
  if (padding > 0) stated.warnings.push(notice("repaired", wording, { padding }));
}

/** An image as one list, with `repeat` values a row. */
export function listOfImage(hdu: Hdu, stated: Stated, repeat: number): ValueList {
  const { encoding } = rasterOf(hdu);
  const table = { ...hdu, shape: [repeat * bytesPer(encoding), product(hdu.shape) / repeat] };
  const [name, unit] = [hdu.header.string("EXTNAME") ?? "VALUE", hdu.header.string("BUNIT")];
  return listOf(table, { number: 1, name, unit, form: "", repeat, offset: 0, encoding }, stated);
}

export function plainColumn(column: Column): Column {
  return { ...layoutOf(column), read: column.read };
}

/** The planes of a column that has many values a cell. */
export function planesOf(column: Column, length: number, reader: (index: number) => ReadValues): Column[] {
  if (length > MAX_COLUMNS)
    throw new DataError(`${column.name} has ${length} values a cell, past the limit of ${MAX_COLUMNS}`);
  return Array.from({ length }, (_, index) => ({
    ...plainColumn(column),
    name: `${column.name}_${index + 1}`,
    vector: column.name,
    read: reader(index),
  }));
}

/** One column if the list has a value for each of `count` cells; otherwise a row is a cell, and gives planes. */
export function columnsOf(list: ValueList, count: number): Column[] {
  return list.repeat > 1 && list.rows === count
    ? planesOf(list, list.repeat, list.across)
    : [plainColumn(list)];
}

/** The column of a table that only lists cells. */
export function presence(count: number): Column {
  return {
    name: "COVERAGE",
    unit: undefined,
    encoding: plain("uint8"),
    meaning: BOOLEAN,
    read: bytesReader(new Uint8Array(count).fill(1), 1),
  };
}
