import { DataError } from "../core/errors.ts";
import type { ByteSource } from "./source.ts";
import { readBytes } from "./source.ts";

const PIECE_BYTES = 2 ** 16;
const COPY_BYTES = 2 ** 20;

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** The inflated bytes of a source, in order. */
export class Inflater {
  private readonly reader: ReadableStreamDefaultReader<Uint8Array>;
  private readonly writer: WritableStreamDefaultWriter<Uint8Array<ArrayBuffer>>;
  private held: Uint8Array = new Uint8Array(0);
  /** Why the source could not be read, which is no fault of the data. */
  private failure: { reason: unknown } | undefined;

  constructor(source: ByteSource) {
    const { readable, writable } = new DecompressionStream("gzip");
    this.reader = readable.getReader();
    this.writer = writable.getWriter();
    this.feed(source).catch((error) => this.writer.abort(error).catch(() => undefined));
  }

  /** One piece at a time, so that no more is inflated than has been asked for. */
  private async feed(source: ByteSource): Promise<void> {
    for (let offset = 0; offset < source.size; offset += PIECE_BYTES) {
      const piece = await readBytes(source, offset, PIECE_BYTES).catch((reason): never => {
        this.failure = { reason };
        throw reason;
      });
      await this.writer.write(piece as Uint8Array<ArrayBuffer>);
    }
    await this.writer.close();
  }

  /** Fills as much of `into` as there is, and returns that part. */
  async take(into: Uint8Array): Promise<Uint8Array> {
    let done = 0;
    while (done < into.length) {
      if (this.held.length === 0) {
        const { value } = await this.reader.read().catch((error: Error): never => {
          throw this.failure
            ? this.failure.reason
            : new DataError(`the gzip data is truncated or damaged: ${error.message}`, { code: "truncated" });
        });
        if (!value) break;
        this.held = value;
      }
      const count = Math.min(this.held.length, into.length - done);
      into.set(this.held.subarray(0, count), done);
      this.held = this.held.subarray(count);
      done += count;
    }
    return into.subarray(0, done);
  }

  /** Looks at the next bytes, and leaves them to be taken. */
  async peek(length: number): Promise<Uint8Array> {
    if (this.held.length >= length) return this.held.subarray(0, length);
    const start = await this.take(new Uint8Array(length));
    const joined = new Uint8Array(start.length + this.held.length);
    joined.set(start);
    joined.set(this.held, start.length);
    this.held = joined;
    return start;
  }

  async *pieces(): AsyncGenerator<Uint8Array> {
    for (
      let piece = await this.take(new Uint8Array(COPY_BYTES));
      piece.length > 0;
      piece = await this.take(new Uint8Array(COPY_BYTES))
    )
      yield piece;
  }

  async cancel(): Promise<void> {
    await this.reader.cancel().catch(() => undefined);
  }
}
