// Cards that a change of values makes false.

import { distinct } from "../core/notice.ts";
import type { Card } from "../fits/card.ts";
import { type Encoding, isFloat } from "../fits/encoding.ts";
import { Header } from "../fits/header.ts";
import { isPixelKey } from "../wcs/cards.ts";
import { isSpoiled, type Treatment } from "./account.ts";
import type { ColumnLayout } from "./column.ts";
import { isFlagsOrLabel } from "./kind.ts";
import type { Account, MapParts } from "./parts.ts";

/** Extremes and moments of the old values, their mark for blanks, and the region of the old cells. */
const OLD_VALUES =
  /^(DATA(MIN|MAX|MEAN|MED|RMS)|GOOD(MIN|MAX|MEAN)|IRAF-(MIN|MAX)|NGOODPIX|BAD_DATA|HPX_REG)$/;
/** Treatments whose results lie between the old values. */
const BOUNDED: readonly Treatment[] = ["mean", "nearest", "bilinear", "copy", "most"];

/** The map's cards once its values have changed, followed by the `history` that says how. */
export function changedCards(cards: readonly Card[], history: readonly Card[]): Card[] {
  return [...cards.filter(({ key }) => !OLD_VALUES.test(key) && !isPixelKey(key)), ...history];
}

/** The angle of a beam that is not round is measured from the old north. */
export function withoutBeamAngle(cards: readonly Card[]): Card[] {
  const header = new Header(cards);
  return cards.filter(({ key }) => key !== "BPA" || header.get("BMAJ") === header.get("BMIN"));
}

/** `column` has the new encoding, and `old` is the one that it had. No `treatment` means any other change. */
export function changedColumn<T extends ColumnLayout>(column: T, old: Encoding, treatment?: Treatment): T {
  const isStale = ({ key }: Card): boolean =>
    /^TDM(IN|AX)$/.test(key) ||
    (/^TLM(IN|AX)$/.test(key) && !(treatment && BOUNDED.includes(treatment))) ||
    (key === "TDISP" && isFloat(old) !== isFloat(column.encoding));
  // Blended flags or labels are neither any more.
  const isBlended =
    isFlagsOrLabel(column) && treatment && treatment !== "nearest" && isSpoiled(column, treatment);
  return {
    ...column,
    cards: column.cards?.filter((card) => !isStale(card)),
    meaning: isBlended ? undefined : column.meaning,
  };
}

/** With what an operation says of itself added. */
export function withAccount(parts: MapParts, { history, notes, warnings }: Account): MapParts {
  return {
    ...parts,
    cards: history.length > 0 ? changedCards(parts.cards, history) : parts.cards,
    notes: [...new Set([...(parts.notes ?? []), ...notes])],
    warnings: distinct([...parts.warnings, ...warnings]),
  };
}
