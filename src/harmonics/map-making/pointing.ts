// P, the pointing matrix. Each sample in a gap has an unknown of its own, after those of the cells. Since that
// absorbs whatever the sample holds, the cells come out just as if its row and column were struck from N.

import { LONGEST_LAG } from "./inverse-noise.ts";
import { GAP, type Timeline } from "./timeline.ts";

/** Of a cell's 3×3 block of PᵀP, in the 1-norm. Evenly spread angles give 2. */
export const WORST_CONDITION = 1000;

/** From `start` up to `end`. */
export type Span = readonly [start: number, end: number];

/** A symmetric block is II, IQ, IU, QQ, QU, UU. */
function norm([ii, iq, iu, qq, qu, uu]: readonly number[]): number {
  const { abs } = Math;
  return Math.max(ii + abs(iq) + abs(iu), abs(iq) + qq + abs(qu), abs(iu) + abs(qu) + uu);
}

/** Undefined if the angles are too few or too alike. */
function inverted(block: readonly number[]): number[] | undefined {
  const [ii, iq, iu, qq, qu, uu] = block;
  const cofactors = [
    qq * uu - qu * qu,
    iu * qu - iq * uu,
    iq * qu - iu * qq,
    ii * uu - iu * iu,
    iq * iu - ii * qu,
    ii * qq - iq * iq,
  ];
  const determinant = ii * cofactors[0] + iq * cofactors[1] + iu * cofactors[2];
  // The cofactors of a singular block may be mere rounding, which could pass for a good inverse.
  if (!(determinant > 1e-9 * ii ** 3)) return undefined;
  const inverse = cofactors.map((cofactor) => cofactor / determinant);
  return norm(block) * norm(inverse) <= WORST_CONDITION ? inverse : undefined;
}

/** (PᵀP)⁻¹, six numbers a cell. They are 0 where it cannot be solved. */
function inverseBlocks({ cells, length, slots, cos, sin }: Timeline): Float64Array {
  const blocks = new Float64Array(6 * cells.length);
  for (let i = 0; i < length; i++) {
    if (slots[i] === GAP) continue;
    const at = 6 * slots[i];
    blocks[at]++;
    blocks[at + 1] += cos[i];
    blocks[at + 2] += sin[i];
    blocks[at + 3] += cos[i] * cos[i];
    blocks[at + 4] += cos[i] * sin[i];
    blocks[at + 5] += sin[i] * sin[i];
  }
  for (let at = 0; at < blocks.length; at += 6)
    blocks.set(inverted([...blocks.subarray(at, at + 6)]) ?? [0, 0, 0, 0, 0, 0], at);
  return blocks;
}

export class Pointing {
  /** The unknowns of one cell: I, or I, Q and U. */
  readonly width: number;
  /** The unknowns of all cells, and those with the gaps' too. */
  readonly mapSize: number;
  size: number;
  readonly hits: Int32Array;
  /** (PᵀP)⁻¹: one number a cell, or six. */
  readonly inverses: Float64Array;
  /** The stretches of samples whose noise is independent. None starts or ends with a gap. */
  readonly stretches: Span[] = [];
  /** The unknowns of each gap. */
  readonly gaps: Span[] = [];
  /** Each sample's first unknown. */
  readonly places: Int32Array;
  private readonly timeline: Timeline;

  /** It takes over the timeline's slots. */
  constructor(timeline: Timeline) {
    const { cells, slots, starts, length, isPolarized } = timeline;
    this.timeline = timeline;
    this.width = isPolarized ? 3 : 1;
    this.size = this.mapSize = this.width * cells.length;
    this.hits = new Int32Array(cells.length);
    for (let i = 0; i < length; i++) if (slots[i] !== GAP) this.hits[slots[i]]++;
    this.inverses = isPolarized ? inverseBlocks(timeline) : Float64Array.from(this.hits, (hits) => 1 / hits);
    this.places = slots;
    for (const [i, start] of starts.entries()) this.placeStream(start, starts[i + 1] ?? length);
  }

  isSolved(slot: number): boolean {
    return this.width === 1 || this.inverses[6 * slot] > 0;
  }

  private placeStream(from: number, to: number): void {
    const { places } = this;
    let [start, end] = [-1, -1];
    for (let i = from; i < to; i++) {
      if (places[i] === GAP || !this.isSolved(places[i])) continue;
      places[i] *= this.width;
      if (start < 0 || i - end > LONGEST_LAG) {
        if (start >= 0) this.stretches.push([start, end]);
        start = i;
      } else if (i > end) {
        this.gaps.push([this.size, this.size + i - end]);
        for (let j = end; j < i; j++) places[j] = this.size++;
      }
      end = i + 1;
    }
    if (start >= 0) this.stretches.push([start, end]);
  }

  /** samples = P·unknowns, for the samples from `start` on. */
  scan(unknowns: Float64Array, start: number, samples: Float64Array): void {
    const { places } = this;
    const { cos, sin } = this.timeline;
    const polarized = this.width === 3 ? this.mapSize : 0;
    for (let j = 0, i = start; j < samples.length; j++, i++) {
      const at = places[i];
      samples[j] =
        at < polarized ? unknowns[at] + cos[i] * unknowns[at + 1] + sin[i] * unknowns[at + 2] : unknowns[at];
    }
  }

  /** sums += Pᵀ·samples. */
  collect(samples: Float64Array, start: number, sums: Float64Array): void {
    const { places } = this;
    const { cos, sin } = this.timeline;
    const polarized = this.width === 3 ? this.mapSize : 0;
    for (let j = 0, i = start; j < samples.length; j++, i++) {
      const at = places[i];
      sums[at] += samples[j];
      if (at >= polarized) continue;
      sums[at + 1] += cos[i] * samples[j];
      sums[at + 2] += sin[i] * samples[j];
    }
  }

  /** means = (PᵀP)⁻¹·sums, in the cells alone. */
  average(sums: Float64Array, means: Float64Array): void {
    const { inverses: b, mapSize } = this;
    if (this.width === 1) for (let at = 0; at < mapSize; at++) means[at] = b[at] * sums[at];
    else
      for (let at = 0, k = 0; at < mapSize; at += 3, k += 6) {
        means[at] = b[k] * sums[at] + b[k + 1] * sums[at + 1] + b[k + 2] * sums[at + 2];
        means[at + 1] = b[k + 1] * sums[at] + b[k + 3] * sums[at + 1] + b[k + 4] * sums[at + 2];
        means[at + 2] = b[k + 2] * sums[at] + b[k + 4] * sums[at + 1] + b[k + 5] * sums[at + 2];
      }
  }
}
