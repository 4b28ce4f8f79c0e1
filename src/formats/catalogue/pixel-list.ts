// The world coordinates of an event list's X and Y: Greisen & Calabretta 2002, section 3.2 and table 2.

import { DataError } from "../../core/errors.ts";
import { headerNotices, type Notice } from "../../core/notice.ts";
import type { CardValue } from "../../fits/card.ts";
import type { Header } from "../../fits/header.ts";
import { Wcs } from "../../wcs/wcs.ts";
import type { SkyPair } from "./typed-table.ts";

const AXIS_KEYS = {
  CTYPE: "TCTYP",
  CUNIT: "TCUNI",
  CRVAL: "TCRVL",
  CDELT: "TCDLT",
  CRPIX: "TCRPX",
  CROTA: "TCROT",
};
const MOST_PARAMETERS = 100;

/** The cards that an image with these two columns for its axes would have. */
function imageCards(header: Header, numbers: readonly number[]): Record<string, CardValue> {
  const first = (...keys: string[]): CardValue =>
    keys.map((key) => header.get(key)).find((value) => value !== undefined);
  const ofPair = (stem: string): string[] => numbers.map((number) => `${stem}${number}`);
  const cards: Record<string, CardValue> = {
    RADESYS: first(...ofPair("RADE"), "RADESYS", "RADECSYS"),
    EQUINOX: first(...ofPair("EQUI"), "EQUINOX"),
    LONPOLE: first(...ofPair("LONP"), "LONPOLE"),
    LATPOLE: first(...ofPair("LATP"), "LATPOLE"),
  };
  for (const [i, n] of numbers.entries()) {
    for (const [key, stem] of Object.entries(AXIS_KEYS)) cards[`${key}${i + 1}`] = first(`${stem}${n}`);
    for (const [j, k] of numbers.entries()) {
      cards[`PC${i + 1}_${j + 1}`] = first(`TP${n}_${k}`, `TPC${n}_${k}`);
      cards[`CD${i + 1}_${j + 1}`] = first(`TC${n}_${k}`, `TCD${n}_${k}`);
    }
    for (let m = 0; m < MOST_PARAMETERS; m++) cards[`PV${i + 1}_${m}`] = first(`TV${n}_${m}`, `TPV${n}_${m}`);
  }
  return cards;
}

/** `numbers` are those of the two columns, from 1. */
export function pixelPair(header: Header, numbers: readonly number[], warnings: Notice[]): SkyPair {
  const cards = imageCards(header, numbers);
  const lacking = numbers.find(
    (_, i) =>
      cards[`CDELT${i + 1}`] === undefined &&
      cards[`CD${i + 1}_${i + 1}`] === undefined &&
      cards[`CD${i + 1}_${2 - i}`] === undefined,
  );
  if (lacking)
    throw new DataError(
      `column ${lacking} holds pixels of a projection, but no TCDLT${lacking} card gives their size`,
      { code: "header" },
    );
  const wcs = Wcs.fromHeader(cards);
  warnings.push(...headerNotices(wcs));
  // The cards count pixels from 1, as the columns do, and a Wcs from 0.
  const fromZero = (pixels: Float64Array): Float64Array => pixels.map((pixel) => pixel - 1);
  return {
    places: numbers.map((number) => number - 1),
    frame: wcs.frame,
    toSky: (xs, ys) => wcs.pixelToWorldMany([fromZero(xs), fromZero(ys)]),
  };
}
