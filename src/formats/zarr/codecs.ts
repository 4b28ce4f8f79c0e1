// From a stored chunk to its values, through the codecs of either version.
import { DataError, HpxError } from "../../core/errors.ts";
import { allOf, shown } from "../../core/text.ts";
import type { NumberArray } from "../arrays/dataset.ts";
import { copyStrided, product, stridesOf } from "../chunks/numbers.ts";
import { ChunkFault, damaged, tooLong } from "./chunk-fault.ts";
import { COMPRESSORS, type Decode } from "./compressors.ts";
import { type DataType, decodeNumbers, decodeStrings } from "./data-type.ts";
import { FILTERS } from "./filters.ts";
import type { Json } from "./json.ts";

export interface Codec {
  readonly name: string;
  readonly settings: Json;
}

/** Strings have no fixed size. */
const MOST_TEXT_BYTES = 2 ** 24;
/** These leave nothing to undo. */
const PLAIN = ["bitround", "vlen-utf8"];

function unknownCodec(path: string, name: string): DataError {
  const known = [...COMPRESSORS.keys(), ...FILTERS.keys(), "bitround", "transpose", "sharding_indexed"];
  const problem = known.includes(name)
    ? "in a way that cannot be read"
    : `which cannot be read (${allOf(known)} can)`;
  return new DataError(
    `${shown(path)} is stored with the codec ${shown(name)}, ${problem}; write it again with xarray's defaults`,
    { code: "unknown-format", facts: { variable: path, codec: name } },
  );
}

function isOrder(order: unknown, rank: number): order is number[] {
  return Array.isArray(order) && order.length === rank && order.every((_, axis) => order.includes(axis));
}

export class Pipeline {
  /** The most that a stored chunk can take. It is exact if nothing compresses. */
  readonly storedBytes: number;
  private readonly path: string;
  private readonly shape: readonly number[];
  private readonly type: DataType;
  private readonly plainBytes: number;
  /** In the order of decoding, each with the most that it may give. */
  private readonly steps: [Decode, number][] = [];
  /** The axes, as they are stored. */
  private readonly order: number[];

  constructor(path: string, codecs: readonly Codec[], type: DataType, shape: readonly number[]) {
    [this.path, this.shape, this.type] = [path, shape, type];
    this.order = shape.map((_, axis) => axis);
    this.plainBytes = type.kind === "O" ? MOST_TEXT_BYTES : product(shape) * type.size;
    let size = this.plainBytes;
    for (const { name, settings } of codecs) {
      const compressor = COMPRESSORS.get(name);
      const filter = FILTERS.get(name)?.(settings, type);
      const isFirst = this.steps.length === 0;
      if (compressor) {
        this.steps.unshift([compressor, size]);
        size += Math.ceil(size / 4) + 1024;
      } else if (filter) {
        this.steps.unshift([filter.decode, size]);
        size = Math.ceil(filter.encodedSize(size));
      } else if (name === "transpose" && isFirst && isOrder(settings.order, shape.length)) {
        this.order = settings.order.map((axis) => this.order[axis]);
      } else if (name === "bytes" && (isFirst || settings.endian !== "big")) {
        this.type = { ...type, isBigEndian: settings.endian === "big" };
      } else if (!PLAIN.includes(name)) throw unknownCodec(path, name);
    }
    if (type.kind === "O" && !codecs.some(({ name }) => name === "vlen-utf8"))
      throw unknownCodec(path, "object");
    this.storedBytes = size;
  }

  /** Names the chunk in whatever goes wrong with it. While it `isFetching`, other errors are not its fault. */
  async about<T>(key: string, work: () => Promise<T>, isFetching = false): Promise<T> {
    try {
      return await work();
    } catch (cause) {
      if (cause instanceof HpxError || (isFetching && !(cause instanceof ChunkFault))) throw cause;
      const fault = cause instanceof ChunkFault ? cause : damaged("it cannot be decoded");
      throw new DataError(`the chunk ${key} of ${shown(this.path)} ${fault.message}`, {
        cause,
        code: "truncated",
        facts: { variable: this.path, chunk: key },
      });
    }
  }

  /** Before a stored chunk is read. */
  checkStored(size: number): void {
    if (size > this.storedBytes) throw tooLong(this.plainBytes);
  }

  async numbers(stored: Uint8Array): Promise<NumberArray> {
    const values = decodeNumbers(await this.bytes(stored), this.type);
    const { order, shape } = this;
    if (order.every((axis, i) => axis === i)) return values;
    const storedStrides = stridesOf(order.map((axis) => shape[axis]));
    const strides = shape.map((_, axis) => storedStrides[order.indexOf(axis)]);
    const ordered = values.slice();
    copyStrided(values, strides, ordered, stridesOf(shape), shape);
    return ordered;
  }

  async strings(stored: Uint8Array): Promise<string[]> {
    return decodeStrings(await this.bytes(stored), this.type, product(this.shape));
  }

  private async bytes(stored: Uint8Array): Promise<Uint8Array> {
    let bytes = stored;
    for (const [decode, most] of this.steps) bytes = await decode(bytes, most);
    if (bytes.length > this.plainBytes) throw tooLong(this.plainBytes);
    if (bytes.length < this.plainBytes && this.type.kind !== "O")
      throw damaged(`it holds ${bytes.length} bytes, and its shape needs ${this.plainBytes}`);
    return bytes;
  }
}
