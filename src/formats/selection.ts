// The `select` option: one place on each axis that is not the map's own, such as time.
import { ParameterError } from "../core/errors.ts";
import type { Terms } from "../core/notice.ts";
import { oneOf, shown } from "../core/text.ts";
import type { Select } from "./format.ts";

export interface Choice {
  /** As it was spelled. */
  readonly axis: string;
  /** "last", a coordinate, or the number of a place. */
  readonly text: string;
  /** For a place: its index, from 0. */
  readonly index?: number;
  /** What the one who chose calls the first place. */
  readonly first: 0 | 1;
}

/** AXIS=VALUE,… as pairs. */
export function selectPairs(text: string): [axis: string, value: string][] {
  return text.split(",").map((part) => {
    const [axis, value, ...rest] = part.split("=").map((word) => word.trim());
    if (axis && value && rest.length === 0) return [axis, value];
    throw new ParameterError(
      (terms) => `${terms.option("select")} takes pairs such as time=2,level=500hPa, got ${shown(part)}`,
    );
  });
}

function choiceOf(axis: string, given: unknown): Choice {
  if (typeof given !== "string" && !Number.isFinite(given))
    throw new ParameterError(`select.${axis} must be a number or text, got ${shown(given)}`);
  const text = String(given).trim();
  const [, hash, digits] = /^(#?)(\d+)$/.exec(text) ?? [];
  const first = hash ? 1 : 0;
  return digits ? { axis, text: digits, index: Number(digits) - first, first } : { axis, text, first };
}

/** What was asked for. Inputs that are opened together share one, since each may lack some of the axes. */
export class Selection {
  private readonly choices: readonly Choice[];
  private readonly used = new Set<Choice>();
  private readonly offered = new Set<string>();

  constructor(select: Select = {}) {
    if (typeof select !== "string" && (typeof select !== "object" || !select || Array.isArray(select)))
      throw new ParameterError(`select must be an object such as { time: 2 }, or text, got ${shown(select)}`);
    const pairs = typeof select === "string" ? selectPairs(select) : Object.entries(select);
    this.choices = pairs.flatMap(([axis, value]) => (value === undefined ? [] : [choiceOf(axis, value)]));
  }

  /** The choice for an axis, which goes by its name in any letter case, or by one of `aliases`. */
  take(name: string, aliases: readonly string[] = []): Choice | undefined {
    this.offered.add(name);
    const names = [name, ...aliases].map((each) => each.toLowerCase());
    const found = this.choices.filter(({ axis }) => names.includes(axis.toLowerCase()));
    if (found.length > 1)
      throw new ParameterError((terms) => `${terms.option("select")} names ${name} twice; one place is read`);
    if (found.length > 0) this.used.add(found[0]);
    return found[0];
  }

  /** Refuses a choice that no input had an axis for. */
  checkUsed(): void {
    const unused = this.choices.find((choice) => !this.used.has(choice));
    if (!unused) return;
    const axes = [...this.offered];
    const wording = (terms: Terms): string =>
      axes.length > 0
        ? `there is no axis ${shown(unused.axis)}; ${terms.option("select")} can name ${oneOf(axes, 12)}`
        : `there is no axis ${shown(unused.axis)}, nor any other for ${terms.option("select")}, which is for Zarr and NetCDF; ${terms.option("column")} chooses a column or a plane`;
    throw new ParameterError(wording, { code: "no-such-axis", facts: { axis: unused.axis, axes } });
  }
}

const SHARED = new WeakMap<object, Selection>();

/** The selection that `withSelection` set up for these options, or else one of their own. */
export function selectionOf({ select }: { select?: Select }): Selection {
  return (typeof select === "object" && SHARED.get(select)) || new Selection(select);
}

/** Runs `open` on one or more inputs, and then checks that every chosen axis was found in some input. */
export async function withSelection<Options extends { select?: Select }, T>(
  options: Options,
  open: (options: Options) => Promise<T>,
  close?: (opened: T) => void,
): Promise<T> {
  if (options.select === undefined || SHARED.has(options.select as object)) return open(options);
  const [selection, select] = [new Selection(options.select), {}];
  SHARED.set(select, selection);
  const opened = await open({ ...options, select });
  try {
    selection.checkUsed();
  } catch (error) {
    close?.(opened);
    throw error;
  }
  return opened;
}
