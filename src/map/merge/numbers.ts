// Physical values that keep every bit of a 64-bit integer, which flags and labels need.
import { DataError } from "../../core/errors.ts";
import { bytesPer, type Encoding } from "../../fits/encoding.ts";
import { decode, encode, viewOf } from "../../fits/values.ts";

export const WORD: number = 2 ** 32;

/** Value i is `values[i] + 2^32 · high[i]`, or blank if that is NaN. `high` is 0 wherever a double is enough. */
export interface Numbers {
  readonly values: Float64Array;
  readonly high?: Float64Array;
}

export function decodeExactly(bytes: Uint8Array, encoding: Encoding, out: Float64Array): Numbers {
  const values = decode(bytes, encoding, out);
  if (encoding.type !== "int64" || encoding.scale !== 1) return { values };
  const [view, high] = [viewOf(bytes), new Float64Array(values.length)];
  for (let i = 0; i < values.length; i++) {
    if (!(Math.abs(values[i]) > Number.MAX_SAFE_INTEGER)) continue;
    const whole = view.getBigInt64(8 * i) + BigInt(Math.round(encoding.zero));
    high[i] = Number(whole >> 32n);
    values[i] = Number(whole & 0xffffffffn);
  }
  return { values, high };
}

export function encodeNumbers({ values, high }: Numbers, encoding: Encoding, into?: Uint8Array): Uint8Array {
  const bytes = encode(values, encoding, into ?? new Uint8Array(values.length * bytesPer(encoding)));
  if (!high) return bytes;
  if (encoding.type !== "int64") {
    if (high.every((word) => !word)) return bytes;
    throw new DataError(
      (terms) =>
        `64-bit flags or labels cannot share a data type with the other columns without loss; convert them alone, with ${terms.option("column")}`,
      { code: "types-differ" },
    );
  }
  const [view, zero] = [viewOf(bytes), BigInt(Math.round(encoding.zero))];
  for (let i = 0; i < values.length; i++)
    if (!Number.isNaN(values[i]))
      view.setBigInt64(8 * i, (BigInt(high[i]) << 32n) + BigInt(values[i]) - zero);
  return bytes;
}

export function mapNumbers(
  { values, high }: Numbers,
  change: (array: Float64Array) => Float64Array,
): Numbers {
  return { values: change(values), high: high && change(high) };
}
