/** What is wrong with a chunk, in words that follow its name. */
export class ChunkFault extends Error {}

export function tooLong(most: number): ChunkFault {
  return new ChunkFault(`inflates past the ${most} bytes that its shape allows`);
}

export function damaged(problem: string): ChunkFault {
  return new ChunkFault(`is truncated or damaged: ${problem}`);
}

export function uint32At(bytes: Uint8Array, offset: number): number {
  if (offset < 0 || offset + 4 > bytes.length) throw damaged("it ends too early");
  return new DataView(bytes.buffer, bytes.byteOffset).getUint32(offset, true);
}
