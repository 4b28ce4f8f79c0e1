import { DataError } from "../core/errors.ts";
import { RunList } from "../region/runs.ts";

/** The most cells that a partial map may list. Their indices are held in memory. */
export const MAX_LISTED: number = 2 ** 27;

export function checkListed(count: number): void {
  if (count > MAX_LISTED)
    throw new DataError(
      `a partial map may list at most ${MAX_LISTED} cells, and this one has ${count} or more`,
      { code: "too-large", facts: { count } },
    );
}

/** The last index whose value is not above `value`, or -1. */
export function lastAtMost<T extends number | bigint>(sorted: ArrayLike<T>, value: T): number {
  let low = -1;
  let high = sorted.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}

/** The places of whole numbers from least to greatest, by a stable radix sort. */
export function sortedOrder(keys: Float64Array): Uint32Array {
  let order = new Uint32Array(keys.length);
  let most = 0;
  let sorted = true;
  for (let i = 0; i < keys.length; i++) {
    order[i] = i;
    if (keys[i] < most) sorted = false;
    else most = keys[i];
  }
  if (sorted) return order;
  let next = new Uint32Array(keys.length);
  for (let scale = 1; most * scale >= 1; scale /= 4096) {
    const starts = new Uint32Array(4097);
    for (let i = 0; i < keys.length; i++) starts[((keys[i] * scale) & 4095) + 1]++;
    for (let digit = 1; digit < starts.length; digit++) starts[digit] += starts[digit - 1];
    for (let i = 0; i < keys.length; i++) next[starts[(keys[order[i]] * scale) & 4095]++] = order[i];
    [order, next] = [next, order];
  }
  return order;
}

/** The cells that a partial map lists, as sorted runs. */
export class Coverage {
  readonly count: number;
  /** The first cell of each run. */
  readonly starts: Float64Array;
  /** How many cells are listed before each run, and at the end in all. */
  readonly places: Float64Array;

  constructor(starts: Float64Array, places: Float64Array) {
    this.starts = starts;
    this.places = places;
    this.count = places[starts.length];
  }

  /** From cells in rising order. A cell that repeats counts once. */
  static ofCells(length: number, cellAt: (index: number) => number): Coverage {
    let runs = Math.min(1, length);
    for (let i = 1; i < length; i++) if (cellAt(i) > cellAt(i - 1) + 1) runs++;
    const [starts, places] = [new Float64Array(runs), new Float64Array(runs + 1)];
    for (let i = 0, run = -1; i < length; i++) {
      if (i === 0 || cellAt(i) > cellAt(i - 1) + 1) starts[++run] = cellAt(i);
      places[run + 1] = places[run] + cellAt(i) - starts[run] + 1;
    }
    return new Coverage(starts, places);
  }

  /** From start, end, start, end and so on. */
  static ofRuns(runs: Float64Array): Coverage {
    const starts = runs.filter((_, i) => i % 2 === 0);
    const places = new Float64Array(starts.length + 1);
    for (const [run, start] of starts.entries()) places[run + 1] = places[run] + runs[2 * run + 1] - start;
    return new Coverage(starts, places);
  }

  /** The inverse of `ofRuns`. */
  runs(): Float64Array {
    const list = new RunList();
    this.eachRun(0, this.count, (cell, _, count) => list.add(cell, cell + count));
    return list.finish();
  }

  /** How many listed cells lie before `cell`. */
  placeOf(cell: number): number {
    const run = lastAtMost(this.starts, cell);
    return run < 0 ? 0 : Math.min(this.places[run] + cell - this.starts[run], this.places[run + 1]);
  }

  /** Visits the runs among the listed cells from place `from` up to `to`. */
  eachRun(from: number, to: number, visit: (cell: number, place: number, count: number) => void): void {
    const { starts, places } = this;
    for (let run = lastAtMost(places, from), place = from; place < to; place = places[++run])
      visit(starts[run] + place - places[run], place, Math.min(places[run + 1], to) - place);
  }

  cells(from = 0, to: number = this.count): Float64Array {
    const cells = new Float64Array(to - from);
    this.eachRun(from, to, (cell, place, count) => {
      for (let i = 0; i < count; i++) cells[place - from + i] = cell + i;
    });
    return cells;
  }
}
