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

// Kept, since to import a module again takes longer than to decode a small tile.
let members: typeof import("../bytes/gzip-members.ts") | undefined;
let pixelLists: typeof import("./plio.ts") | undefined;
let quadtrees: typeof import("./hcompress.ts") | undefined;

/** The value of the ZVALn card whose ZNAMEn is `name`. */
function parameter(header: Header, name: string, fallback: number): number {
  const card = header.cards.find(
    ({ key, value }) => /^ZNAME\d+$/.test(key) && String(value).toUpperCase() === name,
  );
  const key = card?.key.replace("NAME", "VAL");
  if (!key) return fallback;
  return typeof header.get(key) === "boolean" ? Number(header.get(key)) : header.count(key);
}

/** The engine's inflater takes as long to start as pako takes over this many bytes. */
const SMALL_GZIP_BYTES = 2 ** 16;
/** HCOMPRESS works in doubles, so a pixel takes some 24 bytes on its way. */
const MOST_HCOMPRESS_PIXELS = 2 ** 26;

async function inflatedInto(packed: Uint8Array, bytes: Uint8Array): Promise<Uint8Array> {
  if (bytes.length > SMALL_GZIP_BYTES) {
    const stream = new Inflater(memoryStore(packed));
    return stream.take(bytes).finally(() => stream.cancel());
  }
  members ??= await import("../bytes/gzip-members.ts");
  let done = 0;
  for await (const piece of members.inflateMembers(memoryStore(packed), 0)) {
    bytes.set(piece.subarray(0, bytes.length - done), done);
    done += piece.length;
    if (done >= bytes.length) break;
  }
  return bytes.subarray(0, done);
}

/** Quantized pixels have four bytes, whatever the image's type. */
export async function gunzipTile(packed: Uint8Array, count: number, size: number): Promise<Uint8Array> {
  const most = count * Math.max(4, size);
  const bytes = await inflatedInto(packed, new Uint8Array(most + 1));
  if (![1, 2, 4, 8].includes(bytes.length / count) || bytes.length > most)
    throw new DataError(`a gzip tile does not inflate to its ${count} pixels`);
  return bytes;
}

/** GZIP_2 stores the first byte of every value, then the second, and so on. */
async function gunzipShuffled(packed: Uint8Array, count: number, size: number): Promise<Uint8Array> {
  const bytes = await gunzipTile(packed, count, size);
  const each = bytes.length / count;
  const inOrder = new Uint8Array(bytes.length);
  for (let byte = 0; byte < each; byte++)
    for (let i = 0; i < count; i++) inOrder[i * each + byte] = bytes[byte * count + i];
  return inOrder;
}

function rice(packed: Uint8Array, count: number, _size: number, header: Header): Int32Array {
  return decodeRice(packed, count, parameter(header, "BYTEPIX", 4), parameter(header, "BLOCKSIZE", 32));
}

/** A list holds no negative number, so unsigned 16-bit pixels are listed with their BZERO already added. */
async function plio(packed: Uint8Array, count: number, size: number, header: Header): Promise<Int32Array> {
  pixelLists ??= await import("./plio.ts");
  const values = pixelLists.decodePlio(packed, count);
  if (size === 2 && header.number("BZERO") === 2 ** 15) for (let i = 0; i < count; i++) values[i] -= 2 ** 15;
  return values;
}

/** Lossy values that pass the range of 8 or 16 bits stop at its ends, and those of 32 bits wrap, as in funpack. */
function withinRange(values: Float64Array, size: number): Int32Array {
  const [least, most] = size > 2 ? [-Infinity, Infinity] : size === 1 ? [0, 255] : [-(2 ** 15), 2 ** 15 - 1];
  const integers = new Int32Array(values.length);
  for (let i = 0; i < values.length; i++) integers[i] = Math.max(least, Math.min(most, values[i]));
  return integers;
}

async function hcompress(packed: Uint8Array, count: number, size: number, header: Header): Promise<Unpacked> {
  if (count > MOST_HCOMPRESS_PIXELS)
    throw new DataError(
      `an HCOMPRESS tile has ${count} pixels, past the limit of ${MOST_HCOMPRESS_PIXELS}; expand the file with funpack`,
      { code: "too-large" },
    );
  quadtrees ??= await import("./hcompress.ts");
  return withinRange(quadtrees.decodeHcompress(packed, count, parameter(header, "SMOOTH", 0) !== 0), size);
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
