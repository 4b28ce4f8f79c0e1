// A whole body, streamed once into scratch space.
import { DataError } from "../core/errors.ts";
import { byteSize } from "../core/text.ts";
import { networkError, statusError } from "./http-errors.ts";
import type { Exchange } from "./http-request.ts";
import { type ByteSource, type ByteStore, MAX_MEMORY_BYTES, memoryScratch, type Scratch } from "./source.ts";

const MAX_SCRATCH_BYTES = 2 ** 36;
const LEAST_PART_BYTES = 2 ** 16;
const MOST_PART_BYTES = 2 ** 30;

export function statedLength({ headers }: Response): number | undefined {
  const text = headers.get("content-length") ?? "";
  return /^\d+$/.test(text) ? Number(text) : undefined;
}

/** A store that grows by parts, since Content-Length may be missing, or count compressed bytes. */
class GrowingStore implements ByteSource {
  size = 0;
  readonly scratch: Scratch | undefined;
  private readonly parts: { start: number; store: ByteStore }[] = [];
  private readonly expected: number;
  private room = 0;

  constructor(expected: number, scratch: Scratch | undefined) {
    this.expected = expected;
    this.scratch = scratch;
  }

  async append(bytes: Uint8Array): Promise<void> {
    for (let done = 0; done < bytes.length; ) {
      if (this.size === this.room) this.grow();
      const { start, store } = this.parts[this.parts.length - 1];
      const piece = bytes.subarray(done, done + this.room - this.size);
      await store.write(this.size - start, piece);
      this.size += piece.length;
      done += piece.length;
    }
  }

  private grow(): void {
    const doubled = Math.min(Math.max(this.size, LEAST_PART_BYTES), MOST_PART_BYTES);
    const size = this.size < this.expected ? this.expected : doubled;
    this.parts.push({ start: this.room, store: (this.scratch ?? memoryScratch)(size) });
    this.room += size;
  }

  async read(offset: number, into: Uint8Array): Promise<void> {
    for (const { start, store } of this.parts) {
      const from = Math.max(offset, start);
      const to = Math.min(offset + into.length, start + store.size);
      if (from < to) await store.read(from - start, into.subarray(from - offset, to - offset));
    }
  }

  close(): void {
    for (const { store } of this.parts) store.close?.();
  }
}

function checkSize(name: string, bytes: number, scratch: Scratch | undefined): void {
  const limit = scratch ? MAX_SCRATCH_BYTES : MAX_MEMORY_BYTES;
  if (bytes <= limit) return;
  throw new DataError(
    `${name} can only be fetched whole, and is past the limit of ${byteSize(limit)} for that; download it first`,
    { code: "too-large", facts: { input: name, bytes } },
  );
}

/** Whether a 206 holds less than the file, or might. */
function isPart({ status, headers }: Response): boolean {
  const [, last, size] = /^bytes 0-(\d+)\/(\d+)$/i.exec(headers.get("content-range") ?? "") ?? [];
  return status === 206 && Number(last) + 1 !== Number(size);
}

export async function download(
  name: string,
  exchange: Exchange,
  response: Response,
  scratch: Scratch | undefined,
): Promise<ByteSource> {
  if (!response.ok) throw statusError(name, response.status);
  if (isPart(response)) throw networkError(name, "the server sent only a part of the file (HTTP 206)");
  const expected = statedLength(response) ?? 0;
  checkSize(name, expected, scratch);
  const store = new GrowingStore(expected, scratch);
  try {
    for (let piece = await exchange.next(); piece; piece = await exchange.next()) {
      checkSize(name, store.size + piece.length, scratch);
      await store.append(piece);
    }
    return store;
  } catch (error) {
    store.close();
    throw error;
  }
}
