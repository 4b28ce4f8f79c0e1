import { bytesPer, type Encoding } from "../../fits/encoding.ts";
import { decode, viewOf } from "../../fits/values.ts";
import type { TableValues } from "./lines.ts";

/** Physical values in a type that has all their digits and no more. */
export function exactValues(bytes: Uint8Array, encoding: Encoding): TableValues {
  const { type, scale, zero } = encoding;
  const numbers = decode(bytes, encoding, new Float64Array(bytes.length / bytesPer(encoding)));
  if (type === "float32" && scale === 1 && zero === 0) return new Float32Array(numbers);
  if (type !== "int64" || scale !== 1 || !Number.isInteger(zero)) return numbers;
  const view = viewOf(bytes);
  return Array.from(numbers, (number, i) =>
    Number.isNaN(number) ? NaN : view.getBigInt64(8 * i) + BigInt(zero),
  );
}
