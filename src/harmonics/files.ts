// The FITS files that healpy and the Fortran HEALPix keep coefficients and spectra in.

import { type BytesLike, toSource } from "../bytes/source.ts";
import { DataError } from "../core/errors.ts";
import type { Hdu } from "../fits/hdu.ts";
import { openHdus } from "../fits/open.ts";
import { type NumberColumn, readNumbers, tablesToFits } from "../fits/small-table.ts";
import { type Alm, almIndex, checkAlms, createAlm, MAX_LMAX } from "./alm.ts";
import { SPECTRUM_NAMES, type Spectra } from "./spectra.ts";

/** In the order of SPECTRUM_NAMES. healpy gives its last two columns each other's names, so order decides in its files. */
const COLUMN_NAMES = ["TEMPERATURE", "GRADIENT", "CURL", "G-T", "C-G", "C-T"];

async function tablesIn(input: BytesLike, what: string): Promise<Hdu[]> {
  const tables = (await openHdus(toSource(input))).filter(({ kind }) => kind === "table");
  if (tables.length === 0 || tables[0].header.has("ORDERING"))
    throw new DataError(`the file holds no table of ${what}`);
  return tables;
}

/** One table a field, whose rows are numbered l² + l + m + 1. */
export function almToFits(alm: Alm | readonly Alm[]): Uint8Array<ArrayBuffer> {
  const alms = checkAlms(alm);
  const [{ lmax }] = alms;
  const index = new Int32Array(alms[0].real.length);
  for (let m = 0, at = 0; m <= lmax; m++) for (let l = m; l <= lmax; l++) index[at++] = l * l + l + m + 1;
  return tablesToFits(
    alms.map(({ real, imaginary }) => ({
      columns: [
        { name: "index", type: "int32", values: index },
        { name: "real", type: "float64", values: real },
        { name: "imag", type: "float64", values: imaginary },
      ],
      cards: { "MAX-LPOL": lmax, "MAX-MPOL": lmax },
    })),
  );
}

/** One set a table. Rows may come in any order, and those that are left out are zeros. */
export async function openAlm(input: BytesLike): Promise<Alm[]> {
  const tables: NumberColumn[][] = [];
  for (const table of await tablesIn(input, "coefficients")) tables.push(await readNumbers(table));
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
  // Readers go by the order, so a spectrum that is left out before the last one is written as zeros.
  const count = 1 + SPECTRUM_NAMES.findLastIndex((name) => spectra[name]);
  const columns = SPECTRUM_NAMES.slice(0, count).map((name, i) => ({
    name: COLUMN_NAMES[i],
    type: "float64" as const,
    values: Float64Array.from(spectra.TT, (_, l) => spectra[name]?.[l] ?? 0),
  }));
  return tablesToFits([{ columns, cards: { CREATOR: "fits-hpx", "MAX-LPOL": spectra.TT.length - 1 } }]);
}

export async function openSpectra(input: BytesLike): Promise<Spectra> {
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
