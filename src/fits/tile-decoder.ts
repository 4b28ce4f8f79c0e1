// One tile of a compressed image, from its table row to stored values: FITS Standard 4.0, section 10.

import { Inflater } from "../bytes/gzip.ts";
import { memoryStore, readBytes } from "../bytes/source.ts";
import { DataError } from "../core/errors.ts";
import { shown } from "../core/text.ts";
import { bytesPer, type DataType, isFloat, plain, typeWhere } from "./encoding.ts";
import type { Hdu } from "./hdu.ts";
import { decodeRice } from "./rice.ts";
import { type Field, readFields } from "./table.ts";
import { decode, encode, viewOf } from "./values.ts";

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

/** At most `most` bytes. GZIP_2 stores the first byte of every value, then the second, and so on. */
async function inflated(
  bytes: Uint8Array,
  count: number,
  most: number,
  shuffled: boolean,
): Promise<Uint8Array> {
  const stream = new Inflater(memoryStore(bytes));
  const result = await stream.take(new Uint8Array(most + 1));
  await stream.cancel();
  const size = result.length / count;
  if (![1, 2, 4, 8].includes(size) || result.length > most)
    throw new DataError(`a gzip tile does not inflate to its ${count} pixels`);
  return shuffled ? result.map((_, at) => result[(at % size) * count + Math.floor(at / size)]) : result;
}

export class TileDecoder {
  private readonly table: Hdu;
  private readonly type: DataType;
  private readonly fields: readonly Field[];
  private readonly method: string;

  constructor(table: Hdu, type: DataType) {
    this.table = table;
    this.type = type;
    this.fields = readFields(table);
    this.method = table.header.string("ZCMPTYPE")?.toUpperCase() ?? "";
  }

  private field(name: string): Field | undefined {
    return this.fields.find((each) => each.name?.toUpperCase() === name);
  }

  /** A value that is either a column of the row or a card of the header. */
  private setting(row: Uint8Array, name: string): number | undefined {
    const field = this.field(name);
    return field?.encoding
      ? decode(row.subarray(field.offset), field.encoding, new Float64Array(1))[0]
      : this.table.header.number(name);
  }

  private parameter(name: string, fallback: number): number {
    const { header } = this.table;
    const card = header.cards.find(({ key, value }) => /^ZNAME\d+$/.test(key) && value === name);
    return card ? header.count(card.key.replace("NAME", "VAL")) : fallback;
  }

  /** The bytes that a column points to in the heap. */
  private async heapBytes(row: Uint8Array, name: string): Promise<Uint8Array | undefined> {
    const field = this.field(name);
    if (!field) return undefined;
    const { source, dataOffset, dataBytes, header, shape } = this.table;
    const [, pointer, form] = /([PQ])([BIJKED])/.exec(field.form) ?? [];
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

  private async integers(packed: Uint8Array, count: number, size: number): Promise<Uint8Array | Int32Array> {
    if (/^RICE_(1|ONE)$/.test(this.method))
      return decodeRice(packed, count, this.parameter("BYTEPIX", 4), this.parameter("BLOCKSIZE", 32));
    if (/^GZIP_[12]$/.test(this.method))
      return inflated(packed, count, count * Math.max(4, size), this.method === "GZIP_2");
    if (this.method === "NOCOMPRESS") return packed;
    throw new DataError(
      `ZCMPTYPE = ${shown(this.method)} cannot be read, only RICE_1, GZIP_1 and GZIP_2; expand the file with funpack`,
    );
  }

  /** The tile's `count` pixels, as an uncompressed image would store them. */
  async decode(tile: number, count: number): Promise<Uint8Array> {
    const { source, dataOffset, shape, header } = this.table;
    const row = await readBytes(source, dataOffset + tile * shape[0], shape[0]);
    const size = bytesPer({ type: this.type });
    const packed = await this.heapBytes(row, "COMPRESSED_DATA");
    // A tile that could not be quantized is kept whole, in another column.
    const whole = packed ? undefined : await this.heapBytes(row, "GZIP_COMPRESSED_DATA");
    const found = packed
      ? await this.integers(packed, count, size)
      : whole
        ? await inflated(whole, count, count * size, false)
        : await this.heapBytes(row, "UNCOMPRESSED_DATA");
    const quantized =
      packed &&
      isFloat({ type: this.type }) &&
      header.string("ZQUANTIZ") !== "NONE" &&
      this.setting(row, "ZSCALE") !== undefined;
    if (found instanceof Uint8Array && !quantized && found.length === count * size) return found;
    const stored = typeWhere("bitpix", (8 * (found?.byteLength ?? 0)) / count);
    if (!found || !stored)
      throw new DataError(`compressed tile ${tile + 1} does not hold its ${count} pixels`);
    const values =
      found instanceof Int32Array
        ? new Float64Array(found)
        : decode(found, plain(stored), new Float64Array(count));
    if (quantized) this.dequantize(values, row, tile);
    return encode(values, plain(this.type), new Uint8Array(count * size));
  }
}
