// The header of NetCDF's classic formats: CDF-1, CDF-2 with 64-bit offsets, and CDF-5 with 64-bit data.
import { type ByteSource, readBytes } from "../../bytes/source.ts";
import { DataError } from "../../core/errors.ts";
import { byteSize } from "../../core/text.ts";
import type { Attributes, NumberType } from "../arrays/dataset.ts";
import { ARRAYS, numbersOf } from "../chunks/numbers.ts";
import { attributeOf } from "./flat.ts";

const FIRST_BYTES = 2 ** 16;
const MOST_HEADER_BYTES = 2 ** 26;
const [DIMENSIONS, VARIABLES, ATTRIBUTES] = [10, 11, 12];
/** By their numbers, from 1. */
const TYPES = [
  "int8",
  "char",
  "int16",
  "int32",
  "float32",
  "float64",
  "uint8",
  "uint16",
  "uint32",
  "int64",
  "uint64",
] as const;

export interface Dimension {
  readonly name: string;
  /** 0 for the one along which records are added. */
  readonly length: number;
}

export interface Declared {
  readonly name: string;
  readonly dimensions: readonly Dimension[];
  readonly attributes: Attributes;
  readonly type: NumberType | "char";
  readonly offset: number;
}

export interface ClassicHeader {
  readonly version: number;
  /** Undefined if the file was streamed, and only its size tells. */
  readonly records: number | undefined;
  readonly attributes: Attributes;
  readonly variables: readonly Declared[];
}

export function sizeOf(type: Declared["type"]): number {
  return type === "char" ? 1 : ARRAYS[type].BYTES_PER_ELEMENT;
}

export function textOf(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes).split("\0")[0];
}

function damaged(problem: string): DataError {
  return new DataError(`the NetCDF header is truncated or damaged: ${problem}`, { code: "truncated" });
}

class RanOut extends Error {}

class Parser {
  private readonly bytes: Uint8Array;
  private readonly version: number;
  private at = 4;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.version = bytes[3];
  }

  header(): ClassicHeader {
    const { version } = this;
    const stated = this.count();
    const dimensions = this.list(DIMENSIONS, () => ({ name: this.name(), length: this.count() }));
    const attributes = this.attributes();
    const variables = this.list(VARIABLES, () => this.variable(dimensions));
    return {
      version,
      records: stated === 2 ** (version === 5 ? 64 : 32) - 1 ? undefined : stated,
      attributes,
      variables,
    };
  }

  /** Everything is padded to four bytes. */
  private take(length: number): Uint8Array {
    if (this.at + length > this.bytes.length) throw new RanOut();
    const taken = this.bytes.subarray(this.at, this.at + length);
    this.at += 4 * Math.ceil(length / 4);
    return taken;
  }

  private whole(length: number): number {
    return this.take(length).reduce((sum, byte) => sum * 256 + byte, 0);
  }

  private count(): number {
    return this.whole(this.version === 5 ? 8 : 4);
  }

  private name(): string {
    return textOf(this.take(this.count()));
  }

  private type(): Declared["type"] {
    const type = TYPES[this.whole(4) - 1];
    if (!type) throw damaged("it has an unknown type");
    return type;
  }

  private repeated<T>(item: () => T): T[] {
    const items: T[] = [];
    for (let left = this.count(); left > 0; left--) items.push(item());
    return items;
  }

  private list<T>(tag: number, item: () => T): T[] {
    if (![0, tag].includes(this.whole(4))) throw damaged("its lists are out of order");
    return this.repeated(item);
  }

  private attributes(): Attributes {
    const entries = this.list(ATTRIBUTES, () => {
      const [name, type] = [this.name(), this.type()];
      const bytes = this.take(this.count() * sizeOf(type));
      return [name, type === "char" ? textOf(bytes) : attributeOf(numbersOf(bytes, type, true))];
    });
    return Object.fromEntries(entries);
  }

  private variable(known: readonly Dimension[]): Declared {
    const name = this.name();
    const dimensions = this.repeated(() => known[this.count()]);
    if (dimensions.some((each, axis) => !each || (axis > 0 && each.length === 0)))
      throw damaged("a variable has a dimension that it cannot have");
    const [attributes, type] = [this.attributes(), this.type()];
    // The stated size overflows for a large variable, and follows from the shape.
    this.count();
    return { name, dimensions, attributes, type, offset: this.whole(this.version === 1 ? 4 : 8) };
  }
}

/** It does not state its length, so more is read until it is whole. */
export async function readClassicHeader(source: ByteSource): Promise<ClassicHeader> {
  for (let length = FIRST_BYTES; length <= MOST_HEADER_BYTES; length *= 4) {
    try {
      return new Parser(await readBytes(source, 0, length)).header();
    } catch (error) {
      if (!(error instanceof RanOut)) throw error;
      if (length >= source.size) throw damaged("it ends too early");
    }
  }
  throw new DataError(`the NetCDF header is past the limit of ${byteSize(MOST_HEADER_BYTES)}`, {
    code: "too-large",
  });
}
