// One tile of a compressed image, from its table row to stored values: FITS Standard 4.0, section 10.

import { bytesOf, readBytes } from "../bytes/source.ts";
import { DataError } from "../core/errors.ts";
import { byteSize, shown } from "../core/text.ts";
import { bytesPer, type DataType, type Encoding, isFloat, plain, typeWhere } from "./encoding.ts";
import type { Hdu } from "./hdu.ts";
import { type Field, readFields } from "./table.ts";
import { codecOf, gunzipTile, type Unpacked } from "./tile-codecs.ts";
import { blankBytes, decode, encode, swapBytes, viewOf } from "./values.ts";

/** Half as much again as the largest tile, for data that compression makes longer. */
const MOST_PACKED_BYTES = 3 * 2 ** 27;
const DITHER_COUNT = 10_000;
/** Under SUBTRACTIVE_DITHER_2, this stands for an exact zero. */
const ZERO_MARK = -2147483646;
let ditherTable: Float32Array | undefined;

/** The standard's sequence, by the Park–Miller generator. */
function dithers(): Float32Array {
  let seed = 1;
  ditherTable ??= new Float32Array(DITHER_COUNT).map(() => {
    seed = (16807 * seed) % 2147483647;
    return seed / 2147483647;
  });
  return ditherTable;
}

/** Undefined if the bytes are not `count` integers. */
function numbersOf(found: Unpacked, count: number): Float64Array | undefined {
  if (found instanceof Float64Array) return found;
  if (found instanceof Int32Array) return new Float64Array(found);
  const type = typeWhere("bitpix", (8 * found.length) / count);
  return type && decode(found, plain(type), new Float64Array(count));
}

/** It takes over `found`. Integers are narrowed by the engine, which is many times quicker than `encode`. */
function storedBytes(found: Unpacked, encoding: Encoding): Uint8Array {
  if (found instanceof Uint8Array) return found;
  const size = bytesPer(encoding);
  if (found instanceof Float64Array || isFloat(encoding) || size === 8)
    return encode(found, encoding, new Uint8Array(found.length * size));
  const bytes = bytesOf(size === 4 ? found : size === 2 ? new Int16Array(found) : new Uint8Array(found));
  swapBytes(bytes, size);
  return bytes;
}

export class TileDecoder {
  private readonly table: Hdu;
  /** Of the stored values: it has no scaling. */
  private readonly encoding: Encoding;
  private readonly fields: Map<string | undefined, Field>;

  constructor(table: Hdu, encoding: Encoding) {
    this.table = table;
    this.encoding = encoding;
    const fields = readFields(table).filter(({ repeat }) => repeat > 0);
    this.fields = new Map(fields.toReversed().map((field) => [field.name?.toUpperCase(), field]));
  }

  /** A value that is either a column of the row or a card of the header. */
  private setting(row: Uint8Array, name: string): number | undefined {
    const field = this.fields.get(name);
    return field?.encoding
      ? decode(row.subarray(field.offset), field.encoding, new Float64Array(1))[0]
      : this.table.header.number(name);
  }

  /** The bytes that a column points to in the heap. */
  private async heapBytes(row: Uint8Array, name: string): Promise<Uint8Array | undefined> {
    const field = this.fields.get(name);
    if (!field) return undefined;
    const { source, dataOffset, dataBytes, header, shape } = this.table;
    const [, pointer, form] = /^\d*\s*([PQ])([BIJKED])/.exec(field.form) ?? [];
    if (!pointer)
      throw new DataError(
        `TFORM${field.number} of ${name} must be a variable-length array, got ${shown(field.form)}`,
      );
    const view = viewOf(row.subarray(field.offset));
    const [count, offset] = [0, 1].map((i) =>
      pointer === "P" ? view.getUint32(4 * i) : Number(view.getBigUint64(8 * i)),
    );
    const start = header.count("THEAP", shape[0] * shape[1]) + offset;
    const length = count * bytesPer({ type: typeWhere("form", form) as DataType });
    if (start + length > dataBytes) throw new DataError("a compressed tile lies outside its table's heap");
    if (length > MOST_PACKED_BYTES)
      throw new DataError(
        `a compressed tile takes ${byteSize(length)} of its heap, past the limit of ${byteSize(MOST_PACKED_BYTES)}`,
        { code: "too-large" },
      );
    return count > 0 ? readBytes(source, dataOffset + start, length) : undefined;
  }

  /** Section 10.2: integers back to the floats that they stand for. */
  private dequantize(values: Float64Array, row: Uint8Array, tile: number): void {
    const { header } = this.table;
    const [scale = 1, zero = 0, blank] = ["ZSCALE", "ZZERO", "ZBLANK"].map((name) => this.setting(row, name));
    const method = header.string("ZQUANTIZ") ?? "";
    const [table, dithered, keepsZero] = [dithers(), method.startsWith("SUBTRACTIVE"), method.endsWith("2")];
    let seed = (tile + header.count("ZDITHER0", 1) + DITHER_COUNT - 1) % DITHER_COUNT;
    let next = Math.floor(table[seed] * 500);
    for (let i = 0; i < values.length; i++) {
      const value = dithered ? values[i] - table[next] + 0.5 : values[i];
      values[i] = values[i] === blank ? NaN : keepsZero && values[i] === ZERO_MARK ? 0 : value * scale + zero;
      if (++next < DITHER_COUNT) continue;
      seed = (seed + 1) % DITHER_COUNT;
      next = Math.floor(table[seed] * 500);
    }
  }

  /** Section 10.2.2: a lossy tile cannot keep a mark among its values, so its blanks may be a mask beside it. */
  private async maskIn(row: Uint8Array, count: number): Promise<Float64Array | undefined> {
    const { header } = this.table;
    const packed = await this.heapBytes(row, "NULL_PIXEL_MASK");
    if (!packed) return undefined;
    const mask = numbersOf(await codecOf(header, "ZMASKCMP")(packed, count, 4, header), count);
    if (mask) return mask;
    throw new DataError(`a tile's NULL_PIXEL_MASK does not hold its ${count} pixels`);
  }

  /** A tile that could not be quantized is kept whole, in another column. */
  private async wholeTile(row: Uint8Array, count: number): Promise<Uint8Array | undefined> {
    const packed = await this.heapBytes(row, "GZIP_COMPRESSED_DATA");
    if (packed) return gunzipTile(packed, count, bytesPer(this.encoding));
    return this.heapBytes(row, "UNCOMPRESSED_DATA");
  }

  private async valuesIn(row: Uint8Array, tile: number, count: number): Promise<Unpacked | undefined> {
    const { header } = this.table;
    const size = bytesPer(this.encoding);
    const packed = await this.heapBytes(row, "COMPRESSED_DATA");
    const found = packed
      ? await codecOf(header, "ZCMPTYPE")(packed, count, size, header)
      : await this.wholeTile(row, count);
    if (!found) return undefined;
    const isBytes = found instanceof Uint8Array;
    if (!isFloat(this.encoding)) {
      const blank = this.setting(row, "ZBLANK");
      const isOwnMark = blank !== undefined && blank !== Number(this.encoding.blank);
      if (isOwnMark) return numbersOf(found, count)?.map((value) => (value === blank ? NaN : value));
      return isBytes && found.length !== count * size ? numbersOf(found, count) : found;
    }
    if (packed && header.string("ZQUANTIZ") !== "NONE" && this.setting(row, "ZSCALE") !== undefined) {
      const values = numbersOf(found, count);
      if (values) this.dequantize(values, row, tile);
      return values;
    }
    if (!isBytes || found.length === count * size) return found;
    // Older writers keep the whole tiles of a 64-bit image in 32 bits.
    return found.length === 4 * count ? decode(found, plain("float32"), new Float64Array(count)) : undefined;
  }

  /** The tile's `count` pixels, as an uncompressed image would store them. */
  async decode(tile: number, count: number): Promise<Uint8Array> {
    const { source, dataOffset, shape } = this.table;
    const row = await readBytes(source, dataOffset + tile * shape[0], shape[0]);
    const size = bytesPer(this.encoding);
    const found = await this.valuesIn(row, tile, count);
    if (!found) throw new DataError(`compressed tile ${tile + 1} does not hold its ${count} pixels`);
    const bytes = storedBytes(found, this.encoding);
    const mask = await this.maskIn(row, count);
    if (!mask) return bytes;
    const blank = blankBytes(this.encoding);
    for (let i = 0; i < count; i++) if (mask[i] !== 0) bytes.set(blank, i * size);
    return bytes;
  }
}
