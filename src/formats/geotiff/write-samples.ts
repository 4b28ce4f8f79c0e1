// An image's stored values as the samples of a TIFF.
import { bytesOf } from "../../bytes/source.ts";
import { bytesPer, type Encoding, isFloat, TYPES } from "../../fits/encoding.ts";
import { decode, swapBytes } from "../../fits/values.ts";
import { SAMPLE_FORMATS } from "./tags.ts";

export interface Samples {
  /** In bytes. */
  readonly size: number;
  readonly format: number;
  readonly scale: number;
  readonly offset: number;
  readonly noData: string | undefined;
  /** For each band, the plane that it is made from. */
  readonly planes: readonly number[];
  /** Stored values as little-endian samples, in an array that the caller may change. */
  convert(stored: Uint8Array, band: number): Uint8Array;
}

function physical(stored: Uint8Array, encoding: Encoding): Float64Array {
  return decode(stored, encoding, new Float64Array(stored.length / bytesPer(encoding)));
}

function swapped(stored: Uint8Array, size: number): Uint8Array {
  const bytes = stored.slice();
  swapBytes(bytes, size);
  return bytes;
}

/** Red, green, blue, and an opacity that stands for no-data. */
export function colorSamples(encoding: Encoding): Samples {
  return {
    ...{ size: 1, format: SAMPLE_FORMATS.uint, scale: 1, offset: 0, noData: undefined },
    planes: [0, 1, 2, 0],
    convert(stored: Uint8Array, band: number): Uint8Array {
      const values = physical(stored, encoding);
      const levels = band < 3 ? values : values.map((value) => (Number.isNaN(value) ? 0 : 255));
      return bytesOf(new Uint8ClampedArray(levels));
    },
  };
}

function floatSamples(encoding: Encoding, planes: readonly number[]): Samples {
  const size = bytesPer(encoding);
  const isPlain = !encoding.sentinels?.length && encoding.scale === 1 && encoding.zero === 0;
  return {
    ...{ size, format: SAMPLE_FORMATS.float, scale: 1, offset: 0, noData: "nan", planes },
    convert(stored: Uint8Array): Uint8Array {
      if (isPlain) return swapped(stored, size);
      const values = physical(stored, encoding);
      return bytesOf(size === 4 ? new Float32Array(values) : values);
    },
  };
}

export function samplesFor(encoding: Encoding, count: number): Samples {
  const planes = Array.from({ length: count }, (_, plane) => plane);
  if (isFloat(encoding)) return floatSamples(encoding, planes);
  const { type, scale, zero, blank } = encoding;
  const { bytes: size, bitpix } = TYPES[type];
  // FITS has unsigned integers only as signed ones with an offset.
  const shift = type !== "uint8" && scale === 1 && zero === 2 ** (bitpix - 1) ? zero : 0;
  return {
    ...{ size, scale, planes },
    format: shift || type === "uint8" ? SAMPLE_FORMATS.uint : SAMPLE_FORMATS.int,
    offset: zero - shift,
    noData: blank === undefined ? undefined : String(blank + BigInt(shift)),
    convert(stored: Uint8Array): Uint8Array {
      const bytes = swapped(stored, size);
      if (shift) for (let i = size - 1; i < bytes.length; i += size) bytes[i] ^= 0x80;
      return bytes;
    },
  };
}
