// HPXVERS: the version of the keywords that this library adds to the files it writes.

import { DataError } from "../core/errors.ts";
import type { Card } from "../fits/card.ts";
import type { Header } from "../fits/header.ts";
import { AUTHALIC } from "../sphere/frame.ts";

const NEWEST_VERSION = 3;
/** Version 2 added kinds and further axes. */
const SECOND_VERSION_KEY = /^(TKIND|MKIND|TPLAN)\d+$/;

/** Version 3 added the ellipsoid: a table's own card, or the frame of an image. */
function statesEllipsoid({ key, value }: Card): boolean {
  return key === "ELLIPSOI" || (key === "EULER" && String(value).includes(AUTHALIC));
}

/** The oldest version that holds these cards, so that earlier releases open all that they can read rightly. */
export function versionOf(cards: readonly Card[]): number {
  if (cards.some(statesEllipsoid)) return 3;
  return cards.some(({ key }) => SECOND_VERSION_KEY.test(key)) ? 2 : 1;
}

export function versionCard(cards: readonly Card[]): Card {
  return { key: "HPXVERS", value: versionOf(cards), comment: "version of the fits-hpx keywords" };
}

export function checkVersion(header: Header): void {
  const version = header.number("HPXVERS") ?? 1;
  if (version > NEWEST_VERSION)
    throw new DataError(`HPXVERS = ${version}: a newer fits-hpx wrote this file; upgrade to read it`, {
      code: "newer-format",
      facts: { version },
    });
}
