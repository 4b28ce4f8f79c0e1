import { DataError } from "../core/errors.ts";

/** The bits of a compressed tile, most significant first. It has fewer than 2^32 of them. */
export class Bits {
  private readonly bytes: Uint8Array;
  private readonly coding: string;
  private position = 0;

  /** `coding` names the compression in messages. */
  constructor(bytes: Uint8Array, coding: string) {
    this.bytes = bytes;
    this.coding = coding;
  }

  /** The next 25 bits or more, at the top of a word. */
  window(): number {
    const { bytes, position } = this;
    const at = position >>> 3;
    if (at > bytes.length) this.checkWithin();
    return (
      ((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3]) << (position & 7)
    );
  }

  skip(count: number): void {
    this.position += count;
  }

  skipToByte(): void {
    this.position += -this.position & 7;
  }

  /** Up to 32 bits. All 32 make a signed number. */
  take(count: number): number {
    if (count > 24) return (this.take(count - 16) << 16) | this.take(16);
    const value = count === 0 ? 0 : this.window() >>> (32 - count);
    this.position += count;
    return value;
  }

  /** A Rice code: a count of zeros that ends with a one, and then the number's `low` last bits. */
  takeRice(low: number): number {
    const window = this.window();
    const zeros = Math.clz32(window);
    const length = zeros + 1 + low;
    if (length > 25) return (this.zeros() << low) | this.take(low);
    this.position += length;
    return (zeros << low) | ((window >>> (32 - length)) ^ (1 << low));
  }

  /** Counts the zeros before the next one. */
  private zeros(): number {
    for (let count = 0; ; count += 24) {
      const run = Math.min(Math.clz32(this.window()), 24);
      this.position += run < 24 ? run + 1 : 24;
      if (run < 24) return count + run;
    }
  }

  /** Bits past the end read as zeros, so a decoder asks this when it is done. */
  checkWithin(): void {
    if (this.position > 8 * this.bytes.length)
      throw new DataError(`a tile of ${this.coding} data ends too early`);
  }
}
