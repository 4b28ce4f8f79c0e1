// A column's values as Zarr and CF have them: little-endian, unsigned where they are so, and packed by attributes.
import { bytesPer, type Encoding, isFloat, plain } from "../../fits/encoding.ts";
import { decode, toStoredArray } from "../../fits/values.ts";

export interface Storing {
  /** As NumPy names it. */
  readonly dtype: string;
  /** The mark for a blank, as JSON text, since it may be past 2^53. */
  readonly fill: string;
  readonly attributes: Readonly<Record<string, number>>;
  /** From the column's own bytes, which it may overwrite. */
  convert(bytes: Uint8Array<ArrayBuffer>): Uint8Array;
}

function bytesIn({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

function asFloats(encoding: Encoding): Storing {
  const { type, scale, zero } = encoding;
  const isNarrow = type === "float32" && scale === 1 && zero === 0;
  const size = bytesPer(plain(isNarrow ? "float32" : "float64"));
  return {
    dtype: `<f${size}`,
    fill: '"NaN"',
    attributes: {},
    convert(bytes): Uint8Array {
      const values = decode(bytes, encoding, new Float64Array(bytes.length / bytesPer(encoding)));
      return bytesIn(isNarrow ? new Float32Array(values) : values);
    },
  };
}

/** FITS holds the other signedness as an offset of half the range, which is a flip of the top bit. */
function asIntegers(encoding: Encoding): Storing {
  const { type, scale, zero, blank } = encoding;
  const size = bytesPer(encoding);
  const half = (type === "uint8" ? -1 : 1) * 2 ** (8 * size - 1);
  const isFlipped = scale === 1 && zero === half;
  const isSigned = (type === "uint8") === isFlipped;
  const isPacked = !isFlipped && (scale !== 1 || zero !== 0);
  return {
    dtype: `${size === 1 ? "|" : "<"}${isSigned ? "i" : "u"}${size}`,
    fill: blank === undefined ? "null" : String(isFlipped ? blank + BigInt(half) : blank),
    attributes: isPacked ? { scale_factor: scale, add_offset: zero } : {},
    convert(bytes): Uint8Array {
      for (let top = 0; isFlipped && top < bytes.length; top += size) bytes[top] ^= 0x80;
      return bytesIn(toStoredArray(bytes, type));
    },
  };
}

export function storingOf(encoding: Encoding): Storing {
  return isFloat(encoding) ? asFloats(encoding) : asIntegers(encoding);
}
