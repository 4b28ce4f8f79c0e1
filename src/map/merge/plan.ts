// How a set of columns is merged: the rule of each, those that go together, and how the results are stored.

import { checkMemory, MAX_MEMORY_BYTES } from "../../bytes/source.ts";
import { type Encoding, plain } from "../../fits/encoding.ts";
import { decode } from "../../fits/values.ts";
import { type Column, type ColumnLayout, layoutOf, withMapBlanks } from "../column.ts";
import type { Coverage } from "../coverage.ts";
import { holdsIntegers, isDensity, isProbability } from "../kind.ts";
import { listedColumns } from "../partial.ts";
import { Bits } from "./bits.ts";
import { DensityMeans } from "./density-means.ts";
import { Distances } from "./distances.ts";
import { exactEncoding } from "./exact-encoding.ts";
import { Labels } from "./labels.ts";
import type { Merger, NewCells, Pieces } from "./merger.ts";
import { decodeExactly, type Numbers } from "./numbers.ts";
import { isExact, layersWith, type Merging, type Rule, ruleOf } from "./rules.ts";
import { type LinearRule, Sums } from "./sums.ts";

/** Columns that are merged as one: a single column, or a set of distance layers. Each is known by its place. */
export interface Group {
  readonly rule: Rule;
  /** How its pieces are weighted: by its own rule, as the distances' probability is, or to keep a mean's integral. */
  readonly weighting: Rule;
  /** -1 for one that is missing. */
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
}

export interface MergePlan {
  readonly rules: readonly Rule[];
  /** The results. */
  readonly layouts: readonly ColumnLayout[];
  readonly groups: readonly Group[];
}

/** A map, or an image. All of those that are merged have the same columns. */
export interface MergeSource {
  readonly columns: readonly Column[];
  /** How many values each column has, or a number for each. */
  readonly size: number | readonly number[];
  readonly coverage?: Coverage;
}

export interface MergeOptions {
  /** Whether some new cells may lie outside the sources. */
  readonly hasGaps?: boolean;
  /** Whether no old cell is divided, so that sums of whole numbers are whole. */
  readonly staysWhole?: boolean;
  /** Whether curved cells are clipped, and their pieces fill every new cell, whose area is known. */
  readonly clipsWholeSky?: boolean;
}

const BYTES_A_CELL: Readonly<Record<Rule, number>> = {
  mean: 16,
  sum: 16,
  variance: 16,
  integral: 24,
  fraction: 24,
  or: 17,
  most: 24,
  moments: 33,
};

/** Clipping can keep a constant exactly, or an integral. For a probability, the integral matters more. */
function weightingOf(column: ColumnLayout, rule: Rule): Rule {
  return rule === "mean" && isProbability(column) && isDensity(column) ? "integral" : rule;
}

function groupsOf(
  columns: readonly ColumnLayout[],
  rules: readonly Rule[],
  weightings: readonly Rule[],
): Group[] {
  return rules.flatMap((rule, place): Group[] => {
    if (rule !== "moments")
      return [{ rule, weighting: weightings[place], inputs: [place], outputs: [place] }];
    const { mu, sigma, norm, probability } = layersWith(columns[place], columns);
    // A column that is chosen twice is merged twice.
    const outputs = [mu, sigma, norm].map((each) =>
      columns[each]?.name === columns[place].name ? place : each,
    );
    if (place !== mu && [sigma, norm].includes(place)) return [];
    const weighting = ["sum", "integral"].includes(weightings[probability])
      ? weightings[probability]
      : "mean";
    return [{ rule, weighting, inputs: [...outputs, probability], outputs }];
  });
}

/** Floats keep their size. Other results are float64, and whole sums int64. */
function resultEncoding(encodings: readonly Encoding[], isWholeSum: boolean): Encoding {
  const [first] = encodings;
  if (isWholeSum && holdsIntegers(first) && first.zero < 2 ** 62)
    return { ...plain("int64"), blank: first.blank === undefined ? undefined : -(2n ** 63n) };
  return withMapBlanks(plain(encodings.every(({ type }) => type === "float32") ? "float32" : "float64"));
}

export async function planMerge(
  sources: readonly MergeSource[],
  merging: Merging,
  { hasGaps = false, staysWhole = false, clipsWholeSky = false }: MergeOptions = {},
): Promise<MergePlan> {
  const [{ columns }] = sources;
  const rules = columns.map((column) => ruleOf(column, columns, merging));
  const layouts: ColumnLayout[] = [];
  for (const [place, rule] of rules.entries()) {
    const values = sources.map((source) => ({
      column: source.coverage ? listedColumns([source.columns[place]])[0] : source.columns[place],
      count: source.coverage?.count ?? (typeof source.size === "number" ? source.size : source.size[place]),
    }));
    const encodings = values.map(({ column }) => column.encoding);
    const encoding = isExact(rule)
      ? await exactEncoding(values, rule === "or", hasGaps)
      : resultEncoding(encodings, staysWhole && rule === "sum");
    layouts.push({ ...layoutOf(columns[place]), encoding });
  }
  const weightings = clipsWholeSky ? rules.map((rule, place) => weightingOf(columns[place], rule)) : rules;
  return { rules, layouts, groups: groupsOf(columns, rules, weightings) };
}

/** Whether a group's pieces need their shares, which are dearer to find than their areas. */
export function keepsTotal({ weighting }: Group): boolean {
  return weighting === "sum" || weighting === "integral";
}

/** Stored values as their rule needs them. */
export function decodeFor(rule: Rule, bytes: Uint8Array, encoding: Encoding, out: Float64Array): Numbers {
  return isExact(rule) ? decodeExactly(bytes, encoding, out) : { values: decode(bytes, encoding, out) };
}

function bytesFor(groups: readonly Group[], size: number): number {
  return groups.reduce(
    (total, { rule, weighting }) => total + Math.max(BYTES_A_CELL[rule], BYTES_A_CELL[weighting]) * size,
    0,
  );
}

export function fitsMemory(groups: readonly Group[], size: number): boolean {
  return bytesFor(groups, size) <= MAX_MEMORY_BYTES;
}

function mergerOf({ rule, weighting, outputs }: Group, { layouts }: MergePlan, size: number): Merger {
  const { name, encoding } = layouts[outputs[0]];
  if (rule === "or") return new Bits(name, encoding, size);
  if (rule === "most") return new Labels(size);
  if (rule === "moments") return new Distances(weighting as LinearRule, size);
  return rule === weighting ? new Sums(rule, size) : new DensityMeans(size);
}

/** Merges some of a plan's groups into `size` new cells. Inputs and results are listed by the columns' places. */
export class Merge {
  /** The places of the columns that it needs. */
  readonly inputs: readonly number[];
  private readonly groups: readonly Group[];
  private readonly mergers: readonly Merger[];

  constructor(plan: MergePlan, groups: readonly Group[], size: number) {
    checkMemory(
      bytesFor(groups, size),
      "choose fewer columns or a coarser result, or the nearest or bilinear method",
    );
    this.inputs = [...new Set(groups.flatMap(({ inputs }) => inputs))].filter((place) => place >= 0);
    this.groups = groups;
    this.mergers = groups.map((group) => mergerOf(group, plan, size));
  }

  add(pieces: Pieces, numbers: readonly Numbers[]): void {
    for (const [i, { inputs }] of this.groups.entries())
      this.mergers[i].add(
        pieces,
        inputs.map((place) => numbers[place]),
      );
  }

  finish(cells: NewCells | ((group: Group) => NewCells)): Numbers[] {
    const results: Numbers[] = [];
    for (const [i, group] of this.groups.entries()) {
      const merged = this.mergers[i].finish(typeof cells === "function" ? cells(group) : cells);
      for (const [k, place] of group.outputs.entries()) if (place >= 0) results[place] = merged[k];
    }
    return results;
  }
}
