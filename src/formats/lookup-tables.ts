// The extensions that hold a header's tabulated distortions: WCSDVARR for CPDISj, and D2IMARR for D2IMDISj.

import { readBytes } from "../bytes/source.ts";
import { DataError } from "../core/errors.ts";
import type { Card } from "../fits/card.ts";
import { type Hdu, padded, product } from "../fits/hdu.ts";
import type { Header } from "../fits/header.ts";
import { rasterOf } from "../fits/raster.ts";
import { decode } from "../fits/values.ts";
import { headerBytes, imageCards, isStructural } from "../fits/write.ts";
import type { LookupTables } from "../wcs/description.ts";
import { FileHeader, withoutDistortion } from "../wcs/file-header.ts";
import { type OffsetTable, type TableAxis, tabulated } from "../wcs/lookup.ts";
import type { OpenImageOptions } from "./format.ts";

const MAX_ENTRIES = 2 ** 25;

/** Where a header says that one table is. */
interface Pointer {
  readonly name: "WCSDVARR" | "D2IMARR";
  readonly version: number;
  /** The axis that it corrects, and those that its own axes follow; all from 0. */
  readonly corrects: number;
  readonly along: readonly number[];
  readonly cards: readonly Card[];
}

const FAMILIES = [
  { name: "D2IMARR", kindStem: "D2IMDIS", recordStem: "D2IM", errorStem: "D2IMERR" },
  { name: "WCSDVARR", kindStem: "CPDIS", recordStem: "DP", errorStem: "CPERR" },
] as const;

/** A record is a card such as DP1 = 'AXIS.1: 1'. */
function fieldsOf(cards: readonly Card[]): Map<string, number> {
  const fields = new Map<string, number>();
  for (const { value } of cards) {
    const [field, number] = String(value).split(":");
    if (number !== undefined) fields.set(field.trim().toUpperCase(), Number(number.trim() || NaN));
  }
  return fields;
}

function pointersOf(header: Header): Pointer[] {
  const cardsOf = (...keys: string[]): Card[] => header.cards.filter(({ key }) => keys.includes(key));
  const pointers = FAMILIES.flatMap(({ name, kindStem, recordStem, errorStem }) =>
    header.cards.flatMap(({ key, value }): Pointer[] => {
      const number = key.startsWith(kindStem) ? Number(key.slice(kindStem.length)) : NaN;
      if (!(number > 0) || !/^lookup$/i.test(String(value))) return [];
      const fields = fieldsOf(cardsOf(recordStem + number));
      const along = [1, 2].map((axis) => (fields.get(`AXIS.${axis}`) ?? axis) - 1);
      const cards = cardsOf(key, recordStem + number, errorStem + number);
      return [{ name, version: fields.get("EXTVER") ?? 1, corrects: number - 1, along, cards }];
    }),
  );
  // Before 2013, one row of offsets went along the axis that AXISCORR names.
  const old = header.get("AXISCORR");
  if (typeof old === "number" && !pointers.some(({ name }) => name === "D2IMARR"))
    pointers.push({
      name: "D2IMARR",
      version: 1,
      corrects: old - 1,
      along: [old - 1, 0],
      cards: cardsOf("AXISCORR", "D2IMERR"),
    });
  return pointers;
}

function tableAxis({ header, shape }: Hdu, along: number, axis: number): TableAxis {
  const [crpix = 0, crval = 0, step = 1] = ["CRPIX", "CRVAL", "CDELT"].map((stem) =>
    header.number(stem + (axis + 1)),
  );
  if (step === 0) throw new DataError(`CDELT${axis + 1} of HDU ${header.string("EXTNAME")} is 0`);
  // Hubble's tables have 0 in both cards, and start at the first pixel.
  const first = crpix === 0 && crval === 0 ? 0 : crval - 1 + (1 - crpix) * step;
  return { along, length: shape[axis] ?? 1, first, step };
}

function hduOf(hdus: readonly Hdu[], { name, version, corrects, along }: Pointer): Hdu {
  const hdu = hdus.find(
    ({ header }) =>
      header.string("EXTNAME")?.toUpperCase() === name && (header.number("EXTVER") ?? 1) === version,
  );
  const label = `${name} extension of version ${version}`;
  if (!hdu) throw new DataError(`the file has no ${label}`);
  const entries = product(hdu.shape);
  if (hdu.kind !== "image" || hdu.dataBytes === 0 || hdu.shape.length > 2 || entries > MAX_ENTRIES)
    throw new DataError(`the ${label} is not an image of one or two axes, and 1 to ${MAX_ENTRIES} pixels`);
  if (![corrects, ...along].every((axis) => axis === 0 || axis === 1))
    throw new DataError(`the ${label} is for axes other than the first two`);
  return hdu;
}

/** The table, and its extension as it is written again. */
async function readTable(hdu: Hdu, { name, along }: Pointer): Promise<[OffsetTable, Uint8Array]> {
  const { encoding } = rasterOf(hdu);
  const data = await readBytes(hdu.source, hdu.dataOffset, hdu.dataBytes);
  const values = decode(data, encoding, new Float64Array(product(hdu.shape)));
  if (!values.every(Number.isFinite)) throw new DataError(`a ${name} extension has blank values`);
  const header = headerBytes([
    ...imageCards(hdu.shape, encoding, "IMAGE"),
    ...hdu.header.cards.filter(({ key }) => !isStructural(key)),
  ]);
  const bytes = new Uint8Array(header.length + padded(data.length));
  bytes.set(header);
  bytes.set(data, header.length);
  return [{ axes: [tableAxis(hdu, along[0], 0), tableAxis(hdu, along[1], 1)], values }, bytes];
}

async function withTables(
  header: Header,
  pointers: readonly Pointer[],
  hdus: readonly Hdu[],
): Promise<Header> {
  const tables: Record<Pointer["name"], OffsetTable[]> = { D2IMARR: [], WCSDVARR: [] };
  const written = new Map<Hdu, Uint8Array>();
  for (const pointer of pointers) {
    const hdu = hduOf(hdus, pointer);
    if (tables[pointer.name][pointer.corrects]) continue;
    const [table, bytes] = await readTable(hdu, pointer);
    tables[pointer.name][pointer.corrects] = table;
    written.set(hdu, bytes);
  }
  const lookup: LookupTables = {
    cards: [...new Set(pointers.flatMap(({ cards }) => cards))],
    hdus: [...written.values()],
    around: (sip) => tabulated(tables.D2IMARR, tables.WCSDVARR, sip),
  };
  return new FileHeader(header.cards, { lookup });
}

/** The header with the tables that it names. If one cannot be used, none is, and its `Wcs` says why. */
async function withLookupTables(header: Header, hdus: readonly Hdu[]): Promise<Header> {
  const pointers = pointersOf(header);
  if (pointers.length === 0) return header;
  try {
    return await withTables(header, pointers, hdus);
  } catch (error) {
    // An error that names its input is about reaching it, not about what it holds.
    if (!(error instanceof DataError) || error.facts.input !== undefined) throw error;
    return new FileHeader(header.cards, { lookupFault: error.message });
  }
}

/** A header as its coordinates are to be read. `hdus` are those of its file, if that is at hand. */
export async function headerToRead(
  header: Header,
  hdus: readonly Hdu[] | undefined,
  { distortion }: OpenImageOptions,
): Promise<Header> {
  const whole = hdus ? await withLookupTables(header, hdus) : header;
  return distortion === false ? withoutDistortion(whole) : whole;
}
