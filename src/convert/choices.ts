// Choices among the columns of an input that is not open yet.

import { ParameterError } from "../core/errors.ts";
import type { Terms } from "../core/notice.ts";
import type { KindChoices } from "../map/choose-kinds.ts";
import { withKinds } from "../map/restate.ts";
import type { ColumnChoices } from "../map/select.ts";
import type { SkyMap } from "../map/sky-map.ts";

export type NamedColumns = readonly { readonly name: string; readonly vector?: string }[];

/** A choice, or a function that makes it once the columns are known. */
export type OfColumns<T> = T | ((columns: NamedColumns) => T);

export interface ColumnOptions {
  column?: OfColumns<ColumnChoices>;
  /** Overrides the kinds that the columns' names, units and cards state. */
  kind?: OfColumns<KindChoices>;
}

export function chosen<T extends ColumnChoices | KindChoices>(
  choice: OfColumns<T> | undefined,
  columns: NamedColumns,
): T | undefined {
  return typeof choice === "function" ? choice(columns) : choice;
}

export function withKindsChosen(map: SkyMap, { kind }: ColumnOptions): Promise<SkyMap> {
  return withKinds(map, chosen(kind, map.columns));
}

/** Refuses the first of these options that is given. */
export function refuseOptions<T extends object>(
  options: T,
  names: readonly (keyof T & string)[],
  reason: (terms: Terms) => string,
): void {
  const option = names.find((name) => options[name] !== undefined);
  if (option)
    throw new ParameterError((terms) => `${terms.option(option)} ${reason(terms)}`, {
      code: "options-clash",
      facts: { option },
    });
}
