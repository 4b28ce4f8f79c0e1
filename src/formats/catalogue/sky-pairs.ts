// Which columns of a typed table hold positions, and in what frame.

import { type Frame, UNKNOWN_FRAME } from "../../sphere/frame.ts";
import { longitudeLabel } from "../../wcs/frame-cards.ts";
import { angleUnit } from "./angle-units.ts";
import { findSkyColumns, findSkyPairs, plainName } from "./table-columns.ts";
import type { SkyPair, TableLayout, TypedColumn } from "./typed-table.ts";

/** The first word of a UCD, in the vocabulary of today and in the one before it. */
const SKY_UCDS: readonly [RegExp, RegExp, Frame][] = [
  [/^(pos\.eq\.ra(;|$)|pos_eq_ra(_main)?$)/i, /^(pos\.eq\.dec(;|$)|pos_eq_dec(_main)?$)/i, { name: "icrs" }],
  [
    /^(pos\.galactic\.lon|pos_gal_lon)(;|$)/i,
    /^(pos\.galactic\.lat|pos_gal_lat)(;|$)/i,
    { name: "galactic" },
  ],
  [/^(pos\.ecliptic\.lon|pos_ec_lon)(;|$)/i, /^(pos\.ecliptic\.lat|pos_ec_lat)(;|$)/i, { name: "ecliptic" }],
];

/** Columns named L and B may be a luminosity and a magnitude. */
function mayBeAngle({ holds, unit }: TypedColumn): boolean {
  return holds !== "other" && angleUnit(unit) !== undefined;
}

function placesByUcd(columns: readonly TypedColumn[], onlyMain: boolean): number[][] {
  const placeOf = (pattern: RegExp): number =>
    columns.findIndex(
      (column) =>
        mayBeAngle(column) && pattern.test(column.ucd ?? "") && (!onlyMain || /main/i.test(column.ucd ?? "")),
    );
  return SKY_UCDS.map(([lon, lat]) => [placeOf(lon), placeOf(lat)]).filter((places) => !places.includes(-1));
}

/** A name such as RA_ICRS or RAJ2000 outranks cards that may speak of other columns. */
function overrules({ name }: TypedColumn, stated: Frame): boolean {
  const [word] = /icrs|2000|1950/.exec(plainName(name)) ?? [];
  return word !== undefined && word !== String(stated.equinox);
}

/** The pair in these two columns, whether or not it would have been found. */
export function pairAt(
  table: TableLayout,
  places: readonly number[],
  assumed?: Frame,
): SkyPair & { frame: Frame } {
  const declared = table.declared.find((pair) => pair.places.join() === places.join());
  if (declared) return { ...declared, frame: declared.frame ?? assumed ?? UNKNOWN_FRAME };
  const [lon, lat] = places.map((place) => table.columns[place]);
  const byUcd = SKY_UCDS.find(([pattern]) => pattern.test(lon.ucd ?? ""))?.[2];
  const named = findSkyColumns([[lon.name, lat.name]])?.frame ?? byUcd;
  const stated = table.statedFrame?.(named);
  return { places, frame: stated && !(named && overrules(lon, stated)) ? stated : narrowed(named, assumed) };
}

/** Columns named ra and dec leave open which equatorial frame they are in. */
export function narrowed(named: Frame | undefined, assumed: Frame | undefined): Frame {
  if (!named) return assumed ?? UNKNOWN_FRAME;
  return assumed && longitudeLabel(assumed) === longitudeLabel(named) ? assumed : named;
}

/** The places of every pair of position columns, the likeliest first. */
export function skyPlaces({ columns, declared }: TableLayout): (readonly number[])[] {
  const names = columns.map((column) => (mayBeAngle(column) ? column.name : ""));
  return [
    ...declared.map(({ places }) => places),
    ...placesByUcd(columns, true),
    ...findSkyPairs([names]).map(({ places }) => places),
    ...placesByUcd(columns, false),
  ];
}
