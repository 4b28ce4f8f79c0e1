// Finding the columns of a text table by their usual names.
import { DataError, ParameterError } from "../../core/errors.ts";
import { oneOf, shown } from "../../core/text.ts";
import type { Frame } from "../../sphere/frame.ts";

export interface Row {
  /** From 1. */
  readonly line: number;
  /** Without the blanks at its end. */
  readonly fields: readonly string[];
  /** How many fields it has, with those blanks. */
  readonly width: number;
  /** For a point that was given directly, and so is on no line of a file. */
  readonly isArgument?: boolean;
}

export type Titles = readonly (readonly string[])[];

/** Lower case, without a unit or punctuation: "RA (deg)" and "_RAJ2000" become "ra" and "raj2000". */
export function plainName(title: string): string {
  return title
    .toLowerCase()
    .replace(/[([]b?1950(\.0)?[)\]]/, "1950")
    .replace(/[([].*|[ _/](deg|degrees?|hms|dms|pix|px)$/, "")
    .replace(/[^a-z0-9]/g, "");
}

const SKY_NAMES: readonly [RegExp, RegExp, Frame | undefined][] = [
  [/^(ra|alpha)b?1950$/, /^(dec?|delta)b?1950$/, { name: "fk4", equinox: 1950 }],
  [
    /^(ra|alpha|rightascension)(j?2000|icrs|deg)?$/,
    /^(dec?|decl|delta|declination)(j?2000|icrs|deg)?$/,
    { name: "icrs" },
  ],
  [/^alpha(win|peak|psf|model)?(j2000|sky)$/, /^delta(win|peak|psf|model)?(j2000|sky)$/, { name: "icrs" }],
  [/^(glon|gall|l|lii)$/, /^(glat|galb|b|bii)$/, { name: "galactic" }],
  [/^(elon|ecllon)$/, /^(elat|ecllat)$/, { name: "ecliptic" }],
  [/^(lon|long|lng|longitude|.lon|..ln)$/, /^(lat|latitude|.lat|..lt)$/, undefined],
];

/** The places of columns whose names match the patterns, in the last title row that has them all. */
export function findColumns(titles: Titles, patterns: readonly RegExp[]): number[] | undefined {
  return titles
    .map((row) => patterns.map((pattern) => row.findIndex((title) => pattern.test(plainName(title)))))
    .findLast((places) => !places.includes(-1));
}

export interface SkyColumns {
  readonly places: number[];
  /** What the names say of the frame. */
  readonly frame: Frame | undefined;
}

/** A word within a longer name, the word for its partner, and their frame. */
const SKY_WORDS: readonly [string, string, Frame | undefined][] = [
  ["ra", "dec", { name: "icrs" }],
  ["ra", "de", { name: "icrs" }],
  ["glon", "glat", { name: "galactic" }],
  ["lon", "lat", undefined],
];
/** Words that make a name that of an error, a motion or an offset. */
const NOT_A_POSITION =
  /^(e|d|s|u|pm|mu|v|err.*|sig.*|unc.*|std.*|i?var|cov|corr|delta|diff|off.*|rate|min|max|1950|b1950)$/;

/** Such as TARGET_RA and TARGET_DEC, or raMean and decMean, if the row has just one such pair. */
function qualifiedPair(row: readonly string[]): SkyColumns[] {
  const names = row.map((title) =>
    title
      .replace(/([a-z])([A-Z])/g, "$1 $2")
      .toLowerCase()
      .split(/[^a-z0-9]+/),
  );
  const places = new Map(names.map((words, place) => [words.join(), place] as const).reverse());
  const found = SKY_WORDS.flatMap(([lon, lat, frame]) =>
    names.flatMap((words, place) => {
      if (!words.includes(lon) || words.some((word) => NOT_A_POSITION.test(word))) return [];
      const partner = words.map((word) => (word === lon ? lat : word)).join();
      const other = places.get(partner);
      return other === undefined ? [] : [{ places: [place, other], frame }];
    }),
  );
  const alike = found.filter(({ frame }) => frame?.name === found[0].frame?.name);
  return alike.length === 1 ? alike : [];
}

/** Every pair of columns that are named as positions, the likeliest first. */
export function findSkyPairs(titles: Titles): SkyColumns[] {
  const found = SKY_NAMES.flatMap(([lon, lat, frame]) => {
    const places = findColumns(titles, [lon, lat]);
    return places ? [{ places, frame }] : [];
  });
  return found.length > 0 ? found : qualifiedPair(titles.at(-1) ?? []);
}

/** Of several pairs, the one in the `wanted` frame, or else the first. */
export function findSkyColumns(titles: Titles, wanted?: Frame): SkyColumns | undefined {
  const found = findSkyPairs(titles);
  return found.find(({ frame }) => wanted && frame?.name === wanted.name) ?? found[0];
}

/** A column by its name, or by its number from 1. */
export function namedColumn(titles: Titles, given: string): number {
  for (const same of [
    (title: string): boolean => title === given,
    (title: string): boolean => plainName(title) === plainName(given),
  ]) {
    const place = titles.map((row) => row.findIndex(same)).findLast((each) => each >= 0);
    if (place !== undefined) return place;
  }
  if (/^[1-9]\d*$/.test(given)) return Number(given) - 1;
  throw new ParameterError(
    `there is no column ${shown(given)}; choose ${oneOf([...(titles.at(-1) ?? []), "a number from 1"], 20)}`,
    { code: "no-such-column" },
  );
}

export function rowName({ line, isArgument }: Row): string {
  return `${isArgument ? "point" : "line"} ${line}`;
}

export function fieldOf<T>(row: Row, place: number, what: string, parse: (text: string) => T | undefined): T {
  const { fields } = row;
  const value = fields[place] ? parse(fields[place]) : undefined;
  if (value !== undefined) return value;
  throw new DataError(
    `${rowName(row)}, column ${place + 1}: expected ${what}, got ${fields[place] ? shown(fields[place]) : "nothing"}`,
    { facts: { line: row.line } },
  );
}
