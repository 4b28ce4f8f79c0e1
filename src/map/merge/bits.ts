import { DataError } from "../../core/errors.ts";
import { type Encoding, integerRange } from "../../fits/encoding.ts";
import type { Merger, Pieces } from "./merger.ts";
import { type Numbers, WORD } from "./numbers.ts";

export function isUnsigned({ type, zero }: Encoding): boolean {
  return type.includes("int") && Number(integerRange(type)[0]) + zero >= 0;
}

/** Flags: a new cell has every bit that any of its pieces has. */
export class Bits implements Merger {
  private readonly name: string;
  private readonly encoding: Encoding;
  private readonly low: Int32Array;
  private readonly high: Int32Array;
  private readonly isSet: Uint8Array;

  /** `encoding` is the result's. */
  constructor(name: string, encoding: Encoding, size: number) {
    this.name = name;
    this.encoding = encoding;
    this.low = new Int32Array(size);
    this.high = new Int32Array(size);
    this.isSet = new Uint8Array(size);
  }

  add({ count, to, from }: Pieces, [input]: readonly Numbers[]): void {
    const { low, high, isSet } = this;
    for (let k = 0; k < count; k++) {
      const at = from ? from[k] : k;
      const value = input.values[at];
      if (Number.isNaN(value)) continue;
      if (!Number.isInteger(value))
        throw new DataError(`${this.name} holds ${value}, but flags are whole numbers; give it another kind`);
      low[to[k]] |= value;
      high[to[k]] |= Math.floor(value / WORD) + (input.high ? input.high[at] : 0);
      isSet[to[k]] = 1;
    }
  }

  finish(): Numbers[] {
    const { low, isSet, encoding } = this;
    const values = new Float64Array(low.length);
    const high = encoding.type === "int64" ? new Float64Array(low.length) : undefined;
    const unsigned = isUnsigned(encoding);
    for (let i = 0; i < values.length; i++) {
      const upper = unsigned ? this.high[i] >>> 0 : this.high[i];
      values[i] = isSet[i] ? upper * WORD + (low[i] >>> 0) : NaN;
      if (!high || !(Math.abs(values[i]) > Number.MAX_SAFE_INTEGER)) continue;
      high[i] = upper;
      values[i] = low[i] >>> 0;
    }
    return [{ values, high }];
  }
}
