// The arithmetic of sampling: a column's values at points whose stencils are known.
import { bytesPer, type Encoding } from "../fits/encoding.ts";
import { type Cells, cellsOf, copyValue } from "../fits/moves.ts";
import { decode } from "../fits/values.ts";
import type { Column } from "../map/column.ts";
import { decodeExactly, encodeNumbers, type Numbers } from "../map/merge/numbers.ts";
import { isNowhere, LONGEST_READ, readPages } from "./pages.ts";
import { Room } from "./room.ts";
import type { Stencils } from "./stencils.ts";

type Places = Pick<Stencils, "own" | "around" | "weights">;

function pick(held: Cells, places: Int32Array, into: Uint8Array): Uint8Array {
  const cells = cellsOf(into, held.size);
  for (let k = 0; k < places.length; k++) copyValue(cells, k, held, places[k]);
  return into;
}

/** Whole numbers may have no mark for a blank. */
function blankNowhere(values: Float64Array, places: Int32Array): void {
  for (let k = 0; k < places.length; k++) if (isNowhere(places[k])) values[k] = NaN;
}

/**
 * Blanks give up their weight to the others. A point is blank exactly where its own cell is, so blanks neither
 * spread nor fill. False if that needs `own`, and it is empty.
 */
function blend(values: Float64Array, { own, around, weights }: Places, out: Float64Array): boolean {
  const size = (weights.length / out.length) | 0;
  for (let point = 0, k = 0; point < out.length; point++, k += size) {
    if (size === 4) {
      const a = weights[k];
      const b = weights[k + 1];
      const c = weights[k + 2];
      const d = weights[k + 3];
      const sum =
        0 +
        a * values[around[k]] +
        b * values[around[k + 1]] +
        c * values[around[k + 2]] +
        d * values[around[k + 3]];
      out[point] = sum / (a + b + c + d);
      if (!Number.isNaN(sum)) continue;
    }
    let sum = 0;
    let total = 0;
    let isLost = false;
    for (let i = k; i < k + size; i++) {
      const value = values[around[i]];
      if (!(weights[i] > 0)) continue;
      if (Number.isNaN(value)) isLost = true;
      else {
        sum += weights[i] * value;
        total += weights[i];
      }
    }
    if (isLost && own.length === 0) return false;
    out[point] = isLost && Number.isNaN(values[own[point]] + sum / total) ? values[own[point]] : sum / total;
  }
  return true;
}

/** What it gives lasts until its next call. */
export class StencilReader {
  private readonly keepsBits: boolean;
  private readonly held: Room = new Room();
  private readonly picked: Room = new Room();
  private readonly decoded: Room = new Room();
  private readonly results: Room = new Room();
  /** 0, 1, 2, … */
  private counting: Int32Array = new Int32Array(0);

  /** With `keepsBits`, the nearest values of 64-bit integers are exact. */
  constructor(keepsBits = false) {
    this.keepsBits = keepsBits;
  }

  /** The stored value under each point, with its own bits. */
  async stored(column: Column, stencils: Stencils): Promise<Uint8Array> {
    const held = await this.read(column, stencils);
    return pick(held, stencils.own, this.picked.bytes(stencils.own.length * held.size));
  }

  /** The physical values of each column. Undefined if there are blanks, and the stencils lack `own`. */
  async numbers(columns: readonly Column[], stencils: Stencils): Promise<Numbers[] | undefined> {
    const { count } = stencils;
    const all = this.results.numbers(count * columns.length);
    const results: Numbers[] = [];
    for (const [i, column] of columns.entries()) {
      const values = all.subarray(i * count, (i + 1) * count);
      if (stencils.around.length === 0) results.push(await this.nearest(column, stencils, values));
      else if (await this.bilinear(column, stencils, values)) results.push({ values });
      else return undefined;
    }
    return results;
  }

  /** It leaves what `numbers` gave as it is. */
  encoded(numbers: Numbers, encoding: Encoding): Uint8Array {
    return encodeNumbers(numbers, encoding, this.picked.bytes(numbers.values.length * bytesPer(encoding)));
  }

  private async nearest(column: Column, stencils: Stencils, out: Float64Array): Promise<Numbers> {
    const stored = await this.stored(column, stencils);
    const numbers = this.keepsBits
      ? decodeExactly(stored, column.encoding, out)
      : { values: decode(stored, column.encoding, out) };
    blankNowhere(out, stencils.own);
    return numbers;
  }

  private async bilinear(column: Column, stencils: Stencils, out: Float64Array): Promise<boolean> {
    const { own, around, weights, reads } = stencils;
    const held = await this.read(column, stencils);
    const used = own.length + around.length;
    if (reads.held <= 2 * used) {
      const values = decode(held.bytes, column.encoding, this.decoded.numbers(reads.held));
      for (let place = 0; isNowhere(place); place++) values[place] = NaN;
      return blend(values, stencils, out);
    }
    // The points are far apart, so only the values that they use are decoded.
    const bytes = this.picked.bytes(used * held.size);
    pick(held, own, bytes.subarray(0, own.length * held.size));
    pick(held, around, bytes.subarray(own.length * held.size));
    const values = decode(bytes, column.encoding, this.decoded.numbers(used));
    blankNowhere(values, own);
    blankNowhere(values.subarray(own.length), around);
    if (this.counting.length < used) this.counting = new Int32Array(used).map((_, k) => k);
    const counted = {
      own: this.counting.subarray(0, own.length),
      around: this.counting.subarray(own.length),
    };
    return blend(values, { ...counted, weights }, out);
  }

  private read(column: Column, { reads }: Stencils): Promise<Cells> {
    return readPages(column, reads, this.held.bytes((reads.held + LONGEST_READ) * bytesPer(column.encoding)));
  }
}
