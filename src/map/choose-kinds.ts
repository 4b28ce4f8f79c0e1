import { checkChoice } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import { shown } from "../core/text.ts";
import type { ColumnLayout } from "./column.ts";
import { distanceRole, KINDS } from "./kind.ts";
import type { Kind } from "./meaning.ts";
import { columnsNamed } from "./select.ts";

/** One kind for every column, or kinds by the columns' names, such as `{ MASK: "flags" }`. */
export type KindChoices = Kind | Readonly<Record<string, Kind>>;

export interface KindOptions {
  /** Overrides the kinds that the columns' names, units and cards state. */
  kind?: KindChoices;
}

export function withChosenKind<T extends ColumnLayout>(column: T, given: unknown): T {
  const kind = checkChoice(`the kind of ${column.name}`, given, KINDS);
  if (kind === "distance" && !distanceRole(column))
    throw new ParameterError(
      `${column.name} cannot be a distance layer, whose name must end in MU, SIGMA or NORM; a plain distance is an intensity`,
    );
  return { ...column, meaning: { kind, by: "choice" } };
}

export function withChosenKinds<T extends ColumnLayout>(
  columns: readonly T[],
  choices: KindChoices | undefined,
): readonly T[] {
  if (choices === undefined) return columns;
  if (typeof choices === "string") return columns.map((column) => withChosenKind(column, choices));
  if (typeof choices !== "object" || choices === null || Array.isArray(choices))
    throw new ParameterError(
      `kind must be a kind, or an object such as { MASK: "flags" }, got ${shown(choices)}`,
    );
  const chosen = new Map<T, Kind>();
  for (const [name, kind] of Object.entries(choices))
    for (const column of columnsNamed(columns, name)) chosen.set(column, kind);
  return columns.map((column) => (chosen.has(column) ? withChosenKind(column, chosen.get(column)) : column));
}
