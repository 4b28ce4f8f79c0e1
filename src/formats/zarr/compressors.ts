// Each one is told the most that a chunk may hold, and never allocates more.
import { DataError } from "../../core/errors.ts";
import { decodeBlosc, type Fill } from "./blosc.ts";
import { damaged, tooLong, uint32At } from "./chunk-fault.ts";
import { decodeBloscLz, decodeLz4, decodeSnappy } from "./repeats.ts";

export type Decode = (bytes: Uint8Array, most: number) => Promise<Uint8Array> | Uint8Array;

/** A page may forbid WebAssembly. That is no fault of the chunk. */
async function loaded<T>(name: string, load: () => Promise<T>): Promise<T> {
  try {
    return await load();
  } catch (cause) {
    throw new DataError(`the decoder of ${name} could not be loaded: ${(cause as Error).message}`, { cause });
  }
}

/** Takes either wrapper, zlib's or gzip's, and tests its checksum. */
const ANY_WRAPPER = 32 + 15;

async function inflate(bytes: Uint8Array, most: number): Promise<Uint8Array> {
  const { Z_FINISH, Z_STREAM_END, ZStream, zlibInflate, zlibInflateInit2 } = await import("pako");
  const stream = new ZStream();
  zlibInflateInit2(stream, ANY_WRAPPER);
  [stream.input, stream.next_in, stream.avail_in] = [bytes, 0, bytes.length];
  [stream.output, stream.next_out, stream.avail_out] = [new Uint8Array(most), 0, most];
  if (zlibInflate(stream, Z_FINISH) === Z_STREAM_END) return stream.output.subarray(0, stream.next_out);
  if (!stream.msg && stream.avail_out === 0 && stream.avail_in > 0) throw tooLong(most);
  throw damaged(stream.msg || "it ends too early");
}

/** The block is led by its decoded size. */
function lz4(bytes: Uint8Array, most: number): Uint8Array {
  if (uint32At(bytes, 0) > most) throw tooLong(most);
  const out = new Uint8Array(uint32At(bytes, 0));
  decodeLz4(bytes.subarray(4), out);
  return out;
}

/** The decoded size of a frame, or 0 if it does not tell (RFC 8878, 3.1.1.1). */
function zstdSize(bytes: Uint8Array): number {
  if (uint32At(bytes, 0) !== 0xfd2fb528) throw damaged("it is not Zstandard");
  const descriptor = bytes[4];
  const isSingle = (descriptor >> 5) & 1;
  const start = 6 - isSingle + [0, 1, 2, 4][descriptor & 3];
  const length = [isSingle, 2, 4, 8][descriptor >> 6];
  const size = bytes.subarray(start, start + length).reduceRight((sum, byte) => sum * 256 + byte, 0);
  return length === 2 ? size + 256 : size;
}

async function zstd(bytes: Uint8Array, most: number): Promise<Uint8Array> {
  if (zstdSize(bytes) > most) throw tooLong(most);
  const decoder = await loaded("zstd", async () => {
    const made = new (await import("zstddec")).ZSTDDecoder();
    await made.init();
    return made;
  });
  const decoded = decoder.decode(bytes, most);
  // Its only sign of a fault.
  if (decoded.length === 0 || decoded.length > most) throw damaged("zstd cannot decode it within its shape");
  return decoded;
}

function filling(decode: Decode): Fill {
  return async (bytes, out) => {
    const decoded = await decode(bytes, out.length);
    if (decoded.length !== out.length) throw damaged("one of its blocks is too short");
    out.set(decoded);
  };
}

const INSIDE_BLOSC = [decodeBloscLz, decodeLz4, decodeSnappy, filling(inflate), filling(zstd)];

export const COMPRESSORS: ReadonlyMap<string, Decode> = new Map<string, Decode>([
  ["blosc", (bytes, most) => decodeBlosc(bytes, most, INSIDE_BLOSC)],
  ["zstd", zstd],
  ["zlib", inflate],
  ["gzip", inflate],
  ["lz4", lz4],
]);
