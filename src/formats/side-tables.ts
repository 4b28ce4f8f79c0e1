// The small tables that lie beside a map or an image in its file.

import type { Card } from "../fits/card.ts";
import type { CarriedTable } from "../fits/carried-table.ts";
import { MAX_CARRIED_BYTES, readCarriedTable } from "../fits/carried-table.ts";
import type { Hdu } from "../fits/hdu.ts";
import type { Header } from "../fits/header.ts";
import { MAX_COLUMNS } from "../map/column.ts";
import type { Band } from "../map/meaning.ts";

export async function readBands(hdus: readonly Hdu[], header: Header): Promise<Band[]> {
  const names = [header.string("BANDSHDU")?.toUpperCase(), "BANDS", "EBOUNDS", "ENERGIES"];
  const [hdu] = names.flatMap((name) =>
    hdus.filter(
      (each) => name && each.kind === "table" && each.header.string("EXTNAME")?.toUpperCase() === name,
    ),
  );
  if (!hdu || hdu.shape[1] > MAX_COLUMNS || hdu.dataBytes > MAX_CARRIED_BYTES) return [];
  const table = await readCarriedTable(hdu);
  return Array.from({ length: table.rows }, (_, row) => ({ table, row }));
}

/** The tables that these cards name as holding the coordinates of -TAB axes. */
export async function readAxisTables(hdus: readonly Hdu[], cards: readonly Card[]): Promise<CarriedTable[]> {
  const names = cards
    .filter(({ key }) => /^(AXIS )?PS\d+_0$/.test(key))
    .map(({ value }) => String(value).toUpperCase());
  const named = hdus.filter(
    ({ kind, header, dataBytes }) =>
      kind === "table" &&
      dataBytes <= MAX_CARRIED_BYTES &&
      names.includes(header.string("EXTNAME")?.toUpperCase() ?? ""),
  );
  return Promise.all(named.map(readCarriedTable));
}
