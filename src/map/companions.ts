// Some columns cannot be worked out alone: Q needs U, and a distance needs its other layers and its probability.

import type { Column } from "./column.ts";
import { kindOf } from "./kind.ts";
import { layersWith } from "./merge/rules.ts";
import { type ColumnChoices, chooseColumns } from "./select.ts";
import { type SkyMap, withColumns } from "./sky-map.ts";
import { findTurning } from "./stokes.ts";

export interface Needed {
  /** The chosen columns, then their companions. */
  readonly columns: readonly Column[];
  /** How many were chosen. */
  readonly count: number;
}

/** `withPolarization` is for work that mixes Q with U. */
export function withCompanions(
  all: readonly Column[],
  choices: ColumnChoices | undefined,
  withPolarization: boolean,
): Needed {
  const chosen = chooseColumns(all, choices);
  const places = chosen.map(({ place }) => place);
  const sets = withPolarization
    ? findTurning(all).map((set) => set.map((column) => all.indexOf(column)))
    : [];
  const needed = places.flatMap((place) => [
    ...sets.filter((set) => set.includes(place)).flat(),
    ...(kindOf(all[place]) === "distance" ? Object.values(layersWith(all[place], all)) : []),
  ]);
  const companions = [...new Set(needed)].filter((place) => place >= 0 && !places.includes(place));
  return {
    columns: [...chosen.map(({ column }) => column), ...companions.map((place) => all[place])],
    count: chosen.length,
  };
}

/** The map with the chosen columns and then their companions, for work of several steps; and how many were chosen. */
export function keepingCompanions(map: SkyMap, choices: ColumnChoices | undefined): [SkyMap, number] {
  const { columns, count } = withCompanions(map.parts.columns, choices, true);
  return [withColumns(map, columns), count];
}
