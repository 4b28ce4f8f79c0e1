// What a column says of its values, beyond their name and unit.

import type { Card } from "../fits/card.ts";
import type { CarriedTable } from "../fits/carried-table.ts";
import type { Axis } from "../wcs/description.ts";

export type Kind =
  "intensity" | "amount" | "variance" | "weight" | "flags" | "fraction" | "label" | "distance";

/** A kind, and what states it. "default" is an intensity of which nothing is known. */
export interface Meaning {
  readonly kind: Kind;
  readonly by: "name" | "unit" | "format" | "card" | "choice" | "default";
  /** What the name of its HDU hints at, for a plane that has no name of its own. */
  readonly hint?: Kind;
}

export interface FurtherAxis extends Axis {
  /** CDELT. */
  readonly step: number;
  /** Cards such as CNAME3 and PS3_0, with # for the axis's number. */
  readonly cards: readonly Card[];
  /** Its coordinates, if its type ends in -TAB. */
  readonly table?: CarriedTable;
}

export interface Position {
  readonly axis: FurtherAxis;
  /** From 0. */
  readonly index: number;
}

export interface Band {
  readonly table: CarriedTable;
  readonly row: number;
}
