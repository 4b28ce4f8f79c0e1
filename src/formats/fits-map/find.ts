import { DataError } from "../../core/errors.ts";
import type { Card } from "../../fits/card.ts";
import { type Hdu, product } from "../../fits/hdu.ts";
import { chooseHdu } from "../../fits/open.ts";
import { columnsIn, hasPositions } from "../catalogue/fits-columns.ts";
import { isPicture } from "../fits-image.ts";
import type { OpenMapOptions } from "../format.ts";

/** The names of a column of cell numbers, the likelier first. */
export const INDEX_NAMES: readonly RegExp[] = [/^(PIXEL|PIX|HPIX|IPIX|HEALPIX)$/i, /^(HPXPIXEL|HPPIX)$/i];

export function isMarked({ header }: Hdu): boolean {
  return ["PIXTYPE", "NSIDE", "ORDERING", "NEST"].some((key) => header.has(key));
}

/** A table; or an image that has one axis, or HEALPix cards and no projection. */
export function couldBeMap(hdu: Hdu): boolean {
  if (hdu.kind !== "image") return hdu.kind === "table";
  const isList =
    hdu.shape.filter((length) => length > 1).length === 1 &&
    (hdu.shape.length === 1 || !hdu.header.has("CTYPE2"));
  return (
    hdu.dataBytes > 0 && (isList || (isMarked(hdu) && !/^.{4}-/.test(hdu.header.string("CTYPE1") ?? "")))
  );
}

export function isSkySized(count: number): boolean {
  return Number.isInteger(Math.sqrt(count / 12 || NaN));
}

/** Whether it has a row or a value for each cell of this nside, or else of any. */
export function fitsSky({ kind, shape, header }: Hdu, nside?: number): boolean {
  const perRow = Number(/^(\d+)\s*[BIJKED]/i.exec(header.string("TFORM1") ?? "")?.[1] ?? 1);
  if (nside) return [1, perRow].some((count) => shape[1] === Math.ceil((12 * nside ** 2) / count));
  return [shape[1], kind === "image" ? product(shape) : shape[1] * perRow].some(isSkySized);
}

function listsCells({ header }: Hdu): boolean {
  const isIndex = ({ key, value }: Card): boolean =>
    /^TTYPE\d+$/.test(key) && /^(PIXEL|PIX|HPIX|IPIX|HEALPIX|N?UNIQ|RANGE)$/i.test(String(value).trim());
  return header.has("INDXSCHM") || header.cards.some(isIndex);
}

/** GLESP has one row of arrays, or three tables of one column, and may have no card to say so. */
function isGlespLike({ header, shape }: Hdu, hdus: readonly Hdu[]): boolean {
  const lone = hdus.filter((hdu) => hdu.kind === "table" && hdu.header.get("TFIELDS") === 1);
  const lengthOf = (number: number): number =>
    Number.parseInt(header.string(`TFORM${number}`) ?? "", 10) || 1;
  return lone.length === 3 || (shape[1] === 1 && lengthOf(1) === lengthOf(2) && lengthOf(3) > lengthOf(1));
}

/** DESI puts HPXNSIDE on its catalogues and spectra too, so a map must have a row for each cell, or an index. */
function isDesiMap(hdu: Hdu, hdus: readonly Hdu[]): boolean {
  const [primary] = hdus;
  const nside = Number(hdu.header.string("HPXNSIDE") ?? primary.header.string("HPXNSIDE"));
  if (hdu.kind !== "table" || !(nside > 0)) return false;
  const hasIndex = columnsIn(hdu.header).some(({ name }) => INDEX_NAMES.some((each) => each.test(name)));
  // Its rows will show whether a lone table with positions is a catalogue after all.
  const isAlone = hdus.every((other) => other === hdu || other.dataBytes === 0);
  return fitsSky(hdu, nside) || (hasIndex && (isAlone || !hasPositions(hdu)));
}

/** A catalogue may have an NSIDE card for a column of cells, so a table with positions must be laid out as a map too. */
export function isStatedMap(hdu: Hdu, hdus: readonly Hdu[]): boolean {
  if (isDesiMap(hdu, hdus)) return true;
  if (!isMarked(hdu) && !(isMarked(hdus[0]) && hdus[0].dataBytes === 0)) return false;
  if (hdu.kind !== "table" || hdu.header.has("PIXTYPE") || !hasPositions(hdu)) return true;
  const cardOf = (key: string): number => Number(hdu.header.string(key) ?? hdus[0].header.string(key));
  const nside = cardOf("NSIDE") || 2 ** cardOf("ORDER") || undefined;
  return fitsSky(hdu, nside) || (listsCells(hdu) && (nside !== undefined || hdu.header.has("ORDERING")));
}

/** Whether an HDU with no HEALPix cards has the form of a map. */
function looksLikeMap(hdu: Hdu, hdus: readonly Hdu[]): boolean {
  if (hdu.kind !== "table") return hdu.header.get("VOTMETA") !== true;
  return !hasPositions(hdu) && (fitsSky(hdu) || listsCells(hdu) || isGlespLike(hdu, hdus));
}

/** Whether the caller has said that the file is a map. */
export function assumesMap({ assumeNside, assumeOrdering }: OpenMapOptions): boolean {
  return assumeNside !== undefined || assumeOrdering !== undefined;
}

/** The HDUs that hold maps: those with HEALPix cards, or in a file without pictures or catalogues, one that could. */
function mapHdus(hdus: readonly Hdu[], isAssumed = false): Hdu[] {
  const possible = hdus.filter(couldBeMap);
  const stated = possible.filter((hdu) => isStatedMap(hdu, hdus));
  if (stated.some(isMarked)) return stated.filter(isMarked);
  if (hdus.some((hdu) => isPicture(hdu) && !couldBeMap(hdu))) return [];
  const unstated = hdus.some(hasPositions) ? [] : possible.filter((hdu) => looksLikeMap(hdu, hdus));
  const likely = isAssumed ? possible : stated.length > 0 ? stated : unstated;
  const fitting = likely.filter((hdu) => fitsSky(hdu));
  return (fitting.length > 0 ? fitting : likely).slice(0, 1);
}

/** The HDU that holds the map, if the file or the chosen HDU has one. */
export function findMap(hdus: readonly Hdu[], options: OpenMapOptions): Hdu | undefined {
  const isAssumed = assumesMap(options);
  const mayBeMap = (hdu: Hdu): boolean =>
    couldBeMap(hdu) && (isAssumed || isStatedMap(hdu, hdus) || looksLikeMap(hdu, hdus));
  const [hdu] =
    options.hdu === undefined ? mapHdus(hdus, isAssumed) : [chooseHdu(hdus, options.hdu)].filter(mayBeMap);
  // HealSparse has its index first, and its values next.
  const isIndex = hdu?.header.string("PIXTYPE")?.toUpperCase() === "HEALSPARSE" && hdu.index === 0;
  if (isIndex && hdus.length < 2)
    throw new DataError("the HealSparse file is truncated: it has no SPARSE HDU", { code: "truncated" });
  return isIndex ? hdus[1] : hdu;
}
