// The last step of every resampling: its cards are made true, and it says what it did.
import type { Card } from "../fits/card.ts";
import { accountOf, historyCard, type Treatment } from "../map/account.ts";
import type { ColumnLayout } from "../map/column.ts";
import type { Needed } from "../map/companions.ts";
import { withFrameCards } from "../map/map-cards.ts";
import { ruleOf } from "../map/merge/rules.ts";
import type { Account } from "../map/parts.ts";
import { firstColumns, SkyMap } from "../map/sky-map.ts";
import { changedColumn, withAccount, withoutBeamAngle } from "../map/stale-cards.ts";
import type { Frame } from "../sphere/frame.ts";
import type { FrameTransform } from "../sphere/frame-transform.ts";
import { isSampling, type Method } from "./methods.ts";
import type { Polarization } from "./polarization.ts";

export interface Resampled {
  /** For the HISTORY card. */
  readonly what: string;
  readonly method: Method;
  /** The columns as they were. */
  readonly needed: Needed;
  /** One for each chosen column. */
  readonly treatments: readonly Treatment[];
  readonly polarization: Polarization;
}

export function treatmentsOf({ columns, count }: Needed, method: Method | "show"): Treatment[] {
  return columns
    .slice(0, count)
    .map((column) => (isSampling(method) ? method : ruleOf(column, columns, method)));
}

export function accountOfResampling({ what, method, needed, treatments, polarization }: Resampled): Account {
  const named = method === "area" ? undefined : method;
  const { history, notes, warnings } = accountOf({ what, named, columns: needed.columns, treatments });
  return {
    history: polarization.turns ? [...history, historyCard("polarisation turned to the new north")] : history,
    notes,
    warnings: [...polarization.warnings, ...warnings],
  };
}

export function changedColumns<T extends ColumnLayout>(results: readonly T[], done: Resampled): T[] {
  return results.map((column, place) =>
    changedColumn(
      column,
      done.needed.columns[place].encoding,
      done.polarization.isTurned(place) ? undefined : done.treatments[place],
    ),
  );
}

export function cardsInFrame(cards: readonly Card[], frame: Frame, transform: FrameTransform): Card[] {
  return withFrameCards(transform.isIdentity ? cards : withoutBeamAngle(cards), frame);
}

/** The chosen columns of a resampled map, with its account. */
export function recorded(result: SkyMap, done: Resampled): SkyMap {
  const parts = firstColumns(result.parts, done.needed.count);
  return new SkyMap(
    withAccount({ ...parts, columns: changedColumns(parts.columns, done) }, accountOfResampling(done)),
  );
}
