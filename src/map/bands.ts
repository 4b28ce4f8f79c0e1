// The table of energy bands beside a gamma-ray map or image: one row for each channel.

import type { Card } from "../fits/card.ts";
import { type CarriedTable, numberField, numberIn, withRows } from "../fits/carried-table.ts";
import type { ColumnLayout } from "./column.ts";
import type { Band } from "./meaning.ts";

/** Fields that describe the pixels of the file that the table came with. */
const GEOMETRY = /^(NSIDE|NPIX|CDELT|CRPIX)$/i;

export function nsideOf({ table, row }: Band): number | undefined {
  const field = table.fields.find(({ name }) => /^NSIDE$/i.test(name));
  return field && numberIn(field, row);
}

/** Such as "E_MIN 1000 keV, E_MAX 2000 keV". */
function describeBand({ table, row }: Band): string {
  const facts = table.fields.flatMap((field) => {
    const value =
      /^CHANNEL$/i.test(field.name) || GEOMETRY.test(field.name) ? undefined : numberIn(field, row);
    return value === undefined
      ? []
      : `${field.name} ${Number(value.toPrecision(9))} ${field.unit ?? ""}`.trim();
  });
  return facts.join(", ");
}

export function isBounded({ table }: Band): boolean {
  return table.fields.some(({ name }) => /^E(NERGY)?_?MIN$/i.test(name));
}

/** A channel between two energies holds counts, unless it has a unit. One at a single energy does not. */
export function withBand<T extends ColumnLayout>(column: T, band: Band, fileUnit?: string): T {
  const holdsCounts =
    isBounded(band) && !column.unit && !fileUnit && (column.meaning?.by ?? "default") === "default";
  const others = (column.cards ?? []).filter(({ key }) => key !== "TCOMM");
  return {
    ...column,
    band,
    cards: [{ key: "TCOMM", value: describeBand(band) }, ...others],
    ...(holdsCounts && { meaning: { kind: "amount", by: "format" } }),
  };
}

/** The rows of these columns' bands. `cells` describes the HEALPix table that they go with, if they do. */
export function bandTable(
  columns: readonly ColumnLayout[],
  cells?: { nside: number; count: number },
): CarriedTable | undefined {
  const bands = columns.flatMap(({ band }) => band ?? []);
  if (bands.length === 0) return undefined;
  const table = withRows(
    bands[0].table,
    bands.map(({ row }) => row),
  );
  const fields = table.fields.flatMap((field) => {
    if (!GEOMETRY.test(field.name)) return [field];
    const value = { NSIDE: cells?.nside, NPIX: cells?.count }[field.name.toUpperCase()];
    return value === undefined ? [] : [numberField(field.name, "int64", Array(table.rows).fill(value))];
  });
  return fields.length > 0 ? { ...table, fields } : undefined;
}

/** The cards by which a header names its table of bands. */
export function bandCards(table: CarriedTable | undefined): Card[] {
  if (!table) return [];
  return [
    { key: "BANDSHDU", value: table.name, comment: "the table of the channels" },
    ...table.cards.filter(({ key }) => /^AXCOLS\d$/.test(key)),
  ];
}
