import { checkChoice } from "../core/check.ts";
import { fromFile } from "../core/errors.ts";
import type { Notice } from "../core/notice.ts";
import { notice } from "../core/notice.ts";
import type { Card } from "../fits/card.ts";
import { product } from "../fits/hdu.ts";
import { Header } from "../fits/header.ts";
import { isStructural } from "../fits/write.ts";
import { type Frame, frameNamed, sameFrame, TURNED_LABEL, UNKNOWN_FRAME } from "../sphere/frame.ts";
import { WcsCards } from "../wcs/cards.ts";
import { frameCards, longitudeLabel, readFrame } from "../wcs/frame-cards.ts";
import type { ColumnLayout } from "./column.ts";
import { KINDS, kindToRecord } from "./kind.ts";
import type { Meaning } from "./meaning.ts";

const GRID_KEY =
  /^(PIXTYPE|ORDERING|NSIDE|FIRSTPIX|LASTPIX|INDXSCHM|OBS_NPIX|GRAIN|NPIX|ORDER|NEST|NESTED|HPXNSIDE|HPXNEST|PRIMARY|MOC(ORDER|ORD_S|VERS|DIM)?|BANDSHDU|AXCOLS\d|HPX_CONV|SENTINEL|WIDEMASK|WWIDTH|BITPACK|RESHAPED|HPXVERS|ELLIPSOI|GRID[A-Z]{0,4})$/;
const COLUMN_KEY = /^(TDISP|TCOMM|TUCD|TUTYP|TLMIN|TLMAX|TDMIN|TDMAX|TDIM)(\d+)$/;
/** Kinds and further axes, which are written again from the columns. */
const MEANING_KEY = /^((TKIND|TPLAN)\d+|AXIS (C[A-Z]{4}\d+|P[VS]\d+_\d+))$/;
const FRAME_KEY = /^(COORDSYS|SKYCOORD|RADESYS|RADECSYS|EQUINOX|EPOCH|EULER)$/;

export function isColumnKey(key: string): boolean {
  return COLUMN_KEY.test(key);
}

function isOwn({ key, value, comment = "" }: Card): boolean {
  if (key === "OBJECT") return !/^(FULLSKY|PARTIAL)$/i.test(String(value).trim());
  // The two lines that CFITSIO puts in every primary header.
  if (key === "COMMENT")
    return !/Flexible Image Transport System\) format|volume 376, page 359/.test(comment);
  return !isStructural(key) && !GRID_KEY.test(key) && !isColumnKey(key) && !MEANING_KEY.test(key);
}

/** FITS has no form of a date that stops at the minute, though some programs write one. */
function withSeconds(card: Card): Card {
  const isShort = card.key.startsWith("DATE") && /^\d{4}-\d\d-\d\dT\d\d:\d\d$/.test(String(card.value));
  return isShort ? { key: card.key, value: `${card.value}:00`, comment: card.comment } : card;
}

/** The cards that travel with a map. A keyword is kept once; a differing repeat is kept as a comment. */
export function ownCards(cards: readonly Card[]): Card[] {
  const seen = new Map<string, Card>();
  return cards
    .filter(isOwn)
    .map(withSeconds)
    .flatMap((card): Card[] => {
      const first = card.commentary ? undefined : seen.get(card.key);
      if (!first) seen.set(card.key, card);
      if (!first) return [card];
      return first.value === card.value
        ? []
        : [{ key: "COMMENT", comment: `${card.key} = ${card.literal ?? card.value}`, commentary: true }];
    });
}

export function cardsOfColumn(cards: readonly Card[], number: number): Card[] {
  return cards.flatMap((card) => {
    const [, stem, digits] = COLUMN_KEY.exec(card.key) ?? [];
    return Number(digits) === number ? [{ ...card, key: stem }] : [];
  });
}

/** TDIM is the shape of a whole vector, so it is written only beside as many `planes`. */
export function numberedCards({ cards = [] }: ColumnLayout, number: number, planes: number): Card[] {
  const fits = ({ key, value }: Card): boolean =>
    key !== "TDIM" || product((String(value).match(/\d+/g) ?? []).map(Number)) === planes;
  return cards.filter(fits).map((card) => ({ ...card, key: card.key + number }));
}

export function kindCards(key: string, column: ColumnLayout, written: readonly ColumnLayout[]): Card[] {
  const value = kindToRecord(column, written);
  return value ? [{ key, value, comment: "how the column is resampled" }] : [];
}

export function readKind(header: Header, key: string): Meaning | undefined {
  const word = header.string(key);
  return word === undefined
    ? undefined
    : { kind: fromFile("the header", () => checkChoice(key, word, KINDS)), by: "card" };
}

/** COORDSYS names the frame. For equatorial and ecliptic maps, RADESYS and EQUINOX may refine it. */
export function frameOfMap(header: Header): Frame {
  const named = ["COORDSYS", "SKYCOORD"].map((key) => frameNamed(header.string(key) ?? "unknown"));
  const frame = named.find((each) => each && each.name !== "unknown") ?? UNKNOWN_FRAME;
  if (frame.label === TURNED_LABEL) return frameNamed(header.string("EULER") ?? TURNED_LABEL) ?? frame;
  const plain = frame.equinox === undefined && ["icrs", "ecliptic"].includes(frame.name);
  if (!plain || header.string("COORDSYS")?.toUpperCase() === "ICRS") return frame;
  // A map's EPOCH is too often the date of its observations to be taken for an equinox.
  return readFrame(
    new WcsCards(new Header(header.cards.filter(({ key }) => key !== "EPOCH")), ""),
    longitudeLabel(frame),
  );
}

/** The user's cards, with those that state the frame replaced only if they state another. */
export function withFrameCards(cards: readonly Card[], frame: Frame): Card[] {
  const header = new Header(cards);
  const agrees = sameFrame(frameOfMap(header), frame);
  if (agrees && (header.has("COORDSYS") || frame.name === "unknown")) return [...cards];
  const label = longitudeLabel(frame);
  const value = { RA: "C", GLON: "G", ELON: "E", XLON: "unknown", TLON: "TERRESTRIAL" }[label] ?? label;
  const coordsys = { key: "COORDSYS", value, comment: "C equatorial, G galactic, E ecliptic" };
  if (agrees) return [coordsys, ...cards];
  return [
    coordsys,
    ...(frame.name === "icrs" ? [] : frameCards(frame)),
    ...cards.filter(({ key }) => !FRAME_KEY.test(key)),
  ];
}

export function unknownFrame(cause: string): Notice {
  return notice(
    "frame-unknown",
    (terms) => `the frame is unknown (${cause}); ${terms.option("assumeFrame")} names it`,
  );
}
