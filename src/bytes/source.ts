import { DataError, ParameterError } from "../core/errors.ts";
import { byteSize } from "../core/text.ts";

/** Bytes with ranged reads, so that a big file is never loaded whole. */
export interface ByteSource {
  readonly size: number;
  /** Fills `into` with the bytes from `offset`. The range lies inside the source. */
  read(offset: number, into: Uint8Array): Promise<void> | void;
  /** The same, but nothing around the range is fetched, and nothing is kept. */
  readAlone?(offset: number, into: Uint8Array): Promise<void> | void;
  /** Where work on this source keeps what it derives. Memory, if left out. */
  readonly scratch?: Scratch;
  close?(): void;
}

/** A source of a fixed size that can also be written. It starts as zeros. */
export interface ByteStore extends ByteSource {
  /** The caller leaves `bytes` alone until the write has settled. */
  write(offset: number, bytes: Uint8Array): Promise<void> | void;
}

export type Scratch = (size: number) => ByteStore;

/** What the functions that open a file accept. */
export type BytesLike = ByteSource | Blob | ArrayBufferLike | ArrayBufferView;

/** The most that is held in one array: what every engine can allocate. */
export const MAX_MEMORY_BYTES: number = 2 ** 31 - 2 ** 21;

export function checkMemory(bytes: number, mend: string): void {
  if (bytes <= MAX_MEMORY_BYTES) return;
  throw new DataError(`that needs ${byteSize(bytes)} in memory, past the limit of 2 GiB; ${mend}`, {
    code: "too-large",
    facts: { bytes },
  });
}

export function bytesOf(view: ArrayBufferView): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}

export function memoryStore(bytes: Uint8Array): ByteStore {
  return {
    size: bytes.length,
    read: (offset: number, into: Uint8Array): void => into.set(bytes.subarray(offset, offset + into.length)),
    write: (offset: number, from: Uint8Array): void => bytes.set(from, offset),
  };
}

export function allocate(size: number): Uint8Array<ArrayBuffer> {
  checkMemory(size, "open and save files through fits-hpx/node, which streams them");
  return new Uint8Array(size);
}

export function memoryScratch(size: number): ByteStore {
  return memoryStore(allocate(size));
}

const PAGE_BYTES = 2 ** 20;
const CACHED_PAGES = 256;

/** A Blob is slow to ask, so one that fits the cache keeps the pages that were read. */
function blobSource(blob: Blob): ByteSource {
  const pages = new Map<number, Uint8Array>();
  const slice = async (start: number, length: number): Promise<Uint8Array> =>
    new Uint8Array(await blob.slice(start, start + length).arrayBuffer());
  return {
    size: blob.size,
    async read(offset: number, into: Uint8Array): Promise<void> {
      if (blob.size > PAGE_BYTES * CACHED_PAGES) return into.set(await slice(offset, into.length));
      for (let done = 0; done < into.length; ) {
        const index = Math.floor((offset + done) / PAGE_BYTES);
        const page = pages.get(index) ?? (await slice(index * PAGE_BYTES, PAGE_BYTES));
        pages.set(index, page);
        const start = offset + done - index * PAGE_BYTES;
        const count = Math.min(PAGE_BYTES - start, into.length - done);
        into.set(page.subarray(start, start + count), done);
        done += count;
      }
    },
  };
}

export function toSource(input: BytesLike): ByteSource {
  if (ArrayBuffer.isView(input)) return memoryStore(bytesOf(input));
  if (typeof input === "object" && input !== null) {
    if ("byteLength" in input) return memoryStore(new Uint8Array(input));
    if ("arrayBuffer" in input && "slice" in input) return blobSource(input);
    if (typeof input.read === "function" && typeof input.size === "number") return input;
  }
  const hint = typeof input === "string" ? "; to open a path, import from fits-hpx/node" : "";
  throw new ParameterError(`expected bytes, a Blob or a ByteSource, got ${typeof input}${hint}`);
}

/** Up to `length` bytes: fewer at the end of the source. */
export async function readBytes(source: ByteSource, offset: number, length: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(Math.max(0, Math.min(length, source.size - offset)));
  if (bytes.length > 0) await source.read(offset, bytes);
  return bytes;
}

/** For a range inside the source that the caller keeps, or wants only once. */
export async function readAlone(source: ByteSource, offset: number, length: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(length);
  if (length > 0) await (source.readAlone ?? source.read).call(source, offset, bytes);
  return bytes;
}
