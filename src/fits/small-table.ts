// Tables of plain numbers that are held whole in memory.

import { allocate, checkMemory } from "../bytes/source.ts";
import type { Card } from "./card.ts";
import { bytesPer, type DataType, plain, TYPES } from "./encoding.ts";
import { type Hdu, padded } from "./hdu.ts";
import { copyFields } from "./moves.ts";
import { fieldReader, isNumeric, readFields } from "./table.ts";
import { decode, encode, fromStoredArray } from "./values.ts";
import { emptyPrimary, headerBytes, leadingCards } from "./write.ts";

export interface NumberColumn {
  readonly name: string;
  readonly values: ArrayLike<number>;
}

export interface SmallTable {
  readonly columns: readonly {
    readonly name: string;
    readonly type: DataType;
    readonly values: ArrayLike<number> | BigInt64Array;
  }[];
  readonly cards: Readonly<Record<string, Card["value"]>>;
  readonly moreCards?: readonly Card[];
}

/** A whole FITS file. */
export function tablesToFits(tables: readonly SmallTable[]): Uint8Array<ArrayBuffer> {
  const plans = tables.map(({ columns, cards, moreCards = [] }) => {
    const [width, rows] = [
      columns.reduce((total, { type }) => total + bytesPer(plain(type)), 0),
      columns[0].values.length,
    ];
    const fields = columns.flatMap(({ name, type }, i) => [
      [`TTYPE${i + 1}`, name],
      [`TFORM${i + 1}`, TYPES[type].form],
    ]);
    const own = Object.entries({ TFIELDS: columns.length, ...Object.fromEntries(fields), ...cards }).map(
      ([key, value]) => ({ key, value }) as Card,
    );
    return {
      columns,
      width,
      rows,
      header: headerBytes([...leadingCards("BINTABLE", 8, [width, rows]), ...own, ...moreCards]),
    };
  });
  const primary = emptyPrimary();
  const file = allocate(
    plans.reduce(
      (total, { header, width, rows }) => total + header.length + padded(width * rows),
      primary.length,
    ),
  );
  file.set(primary);
  let start = primary.length;
  for (const { columns, width, rows, header } of plans) {
    file.set(header, start);
    let at = start + header.length;
    for (const { type, values } of columns) {
      const size = bytesPer(plain(type));
      const stored = new Uint8Array(size * rows);
      if (values instanceof BigInt64Array) fromStoredArray(values, stored);
      else encode(values, plain(type), stored);
      copyFields(file, at, width, stored, 0, size, size, rows);
      at += size;
    }
    start += header.length + padded(width * rows);
  }
  return file;
}

/** The columns of numbers of a table. */
export async function readNumbers(hdu: Hdu): Promise<NumberColumn[]> {
  checkMemory(4 * hdu.dataBytes, "the table is too large");
  const columns: NumberColumn[] = [];
  for (const field of readFields(hdu).filter(isNumeric)) {
    const values = new Float64Array(field.repeat * hdu.shape[1]);
    const bytes = new Uint8Array(values.length * bytesPer(field.encoding));
    await fieldReader(hdu, field)(0, bytes);
    columns.push({ name: field.name ?? "", values: decode(bytes, field.encoding, values) });
  }
  return columns;
}
