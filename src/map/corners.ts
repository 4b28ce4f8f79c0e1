// The values that the double grid adds at the corners of HEALPix cells.
import { type Encoding, isFloat } from "../fits/encoding.ts";
import { type Cells, copyRun, copyValue, newCells, span } from "../fits/moves.ts";
import { blankBytes, decode, encode, fillWith } from "../fits/values.ts";
import { MOST_MARKS, STORED_CHUNK, type StoredKernel, storedKernel } from "../simd/stored.ts";
import type { Column } from "./column.ts";
import { kindOf } from "./kind.ts";

/** The three or four cells that meet at corner i are i on from each of `starts`. The first is the western. */
export interface Meeting {
  readonly cells: Cells;
  readonly starts: readonly number[];
  /** Which of them stands in for a mean that cannot be stored. A pole has none. */
  readonly standIn?: number;
}

/** Fills `into` from `at` with pairs: a cell, and the corner to its east. */
export type PairMaker = (meeting: Meeting, into: Cells, at: number, pairs: number) => void;

function addQuarters(values: Float64Array, sums: Float64Array, weights: Float64Array): void {
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    // In quarters, which cannot overflow.
    sums[i] += values[i] / 4;
    weights[i] += 0.25;
  }
}

/** For any encoding. */
class Corners {
  private readonly encoding: Encoding;
  private readonly added: Cells;
  private readonly values: Float64Array = new Float64Array(STORED_CHUNK);
  private readonly sums: Float64Array = new Float64Array(STORED_CHUNK);
  private readonly weights: Float64Array = new Float64Array(STORED_CHUNK);
  private readonly blank: Uint8Array;

  constructor(encoding: Encoding) {
    this.encoding = encoding;
    this.blank = blankBytes(encoding);
    this.added = newCells(STORED_CHUNK, this.blank.length);
  }

  /** The mean of the cells that are not blank. */
  means({ cells, starts, standIn }: Meeting, count: number): Cells {
    const { encoding, added, weights } = this;
    const means = this.sums.subarray(0, count).fill(0);
    weights.fill(0, 0, count);
    for (const start of starts) addQuarters(this.decoded(cells, start, count), means, weights);
    for (let i = 0; i < count; i++) means[i] /= weights[i];
    encode(means, encoding, added.bytes);
    if (encoding.blank === undefined || standIn === undefined) return added;
    // A rounded mean may fall on the mark for blanks; it takes a neighbor's value instead.
    const stored = this.decoded(added, 0, count);
    for (let i = 0; i < count; i++)
      if (Number.isNaN(stored[i]) && weights[i] > 0) copyValue(added, i, cells, starts[standIn] + i);
    return added;
  }

  /** The first of the cells that is not blank. */
  firsts({ cells, starts }: Meeting, count: number): Cells {
    const { added } = this;
    fillWith(span(added, 0, count), this.blank);
    for (const start of starts.toReversed()) {
      const values = this.decoded(cells, start, count);
      for (let i = 0; i < count; i++) if (!Number.isNaN(values[i])) copyValue(added, i, cells, start + i);
    }
    return added;
  }

  private decoded(cells: Cells, start: number, count: number): Float64Array {
    return decode(span(cells, start, count), this.encoding, this.values.subarray(0, count));
  }
}

/** The kernel's twin of `Corners.means` is for floats as they are stored. */
function kernelFor(encoding: Encoding): StoredKernel | undefined {
  const { scale, zero, sentinels = [] } = encoding;
  const suits = isFloat(encoding) && scale === 1 && zero === 0;
  return suits && sentinels.length > 0 && sentinels.length <= MOST_MARKS ? storedKernel() : undefined;
}

export function pairMaker(column: Column): PairMaker {
  const { encoding } = column;
  const corners = new Corners(encoding);
  // Flags, labels and distances cannot be blended.
  const isBlended = !["flags", "label", "distance"].includes(kindOf(column));
  const kernel = isBlended ? kernelFor(encoding) : undefined;
  const makeChunk: PairMaker = (meeting, into, at, pairs) => {
    const { cells, starts } = meeting;
    if (kernel && starts.length === 4) {
      const rows = starts.map((start) => span(cells, start, pairs));
      into.bytes.set(kernel.pairWithMeans(rows, cells.size, encoding.sentinels ?? []), at * cells.size);
      return;
    }
    const added = isBlended ? corners.means(meeting, pairs) : corners.firsts(meeting, pairs);
    copyRun(into, at, 2, cells, starts[0], 1, pairs);
    copyRun(into, at + 1, 2, added, 0, 1, pairs);
  };
  return (meeting, into, at, pairs) => {
    for (let done = 0; done < pairs; done += STORED_CHUNK) {
      const starts = meeting.starts.map((start) => start + done);
      makeChunk(
        { cells: meeting.cells, starts, standIn: meeting.standIn },
        into,
        at + 2 * done,
        Math.min(STORED_CHUNK, pairs - done),
      );
    }
  };
}
