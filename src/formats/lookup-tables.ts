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

/** Those of one description. Its cards lose their letter, since it is written as a primary one. */
function pointersOf(header: Header, letter: string): Pointer[] {
  const cardsOf = (...keys: string[]): Card[] => header.cards.filter(({ key }) => keys.includes(key));
  const pointers = FAMILIES.flatMap(({ name, kindStem, recordStem, errorStem }) => {
    const alt = name === "WCSDVARR" ? letter : "";
    const pattern = new RegExp(`^${kindStem}([1-9])${alt}$`);
    return [...new Set(header.cards.map(({ key }) => key))].flatMap((key): Pointer[] => {
      const number = Number(pattern.exec(key)?.[1]);
      if (!number || !/^lookup$/i.test(String(header.get(key)))) return [];
      const fields = fieldsOf(cardsOf(recordStem + number + alt));
      const along = [1, 2].map((axis) => (fields.get(`AXIS.${axis}`) ?? axis) - 1);
      const cards = [kindStem, recordStem, errorStem].flatMap((stem) =>
        cardsOf(stem + number + alt).map((card) => ({ ...card, key: stem + number })),
      );
      return [{ name, version: fields.get("EXTVER") ?? 1, corrects: number - 1, along, cards }];
    });
  });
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

/** A table's values, and its extension as it is written again. */
interface Stored {
  readonly values: Float64Array;
  readonly bytes: Uint8Array;
}

async function readTable(hdu: Hdu, name: string): Promise<Stored> {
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
  return { values, bytes };
}

/** `read` keeps each extension that was read, since descriptions share them. */
async function tablesOf(
  pointers: readonly Pointer[],
  hdus: readonly Hdu[],
  read: Map<Hdu, Stored>,
): Promise<LookupTables> {
  const tables: Record<Pointer["name"], OffsetTable[]> = { D2IMARR: [], WCSDVARR: [] };
  const written = new Set<Uint8Array>();
  for (const pointer of pointers) {
    const { name, corrects, along } = pointer;
    const hdu = hduOf(hdus, pointer);
    const stored = read.get(hdu) ?? (await readTable(hdu, name));
    read.set(hdu, stored);
    written.add(stored.bytes);
    const axes = [tableAxis(hdu, along[0], 0), tableAxis(hdu, along[1], 1)] as const;
    tables[name][corrects] = { axes, values: stored.values };
  }
  return {
    cards: pointers.flatMap(({ cards }) => cards),
    hdus: [...written],
    around: (sip) => tabulated(tables.D2IMARR, tables.WCSDVARR, sip),
  };
}

/** The header with the tables that it names. If one cannot be used, none is, and its `Wcs` says why. */
async function withLookupTables(header: Header, hdus: readonly Hdu[]): Promise<Header> {
  const letters = header.cards.flatMap(
    ({ key }) => /^(?:CPDIS\d|D2IMDIS\d|AXISCORR)([A-Z]?)$/.exec(key)?.[1] ?? [],
  );
  if (letters.length === 0) return header;
  const lookups: Record<string, LookupTables> = {};
  const read = new Map<Hdu, Stored>();
  try {
    for (const letter of new Set(letters)) {
      const pointers = pointersOf(header, letter);
      if (pointers.length > 0) lookups[letter] = await tablesOf(pointers, hdus, read);
    }
    return new FileHeader(header.cards, { lookups });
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
