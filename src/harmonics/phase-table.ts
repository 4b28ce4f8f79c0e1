// The Fourier terms of one field, for a chunk of latitudes and their mirror images. They are written by latitude and
// read by m, or the reverse, so they lie in bands of a few m that both can go through quickly.
import type { Complexes } from "./legendre.ts";

/** How folds.ts keeps the terms of some couples. Ring 2i is the first of couple i, and 2i + 1 its mirror image. */
export interface Folds {
  /** For each ring: its cells, and how many m reach it. Both are 0 if there is no such ring. */
  readonly counts: Int32Array;
  readonly reaches: Int32Array;
  /** e^(−i·count·firstLongitude), which is 1 or −1. */
  readonly twists: Int32Array;
  readonly areas: Float64Array;
  /** For each m that is kept, where ring 0 would have it. */
  readonly starts: Int32Array;
  /** Of one field's terms. */
  readonly length: number;
}

/** What every part of a chunk's stages is told. */
export interface Chunk {
  readonly lmax: number;
  /** From a pole towards the equator. */
  readonly latitudes: readonly number[];
  /** For each field. A latitude has only the terms of the m that reach it; the rest may hold anything. */
  readonly tables: readonly Complexes[];
  readonly isAnalysis: boolean;
  /** In an analysis, given if `tables` holds folded terms instead. */
  readonly folds?: Folds;
}

/** How many m a band has. */
export const BAND: number = 8;
/** From a term to that of the next latitude. */
export const PITCH: number = 4 * BAND;

export function tableLength(lmax: number, latitudes: number): number {
  return Math.ceil((lmax + 1) / BAND) * latitudes * PITCH;
}

/** `side` is 1 for the mirror image of latitude `i`, of `count`. */
export function phaseIndex(count: number, m: number, i: number, side: number): number {
  return (Math.floor(m / BAND) * count + i) * PITCH + 2 * (side * BAND + (m % BAND));
}

/** Copies one parallel's terms to the table, or `fromTable` the reverse. `start` is the index of its m = 0. */
export function copyTerms(
  table: Complexes,
  count: number,
  start: number,
  terms: Complexes,
  fromTable: boolean,
): void {
  for (let first = 0, band = start; first < terms.length; first += 2 * BAND, band += count * PITCH) {
    const end = Math.min(first + 2 * BAND, terms.length);
    if (fromTable) for (let k = first, at = band; k < end; k++, at++) terms[k] = table[at];
    else for (let k = first, at = band; k < end; k++, at++) table[at] = terms[k];
  }
}
