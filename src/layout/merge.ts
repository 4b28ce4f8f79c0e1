import type { Notice } from "../core/notice.ts";
import { notice } from "../core/notice.ts";
import { bytesPer, type Encoding, isFloat } from "../fits/encoding.ts";
import { type Cells, cellsOf, copyRun, copyValue, span } from "../fits/moves.ts";
import { blankBytes, fillWith } from "../fits/values.ts";

const PROBE = new DataView(new ArrayBuffer(8));
const DISPUTED = notice(
  "overlap",
  "some cells are held by several pixels with different values; the first of each is kept",
);
const INCOMPLETE = notice("incomplete", "the pixels do not cover the whole sky; the other cells are blank");

function sameValue(a: Cells, i: number, b: Cells, j: number): boolean {
  if (a.lanes === 1) return a.words[i] === b.words[j];
  return a.words[2 * i] === b.words[2 * j] && a.words[2 * i + 1] === b.words[2 * j + 1];
}

/** Joins pixels that may hold the same cell more than once. A value beats a blank; of two values the first stays. */
export class Merger {
  /** Whether some cell was held by no pixel. */
  incomplete = false;
  private readonly warnings: Notice[];
  private readonly encoding: Encoding;
  private readonly blank: Cells;
  private readonly hasBlank: boolean;
  private target: Cells;
  private seen: Uint8Array = new Uint8Array(0);
  private unseen = 0;

  constructor(encoding: Encoding, warnings: Notice[]) {
    this.warnings = warnings;
    this.encoding = encoding;
    this.blank = this.target = cellsOf(blankBytes(encoding), bytesPer(encoding));
    this.hasBlank = isFloat(encoding) || encoding.blank !== undefined;
  }

  start(target: Cells, count: number): void {
    this.target = target;
    this.seen = this.seen.length >= count ? this.seen.fill(0) : new Uint8Array(count);
    this.unseen = count;
    fillWith(span(target, 0, count), this.blank.bytes);
  }

  /** Offers `count` values, one every `step`, for the target's cells from `at`. */
  add(at: number, from: Cells, start: number, step: number, count: number): void {
    for (let done = 0; done < count; ) {
      const fresh = this.unseenFrom(at + done, count - done);
      copyRun(this.target, at + done, 1, from, start + done * step, step, fresh);
      this.seen.fill(1, at + done, at + done + fresh);
      this.unseen -= fresh;
      done += fresh;
      for (; done < count && this.seen[at + done] === 1; done++)
        this.addOne(at + done, from, start + done * step);
    }
  }

  /** How many cells from `at` have had no offer, up to `most`. */
  private unseenFrom(at: number, most: number): number {
    const first = this.seen.subarray(at, at + most).indexOf(1);
    return first < 0 ? most : first;
  }

  addOne(at: number, from: Cells, index: number): void {
    const { target, seen } = this;
    if (seen[at] === 0) {
      seen[at] = 1;
      this.unseen--;
      copyValue(target, at, from, index);
    } else if (
      !sameValue(target, at, from, index) &&
      !(this.hasBlank && sameValue(from, index, this.blank, 0))
    ) {
      if (this.isBlank(target, at)) copyValue(target, at, from, index);
      else if (!this.isBlank(from, index)) this.warn(DISPUTED);
    }
  }

  /** Offers value i for the target's cell `places[i]`. */
  addEach(places: ArrayLike<number>, from: Cells): void {
    for (let i = 0; i < places.length; i++) this.addOne(places[i], from, i);
  }

  finish(): void {
    this.incomplete ||= this.unseen > 0;
    if (this.incomplete) this.warn(INCOMPLETE);
  }

  private warn(message: Notice): void {
    if (!this.warnings.includes(message)) this.warnings.push(message);
  }

  isBlankInAll(planes: readonly Cells[], index: number): boolean {
    for (let i = 0; i < planes.length; i++) if (!this.isBlank(planes[i], index)) return false;
    return true;
  }

  private isBlank(cells: Cells, index: number): boolean {
    if (!isFloat(this.encoding)) return this.hasBlank && sameValue(cells, index, this.blank, 0);
    if (sameValue(cells, index, this.blank, 0)) return true;
    if ((cells.bytes[index * cells.size] & 0x7f) !== 0x7f) return false;
    for (let byte = 0; byte < cells.size; byte++)
      PROBE.setUint8(byte, cells.bytes[index * cells.size + byte]);
    return Number.isNaN(cells.size === 4 ? PROBE.getFloat32(0) : PROBE.getFloat64(0));
  }
}
