// One place on each further dimension of some variables, and the record of that choice.
import { DataError } from "../../core/errors.ts";
import { type Notice, notice, type Terms } from "../../core/notice.ts";
import { allOf } from "../../core/text.ts";
import type { Card } from "../../fits/card.ts";
import { historyCard } from "../../map/account.ts";
import { type ChosenPlace, placeCards } from "../../map/chosen-places.ts";
import type { StoreAxis } from "../../map/parts.ts";
import type { OpenMapOptions } from "../format.ts";
import { selectionOf } from "../selection.ts";
import { lengthAlong, namesIn, textOf, variableNamed } from "./attributes.ts";
import { type Axis, aliasesOf, readAxis } from "./axis.ts";
import { dateText } from "./calendars.ts";
import type { Group, Variable } from "./dataset.ts";
import { findPlace } from "./find-place.ts";
import { nameOf } from "./variable-layout.ts";

export interface Steps {
  readonly axes: readonly StoreAxis[];
  readonly cards: readonly Card[];
  readonly warnings: readonly Notice[];
  /** The chosen index on each further dimension, and 0 on the others. */
  startOf(variable: Variable): number[];
}

interface Step extends Axis, StoreAxis {
  readonly isChosen: boolean;
}

/** A coordinate with no dimension is an axis of one place, such as a height of 2 m: CF 1.13, section 5.7. */
function scalarsOf(group: Group, { attributes }: Variable): string[] {
  return namesIn(attributes, "coordinates").filter((name) => {
    const scalar = variableNamed(group, name);
    return scalar?.shape.length === 0 && scalar.type && textOf(scalar.attributes, "units");
  });
}

function lengthOf(name: string, variables: readonly Variable[]): number {
  const [length, other] = new Set(variables.map((variable) => lengthAlong(variable, name) ?? 1));
  if (other !== undefined)
    throw new DataError(`the axis ${name} has ${length} places in one variable, and ${other} in another`);
  if (length === 0) throw new DataError(`the axis ${name} is empty, so there are no values to read`);
  return length;
}

function placeOf(step: Step, columnCount: number): ChosenPlace {
  const { name, index, numbers, texts, unit, attributes, columns } = step;
  return {
    name,
    label: step.labelAt(index) || `place ${index + 1}`,
    value: Number.isFinite(numbers?.[index]) ? numbers?.[index] : texts?.[index],
    units: unit,
    calendar: textOf(attributes, "calendar"),
    columns: columns.length < columnCount ? columns : undefined,
  };
}

/** FITS dates are Gregorian, so a model's other calendars have no such card. */
function dateCards(steps: readonly Step[]): Card[] {
  const times = steps.filter(({ dates }) => dates);
  const [step, other] = times.length > 1 ? times.filter(({ name }) => name === "time") : times;
  if (!step?.dates?.calendar.isReal || other || !step.labelAt(step.index)) return [];
  const value = dateText(step.dates.moments[step.index], step.dates.calendar).replace(".000", "");
  return /^\d{4}-/.test(value) && value >= "1583" ? [{ key: "DATE-OBS", value }] : [];
}

function firstTaken(steps: readonly Step[]): Notice[] {
  const left = steps.filter(({ isChosen, length }) => !isChosen && length > 1);
  if (left.length === 0) return [];
  const taken = left.map(({ name, length, labelAt }) =>
    `${name} ${labelAt(0)}`.trim().concat(` (the first of ${length})`),
  );
  const wording = (terms: Terms): string =>
    `${allOf(taken, 6)} ${left.length > 1 ? "are" : "is"} taken; ${terms.option("select", { [left[0].name]: "last" })}, or a number or a value, chooses another`;
  return [notice("default-chosen", wording, { axes: left.map(({ name }) => name) })];
}

/** `own` are the dimensions that are read whole. */
export async function chooseSteps(
  group: Group,
  variables: readonly Variable[],
  own: readonly string[],
  options: OpenMapOptions,
): Promise<Steps> {
  const selection = selectionOf(options);
  const namesOf = (variable: Variable): string[] => [...variable.dimensions, ...scalarsOf(group, variable)];
  const names = [...new Set(variables.flatMap(namesOf))].filter((name) => !own.includes(name));
  const having = (name: string): Variable[] =>
    variables.filter((variable) => namesOf(variable).includes(name));
  const axes = await Promise.all(
    names.map(async (name) => readAxis(group, name, lengthOf(name, having(name)))),
  );
  const warnings: Notice[] = [];
  const steps = axes.map((axis): Step => {
    const choice = selection.take(axis.name, aliasesOf(axis, axes));
    const index = choice ? findPlace(axis, choice, warnings) : 0;
    return { ...axis, index, isChosen: choice !== undefined, columns: having(axis.name).map(nameOf) };
  });
  const places = steps.map((step) => placeOf(step, variables.length));
  const history = places.map(({ name, label }) => historyCard(`read at ${name} ${label}`));
  return {
    axes: steps,
    cards: [...dateCards(steps), ...placeCards(places), ...history],
    warnings: [...warnings, ...firstTaken(steps)],
    startOf: ({ dimensions }) => dimensions.map((name) => steps[names.indexOf(name)]?.index ?? 0),
  };
}
