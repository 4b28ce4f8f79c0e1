// What a column measures, which decides how it is resampled. docs/kinds.md has the table.

import { type Encoding, isFloat } from "../fits/encoding.ts";
import { isBounded } from "./bands.ts";
import type { ColumnLayout } from "./column.ts";
import type { Kind, Meaning } from "./meaning.ts";
import { isAmountUnit, isDensityUnit } from "./units.ts";

export const KINDS: readonly Kind[] = [
  "intensity",
  "amount",
  "variance",
  "weight",
  "flags",
  "fraction",
  "label",
  "distance",
];

export type DistanceRole = "mu" | "sigma" | "norm";

const PROBABILITY = /^(PROB|PROBABILITY)$/;
const PROBABILITY_DENSITY = /^(PROB|PROBABILITY)DENS(ITY)?$/;
const HITS = /^(N?HITS?|HITS?(COUNTS?|MAP)|NUMHITS|NOBS|N?COUNTS?)$/;
const COVARIANCE = /^([ITQUV]{2}COV(AR(IANCE)?)?|COV(AR(IANCE)?)?[ITQUV]{2})$/;
const INVERSE_VARIANCE = /(^| )(IVAR|INV(ERSE)? ?VAR(IANCE)?)( |$)/;
const FLAGS = /(^| )(FLAGS?|MASK ?BITS|BIT ?MASK)( |$)/;
const FRACTION = /^FRAC(DET|GOOD)/;

/** Names that suggest a kind without stating it, each with the kind that it may be. */
const HINTS: readonly [RegExp, Kind][] = [
  [
    /(^| )(VAR|VARIANCE|COV|SIGMA|ERR|ERROR|RMS|STD|STDDEV|UNCERTAINTY)( |$)|^(II|IQ|IU|QQ|QU|UU)$/,
    "variance",
  ],
  [/(^| )(WEIGHTS?|WHT)( |$)/, "weight"],
  [FLAGS, "flags"],
];

/** In capitals, with a space for any punctuation. A plane goes by the name of its vector. */
function wordsOf({ name, vector }: ColumnLayout): string {
  return (vector ?? name)
    .toUpperCase()
    .replace(/[^A-Z0-9]+/g, " ")
    .trim();
}

function lettersOf(column: ColumnLayout): string {
  return wordsOf(column).replaceAll(" ", "");
}

export function holdsIntegers(encoding: Encoding): boolean {
  return !isFloat(encoding) && encoding.scale === 1 && Number.isInteger(encoding.zero);
}

export function isProbability(column: ColumnLayout): boolean {
  return PROBABILITY.test(lettersOf(column)) || PROBABILITY_DENSITY.test(lettersOf(column));
}

/** Whether a column's unit or name says that it is per solid angle. */
export function isDensity(column: ColumnLayout): boolean {
  return isDensityUnit(column.unit) || PROBABILITY_DENSITY.test(lettersOf(column));
}

export function distanceRole(column: ColumnLayout): DistanceRole | undefined {
  return /(MU|SIGMA|NORM)$/.exec(lettersOf(column))?.[1].toLowerCase() as DistanceRole | undefined;
}

/** The tables that the binner wrote before kinds had cards. */
function binnedKind(column: ColumnLayout, all: readonly ColumnLayout[]): Kind | undefined {
  const names = all.map(({ name }) => name).join();
  if (names === "SUM,HITS" && column.name === "SUM") return "amount";
  return names === "MEAN,HITS,WEIGHT" && column.name === "WEIGHT" ? "weight" : undefined;
}

function kindByName(column: ColumnLayout, all: readonly ColumnLayout[]): Kind | undefined {
  const [words, letters] = [wordsOf(column), lettersOf(column)];
  if (COVARIANCE.test(letters)) return "variance";
  if (INVERSE_VARIANCE.test(words)) return "weight";
  if (FLAGS.test(words) && holdsIntegers(column.encoding)) return "flags";
  if (FRACTION.test(letters)) return "fraction";
  if (/^DIST(MU|SIGMA|NORM)$/.test(letters) && all.some(isProbability)) return "distance";
  return undefined;
}

/** What a column's name and unit state, among the other columns of its file. */
export function foundMeaning(column: ColumnLayout, all: readonly ColumnLayout[]): Meaning {
  const named = kindByName(column, all);
  if (named) return { kind: named, by: "name" };
  if (isDensity(column)) return { kind: "intensity", by: column.unit ? "unit" : "name" };
  const letters = lettersOf(column);
  if (PROBABILITY.test(letters) || HITS.test(letters)) return { kind: "amount", by: "name" };
  if (isAmountUnit(column.unit)) return { kind: "amount", by: "unit" };
  const binned = binnedKind(column, all);
  return binned ? { kind: binned, by: "name" } : { kind: "intensity", by: "default" };
}

/** The columns, each with its meaning settled. It stays with a column when the others are left out. */
export function withMeanings<T extends ColumnLayout>(columns: readonly T[]): readonly T[] {
  if (columns.every(({ meaning }) => meaning)) return columns;
  return columns.map((column) => ({ ...column, meaning: column.meaning ?? foundMeaning(column, columns) }));
}

export function kindOf(column: ColumnLayout): Kind {
  return column.meaning?.kind ?? "intensity";
}

/** Flags and labels are codes, which have no mean. */
export function isFlagsOrLabel(column: ColumnLayout): boolean {
  return ["flags", "label"].includes(kindOf(column));
}

/** The kind that a column may be, where its name only hints at one. */
export function hintedKind(column: ColumnLayout): Kind | undefined {
  if (column.meaning?.by === "choice" || column.meaning?.by === "card" || kindOf(column) !== "intensity")
    return undefined;
  const words = wordsOf(column);
  if (/MASK/.test(words) && holdsIntegers(column.encoding)) return "flags";
  return HINTS.find(([pattern]) => pattern.test(words))?.[1] ?? column.meaning?.hint;
}

/** The kind to put in a card: one that a reader of these columns would not find, or would doubt. */
export function kindToRecord(column: ColumnLayout, written: readonly ColumnLayout[]): Kind | undefined {
  const kind = kindOf(column);
  const found = foundMeaning(column, written);
  const settlesHint = hintedKind({ ...column, meaning: found }) && !hintedKind(column);
  // Its table of bands would make it counts, but may not go wherever it does.
  const mayBeCounts = column.band && isBounded(column.band) && !column.unit && found.by === "default";
  return found.kind !== kind || settlesHint || mayBeCounts ? kind : undefined;
}
