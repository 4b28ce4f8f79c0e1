// Small maps and cubes whose right results can be worked out by hand.
import { openMap, toFits } from "fits-hpx";
import { imageFile, mapFile } from "./fits.js";
import { range } from "./sphere.js";

/** `count` values that repeat a pattern. */
export const repeated = (count, pattern, Type = Float64Array) =>
  Type.from(range(count), (i) => pattern[i % pattern.length]);

/** An equatorial NESTED table. Each column is a number, a pattern to repeat, or a typed array to repeat in its type. */
export function nestedFile(nside, columns, cards = {}) {
  const fields = Object.entries(columns).map(([name, given]) => ({
    name,
    values: ArrayBuffer.isView(given)
      ? repeated(12 * nside ** 2, given, given.constructor)
      : repeated(12 * nside ** 2, [given].flat()),
  }));
  return mapFile(fields, { ORDERING: "NESTED", COORDSYS: "C", ...cards });
}

export const nestedMap = (...given) => openMap(nestedFile(...given));

/** A NUNIQ table: base cell 0 as its four children, then the other eleven. */
export function multiOrderFile(columns, cards = {}) {
  const uniq = BigInt64Array.from([16, 17, 18, 19, ...range(11).map((i) => 5 + i)], BigInt);
  const fields = Object.entries(columns).map(([name, [children, rest]]) => ({
    name,
    values: Float64Array.from([...children, ...Array(11).fill(rest)]),
  }));
  return mapFile([{ name: "UNIQ", values: uniq }, ...fields], {
    ORDERING: "NUNIQ",
    NSIDE: undefined,
    COORDSYS: "C",
    ...cards,
  });
}

/**
 * The whole sky in CAR, 12 by 6 pixels. `axes` has "RA", "DEC", and `{ length, CTYPE, … }` for each further axis, with
 * # for its number in a keyword that has it elsewhere than last. `valueAt` gets a pixel's index on every axis.
 */
export function cubeFile(axes, valueAt, cards = {}) {
  const sky = {
    RA: { length: 12, CTYPE: "RA---CAR", CRPIX: 6.5, CRVAL: 0, CDELT: -30 },
    DEC: { length: 6, CTYPE: "DEC--CAR", CRPIX: 3.5, CRVAL: 0, CDELT: 30 },
  };
  const all = axes.map((axis) => sky[axis] ?? axis);
  const shape = all.map(({ length }) => length);
  const pitch = (k) => shape.slice(0, k).reduce((a, b) => a * b, 1);
  const values = Float64Array.from(range(pitch(shape.length)), (at) =>
    valueAt(...shape.map((length, k) => Math.floor(at / pitch(k)) % length)),
  );
  const axisCards = all.flatMap(({ length: _, ...own }, k) =>
    Object.entries(own).map(([key, value]) => [key.replace(/#|$/, k + 1), value]),
  );
  return imageFile(values, shape, { ...Object.fromEntries(axisCards), RADESYS: "ICRS", ...cards });
}

export const stokesAxis = (first, length) => ({ length, CTYPE: "STOKES", CRPIX: 1, CRVAL: first, CDELT: 1 });

export const reopened = async (map) => openMap(await toFits(map));

export const namesOf = ({ columns }) => columns.map(({ name }) => name);
export const kindsOf = ({ columns }) => columns.map(({ kind }) => kind);

export const valuesOf = (map) => Promise.all(map.columns.map((_, column) => map.values({ column })));

/** Every column's value in one cell. */
export const cellOf = async (map, cell = 0) => (await valuesOf(map)).map((values) => values[cell]);

export const totalOf = (values) => values.reduce((total, value) => total + (value || 0), 0);

export const historyOf = ({ header }) =>
  header.cards.flatMap(({ key, comment }) => (key === "HISTORY" ? comment : [])).join("\n");
