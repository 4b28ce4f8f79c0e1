import type { ByteSource } from "./source.ts";
import { readBytes } from "./source.ts";

const PIECE_BYTES = 2 ** 16;
const COPY_BYTES = 2 ** 20;

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** One piece at a time, so that no more is inflated than has been asked for. */
async function feed(
  source: ByteSource,
  writer: WritableStreamDefaultWriter<Uint8Array<ArrayBuffer>>,
  onFailure: (reason: unknown) => void,
): Promise<void> {
  for (let offset = 0; offset < source.size; offset += PIECE_BYTES) {
    const piece = await readBytes(source, offset, PIECE_BYTES).catch((reason): never => {
      onFailure(reason);
      throw reason;
    });
    await writer.write(piece as Uint8Array<ArrayBuffer>);
  }
  await writer.close();
}

/** A member ends with its inflated size, modulo 2^32. */
async function endsWithSize(source: ByteSource, size: number): Promise<boolean> {
  const last = await readBytes(source, source.size - 4, 4);
  return new DataView(last.buffer).getUint32(0, true) === size % 2 ** 32;
}

/**
 * The engine's own inflater is the quickest, but may take a second member for damage, or stop at padding.
 * Unless it has read one whole member, a slower one reads the file again, and goes on from there or says what
 * is wrong.
 */
async function* inflate(source: ByteSource): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream("gzip");
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  /** Why the source could not be read, which is no fault of the data. */
  const failures: unknown[] = [];
  feed(source, writer, (reason) => failures.push(reason)).catch((error) =>
    writer.abort(error).catch(() => undefined),
  );
  let total = 0;
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      total += next.value.length;
      yield next.value;
    }
    if (await endsWithSize(source, total)) return;
  } catch {
    if (failures.length > 0) throw failures[0];
  } finally {
    await reader.cancel().catch(() => undefined);
  }
  yield* (await import("./gzip-members.ts")).inflateMembers(source, total);
}

/** The inflated bytes of a source, in order. */
export class Inflater {
  private readonly stream: AsyncGenerator<Uint8Array>;
  private held: Uint8Array = new Uint8Array(0);

  constructor(source: ByteSource) {
    this.stream = inflate(source);
  }

  /** Fills as much of `into` as there is, and returns that part. */
  async take(into: Uint8Array): Promise<Uint8Array> {
    let done = 0;
    while (done < into.length) {
      if (this.held.length === 0) {
        const { value } = await this.stream.next();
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
    await this.stream.return(undefined);
  }
}
