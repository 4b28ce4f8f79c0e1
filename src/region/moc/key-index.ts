// A table that takes a search among many keys most of the way.
import { wordsOf } from "../keys.ts";
import { boundsPassed, type Runs } from "../runs.ts";

const FINEST = 9;

export class KeyIndex {
  private readonly keys: Runs;
  /** From a key's high word to its cell at the table's order. */
  private readonly shift: number;
  /** How many bounds lie before each such cell. */
  private readonly before: Int32Array;

  constructor(keys: Runs) {
    const order = Math.min(FINEST, Math.ceil(Math.log2(1 + keys.length / 24) / 2));
    const words = wordsOf(keys);
    this.keys = keys;
    this.shift = 26 - 2 * order;
    this.before = new Int32Array(12 * 4 ** order + 2);
    for (let i = 1; i < words.length; i += 2) this.before[(words[i] >>> this.shift) + 1]++;
    for (let cell = 1; cell < this.before.length; cell++) this.before[cell] += this.before[cell - 1];
  }

  /** 1 for each key that is in a run, and 0 for the others and for NaN. */
  find(sought: Float64Array, answers: Uint8Array): void {
    const { keys, shift, before } = this;
    const words = wordsOf(sought);
    for (let i = 0; i < sought.length; i++) {
      const cell = Number.isNaN(sought[i]) ? 0 : words[2 * i + 1] >>> shift;
      answers[i] = boundsPassed(keys, sought[i], before[cell], before[cell + 1]) & 1;
    }
  }
}
