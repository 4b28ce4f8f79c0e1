// A large file on a server, for a picture that needs a few bytes from everywhere in it. The library's own source
// reads ahead, and would fetch it all. Here the reads of one moment go out together, as one request of many ranges.
import type { ByteSource } from "../../bytes/source.ts";
import { type Part, partsOf } from "./multipart.ts";

interface Read {
  readonly offset: number;
  readonly into: Uint8Array;
  resolve(): void;
  reject(error: unknown): void;
}

type Range = [start: number, end: number];

/** Apache refuses more. */
const MOST_RANGES = 200;
const CACHE_BYTES = 2 ** 27;
/** What an entry of the cache costs beyond its bytes. */
const ENTRY_BYTES = 200;

/** Rising, and with those that touch joined. */
function rangesOf(reads: readonly Read[]): Range[] {
  const ranges: Range[] = [];
  for (const { offset, into } of reads) {
    const last = ranges.at(-1);
    if (last && offset <= last[1]) last[1] = Math.max(last[1], offset + into.length);
    else ranges.push([offset, offset + into.length]);
  }
  return ranges;
}

export class ScatteredSource implements ByteSource {
  readonly size: number;
  private readonly url: string;
  /** It takes lone reads, and whatever fails here, with all its retries and its checks. */
  private readonly plain: ByteSource;
  private readonly cache = new Map<number, Uint8Array>();
  private cachedBytes = 0;
  private queue: Read[] = [];
  private takesSeveral: Promise<boolean> | undefined;
  private version: string | undefined;

  constructor(url: string, plain: ByteSource) {
    this.url = url;
    this.plain = plain;
    this.size = plain.size;
  }

  read(offset: number, into: Uint8Array): Promise<void> | void {
    const known = this.cache.get(offset);
    if (known && known.length >= into.length) return into.set(known.subarray(0, into.length));
    return new Promise((resolve, reject) => {
      if (this.queue.push({ offset, into, resolve, reject }) === 1) queueMicrotask(() => this.flush());
    });
  }

  close(): void {
    this.cache.clear();
    this.plain.close?.();
  }

  private async flush(): Promise<void> {
    const reads = this.queue.sort((a, b) => a.offset - b.offset);
    this.queue = [];
    if (reads.length === 1) return this.readPlainly(reads[0]);
    this.takesSeveral ??= this.fetched([
      [0, 1],
      [this.size - 1, this.size],
    ]).then((parts) => parts.length === 2);
    const most = (await this.takesSeveral) ? MOST_RANGES : 1;
    for (let from = 0; from < reads.length; from += most) this.serve(reads.slice(from, from + most));
  }

  private async readPlainly({ offset, into, resolve, reject }: Read): Promise<void> {
    try {
      await this.plain.read(offset, into);
      resolve();
    } catch (error) {
      reject(error);
    }
  }

  private async serve(reads: readonly Read[]): Promise<void> {
    const parts = await this.fetched(rangesOf(reads));
    for (const read of reads) {
      const { offset, into } = read;
      const part = parts.find(
        ({ start, bytes }) => start <= offset && offset + into.length <= start + bytes.length,
      );
      if (!part) {
        this.readPlainly(read);
        continue;
      }
      into.set(part.bytes.subarray(offset - part.start, offset - part.start + into.length));
      this.remember(offset, into.slice());
      read.resolve();
    }
  }

  private remember(offset: number, bytes: Uint8Array): void {
    this.cachedBytes += bytes.length + ENTRY_BYTES;
    if (this.cachedBytes > CACHE_BYTES) {
      this.cache.clear();
      this.cachedBytes = 0;
    }
    this.cache.set(offset, bytes);
  }

  /** As much as came of these ranges. Nothing, if the answer is not plainly them. */
  private async fetched(ranges: readonly Range[]): Promise<Part[]> {
    const range = `bytes=${ranges.map(([start, end]) => `${start}-${end - 1}`).join(",")}`;
    const controller = new AbortController();
    try {
      // The browser's cache would make requests for one address wait for each other.
      const response = await fetch(this.url, {
        headers: { range },
        cache: "no-store",
        signal: controller.signal,
      });
      const { status, headers } = response;
      const version = `${headers.get("etag")} ${headers.get("last-modified")}`;
      const isMultipart = headers.get("content-type")?.startsWith("multipart/byteranges");
      const [start, end] = ranges[0];
      const isLone = ranges.length === 1 && Number(headers.get("content-length")) === end - start;
      if (status === 206) this.version ??= version;
      if (status !== 206 || version !== this.version || !(isMultipart || isLone)) {
        controller.abort();
        return [];
      }
      const bytes = new Uint8Array(await response.arrayBuffer());
      return isMultipart ? partsOf(bytes, this.size) : [{ start, bytes }];
    } catch {
      return [];
    }
  }
}
