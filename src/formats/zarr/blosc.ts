// Blosc's chunk format: blocks that are each shuffled, and then compressed. The numcodecs package is not used
// for it, since that makes code from text, which the viewer's content security policy forbids.
import { damaged, tooLong, uint32At } from "./chunk-fault.ts";
import { unshuffle, unshuffleBits } from "./shuffle.ts";

/** Fills `out` exactly. */
export type Fill = (bytes: Uint8Array, out: Uint8Array) => Promise<void> | void;

const HEADER_BYTES = 16;
const VERSION = 2;
/** The flags. The top three bits are the number of the compressor. */
const [SHUFFLED, COPIED, BIT_SHUFFLED, UNSPLIT] = [1, 2, 4, 16];

/** Each stream is led by its size, and is plain if it did not shrink. */
async function decodeBlock(
  bytes: Uint8Array,
  start: number,
  streams: number,
  fill: Fill,
  block: Uint8Array,
): Promise<void> {
  const length = block.length / streams;
  if (!Number.isInteger(length)) throw damaged("its blocks are not whole values");
  for (let stream = 0, at = start; stream < streams; stream++) {
    const end = at + 4 + uint32At(bytes, at);
    if (end > bytes.length) throw damaged("it ends too early");
    const [stored, out] = [
      bytes.subarray(at + 4, end),
      block.subarray(stream * length, (stream + 1) * length),
    ];
    if (stored.length === length) out.set(stored);
    else await fill(stored, out);
    at = end;
  }
}

/** `compressors` are in the order of their numbers. */
export async function decodeBlosc(
  bytes: Uint8Array,
  most: number,
  compressors: readonly Fill[],
): Promise<Uint8Array> {
  const [version, , flags, size] = bytes;
  const [total, blockBytes, storedBytes] = [4, 8, 12].map((offset) => uint32At(bytes, offset));
  if (version !== VERSION) throw damaged("it is not blosc 1");
  if (storedBytes > bytes.length) throw damaged("it ends too early");
  if (total > most) throw tooLong(most);
  if (flags & COPIED) return bytes.subarray(HEADER_BYTES, HEADER_BYTES + total);
  const fill = compressors[flags >> 5];
  if (!fill || size === 0 || blockBytes === 0 || blockBytes > total) throw damaged("its header is wrong");
  const out = new Uint8Array(total);
  const restore = flags & SHUFFLED ? unshuffle : flags & BIT_SHUFFLED ? unshuffleBits : undefined;
  const shuffled = restore && new Uint8Array(blockBytes);
  // A whole block may have a stream for each byte of a value.
  const isSplit = !(flags & UNSPLIT) && size <= 16 && blockBytes / size >= 128;
  for (let index = 0; index * blockBytes < total; index++) {
    const plain = out.subarray(index * blockBytes, (index + 1) * blockBytes);
    const block = shuffled?.subarray(0, plain.length) ?? plain;
    const streams = isSplit && plain.length === blockBytes ? size : 1;
    await decodeBlock(bytes, uint32At(bytes, HEADER_BYTES + 4 * index), streams, fill, block);
    restore?.(block, size, plain);
  }
  return out;
}
