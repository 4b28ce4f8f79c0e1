// An ASCII table, seen as the binary table with the same columns. Fields are parsed when they are read.
import { readBytes } from "../bytes/source.ts";
import { DataError } from "../core/errors.ts";
import { shown } from "../core/text.ts";
import { type AsciiField, asciiField, integerOf, realOf } from "./ascii-field.ts";
import type { Card } from "./card.ts";
import { type Hdu, latin1 } from "./hdu.ts";
import { Header } from "./header.ts";
import { copyFields } from "./moves.ts";
import { fieldCount } from "./table.ts";
import { viewOf } from "./values.ts";
import { leadingCards } from "./write.ts";

type Read = (offset: number, into: Uint8Array) => Promise<void>;

const BATCH_BYTES = 2 ** 18;
const NUMBER_BYTES = { J: 4, K: 8, D: 8 };
const INTEGER_BLANKS = { J: -(2n ** 31n), K: -(2n ** 63n) };
const LAYOUT_KEY = /^(XTENSION|BITPIX|NAXIS\d*|[PG]COUNT|CHECKSUM|DATASUM|T(FORM|BCOL|NULL)\d+)$/;

function bytesOf({ form, width }: AsciiField): number {
  return form === "A" ? width : NUMBER_BYTES[form];
}

function binaryCards({ number, form, width, nulls }: AsciiField): Card[] {
  const format = { key: `TFORM${number}`, value: form === "A" ? `${width}A` : form };
  if (form === "A" || form === "D" || nulls.length === 0) return [format];
  return [format, { key: `TNULL${number}`, value: INTEGER_BLANKS[form] }];
}

/** False if the text is not what the field should hold. */
function store(text: string, { form, decimals, nulls }: AsciiField, view: DataView, at: number): boolean {
  const isNull = nulls.length > 0 && nulls.includes(text.trim());
  if (form === "A") {
    if (!isNull) for (let i = 0; i < text.length; i++) view.setUint8(at + i, text.charCodeAt(i));
    return true;
  }
  const value =
    form === "D" ? (isNull ? NaN : realOf(text, decimals)) : isNull ? INTEGER_BLANKS[form] : integerOf(text);
  if (value === undefined) return false;
  if (typeof value === "number") view.setFloat64(at, value);
  else if (form === "J") view.setInt32(at, Number(value));
  else view.setBigInt64(at, value);
  return true;
}

async function parsed(table: Hdu, field: AsciiField, firstRow: number, rows: number): Promise<Uint8Array> {
  const [rowWidth] = table.shape;
  const offset = table.dataOffset + firstRow * rowWidth + field.start;
  const characters = await readBytes(table.source, offset, (rows - 1) * rowWidth + field.width);
  const size = bytesOf(field);
  const bytes = new Uint8Array(rows * size);
  const view = viewOf(bytes);
  for (let row = 0; row < rows; row++) {
    const text = latin1(characters.subarray(row * rowWidth, row * rowWidth + field.width));
    if (store(text, field, view, row * size)) continue;
    const name = table.header.string(`TTYPE${field.number}`) ?? field.number;
    throw new DataError(
      `row ${firstRow + row + 1} of column ${name} is not a ${field.form === "D" ? "" : "whole "}number: ${shown(text.trim())}`,
    );
  }
  return bytes;
}

/** Reads some fields as the rows of a binary table that has only those. */
function readerOf(table: Hdu, fields: readonly AsciiField[]): Read {
  const rowBytes = fields.reduce((total, field) => total + bytesOf(field), 0);
  const batchRows = Math.ceil(BATCH_BYTES / Math.max(rowBytes, table.shape[0]));
  return async (offset, into) => {
    for (let done = 0; done < into.length; ) {
      const firstRow = Math.floor((offset + done) / rowBytes);
      const within = offset + done - firstRow * rowBytes;
      const rows = Math.min(batchRows, Math.ceil((within + into.length - done) / rowBytes));
      const batch = new Uint8Array(rows * rowBytes);
      let at = 0;
      for (const field of fields) {
        const size = bytesOf(field);
        copyFields(batch, at, rowBytes, await parsed(table, field, firstRow, rows), 0, size, size, rows);
        at += size;
      }
      const wanted = batch.subarray(within, within + into.length - done);
      into.set(wanted, done);
      done += wanted.length;
    }
  };
}

function converted(table: Hdu): Hdu {
  const { header, source } = table;
  const [rowWidth, rows] = table.shape;
  const fields = Array.from({ length: fieldCount(table) }, (_, i) => asciiField(header, i + 1, rowWidth));
  const shape = [fields.reduce((total, field) => total + bytesOf(field), 0), rows];
  const dataBytes = shape[0] * rows;
  return {
    index: table.index,
    strayBytes: table.strayBytes,
    kind: "table",
    header: new Header([
      ...leadingCards("BINTABLE", 8, shape),
      ...header.cards.filter(({ key }) => !LAYOUT_KEY.test(key)),
      ...fields.flatMap(binaryCards),
    ]),
    shape,
    source: {
      size: dataBytes,
      read: readerOf(table, fields),
      scratch: source.scratch,
      close: (): void => source.close?.(),
    },
    dataOffset: 0,
    dataBytes,
    columnBytes: (number) => readerOf(table, [fields[number - 1]]),
  };
}

/** A table whose cards are wrong keeps its fault until it is used, so that the rest of the file opens. */
export function asBinaryTable(table: Hdu): Hdu {
  try {
    return converted(table);
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    return { ...table, kind: "table", fault: error };
  }
}
