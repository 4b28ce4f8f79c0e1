// The host of the kernel for stored values. Bytes are copied in and out, a cache's worth at a time.
import { WASM } from "./generated/stored-kernel.ts";
import { instantiate } from "./kernel.ts";

/** The most values of a row in one call of `pairWithMeans`. */
export const STORED_CHUNK = 1024;
export const MOST_MARKS = 3;

const MARKS = 0;
const SWIZZLES = 32;
const DATA = 64;
/** Not a multiple of 4096, at which the rows would compete for the same cache sets. */
const PITCH = 8 * STORED_CHUNK + 256;
const OUT = DATA + 4 * PITCH;
const CONVERTED = 2048;
const EXCHANGE_BYTES = 2 ** 14;

type Exchange = (data: number, bytes: number, marks: number) => boolean;
type Conversion = (data: number, bytes: number, marks: number, out: number) => void;
type PairWithMeans = (rows: number, pitch: number, bytes: number, marks: number, out: number) => void;

interface Exports {
  readonly memory: WebAssembly.Memory;
  readonly exchange32: Exchange;
  readonly exchange64: Exchange;
  readonly widen32: Conversion;
  readonly narrow64: Conversion;
  readonly pairWithMeans32: PairWithMeans;
  readonly pairWithMeans64: PairWithMeans;
}

export class StoredKernel {
  private readonly exports: Exports;
  private readonly bytes: Uint8Array;
  private readonly numbers: Float64Array;

  constructor(exports: WebAssembly.Exports) {
    this.exports = exports as unknown as Exports;
    this.bytes = new Uint8Array(this.exports.memory.buffer);
    this.numbers = new Float64Array(this.exports.memory.buffer, MARKS, MOST_MARKS + 1);
    this.numbers[MOST_MARKS] = 0.25;
    for (let i = 0; i < 16; i++) {
      this.bytes[SWIZZLES + i] = i ^ 3;
      this.bytes[SWIZZLES + 16 + i] = i ^ 7;
    }
  }

  /** `pair` holds two values of 4 or 8 bytes. Each is put wherever the other is. */
  exchange(values: Uint8Array, pair: Uint8Array): void {
    const exchange = pair.length === 8 ? this.exports.exchange32 : this.exports.exchange64;
    this.bytes.set(pair, MARKS);
    for (let start = 0; start < values.length; start += EXCHANGE_BYTES) {
      const part = values.length <= EXCHANGE_BYTES ? values : values.subarray(start, start + EXCHANGE_BYTES);
      this.bytes.set(part, DATA);
      if (exchange(DATA, part.length, MARKS)) part.set(this.bytes.subarray(DATA, DATA + part.length));
    }
  }

  /** Fills `out` from stored float32, with NaN for the mark. */
  widen(stored: Uint8Array, mark: number, out: Float64Array): void {
    this.numbers[0] = mark;
    for (let start = 0; start < out.length; start += CONVERTED) {
      const count = Math.min(CONVERTED, out.length - start);
      this.bytes.set(stored.subarray(4 * start, 4 * (start + count)), DATA);
      this.exports.widen32(DATA, 4 * count, MARKS, OUT);
      out.set(new Float64Array(this.bytes.buffer, OUT, count), start);
    }
  }

  /** The inverse of `widen`. */
  narrow(values: Float64Array, mark: number, stored: Uint8Array): void {
    this.numbers[0] = mark;
    for (let start = 0; start < values.length; start += CONVERTED) {
      const count = Math.min(CONVERTED, values.length - start);
      new Float64Array(this.bytes.buffer, DATA, count).set(values.subarray(start, start + count));
      this.exports.narrow64(DATA, 4 * count, MARKS, OUT);
      stored.set(this.bytes.subarray(OUT, OUT + 4 * count), 4 * start);
    }
  }

  /** Each float of the first of four rows, followed by the mean of all four. It lasts until the next call. */
  pairWithMeans(rows: readonly Uint8Array[], size: number, marks: readonly number[]): Uint8Array {
    const { length } = rows[0];
    for (let i = 0; i < MOST_MARKS; i++) this.numbers[i] = marks[i] ?? marks[0];
    for (let i = 0; i < rows.length; i++) this.bytes.set(rows[i], DATA + i * PITCH);
    (size === 4 ? this.exports.pairWithMeans32 : this.exports.pairWithMeans64)(
      DATA,
      PITCH,
      length,
      MARKS,
      OUT,
    );
    return this.bytes.subarray(OUT, OUT + 2 * length);
  }
}

let kernel: StoredKernel | "absent" | undefined;

/** Compiles on first use. */
export function storedKernel(): StoredKernel | undefined {
  if (!kernel) {
    const exports = instantiate(WASM);
    kernel = exports ? new StoredKernel(exports) : "absent";
  }
  return kernel === "absent" ? undefined : kernel;
}
