// The ways in which a tile is compressed: FITS Standard 4.0, section 10.4. Rare ones are loaded on demand.

import { Inflater } from "../bytes/gzip.ts";
import { memoryStore } from "../bytes/source.ts";
import { DataError } from "../core/errors.ts";
import { allOf, shown } from "../core/text.ts";
import type { Header } from "./header.ts";
import { decodeRice } from "./rice.ts";

/** Big-endian bytes, or numbers that are already read. */
export type Unpacked = Uint8Array | Int32Array | Float64Array;

/** `size` is the bytes of one of the image's pixels, and `header` is the table's. */
type Codec = (
  packed: Uint8Array,
  count: number,
  size: number,
  header: Header,
) => Promise<Unpacked> | Unpacked;

/** The value of the ZVALn card whose ZNAMEn is `name`. */
function parameter(header: Header, name: string, fallback: number): number {
  const card = header.cards.find(
    ({ key, value }) => /^ZNAME\d+$/.test(key) && String(value).toUpperCase() === name,
  );
  const key = card?.key.replace("NAME", "VAL");
  if (!key) return fallback;
  return typeof header.get(key) === "boolean" ? Number(header.get(key)) : header.count(key);
}

/** Quantized pixels have four bytes, whatever the image's type. */
export async function gunzipTile(packed: Uint8Array, count: number, size: number): Promise<Uint8Array> {
  const most = count * Math.max(4, size);
  const stream = new Inflater(memoryStore(packed));
  const bytes = await stream.take(new Uint8Array(most + 1));
  await stream.cancel();
  if (![1, 2, 4, 8].includes(bytes.length / count) || bytes.length > most)
    throw new DataError(`a gzip tile does not inflate to its ${count} pixels`);
  return bytes;
}

/** GZIP_2 stores the first byte of every value, then the second, and so on. */
async function gunzipShuffled(packed: Uint8Array, count: number, size: number): Promise<Uint8Array> {
  const bytes = await gunzipTile(packed, count, size);
  const each = bytes.length / count;
  return bytes.map((_, at) => bytes[(at % each) * count + Math.floor(at / each)]);
}

function rice(packed: Uint8Array, count: number, _size: number, header: Header): Int32Array {
  return decodeRice(packed, count, parameter(header, "BYTEPIX", 4), parameter(header, "BLOCKSIZE", 32));
}

/** A list holds no negative number, so unsigned 16-bit pixels are listed with their BZERO already added. */
async function plio(packed: Uint8Array, count: number, size: number, header: Header): Promise<Int32Array> {
  const values = (await import("./plio.ts")).decodePlio(packed, count);
  const isUnsigned = size === 2 && header.number("BZERO") === 2 ** 15;
  return isUnsigned ? values.map((value) => value - 2 ** 15) : values;
}

/** Lossy values that pass the range of 8 or 16 bits stop at its ends, and those of 32 bits wrap, as in funpack. */
async function hcompress(packed: Uint8Array, count: number, size: number, header: Header): Promise<Unpacked> {
  const { decodeHcompress } = await import("./hcompress.ts");
  const values = decodeHcompress(packed, count, parameter(header, "SMOOTH", 0) !== 0);
  if (size > 2) return new Int32Array(values);
  const [least, most] = size === 1 ? [0, 255] : [-(2 ** 15), 2 ** 15 - 1];
  for (let i = 0; i < count; i++) values[i] = Math.max(least, Math.min(most, values[i]));
  return values;
}

const CODECS = new Map<string, Codec>([
  ["RICE_1", rice],
  ["GZIP_1", gunzipTile],
  ["GZIP_2", gunzipShuffled],
  ["PLIO_1", plio],
  ["HCOMPRESS_1", hcompress],
  ["NOCOMPRESS", (packed) => packed],
]);

/** The codec that a card of `header` names. */
export function codecOf(header: Header, key: "ZCMPTYPE" | "ZMASKCMP"): Codec {
  const name = header.string(key)?.toUpperCase() ?? "";
  const codec = CODECS.get(name === "RICE_ONE" ? "RICE_1" : name);
  if (codec) return codec;
  throw new DataError(`${key} = ${shown(name)} cannot be read, only ${allOf([...CODECS.keys()])}`, {
    code: "unknown-format",
  });
}
