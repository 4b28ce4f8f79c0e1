// Rice coding of image tiles: FITS Standard 4.0, section 10.4.1.
import { DataError } from "../core/errors.ts";
import { Bits } from "./bits.ts";

/** For each size of pixel: the bits of a block's code, and the code of a block that is stored raw. */
const CODES: Readonly<Record<number, [number, number]>> = { 1: [3, 7], 2: [4, 15], 4: [5, 26] };

/** Each value is coded as its difference from the last. Only its low `size` bytes are meaningful. */
export function decodeRice(bytes: Uint8Array, count: number, size: number, blockSize: number): Int32Array {
  if (!CODES[size] || blockSize < 1)
    throw new DataError(`Rice coding with BYTEPIX = ${size} and BLOCKSIZE = ${blockSize} cannot be read`);
  const [codeBits, rawCode] = CODES[size];
  const bits = new Bits(bytes, "Rice");
  const values = new Int32Array(count);
  let last = bits.take(8 * size);
  for (let start = 0; start < count; start += blockSize) {
    const code = bits.take(codeBits);
    const end = Math.min(count, start + blockSize);
    for (let i = start; i < end; i++) {
      const folded = code === 0 ? 0 : code === rawCode ? bits.take(8 * size) : bits.takeRice(code - 1);
      last = (last + ((folded >>> 1) ^ -(folded & 1))) | 0;
      values[i] = size === 4 ? last : size === 2 ? (last << 16) >> 16 : last & 0xff;
    }
  }
  bits.checkWithin();
  return values;
}
