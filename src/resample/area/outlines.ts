// The outlines of some parts of cells, in a plane. A side is halved until it is straight, or until the place is
// found where it jumps across a cut or leaves the plane.
import type { ArrayPair } from "../../core/batch.ts";

/** How many parts are outlined together, so that their points are placed in few calls. */
export const MOST_PARTS = 512;
/** A side is halved this often, which finds a jump to 1/4096 of it. */
const ROUNDS = 12;
/** A part that fails to be straight more often than this is better divided. */
const MOST_FAILURES = 2 * ROUNDS + 24;
/** Each failure adds two points. */
const MOST_POINTS = MOST_PARTS * (2 * MOST_FAILURES + 32);

/** Changes points (u, v) of these patches to their places in the plane. It may overwrite them. */
export type Placer = (patches: Int32Array, us: Float64Array, vs: Float64Array) => ArrayPair;

/** Rings of points, each linked to the next. */
export class Outlines {
  readonly us: Float64Array = new Float64Array(MOST_POINTS);
  readonly vs: Float64Array = new Float64Array(MOST_POINTS);
  readonly xs: Float64Array = new Float64Array(MOST_POINTS);
  readonly ys: Float64Array = new Float64Array(MOST_POINTS);
  readonly next: Int32Array = new Int32Array(MOST_POINTS);
  /** 1 for a point after which the outline jumps. */
  readonly jumpsAfter: Uint8Array = new Uint8Array(MOST_POINTS);
  readonly patches: Int32Array = new Int32Array(MOST_POINTS);
  readonly parts: Int32Array = new Int32Array(MOST_POINTS);
  count = 0;
  /** For each part: how far a side's middle may be from its chord, and how often one was further. */
  readonly tolerances: Float64Array = new Float64Array(MOST_PARTS);
  private readonly failures: Int32Array = new Int32Array(MOST_PARTS);
  private readonly jumps: Int32Array = new Int32Array(MOST_PARTS);
  /** The first points of the sides that are to be halved. */
  private waiting: number[] = [];

  clear(): void {
    this.jumpsAfter.fill(0, 0, this.count);
    this.failures.fill(0);
    this.jumps.fill(0);
    this.count = 0;
  }

  /** Places the points from `first` on. */
  place(first: number, placer: Placer): void {
    const { xs, ys, count } = this;
    xs.set(this.us.subarray(first, count), first);
    ys.set(this.vs.subarray(first, count), first);
    const placed = placer(
      this.patches.subarray(first, count),
      xs.subarray(first, count),
      ys.subarray(first, count),
    );
    xs.set(placed[0], first);
    ys.set(placed[1], first);
  }

  /** Judges the side that runs from point `start`, through the next, to the one after. */
  check(start: number, round = 1): void {
    const { xs, ys, next, failures } = this;
    const middle = next[start];
    const end = next[middle];
    const part = this.parts[start];
    const bend =
      Math.abs(xs[start] + xs[end] - 2 * xs[middle]) + Math.abs(ys[start] + ys[end] - 2 * ys[middle]);
    if (bend <= 2 * this.tolerances[part]) return;
    if (
      Number.isNaN(xs[start] + ys[start]) &&
      Number.isNaN(xs[middle] + ys[middle]) &&
      Number.isNaN(xs[end] + ys[end])
    )
      return;
    if (++failures[part] > MOST_FAILURES) return;
    if (round < ROUNDS) this.waiting.push(start, middle);
    else {
      this.jumpsAfter[this.lengthFrom(start) > this.lengthFrom(middle) ? start : middle] = 1;
      this.jumps[part]++;
    }
  }

  /** Infinite for a side that leaves the plane, and 0 for one that is wholly off it. */
  private lengthFrom(start: number): number {
    const { xs, ys } = this;
    const end = this.next[start];
    const startsOff = Number.isNaN(xs[start] + ys[start]);
    if (startsOff !== Number.isNaN(xs[end] + ys[end])) return Infinity;
    return startsOff ? 0 : Math.abs(xs[end] - xs[start]) + Math.abs(ys[end] - ys[start]);
  }

  /** Halves the sides that were not straight, and so on. */
  refine(placer: Placer): void {
    for (let round = 2; this.waiting.length > 0; round++) {
      const starts = this.waiting;
      const first = this.count;
      this.waiting = [];
      this.halve(starts);
      this.place(first, placer);
      this.checkAll(starts, round);
    }
  }

  private halve(starts: readonly number[]): void {
    const { us, vs, next, patches, parts } = this;
    for (let k = 0; k < starts.length; k++) {
      const start = starts[k];
      const middle = this.count++;
      const end = next[start];
      us[middle] = (us[start] + us[end]) / 2;
      vs[middle] = (vs[start] + vs[end]) / 2;
      patches[middle] = patches[start];
      parts[middle] = parts[start];
      next[start] = middle;
      next[middle] = end;
    }
  }

  private checkAll(starts: readonly number[], round: number): void {
    for (let k = 0; k < starts.length; k++) this.check(starts[k], round);
  }

  /** "whole" has no jump. "cut" jumps twice, and is otherwise straight. Any other part must be divided. */
  verdictOn(part: number): "whole" | "cut" | "rough" {
    const failures = this.failures[part];
    if (this.jumps[part] === 0) return failures > MOST_FAILURES ? "rough" : "whole";
    return this.jumps[part] === 2 && failures === 2 * ROUNDS ? "cut" : "rough";
  }
}
