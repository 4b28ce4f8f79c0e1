// The FITS files that healpy and the Fortran HEALPix keep coefficients and spectra in.

import { isGzip } from "../bytes/gzip.ts";
import { type ByteSource, type BytesLike, readBytes, toSource } from "../bytes/source.ts";
import { checkChoice, checkKeys } from "../core/check.ts";
import { DataError, ParameterError } from "../core/errors.ts";
import type { Notice } from "../core/notice.ts";
import type { Card } from "../fits/card.ts";
import type { Hdu } from "../fits/hdu.ts";
import { isFitsStart } from "../fits/hdu.ts";
import { openHdus } from "../fits/open.ts";
import { type NumberColumn, readNumbers, tablesToFits } from "../fits/small-table.ts";
import { withFrameCards } from "../map/map-cards.ts";
import { ellipsoidName } from "../sphere/ellipsoid.ts";
import { type Alm, almIndex, checkAlms, createAlm, MAX_LMAX } from "./alm.ts";
import type { MapAlm } from "./map-alm.ts";
import { SPECTRUM_NAMES, type Spectra } from "./spectra.ts";
import { inFormCl, type SpectrumForm, spectraOfText } from "./spectra-text.ts";
import { readTextColumns } from "./text-columns.ts";

/** In the order of SPECTRUM_NAMES. healpy gives its last two columns each other's names, so order decides in its files. */
const COLUMN_NAMES = ["TEMPERATURE", "GRADIENT", "CURL", "G-T", "C-G", "C-T"];

/** The card that names the column which a table of coefficients is synthesized as. */
export const NAME_KEY = "MAPCOL";

export interface OpenSpectraOptions {
  /** What the file holds. Default "cl"; but text that starts past l = 0 must say, or be told. */
  form?: SpectrumForm;
  /** Told of what is assumed of text. Default: `console.warn`. */
  onWarning?: (warning: Notice) => void;
}

async function isText(source: ByteSource): Promise<boolean> {
  const start = await readBytes(source, 0, 80);
  return !isFitsStart(start) && !isGzip(start);
}

function mapCards({ columns, frame, header, ellipsoid }: MapAlm, place: number): Card[] {
  const { name, unit } = columns[place];
  return [
    ...(unit ? ["TUNIT2", "TUNIT3"].map((key) => ({ key, value: unit })) : []),
    { key: NAME_KEY, value: name, comment: "the map's column" },
    ...(ellipsoid ? [{ key: "ELLIPSOI", value: ellipsoidName(ellipsoid) }] : []),
    ...withFrameCards(place === 0 ? header.cards : [], frame),
  ];
}

async function tablesIn(input: BytesLike, what: string): Promise<Hdu[]> {
  const tables = (await openHdus(toSource(input))).filter(({ kind }) => kind === "table");
  if (tables.length === 0 || tables[0].header.has("ORDERING"))
    throw new DataError(`the file holds no table of ${what}`);
  return tables;
}

/** One table a field, whose rows are numbered l² + l + m + 1. What `almOf` gives keeps its units, frame and cards. */
export function almToFits(alm: Alm | readonly Alm[] | MapAlm): Uint8Array<ArrayBuffer> {
  const ofMap = (alm as MapAlm)?.alms ? (alm as MapAlm) : undefined;
  const alms = checkAlms(ofMap?.alms ?? (alm as Alm | readonly Alm[]));
  const [{ lmax }] = alms;
  const index = new Int32Array(alms[0].real.length);
  for (let m = 0, at = 0; m <= lmax; m++) for (let l = m; l <= lmax; l++) index[at++] = l * l + l + m + 1;
  return tablesToFits(
    alms.map(({ real, imaginary }, place) => ({
      columns: [
        { name: "index", type: "int32", values: index },
        { name: "real", type: "float64", values: real },
        { name: "imag", type: "float64", values: imaginary },
      ],
      cards: { "MAX-LPOL": lmax, "MAX-MPOL": lmax },
      moreCards: ofMap && mapCards(ofMap, place),
    })),
  );
}

/** One set a table. Rows may come in any order, and those that are left out are zeros. */
export async function openAlm(input: BytesLike): Promise<Alm[]> {
  return almsIn(await tablesIn(input, "coefficients"));
}

export async function almsIn(hdus: readonly Hdu[]): Promise<Alm[]> {
  const tables: NumberColumn[][] = [];
  for (const table of hdus) tables.push(await readNumbers(table));
  let lmax = 0;
  for (const [index, ...parts] of tables) {
    if (parts.length < 2 || !/^index/i.test(index.name))
      throw new DataError("a table of coefficients needs the columns index, real and imag");
    for (let row = 0; row < index.values.length; row++) {
      const [number, l] = [index.values[row], Math.floor(Math.sqrt(index.values[row] - 1))];
      if (!(Number.isInteger(number) && number > l * l + l && l <= MAX_LMAX))
        throw new DataError(
          `the index ${number} in row ${row + 1} is not l² + l + m + 1 for 0 ≤ m ≤ l ≤ ${MAX_LMAX}`,
        );
      lmax = Math.max(lmax, l);
    }
  }
  if (tables.length > 6)
    throw new DataError(`a file of coefficients may hold at most 6 tables, got ${tables.length}`);
  return tables.map(([index, real, imaginary]) => {
    const alm = createAlm(lmax);
    const seen = new Uint8Array(alm.real.length);
    for (let row = 0; row < index.values.length; row++) {
      const l = Math.floor(Math.sqrt(index.values[row] - 1));
      const at = almIndex(lmax, l, index.values[row] - 1 - l * l - l);
      if (seen[at]++) throw new DataError(`the index ${index.values[row]} is there twice`);
      alm.real[at] = real.values[row];
      alm.imaginary[at] = imaginary.values[row];
    }
    return alm;
  });
}

export function spectraToFits(spectra: Spectra): Uint8Array<ArrayBuffer> {
  if ("ellMin" in spectra)
    throw new ParameterError("healpy's file has a row for every l, so it cannot hold bins");
  // Readers go by the order, so a spectrum that is left out before the last one is written as zeros.
  const count = 1 + SPECTRUM_NAMES.findLastIndex((name) => spectra[name]);
  const columns = SPECTRUM_NAMES.slice(0, count).map((name, i) => ({
    name: COLUMN_NAMES[i],
    type: "float64" as const,
    values: Float64Array.from(spectra.TT, (_, l) => spectra[name]?.[l] ?? 0),
  }));
  return tablesToFits([{ columns, cards: { CREATOR: "fits-hpx", "MAX-LPOL": spectra.TT.length - 1 } }]);
}

async function spectraInFits(input: BytesLike): Promise<Spectra> {
  const [table] = await tablesIn(input, "spectra");
  const columns = await readNumbers(table);
  const byOrder = table.header.string("CREATOR") === "healpy";
  const entries = columns.flatMap(({ name, values }, i) => {
    const word = name.toUpperCase();
    const place = byOrder
      ? i
      : Math.max(COLUMN_NAMES.indexOf(word), (SPECTRUM_NAMES as string[]).indexOf(word));
    return SPECTRUM_NAMES[place] ? [[SPECTRUM_NAMES[place], values]] : [];
  });
  const degrees = columns.find(({ name }) => /^(L|ELL)$/i.test(name))?.values;
  if (degrees && Array.from(degrees).some((l, row) => l !== row))
    throw new DataError("the spectra's rows must run over every l from 0");
  const spectra = Object.fromEntries(entries);
  if (!spectra.TT) throw new DataError("the table has no TEMPERATURE or TT column, so it holds no spectra");
  return spectra;
}

/** C(l) from l = 0, from FITS or from columns of text. */
export async function openSpectra(input: BytesLike, options: OpenSpectraOptions = {}): Promise<Spectra> {
  checkKeys("openSpectra", options, ["form", "onWarning"]);
  const { onWarning = ({ message }: Notice): void => console.warn(message) } = options;
  const form = options.form && checkChoice<SpectrumForm>("form", options.form, ["cl", "dl"]);
  const source = toSource(input);
  if (await isText(source)) return spectraOfText(await readTextColumns(source), form, onWarning);
  return inFormCl(await spectraInFits(source), form ?? "cl");
}

/** b(l) from l = 0, from FITS or text: one list, or those of T, E and B. Further columns are left out. */
export async function openBeam(input: BytesLike): Promise<ArrayLike<number>[]> {
  const source = toSource(input);
  if (await isText(source)) {
    const { columns, first } = await readTextColumns(source);
    if (first > 0) throw new DataError(`a beam's rows must start at l = 0, not ${first}`);
    if (columns.length === 2)
      throw new DataError("a beam is one column beside l, or those of T, E and B; got 2");
    return columns.slice(0, 3);
  }
  const columns = await readNumbers((await tablesIn(source, "a beam"))[0]);
  const lists = columns.filter(({ name }) => !/^(L|ELL)$/i.test(name)).map(({ values }) => values);
  if (lists.length === 0 || /^index/i.test(columns[0].name))
    throw new DataError("the file holds no table of a beam");
  const degrees = columns.find(({ name }) => /^(L|ELL)$/i.test(name))?.values;
  if (degrees && Array.from(degrees).some((l, row) => l !== row))
    throw new DataError("a beam's rows must run over every l from 0");
  return lists.slice(0, 3);
}
