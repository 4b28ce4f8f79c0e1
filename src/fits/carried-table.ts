// A small binary table that travels unchanged beside a map or an image, such as the energies of its planes.

import { readBytes } from "../bytes/source.ts";
import type { Card } from "./card.ts";
import { bytesPer, type DataType, type Encoding, plain, TYPES } from "./encoding.ts";
import { type Hdu, padded } from "./hdu.ts";
import { copyFields } from "./moves.ts";
import { readFields } from "./table.ts";
import { decode, encode } from "./values.ts";
import { type FilePlan, headerBytes, isStructural, leadingCards } from "./write.ts";

export interface CarriedField {
  readonly name: string;
  readonly unit: string | undefined;
  /** Its cards, without their number. */
  readonly cards: readonly Card[];
  /** Set for a field of one plain number a row. */
  readonly encoding: Encoding | undefined;
  /** Bytes a row. */
  readonly width: number;
  readonly bytes: Uint8Array;
}

export interface CarriedTable {
  /** Its EXTNAME, in capitals. */
  readonly name: string;
  readonly rows: number;
  readonly fields: readonly CarriedField[];
  readonly cards: readonly Card[];
}

export const MAX_CARRIED_BYTES: number = 2 ** 24;
const FIELD_KEY = /^(T[A-Z]{3,4})(\d+)$/;

/** Fields of variable length are left out, since their heap is. */
export async function readCarriedTable(hdu: Hdu): Promise<CarriedTable> {
  const [rowBytes, rows] = hdu.shape;
  const { cards } = hdu.header;
  const data = await readBytes(hdu.source, hdu.dataOffset, rowBytes * rows);
  const fields = readFields(hdu).flatMap((field, i, all): CarriedField[] => {
    if (/^\d*\s*[PQ]/.test(field.form)) return [];
    const width = (all[i + 1]?.offset ?? rowBytes) - field.offset;
    const bytes = new Uint8Array(width * rows);
    copyFields(bytes, 0, width, data, field.offset, rowBytes, width, rows);
    const own = cards.flatMap((card) => {
      const [, stem, number] = FIELD_KEY.exec(card.key) ?? [];
      return Number(number) === field.number ? [{ ...card, key: stem }] : [];
    });
    const encoding = field.repeat === 1 ? field.encoding : undefined;
    return [{ name: field.name ?? "", unit: field.unit, cards: own, encoding, width, bytes }];
  });
  return {
    name: hdu.header.string("EXTNAME")?.toUpperCase() ?? "",
    rows,
    fields,
    cards: cards.filter(({ key }) => !isStructural(key) && !FIELD_KEY.test(key)),
  };
}

export function numberField(name: string, type: DataType, values: readonly number[]): CarriedField {
  const [encoding, width] = [plain(type), bytesPer({ type })];
  const cards = [
    { key: "TTYPE", value: name },
    { key: "TFORM", value: TYPES[type].form },
  ];
  const bytes = encode(values, encoding, new Uint8Array(width * values.length));
  return { name, unit: undefined, cards, encoding, width, bytes };
}

/** Undefined for a field that does not hold one number a row. */
export function numberIn({ encoding, width, bytes }: CarriedField, row: number): number | undefined {
  return encoding && decode(bytes.subarray(row * width, (row + 1) * width), encoding, new Float64Array(1))[0];
}

export function withRows(table: CarriedTable, rows: readonly number[]): CarriedTable {
  const fields = table.fields.map((field) => {
    const { width } = field;
    const bytes = new Uint8Array(width * rows.length);
    for (const [i, row] of rows.entries())
      bytes.set(field.bytes.subarray(row * width, (row + 1) * width), i * width);
    return { ...field, bytes };
  });
  return { ...table, rows: rows.length, fields };
}

function hduBytes({ rows, fields, cards }: CarriedTable): Uint8Array {
  const rowBytes = fields.reduce((total, { width }) => total + width, 0);
  const header = headerBytes([
    ...leadingCards("BINTABLE", 8, [rowBytes, rows]),
    { key: "TFIELDS", value: fields.length },
    ...fields.flatMap((field, i) => field.cards.map((card) => ({ ...card, key: `${card.key}${i + 1}` }))),
    ...cards,
  ]);
  const hdu = new Uint8Array(header.length + padded(rowBytes * rows));
  hdu.set(header);
  let offset = header.length;
  for (const { width, bytes } of fields) {
    copyFields(hdu, offset, rowBytes, bytes, 0, width, width, rows);
    offset += width;
  }
  return hdu;
}

/** The file with these tables at its end, and then any `others` as they are. */
export function followedBy(
  plan: FilePlan,
  tables: readonly CarriedTable[],
  others: readonly Uint8Array[] = [],
): FilePlan {
  const hdus = [...tables.map(hduBytes), ...others];
  return {
    ...plan,
    size: hdus.reduce((total, { length }) => total + length, plan.size),
    async writeTo(store, job): Promise<void> {
      await plan.writeTo(store, job);
      let offset = plan.size;
      for (const hdu of hdus) {
        await store.write(offset, hdu);
        offset += hdu.length;
      }
    },
  };
}
