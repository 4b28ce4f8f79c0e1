// HPXVERS: the version of the keywords that this library adds to the files it writes.
import { DataError } from "../core/errors.ts";
import type { Card } from "../fits/card.ts";
import type { Header } from "../fits/header.ts";

const NEWEST_VERSION = 2;
/** Version 2 added kinds and further axes. */
const SECOND_VERSION_KEY = /^(TKIND|MKIND|TPLAN)\d+$/;

/** The oldest version that holds these cards, so that earlier releases open all that they can read rightly. */
export function versionOf(cards: readonly Card[]): number {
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
