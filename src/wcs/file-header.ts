// A header, with what only its file can say. It goes wherever the header does, so every reader of it agrees.
import type { Card } from "../fits/card.ts";
import { Header } from "../fits/header.ts";
import type { LookupTables } from "./description.ts";

export interface Reading {
  /** False if distortions are to be left out. */
  readonly distortion?: boolean;
  /** By the letter of their description. Those of the primary serve any that has none of its own. */
  readonly lookups?: Readonly<Record<string, LookupTables | undefined>>;
  /** Why the tables that the header names are not at hand. */
  readonly lookupFault?: string;
  readonly warnings?: readonly string[];
}

export class FileHeader extends Header {
  declare readonly reading: Reading;

  constructor(cards: readonly Card[], reading: Reading) {
    super(cards);
    // Not enumerable, so that a header prints and compares as its cards.
    Object.defineProperty(this, "reading", { value: reading });
  }
}

export function readingOf(header: Header): Reading {
  return header instanceof FileHeader ? header.reading : {};
}

/** Other cards for the same coordinates. */
export function withCards(header: Header, cards: readonly Card[]): Header {
  return header instanceof FileHeader ? new FileHeader(cards, header.reading) : new Header(cards);
}

export function withoutDistortion(header: Header): Header {
  return new FileHeader(header.cards, { ...readingOf(header), distortion: false });
}

/** The extensions that a file with this header needs. */
export function lookupHdus(header: Header): Uint8Array[] {
  return [...new Set(Object.values(readingOf(header).lookups ?? {}).flatMap((each) => each?.hdus ?? []))];
}
