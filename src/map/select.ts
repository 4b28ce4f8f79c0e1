// Choosing among columns.
import { checkKeys } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import { oneOf, shown } from "../core/text.ts";
import { areColors } from "./color.ts";
import type { ColumnLayout } from "./column.ts";

/** A column's name in any letter case, or its place in `columns`, from 0. */
export type ColumnChoice = string | number;

/** One column, several, or "all". */
export type ColumnChoices = ColumnChoice | readonly ColumnChoice[];

/** VALUEn is plane n of a cube, even where its Stokes axis gives it a better name. */
function planeNumbered<T extends ColumnLayout>(columns: readonly T[], name: string): T | undefined {
  const number = /^VALUE(\d*)$/.exec(name)?.[1];
  const column = number === undefined ? undefined : columns[Number(number || 1) - 1];
  return column?.positions ? column : undefined;
}

/** For a method that takes a column, or options that may name one. */
export function optionsOrColumn<T extends { column?: ColumnChoice }>(
  owner: string,
  given: ColumnChoice | T,
  known: readonly string[],
): Partial<T> {
  if (typeof given === "string" || typeof given === "number") return { column: given } as Partial<T>;
  if (Array.isArray(given)) throw new ParameterError(`${owner} takes one column, not a list`);
  checkKeys(owner, given, ["column", ...known]);
  return given;
}

export function chooseColumn<T extends ColumnLayout>(columns: readonly T[], choice: ColumnChoice): T {
  const capitals = String(choice).toUpperCase();
  const column =
    typeof choice === "number"
      ? columns[choice]
      : (columns.find(({ name }) => name === choice) ??
        columns.find(({ name }) => name.toUpperCase() === capitals) ??
        planeNumbered(columns, capitals));
  if (column) return column;
  const names = columns.map(({ name }) => name);
  throw new ParameterError(`there is no column ${shown(choice)}; choose ${oneOf(names, 12)}`, {
    code: "no-such-column",
    facts: { choice, columns: names },
  });
}

function planesNamed<T extends ColumnLayout>(columns: readonly T[], choice: ColumnChoice): T[] {
  return columns.filter(({ vector }) => vector?.toUpperCase() === String(choice).toUpperCase());
}

/** One column, or all the planes of a vector. */
export function columnsNamed<T extends ColumnLayout>(columns: readonly T[], choice: ColumnChoice): T[] {
  const planes = planesNamed(columns, choice);
  return planes.length > 0 ? planes : [chooseColumn(columns, choice)];
}

/** A chosen column, and its place among all of them. */
export interface Chosen<T> {
  readonly column: T;
  readonly place: number;
}

/** The first column, with the other planes of its vector or cube, or the other colors. */
export function usualChoice(all: readonly ColumnLayout[]): ColumnChoices {
  if (areColors(all)) return [...all.keys()];
  return all[0].positions ? [...all.keys()].filter((place) => all[place].positions) : (all[0].vector ?? 0);
}

export function chooseColumns<T extends ColumnLayout>(
  all: readonly T[],
  choices: ColumnChoices | undefined,
): Chosen<T>[] {
  const placed = (column: T): Chosen<T> => ({ column, place: all.indexOf(column) });
  if (/^all$/i.test(String(choices)) && !all.some(({ name }) => name === choices)) return all.map(placed);
  const chosen = [choices ?? usualChoice(all)].flat().flatMap((choice): Chosen<T>[] => {
    const planes = planesNamed(all, choice);
    if (planes.length > 0) return planes.map(placed);
    const column = chooseColumn(all, choice);
    // A plane that is chosen alone is no longer part of a vector.
    return [
      { column: column.vector ? { ...column, vector: undefined } : column, place: all.indexOf(column) },
    ];
  });
  if (chosen.length === 0) throw new ParameterError("choose at least one column");
  return chosen;
}
