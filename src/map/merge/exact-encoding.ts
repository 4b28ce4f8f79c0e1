// How merged flags and labels are stored: in their own type, with a mark for blanks that no result can equal.
import {
  bytesPer,
  type DataType,
  type Encoding,
  integerRange,
  isFloat,
  plain,
  TYPES,
} from "../../fits/encoding.ts";
import { type Column, withMapBlanks } from "../column.ts";
import { isUnsigned } from "./bits.ts";
import { decodeExactly, WORD } from "./numbers.ts";

/** A column that holds `count` values. */
export interface Source {
  readonly column: Column;
  readonly count: number;
}

const CHUNK = 2 ** 16;
const WIDER: Partial<Record<DataType, DataType>> = { uint8: "int16", int16: "int32", int32: "int64" };

/** The OR of every value as 64 bits, and whether any value is `probe`. */
async function scan(sources: readonly Source[], probe: number): Promise<[bigint, boolean]> {
  let [lowBits, highBits, found] = [0, 0, false];
  for (const { column, count } of sources) {
    for (let start = 0; start < count; start += CHUNK) {
      const length = Math.min(CHUNK, count - start);
      const bytes = new Uint8Array(length * bytesPer(column.encoding));
      await column.read(start, bytes);
      const { values, high } = decodeExactly(bytes, column.encoding, new Float64Array(length));
      for (let i = 0; i < length; i++) {
        const upper = high ? high[i] : 0;
        lowBits |= values[i];
        highBits |= Math.floor(values[i] / WORD) + upper;
        found ||= values[i] === probe - upper * WORD;
      }
    }
  }
  return [(BigInt(highBits >>> 0) << 32n) | BigInt(lowBits >>> 0), found];
}

function sameEncoding(a: Encoding, b: Encoding): boolean {
  return a.type === b.type && a.scale === b.scale && a.zero === b.zero && a.blank === b.blank;
}

/** `hasGaps` says that some new cells may get no value. `joinsBits` is for flags, whose results are new numbers. */
export async function exactEncoding(
  sources: readonly Source[],
  joinsBits: boolean,
  hasGaps: boolean,
): Promise<Encoding> {
  const encodings = sources.map(({ column }) => column.encoding);
  const [own] = encodings;
  if (!encodings.every((each) => sameEncoding(each, own))) {
    const areWhole = encodings.every((each) => !isFloat(each) && each.scale === 1);
    return areWhole
      ? { ...plain("int64"), blank: integerRange("int64")[0] }
      : withMapBlanks(plain("float64"));
  }
  if (isFloat(own)) return withMapBlanks(own);
  if (own.blank === undefined ? !hasGaps : !joinsBits) return own;
  if (own.scale !== 1 || !Number.isInteger(own.zero)) return withMapBlanks(plain("float64"));

  const zero = BigInt(own.zero);
  const bitsOf = (stored: bigint): bigint => BigInt.asUintN(TYPES[own.type].bitpix, stored + zero);
  // An OR gives 0, or a single bit, only if one of its values is that.
  if (own.blank !== undefined && (bitsOf(own.blank) & (bitsOf(own.blank) - 1n)) === 0n) return own;
  const [least, most] = integerRange(own.type);
  const [used, usesLeast] = await scan(sources, Number(least + zero));
  const hasUnusedBit = (stored: bigint): boolean => (bitsOf(stored) & ~used) !== 0n;
  if (own.blank !== undefined && hasUnusedBit(own.blank)) return own;
  if (isUnsigned(own) && hasUnusedBit(most)) return { ...own, blank: most };
  // The least value is 0, or the sign bit alone.
  const wider = WIDER[own.type];
  if (!usesLeast || !wider) return { ...own, blank: least };
  return { ...plain(wider), blank: integerRange(wider)[0] };
}
