// What an operation says about itself: the columns that it did not average, and those that it may have spoiled.

import type { Notice } from "../core/notice.ts";
import { notice } from "../core/notice.ts";
import { allOf } from "../core/text.ts";
import type { Card } from "../fits/card.ts";
import type { ColumnLayout } from "./column.ts";
import { hintedKind, kindOf } from "./kind.ts";
import type { Kind, Meaning } from "./meaning.ts";
import { layersWith, type Rule } from "./merge/rules.ts";
import type { Account } from "./parts.ts";

/** What was done to a column: a rule of merging, or a way of sampling. "copy" divides cells and keeps their values. */
export type Treatment = Rule | "nearest" | "bilinear" | "spline" | "copy";

const DONE: Readonly<Record<Treatment, string>> = {
  mean: "mean by area",
  sum: "total kept",
  integral: "integral kept",
  variance: "variance of the new mean",
  fraction: "unset cells count as 0",
  or: "bitwise OR",
  most: "the value that covers most",
  moments: "merged by moments",
  nearest: "nearest",
  bilinear: "bilinear",
  spline: "spline",
  copy: "copied",
};

const STATED_BY: Readonly<Record<Meaning["by"], string>> = {
  name: "by name",
  unit: "by unit",
  format: "by format",
  card: "by card",
  choice: "as given",
  default: "by default",
};

const BLENDS: readonly Treatment[] = ["mean", "bilinear", "spline"];

/** For each kind: the treatments that spoil it, and how. */
const SPOILED: Readonly<Record<Kind, readonly [readonly Treatment[], string]>> = {
  intensity: [[], ""],
  amount: [[...BLENDS, "nearest", "copy"], "does not keep the total"],
  weight: [[...BLENDS, "nearest", "copy"], "does not scale weights to the new cells"],
  variance: [[...BLENDS, "copy"], "does not scale variances to the new cells"],
  flags: [[...BLENDS, "nearest"], "does not keep every bit"],
  fraction: [["sum"], "adds fractions up"],
  label: [BLENDS, "blends labels into others"],
  distance: [BLENDS, "blends distance parameters, which are not linear"],
};

export function isSpoiled(column: ColumnLayout, treatment: Treatment): boolean {
  return SPOILED[kindOf(column)][0].includes(treatment);
}

/** The names of the columns for each distinct text that `textOf` gives them. A vector is named once. */
export function namesByText(
  columns: readonly ColumnLayout[],
  textOf: (column: ColumnLayout, place: number) => string | undefined | false,
): [names: string, text: string][] {
  const groups = new Map<string, Set<string>>();
  for (const [place, column] of columns.entries()) {
    const text = textOf(column, place);
    if (text) groups.set(text, (groups.get(text) ?? new Set<string>()).add(column.vector ?? column.name));
  }
  return Array.from(groups, ([text, names]) => [allOf([...names], 4), text]);
}

export function historyCard(text: string): Card {
  return { key: "HISTORY", comment: `fits-hpx: ${text}`, commentary: true };
}

/** Such as "amount, by unit". */
export function describeMeaning({ meaning }: ColumnLayout): string {
  return meaning ? `${meaning.kind}, ${STATED_BY[meaning.by]}` : "intensity";
}

/** `verb` says what was done to the doubtful columns. */
export function hintWarnings(columns: readonly ColumnLayout[], verb: string): Notice[] {
  return namesByText(columns, hintedKind).map(([names, kind]) => {
    const { name } = columns.find((column) => hintedKind(column) === kind) as ColumnLayout;
    return notice(
      "kind-doubtful",
      (terms) =>
        `${names}: ${verb} as an intensity, though the name hints at another kind; if so, give ${terms.option("kind", { [name]: kind })}`,
      { columns: names, hinted: kind },
    );
  });
}

export function distanceWarnings(columns: readonly ColumnLayout[], all: readonly ColumnLayout[]): Notice[] {
  const lacks = (column: ColumnLayout): string | false => {
    if (kindOf(column) !== "distance") return false;
    const { mu, sigma, probability } = layersWith(column, all);
    if (mu < 0 || sigma < 0)
      return "distances need both their MU and SIGMA layers, so each cell takes one old value";
    return probability < 0 && "there is no probability to weight the distances, so equal areas count equally";
  };
  return namesByText(columns, lacks).map((parts) =>
    notice("kind-doubtful", parts.join(": "), { columns: parts[0] }),
  );
}

export interface Change {
  /** For the HISTORY card, such as "nside 256 to 64". */
  readonly what: string;
  /** The method, if the user named one that does not follow the kinds. */
  readonly named: string | undefined;
  /** The results, then any companions that they were worked out with. */
  readonly columns: readonly ColumnLayout[];
  /** One for each result. */
  readonly treatments: readonly Treatment[];
}

export function accountOf({ what, named, columns, treatments }: Change): Account {
  const results = columns.slice(0, treatments.length);
  const done = namesByText(results, (_, place) => DONE[treatments[place]]);
  const history = [what, ...done.map((parts) => parts.join(": "))].map(historyCard);
  const isUsual = (column: ColumnLayout, treatment: Treatment): boolean =>
    treatment === "copy" ||
    treatment === "nearest" ||
    (named ? named !== "conserve" || treatment === "sum" : kindOf(column) === "intensity");
  const special = namesByText(
    results,
    (column, place) =>
      !isUsual(column, treatments[place]) && `${describeMeaning(column)}: ${DONE[treatments[place]]}`,
  );
  const spoiled = namesByText(
    results,
    (column, place) =>
      named !== undefined &&
      isSpoiled(column, treatments[place]) &&
      `(${describeMeaning(column)}): the ${named} method ${SPOILED[kindOf(column)][1]}`,
  );
  const merged = results.filter((_, place) => ["moments", "most"].includes(treatments[place]));
  return {
    history,
    notes:
      special.length > 0
        ? [
            `not ${named ? "added up" : "averaged"}: ${special.map(([names, text]) => `${names} (${text})`).join("; ")}`,
          ]
        : [],
    warnings: [
      ...spoiled.map(([names, text]) =>
        notice(
          "method-spoils",
          (terms) => `${names} ${text}; without ${terms.option("method")}, each column follows its kind`,
          { columns: names, method: named },
        ),
      ),
      ...(named ? [] : hintWarnings(results, treatments.includes("nearest") ? "sampled" : "averaged")),
      ...distanceWarnings(merged, columns),
    ],
  };
}
