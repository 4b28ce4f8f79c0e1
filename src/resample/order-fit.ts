// Whether the lower orders of a HiPS can stand in for its deepest. docs/hips.md has the table.

import { areColors } from "../map/color.ts";
import type { Column } from "../map/column.ts";
import { isFlagsOrLabel } from "../map/kind.ts";
import { factorForParts, isExact, type Merging, type Rule, ruleOf } from "../map/merge/rules.ts";
import type { Hierarchy, Pyramid } from "../map/pyramid.ts";

/** From the best. "near" differs by rounding, and in cells that are partly blank. "rough" is another statistic. */
export const FITS = ["exact", "near", "rough", "none"] as const;
export type Fit = (typeof FITS)[number];

/** "sample" wants a value that is typical of a point. */
export type Want = Merging | "sample";

/** Rules that give the same in two steps as in one. */
const CHAINING: readonly Hierarchy[] = ["sum", "or", "fraction"];

/** `isDirect` is whether the order's cells are the ones wanted, and need no more merging. */
export function fitOf(pyramid: Pyramid, column: Column, want: Want, isDirect: boolean): Fit {
  const held = pyramid.facts.hierarchy;
  const holdsCodes = held === "or" || held === "most";
  if (want === "sample") {
    const needsCodes = isFlagsOrLabel(column);
    return held === "first" || needsCodes === holdsCodes ? "exact" : "none";
  }
  const rule = ruleOf(column, [column], want);
  if (rule === held && pyramid.isExact && (isDirect || CHAINING.includes(rule))) return "exact";
  if (rule === held) return rule === "most" ? "rough" : "near";
  if (holdsCodes || isExact(rule)) return "none";
  if (rule === "mean" && areColors(pyramid.opened.columns)) return "near";
  // A median or a first value says little of a total.
  return rule === "mean" || !["median", "first", "unstated"].includes(held) ? "rough" : "none";
}

/** What turns the value of a cell with so many `parts` into the one that is wanted. */
export function factorOf({ facts }: Pyramid, column: Column, want: Want, parts: number): number {
  const rule = want === "sample" ? "mean" : ruleOf(column, [column], want);
  return factorForParts(facts.hierarchy as Rule, parts) / factorForParts(rule, parts);
}

export function describeHierarchy(hierarchy: Hierarchy): string {
  const words: Partial<Record<Hierarchy, string>> = {
    variance: "variances of means",
    or: "flags joined by OR",
    most: "the commonest values",
    first: "first values",
    unstated: "an unstated statistic",
  };
  return words[hierarchy] ?? `${hierarchy}s`;
}
