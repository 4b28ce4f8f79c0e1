// Sets of cells as runs of consecutive numbers.
import { grown } from "../core/batch.ts";
import { ParameterError } from "../core/errors.ts";

/** Start, end, start, end and so on, strictly rising. An end is not in its run. */
export type Runs = Float64Array;

const MAX_RUNS: number = 2 ** 25;
/** A list of this many numbers takes 2 GiB. */
export const MAX_CELLS: number = 2 ** 28;

export function checkCellCount(count: number): void {
  if (count <= MAX_CELLS) return;
  throw new ParameterError(
    `a list holds at most ${MAX_CELLS} cells, and this one would have ${count} or more; ranges or a MOC hold any area`,
    { code: "too-large", facts: { count } },
  );
}

/** Collects runs, which may touch or overlap, in any order. */
export class RunList {
  private starts: Float64Array = new Float64Array(8);
  private ends: Float64Array = new Float64Array(8);
  private count = 0;
  private isSorted = true;

  add(start: number, end: number): void {
    if (!(start < end)) return;
    if (this.count > 0) {
      const last = this.count - 1;
      if (start === this.ends[last]) {
        this.ends[last] = end;
        return;
      }
      if (start < this.ends[last]) this.isSorted = false;
    }
    if (this.count === this.starts.length) this.grow();
    this.starts[this.count] = start;
    this.ends[this.count++] = end;
  }

  addAll(runs: Runs): void {
    for (let i = 0; i < runs.length; i += 2) this.add(runs[i], runs[i + 1]);
  }

  finish(): Runs {
    const { starts, ends, count } = this;
    // The union does not depend on which end belongs to which start.
    if (!this.isSorted) for (const bounds of [starts, ends]) bounds.subarray(0, count).sort();
    const runs = new Float64Array(2 * count);
    let length = 0;
    for (let i = 0; i < count; i++) {
      if (length > 0 && starts[i] <= runs[length - 1]) length--;
      else runs[length++] = starts[i];
      runs[length++] = ends[i];
    }
    return length === runs.length ? runs : runs.slice(0, length);
  }

  private grow(): void {
    if (this.count >= MAX_RUNS)
      throw new ParameterError(`a region may have at most ${MAX_RUNS} ranges; choose larger cells`, {
        code: "too-large",
      });
    this.starts = grown(this.starts);
    this.ends = grown(this.ends);
  }
}

export function runsOfCells(cells: Iterable<number>): Runs {
  const list = new RunList();
  for (const cell of cells) list.add(cell, cell + 1);
  return list.finish();
}

export function countOf(runs: Runs): number {
  let count = 0;
  for (let i = 0; i < runs.length; i += 2) count += runs[i + 1] - runs[i];
  return count;
}

export function cellsOf(runs: Runs): Float64Array {
  const count = countOf(runs);
  checkCellCount(count);
  const cells = new Float64Array(count);
  for (let i = 0, at = 0; i < runs.length; i += 2) {
    const end = runs[i + 1];
    let cell = runs[i];
    // Four at a time take two thirds as long.
    for (; cell + 3 < end; cell += 4, at += 4) {
      cells[at] = cell;
      cells[at + 1] = cell + 1;
      cells[at + 2] = cell + 2;
      cells[at + 3] = cell + 3;
    }
    for (; cell < end; cell++) cells[at++] = cell;
  }
  return cells;
}

/** How many bounds are not past a value. It is in a run if they are odd. */
export function boundsPassed(runs: Runs, value: number, from = 0, to: number = runs.length): number {
  let low = from;
  let count = to - from;
  while (count > 0) {
    const half = count >>> 1;
    // A product, since a branch here would be guessed wrong half of the time.
    low += Number(runs[low + half] <= value) * (count - half);
    count = half;
  }
  return low;
}

export function isInRuns(runs: Runs, value: number): boolean {
  return (boundsPassed(runs, value) & 1) === 1;
}

/** Results are made here and then copied, since memory that is new to the process is slow to touch. */
let spare = new Float64Array(0);
const LARGEST_SPARE = 2 ** 21;

export function roomFor(length: number): Float64Array {
  if (length > LARGEST_SPARE) return new Float64Array(length);
  if (spare.length < length) spare = new Float64Array(length);
  return spare;
}

export function unionOf(a: Runs, b: Runs): Runs {
  const runs = roomFor(a.length + b.length);
  let length = 0;
  for (let i = 0, j = 0; i < a.length || j < b.length; ) {
    const isFirst = j === b.length || (i < a.length && a[i] <= b[j]);
    const start = isFirst ? a[i++] : b[j++];
    const end = isFirst ? a[i++] : b[j++];
    if (length === 0 || start > runs[length - 1]) {
      runs[length++] = start;
      runs[length++] = end;
    } else if (end > runs[length - 1]) runs[length - 1] = end;
  }
  return runs.slice(0, length);
}

export function intersectionOf(a: Runs, b: Runs): Runs {
  const runs = roomFor(a.length + b.length);
  let length = 0;
  for (let i = 0, j = 0; i < a.length && j < b.length; ) {
    const endsFirst = Number(a[i + 1] < b[j + 1]);
    if (Number(a[i] < b[j + 1]) & Number(b[j] < a[i + 1])) {
      runs[length++] = Math.max(a[i], b[j]);
      runs[length++] = Math.min(a[i + 1], b[j + 1]);
    }
    i += 2 * endsFirst;
    j += 2 - 2 * endsFirst;
  }
  return runs.slice(0, length);
}

/** What is left of the numbers from 0 up to `end`. */
export function complementOf(runs: Runs, end: number): Runs {
  const all = new Float64Array(runs.length + 2);
  all.set(runs, 1);
  all[all.length - 1] = end;
  return all.subarray(all[1] === 0 ? 2 : 0, runs[runs.length - 1] === end ? -2 : all.length);
}

export function differenceOf(a: Runs, b: Runs): Runs {
  const runs = roomFor(a.length + b.length);
  let length = 0;
  for (let i = 0, j = 0; i < a.length; i += 2) {
    let start = a[i];
    const end = a[i + 1];
    while (j < b.length && b[j + 1] <= start) j += 2;
    for (let k = j; k < b.length && b[k] < end; k += 2) {
      if (b[k] > start) {
        runs[length++] = start;
        runs[length++] = b[k];
      }
      start = b[k + 1];
    }
    if (start >= end) continue;
    runs[length++] = start;
    runs[length++] = end;
  }
  return runs.slice(0, length);
}
