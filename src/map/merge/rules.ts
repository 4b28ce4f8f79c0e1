// Which arithmetic each column gets, from its kind and the method.
import type { ColumnLayout } from "../column.ts";
import { distanceRole, isDensity, isProbability, kindOf } from "../kind.ts";
import type { Kind } from "../meaning.ts";
import { isOfEarth } from "../stokes.ts";
import { isPerGroundUnit } from "../units.ts";
import type { LinearRule } from "./sums.ts";

export type Rule = LinearRule | "or" | "most" | "moments";

/** "area" follows each kind. "show" is for pictures: as "area", but no value is rescaled to the new cells. */
export type Merging = "area" | "average" | "conserve" | "show";

const BY_KIND: Readonly<Record<Kind, Rule>> = {
  intensity: "mean",
  amount: "sum",
  variance: "variance",
  weight: "sum",
  flags: "or",
  fraction: "fraction",
  label: "most",
  distance: "moments",
};

/** The places of one set of distance layers, and of the probability that weights them. -1 for one that is missing. */
export interface DistanceLayers {
  readonly mu: number;
  readonly sigma: number;
  readonly norm: number;
  readonly probability: number;
}

/** The set that a distance column is in: those whose names differ in their endings alone. */
export function layersWith(column: ColumnLayout, columns: readonly ColumnLayout[]): DistanceLayers {
  const stem = ({ name }: ColumnLayout): string => name.toUpperCase().replace(/MU|SIGMA|NORM|[^A-Z0-9]/g, "");
  const [mu, sigma, norm] = ["mu", "sigma", "norm"].map((role) =>
    columns.findIndex(
      (other) => kindOf(other) === "distance" && stem(other) === stem(column) && distanceRole(other) === role,
    ),
  );
  const named = columns.findIndex(isProbability);
  const probability =
    named >= 0 ? named : columns.findIndex((other) => kindOf(other) === "amount" || isDensity(other));
  return { mu, sigma, norm, probability };
}

/** The sum of an Earth scientist's mm or K means nothing, but its integral does. */
function hasIntegral(column: ColumnLayout): boolean {
  return isDensity(column) || (isOfEarth(column) && isPerGroundUnit(column.unit));
}

export function ruleOf(column: ColumnLayout, columns: readonly ColumnLayout[], merging: Merging): Rule {
  const kind = kindOf(column);
  if (merging === "average") return "mean";
  if (merging === "conserve" && kind === "intensity") return hasIntegral(column) ? "integral" : "sum";
  if (merging === "conserve" && kind === "fraction") return "sum";
  if (merging === "show" && ["amount", "weight", "variance"].includes(kind)) return "mean";
  if (kind !== "distance") return BY_KIND[kind];
  // Without both μ and σ there are no moments, but one piece's value is at least a true one.
  const { mu, sigma } = layersWith(column, columns);
  return mu >= 0 && sigma >= 0 ? "moments" : "most";
}

/** Whether the results are values of the old type, which must keep every bit. */
export function isExact(rule: Rule): boolean {
  return rule === "or" || rule === "most";
}

/** The factor on a value when its cell is divided into equal parts. */
export function factorForParts(rule: Rule, parts: number): number {
  return rule === "sum" ? 1 / parts : rule === "variance" ? parts : 1;
}
