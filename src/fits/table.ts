import { DataError } from "../core/errors.ts";
import { shown } from "../core/text.ts";
import { bytesPer, columnKeys, type Encoding, readEncoding, typeWhere } from "./encoding.ts";
import type { Hdu } from "./hdu.ts";
import { copyFields } from "./moves.ts";

/** A column of a binary table. */
export interface Field {
  /** The n of its TFORMn card. */
  readonly number: number;
  readonly name: string | undefined;
  readonly unit: string | undefined;
  readonly form: string;
  /** Values a row. */
  readonly repeat: number;
  /** Bytes from the start of a row. */
  readonly offset: number;
  /** Undefined for a column that does not hold plain numbers. */
  readonly encoding: Encoding | undefined;
}

export type NumericField = Field & { readonly encoding: Encoding };

/** Fills `into` with stored values, counted from `start`. */
export type ReadValues = (start: number, into: Uint8Array) => Promise<void> | void;

const FORM_BYTES: Record<string, number> = {
  L: 1,
  X: 1 / 8,
  B: 1,
  I: 2,
  J: 4,
  K: 8,
  A: 1,
  E: 4,
  D: 8,
  C: 8,
  M: 16,
  P: 8,
  Q: 16,
};
const READ_BYTES = 2 ** 20;

export function isNumeric(field: Field): field is NumericField {
  return field.encoding !== undefined && field.repeat > 0;
}

export function checkTableShape({ shape }: Hdu): void {
  if (shape.length !== 2) throw new DataError(`NAXIS of a table must be 2, got ${shape.length}`);
}

export function fieldCount(hdu: Hdu): number {
  const { header, shape } = hdu;
  const count = header.count("TFIELDS");
  if (count > 999) throw new DataError(`TFIELDS must be at most 999, got ${count}`);
  checkTableShape(hdu);
  if (shape[0] === 0 && shape[1] > 0 && count > 0)
    throw new DataError(`the table has ${shape[1]} rows, but NAXIS1 is 0`);
  return count;
}

export function readFields(hdu: Hdu): Field[] {
  if (hdu.fault) throw hdu.fault;
  const { header, shape } = hdu;
  const count = fieldCount(hdu);
  const fields: Field[] = [];
  let offset = 0;
  for (let number = 1; number <= count; number++) {
    const form = header.string(`TFORM${number}`)?.toUpperCase() ?? "";
    const [, digits, code] = /^(\d*)\s*([LXBIJKAEDCMPQ])/.exec(form) ?? [];
    if (!code) throw new DataError(`TFORM${number} is not a binary table format: ${shown(form)}`);
    const repeat = digits === "" ? 1 : Number(digits);
    const type = typeWhere("form", code);
    const encoding = type && readEncoding(header, type, columnKeys(number));
    const [name, unit] = [header.string(`TTYPE${number}`), header.string(`TUNIT${number}`)];
    fields.push({ number, name, unit, form, repeat, offset, encoding });
    offset += Math.ceil(repeat * FORM_BYTES[code]);
  }
  if (offset !== shape[0]) {
    throw new DataError(`the TFORM cards add up to ${offset} bytes a row, but NAXIS1 is ${shape[0]}`);
  }
  return fields;
}

/** Reads a column as one list of values, row after row. */
export function fieldReader(hdu: Hdu, { number, offset, repeat, encoding }: NumericField): ReadValues {
  const { source, dataOffset } = hdu;
  const size = bytesPer(encoding);
  const readAlone = hdu.columnBytes?.(number);
  if (readAlone) return (start, into) => readAlone(start * size, into);
  const rowBytes = hdu.shape[0];
  const width = repeat * size;
  if (width === rowBytes) return (start, into) => source.read(dataOffset + start * size, into);
  let spare: Uint8Array | undefined;
  return async (start: number, into: Uint8Array): Promise<void> => {
    // Taken, not shared: reads may overlap in time. So many may that each gets no more room than it needs.
    const room = Math.min(
      READ_BYTES,
      hdu.dataBytes,
      width >= 4096 ? 0 : Math.ceil(into.length / width) * rowBytes,
    );
    const buffer = spare && spare.length >= room ? spare : new Uint8Array(room);
    spare = undefined;
    for (let done = 0; done < into.length; ) {
      const row = Math.floor((start * size + done) / width);
      const within = start * size + done - row * width;
      const position = dataOffset + row * rowBytes + offset + within;
      const rows = Math.min(Math.floor((into.length - done) / width), Math.floor(buffer.length / rowBytes));
      if (within > 0 || rows < 2 || width >= 4096) {
        const length = Math.min(width - within, into.length - done);
        await source.read(position, into.subarray(done, done + length));
        done += length;
      } else {
        await source.read(position, buffer.subarray(0, (rows - 1) * rowBytes + width));
        copyFields(into, done, width, buffer, 0, rowBytes, width, rows);
        done += rows * width;
      }
    }
    spare = buffer;
  };
}
