// What a change of frame through the coefficients leaves to be done cell by cell, and what it says of itself.
import { cellRange } from "../core/batch.ts";
import type { Card } from "../fits/card.ts";
import type { Grid } from "../grid/grid.ts";
import { historyCard } from "../map/account.ts";
import type { Column } from "../map/column.ts";
import type { Needed } from "../map/companions.ts";
import type { Account } from "../map/parts.ts";
import { findStokes, findTurning } from "../map/stokes.ts";
import { Polarization } from "../resample/polarization.ts";
import { describeFrame } from "../sphere/frame.ts";
import type { FrameTransform } from "../sphere/frame-transform.ts";

/** Covariances go through the coefficients as plain skies, so they must be turned afterwards. Q and U need not. */
export function turnedLater(all: readonly Column[]): Column[] {
  const stokes = findStokes(all).flat();
  return findTurning(all)
    .filter((set) => !stokes.includes(set[0]))
    .flat();
}

/** In place. */
export function turnCovariances(
  results: ReadonlyMap<Column, Float64Array>,
  grid: Grid,
  cards: readonly Card[],
  transform: FrameTransform,
): void {
  if (results.size === 0) return;
  new Polarization({ columns: [...results.keys()], count: results.size }, cards, transform).turn(
    Array.from(results.values(), (values) => ({ values })),
    grid.centerMany(cellRange(0, grid.size)),
  );
}

export function accountOfRotation(
  needed: Needed,
  cards: readonly Card[],
  transform: FrameTransform,
): Account {
  const { turns, warnings } = new Polarization(needed, cards, transform);
  const what = `coefficients rotated, ${describeFrame(transform.from)} to ${describeFrame(transform.to)}`;
  const history = turns ? [what, "polarization turned to the new north"] : [what];
  return { history: history.map(historyCard), notes: [], warnings };
}
