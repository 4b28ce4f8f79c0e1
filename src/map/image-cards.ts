// What an image's header records of the map that it was made from. docs/formats.md describes the cards.

import { DataError } from "../core/errors.ts";
import { shown } from "../core/text.ts";
import type { Card } from "../fits/card.ts";
import {
  type Encoding,
  type EncodingKeys,
  encodingCards,
  readEncoding,
  TYPES,
  typeWhere,
} from "../fits/encoding.ts";
import type { Header } from "../fits/header.ts";
import { isPixelKey, isWcsKey } from "../wcs/cards.ts";
import { type ColumnLayout, MAX_COLUMNS } from "./column.ts";
import { describePositions } from "./further-axes.ts";
import { cardsOfColumn, isColumnKey, kindCards, numberedCards, ownCards, readKind } from "./map-cards.ts";
import { checkVersion, versionCard } from "./version.ts";

const RECORD_KEY =
  /^(HPX(VERS|LAYOU|SEAM|GRID|PARTS|INDEX)|M(TYPE|FORM|UNIT|SCAL|ZERO|NULL|MARK|VECT|KIND)\d+)$/;
/** The prefix under which a map's card waits in an image, where its keyword would mean something else. */
const PARKED = "MAP ";

function belongsToImage(key: string): boolean {
  return isWcsKey(key) || RECORD_KEY.test(key) || /^(BUNIT|DATAMIN|DATAMAX)$/.test(key);
}

function park(card: Card): Card {
  const { key } = card;
  const clashes =
    belongsToImage(key) ||
    isPixelKey(key) ||
    isColumnKey(key) ||
    /^(EXT(NAME|VER|LEVEL)|TC[A-Z]{3}\d+|MAP .*)$/.test(key);
  return clashes && !card.commentary ? { ...card, key: PARKED + key } : card;
}

function planeKeys(number: number): EncodingKeys {
  return [`MSCAL${number}`, `MZERO${number}`, `MNULL${number}`];
}

/** A plane that leaves its axes behind keeps its place on them in words. */
function described(column: ColumnLayout): ColumnLayout {
  const { positions = [], cards = [] } = column;
  const value = describePositions(positions);
  return value && !cards.some(({ key }) => key === "TCOMM")
    ? { ...column, cards: [{ key: "TCOMM", value }, ...cards] }
    : column;
}

function planeCards(column: ColumnLayout, number: number, all: readonly ColumnLayout[]): Card[] {
  const { name, unit, encoding } = column;
  const planes = all.filter(({ vector }) => vector !== undefined && vector === column.vector).length;
  const marks = encoding.sentinels?.join(" ").toUpperCase();
  return [
    { key: `MTYPE${number}`, value: name, comment: "the map's column" },
    { key: `MFORM${number}`, value: TYPES[encoding.type].form, comment: "its data type" },
    ...(column.vector
      ? [{ key: `MVECT${number}`, value: column.vector, comment: "of which it is a plane" }]
      : []),
    ...(unit ? [{ key: `MUNIT${number}`, value: unit }] : []),
    ...encodingCards(encoding, planeKeys(number)),
    ...(marks ? [{ key: `MMARK${number}`, value: marks, comment: "its blanks, NaN here" }] : []),
    ...kindCards(`MKIND${number}`, column, all),
    ...numberedCards(column, number, planes).map(park),
  ];
}

/** The columns' descriptions and the user's cards, for an image with one plane a column. */
export function recordCards(
  columns: readonly ColumnLayout[],
  cards: readonly Card[],
  hasAxes: boolean,
): Card[] {
  const { unit } = columns[0];
  const planes = columns.flatMap((column, i) =>
    planeCards(hasAxes ? column : described(column), i + 1, columns),
  );
  return [
    ...(unit && columns.every((column) => column.unit === unit) ? [{ key: "BUNIT", value: unit }] : []),
    versionCard(planes),
    ...planes,
    ...cards.map(park),
  ];
}

function unparked(header: Header): Card[] {
  // In an image of ours, these can only be cards that the map had.
  const isOurs = header.has("HPXVERS");
  return header.cards
    .filter(({ key }) => isOurs || !isPixelKey(key))
    .filter(({ key }) => !belongsToImage(key) && !/^EXT(NAME|VER|LEVEL)$/.test(key))
    .map((card) => (card.key.startsWith(PARKED) ? { ...card, key: card.key.slice(PARKED.length) } : card));
}

/** The user's cards in an image's header, as a map carries them. */
export function recordedCards(header: Header): Card[] {
  return ownCards(unparked(header));
}

function recordedEncoding(header: Header, number: number): Encoding | undefined {
  const form = header.string(`MFORM${number}`);
  if (form === undefined) return undefined;
  const type = typeWhere("form", form);
  if (!type) throw new DataError(`MFORM${number} must be B, I, J, K, E or D, got ${shown(form)}`);
  const sentinels = header.string(`MMARK${number}`)?.split(/\s+/).map(Number);
  if (sentinels?.some(Number.isNaN)) throw new DataError(`MMARK${number} must be a list of numbers`);
  return { ...readEncoding(header, type, planeKeys(number)), sentinels };
}

/** Planes that were cut from a stack, or added to one, are no longer the recorded columns. */
export function recordsColumns(header: Header, planes: number): boolean {
  return header.has(`MTYPE${planes}`) && !header.has(`MTYPE${planes + 1}`);
}

/** The column that each plane holds: as recorded, or else as the image stores it. */
export function recordedColumns(header: Header, planes: number, stored: Encoding): ColumnLayout[] {
  checkVersion(header);
  if (planes > MAX_COLUMNS)
    throw new DataError(`a map holds at most ${MAX_COLUMNS} columns, but the image has ${planes} planes`);
  const recorded = recordsColumns(header, planes);
  const cards = unparked(header).filter(({ key }) => isColumnKey(key));
  return Array.from({ length: planes }, (_, i): ColumnLayout => {
    const unit = header.string("BUNIT");
    if (!recorded) return { name: planes > 1 ? `VALUE${i + 1}` : "VALUE", unit, encoding: stored };
    return {
      name: header.string(`MTYPE${i + 1}`) ?? "VALUE",
      unit: unit ?? header.string(`MUNIT${i + 1}`),
      encoding: recordedEncoding(header, i + 1) ?? stored,
      vector: header.string(`MVECT${i + 1}`),
      cards: cardsOfColumn(cards, i + 1),
      meaning: readKind(header, `MKIND${i + 1}`),
    };
  });
}
