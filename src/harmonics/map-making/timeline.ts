// Samples laid out at even steps of time, each with its cell, and with room left for the gaps.

import { asFloat64, commonLength } from "../../core/batch.ts";
import { DataError } from "../../core/errors.ts";
import type { Grid } from "../../grid/grid.ts";
import { UNSEEN } from "../../map/column.ts";
import { LARGEST_FULL, MOST_HIT } from "../../resample/bin.ts";
import { sinCosMany } from "../../sphere/many-angles.ts";
import { LONGEST_LAG } from "./inverse-noise.ts";

/** One detector's samples, in time order. One with NaN in its position, value, angle or time is a gap. */
export interface Samples {
  lons: ArrayLike<number>;
  lats: ArrayLike<number>;
  values: ArrayLike<number>;
  /** ψ in I + Q·cos 2ψ + U·sin 2ψ, in degrees from north through east. */
  angles?: ArrayLike<number>;
  /** In seconds. A jump is a gap. */
  times?: ArrayLike<number>;
  /** Any but 0 marks a gap. */
  flags?: ArrayLike<number>;
}

export const GAP = -1;
const MOST_SAMPLES = 2 ** 27;
/** Enough steps of time to judge the rate by. */
const ENOUGH_STEPS = 16;

export function checkSampleCount(count: number): void {
  if (count <= MOST_SAMPLES) return;
  throw new DataError(
    `a map is solved from at most ${MOST_SAMPLES} samples, counting those in gaps, and here are ${count} or more`,
    { code: "too-large" },
  );
}

function lengthened<T extends Int32Array | Float64Array>(old: T, longer: T): T {
  longer.set(old);
  return longer;
}

/** Counts the samples that are missing before each row of one stream. */
class Clock {
  private readonly rate: number;
  private last = NaN;
  private rows = 0;
  private steps = 0;
  private evenSteps = 0;

  constructor(rate: number) {
    this.rate = rate;
  }

  missingBefore(times: Float64Array): Float64Array {
    const missing = new Float64Array(times.length);
    for (let i = 0; i < times.length; i++) {
      const step = (times[i] - this.last) * this.rate;
      this.last = Number.isFinite(times[i]) ? times[i] : this.last + 1 / this.rate;
      this.rows++;
      if (!Number.isFinite(step)) continue;
      if (step <= 0)
        throw this.refusal(
          `the time does not rise at row ${this.rows}; give each detector's rows in time order, as an input of its own`,
        );
      this.steps++;
      if (Math.abs(step - 1) < 0.25) this.evenSteps++;
      if (step < 0.5 || (this.steps >= ENOUGH_STEPS && 8 * this.evenSteps < this.steps))
        throw this.refusal(
          `the time steps by ${Number((step / this.rate).toPrecision(3))} s at row ${this.rows}, which does not fit the noise's rate of ${this.rate} Hz; mend the rate or the time's unit`,
        );
      missing[i] = Math.round(step) - 1;
    }
    return missing;
  }

  private refusal(problem: string): DataError {
    return new DataError((terms) => `${problem}, or ignore the times with ${terms.option("time", "none")}`, {
      facts: { row: this.rows },
    });
  }
}

export class Timeline {
  readonly grid: Grid;
  /** The cells that are hit. */
  readonly cells: number[] = [];
  /** Where each independent stream starts. */
  readonly starts: number[] = [];
  length = 0;
  /** The rows that were given, but are gaps. */
  skipped = 0;
  isPolarized: boolean | undefined;
  /** For each sample, the place of its cell in `cells`, or GAP. */
  slots: Int32Array = new Int32Array(0);
  values: Float64Array = new Float64Array(0);
  /** Of twice the angle. */
  cos: Float64Array = new Float64Array(0);
  sin: Float64Array = new Float64Array(0);
  private readonly rate: number;
  private clock: Clock;
  /** Each cell's slot, plus 1. */
  private readonly known: Int32Array | Map<number, number>;

  constructor(grid: Grid, rate: number) {
    this.grid = grid;
    this.rate = rate;
    this.clock = new Clock(rate);
    this.known = grid.size > LARGEST_FULL ? new Map() : new Int32Array(grid.size);
  }

  startStream(): void {
    this.starts.push(this.length);
    this.clock = new Clock(this.rate);
  }

  /** The next rows of the stream. */
  add({ lons, lats, values, angles, times, flags }: Samples): void {
    const count = commonLength([lons, lats, values, angles ?? lons, times ?? lons, flags ?? lons]);
    if (count === 0) return;
    this.isPolarized ??= angles !== undefined;
    if (this.isPolarized !== (angles !== undefined))
      throw new DataError(
        (terms) =>
          `some streams have angles and some have none; ${terms.option("angle", "none")} solves for I alone`,
        { code: "inputs-differ" },
      );
    const missing = times && this.clock.missingBefore(asFloat64(times));
    this.reserve(
      this.length + count + (missing?.reduce((sum, gap) => sum + (gap > LONGEST_LAG ? 0 : gap), 0) ?? 0),
    );
    const cells = this.grid.pixelAtMany(lons, lats);
    const numbers = asFloat64(values);
    const sin = angles && asFloat64(angles).map((angle) => 2 * angle);
    const cos = new Float64Array(sin ? count : 0);
    if (sin) sinCosMany(sin, cos);
    for (let i = 0; i < count; i++) {
      if (missing?.[i]) this.leaveGap(missing[i]);
      const isBlank = !Number.isFinite(numbers[i]) || Math.abs(numbers[i] / UNSEEN - 1) < 1e-6;
      const isGap =
        isBlank ||
        cells[i] < 0 ||
        flags?.[i] ||
        (sin && Number.isNaN(sin[i])) ||
        (times && !Number.isFinite(times[i]));
      const at = this.length++;
      this.slots[at] = isGap ? GAP : this.slotOf(cells[i]);
      if (isGap) this.skipped++;
      else this.values[at] = numbers[i];
      if (!sin) continue;
      this.cos[at] = cos[i];
      this.sin[at] = sin[i];
    }
  }

  private leaveGap(count: number): void {
    if (count > LONGEST_LAG) this.starts.push(this.length);
    else {
      this.slots.fill(GAP, this.length, this.length + count);
      this.length += count;
    }
  }

  private reserve(count: number): void {
    checkSampleCount(count);
    if (count <= this.slots.length) return;
    const room = Math.min(MOST_SAMPLES, 4 * count);
    this.slots = lengthened(this.slots.subarray(0, this.length), new Int32Array(room));
    for (const name of this.isPolarized ? (["values", "cos", "sin"] as const) : (["values"] as const))
      this[name] = lengthened(this[name].subarray(0, this.length), new Float64Array(room));
  }

  private slotOf(cell: number): number {
    const { known, cells } = this;
    const found = known instanceof Map ? known.get(cell) : known[cell];
    if (found) return found - 1;
    if (cells.length === MOST_HIT)
      throw new DataError(`at most ${MOST_HIT} cells may be hit; choose a coarser grid`, {
        code: "too-large",
      });
    cells.push(cell);
    if (known instanceof Map) known.set(cell, cells.length);
    else known[cell] = cells.length;
    return cells.length - 1;
  }
}
