// A multi-order map at one nside.

import { isPowerOfTwo } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import { bytesPer, plain } from "../fits/encoding.ts";
import { blankBytes, fillWith } from "../fits/values.ts";
import { healpix } from "../grid/healpix.ts";
import { DEEPEST } from "../grid/orders.ts";
import type { Ellipsoid } from "../sphere/ellipsoid.ts";
import { accountOf, type Treatment } from "./account.ts";
import type { RangedColumn, Ranges } from "./column.ts";
import { type Column, layoutOf, withMapBlanks } from "./column.ts";
import { lastAtMost } from "./coverage.ts";
import { kindOf } from "./kind.ts";
import { cellsOfSize, type Pieces } from "./merge/merger.ts";
import { encodeNumbers, type Numbers } from "./merge/numbers.ts";
import { decodeFor, type Group, Merge, type MergePlan, planMerge } from "./merge/plan.ts";
import { factorForParts, type Merging, type Rule } from "./merge/rules.ts";
import type { Account, MapBody } from "./parts.ts";
import { finestOrder } from "./ranges.ts";
import { changedColumn } from "./stale-cards.ts";

const CHUNK = 2 ** 16;

/** Visits the ranges that reach into `count` cells of an order, with their ends in those cells from `start`. */
function eachRange(
  { starts, ends }: Ranges,
  order: number,
  start: number,
  count: number,
  visit: (row: number, from: number, to: number, size: number) => void,
): void {
  const shift = BigInt(2 * (DEEPEST - order));
  const [first, last] = [BigInt(start) << shift, BigInt(start + count) << shift];
  const scale = 4 ** (order - DEEPEST);
  for (let row = Math.max(0, lastAtMost(starts, first)); row < starts.length && starts[row] < last; row++) {
    const [from, to] = [
      Math.max(0, Number(starts[row] - first) * scale),
      Math.min(count, Number(ends[row] - first) * scale),
    ];
    if (ends[row] > first) visit(row, from, to, Number(ends[row] - starts[row]) * scale);
  }
}

/** At an order that no range is finer than, values keep their bits. */
function copied({ ranges, column, stored, outside }: RangedColumn, order: number): Column {
  const size = bytesPer(column.encoding);
  const read = (start: number, into: Uint8Array): void => {
    fillWith(into, Number.isNaN(outside) ? blankBytes(column.encoding) : new Uint8Array(size));
    eachRange(ranges, order, start, into.length / size, (row, from, to) =>
      fillWith(into.subarray(from * size, to * size), stored.subarray(row * size, (row + 1) * size)),
    );
  };
  return { ...column, read };
}

/** Hands on the overlaps of the ranges with `count` cells from `start`, in units of those cells. */
function eachBatch(
  ranges: Ranges,
  order: number,
  start: number,
  count: number,
  take: (pieces: Pieces) => void,
): void {
  const room = Math.min(4096, 4 * count);
  const [to, from] = [new Int32Array(room), new Int32Array(room)];
  const [areas, sizes, shares] = [new Float64Array(room), new Float64Array(room), new Float64Array(room)];
  let used = 0;
  const flush = (): void => {
    take({ count: used, to, from, areas, sizes, shares });
    used = 0;
  };
  eachRange(ranges, order, start, count, (row, left, right, size) => {
    const first = Math.min(Math.floor(left), count - 1);
    for (let cell = first; cell < right || cell === first; cell++) {
      // A small range has its own exact size, which the difference of its ends may have lost.
      const area =
        right <= first + 1 && size < 2 ** -10 ? size : Math.min(right, cell + 1) - Math.max(left, cell);
      to[used] = cell;
      from[used] = row;
      areas[used] = area;
      sizes[used] = size;
      shares[used] = area / size;
      if (++used === room) flush();
    }
  });
  flush();
}

/** Works out any run of cells of one group. The last run is kept, since its other layers are asked for next. */
function groupReader(
  columns: readonly RangedColumn[],
  plan: MergePlan,
  group: Group,
  order: number,
): (start: number, count: number) => Numbers[] {
  const { ranges, outside } = columns[group.outputs[0]];
  const inputs: Numbers[] = [];
  for (const place of group.inputs.filter((each) => each >= 0)) {
    const { stored, column, values } = columns[place];
    inputs[place] = decodeFor(group.rule, stored, column.encoding, new Float64Array(values.length));
  }
  let last: [start: number, count: number, results: Numbers[]] | undefined;
  return (start, count) => {
    if (last?.[0] === start && last[1] === count) return last[2];
    const merge = new Merge(plan, [group], count);
    eachBatch(ranges, order, start, count, (pieces) => merge.add(pieces, inputs));
    const results = merge.finish(cellsOfSize(1));
    const { values } = results[group.outputs[0]];
    if (!Number.isNaN(outside))
      for (let i = 0; i < count; i++) if (Number.isNaN(values[i])) values[i] = outside;
    last = [start, count, results];
    return results;
  };
}

/** A MOC is the share of each cell that it covers, whatever the method. */
function mocPlan(column: Column): MergePlan {
  return {
    rules: ["fraction"],
    layouts: [{ ...layoutOf(column), encoding: withMapBlanks(plain("float32")) }],
    groups: [{ rule: "fraction", weighting: "fraction", inputs: [0], outputs: [0] }],
  };
}

export interface Flat extends MapBody {
  readonly treatments: readonly Treatment[];
  /** Whether any value is not one of the map's own. */
  readonly changesValues: boolean;
}

export async function flatten(
  columns: readonly RangedColumn[],
  nside: number,
  merging: Merging,
  ellipsoid: Ellipsoid | undefined,
): Promise<Flat> {
  if (!isPowerOfTwo(nside))
    throw new ParameterError(`a multi-order map is flattened to a power of two, got nside ${nside}`);
  const order = Math.log2(nside);
  const isFine = columns.every(({ ranges }) => finestOrder(ranges) <= order);
  const source = {
    columns: columns.map(({ column }) => column),
    size: columns.map(({ values }) => values.length),
  };
  const isMoc = columns.length === 1 && columns[0].outside === 0 && kindOf(columns[0].column) === "fraction";
  const plan = isMoc ? mocPlan(columns[0].column) : await planMerge([source], merging);
  const cellSize = 1n << BigInt(2 * (DEEPEST - order));
  // A zero is the same in a range of any size.
  const keepsValues = (rule: Rule, { ranges: { starts, ends }, values }: RangedColumn): boolean =>
    isFine &&
    (factorForParts(rule, 4) === 1 ||
      (merging === "area" && starts.every((start, i) => values[i] === 0 || ends[i] - start === cellSize)));
  const flat = columns.map((each) => copied(each, order));
  let changesValues = false;
  const isKept = ({ rule, outputs }: Group): boolean =>
    outputs.every((place) => place < 0 || keepsValues(rule, columns[place]));
  for (const group of plan.groups.filter((each) => !isKept(each))) {
    changesValues = true;
    const resultsOf = groupReader(columns, plan, group, order);
    for (const place of group.outputs.filter((each) => each >= 0)) {
      const layout = changedColumn(plan.layouts[place], columns[place].column.encoding, group.rule);
      const size = bytesPer(layout.encoding);
      const read = (start: number, into: Uint8Array): void => {
        for (let done = 0; done < into.length / size; done += CHUNK) {
          const results = resultsOf(start + done, Math.min(CHUNK, into.length / size - done));
          encodeNumbers(results[place], layout.encoding, into.subarray(done * size));
        }
      };
      flat[place] = { ...layout, read };
    }
  }
  return {
    grid: healpix({ nside, ordering: "nested", ellipsoid }),
    columns: flat,
    treatments: plan.rules,
    changesValues,
  };
}

/** What a flattening says of itself, when it is all that is done to the first `count` columns. */
export function accountOfFlat(
  { grid, columns, treatments, changesValues }: Flat,
  count: number,
  named?: string,
): Account {
  if (!changesValues) return { history: [], notes: [], warnings: [] };
  const what = `flattened to nside ${grid.parameters.nside}`;
  return accountOf({ what, named, columns, treatments: treatments.slice(0, count) });
}
