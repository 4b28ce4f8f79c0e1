// A file on a server: by ranges where they can be trusted, and otherwise whole.

import { BLOCK_BYTES, BlockCache } from "./http-cache.ts";
import { download, statedLength } from "./http-download.ts";
import { CUT_SHORT, changedError, Setback, statusError, UNEXPLAINED } from "./http-errors.ts";
import type { Address, Client, Exchange } from "./http-request.ts";
import type { ByteSource, Scratch } from "./source.ts";

const MOST_REFUSALS = 3;

/** The bytes that a 206 holds, from `start` up to `end`, in a file of `size` if that is told. */
interface SentRange {
  readonly start: number;
  readonly end: number;
  readonly size?: number;
}

/** Undefined if the body cannot be placed in the file. */
function sentRange(response: Response, start: number, end: number): SentRange | undefined {
  const { status, headers, type } = response;
  // A range of a compressed answer counts compressed bytes.
  if (status !== 206 || (headers.get("content-encoding") ?? "identity") !== "identity") return undefined;
  const length = statedLength(response);
  const text = headers.get("content-range");
  // Another origin's Content-Range is hidden unless the server exposes it.
  if (text === null) return type === "cors" && length === end - start ? { start, end } : undefined;
  const [, first, last, size] = (/^bytes[ =](\d+)-(\d+)\/(\d+)$/i.exec(text) ?? []).map(Number);
  const isSound = first <= last && last < size && Number.isSafeInteger(size);
  return isSound && (length ?? last + 1 - first) === last + 1 - first
    ? { start: first, end: last + 1, size }
    : undefined;
}

/** What tells one version of a file from the next. Servers mark the ETag of a compressed answer. */
function versionOf({ headers }: Response): (string | undefined)[] {
  const tag = headers.get("etag")?.replace(/^W\/|-(gzip|br|zstd)(?="$)/g, "");
  return [tag, headers.get("last-modified") ?? undefined];
}

/** A range that is being filled, perhaps by several requests. */
interface Transfer {
  readonly offset: number;
  into: Uint8Array;
  done: number;
}

export class RemoteFile implements ByteSource {
  /** -1 until the server has told it. */
  size = -1;
  readonly scratch: Scratch | undefined;
  private readonly address: Address;
  private readonly client: Client;
  private version: (string | undefined)[] = [];
  private changed = false;
  private refusals = 0;
  private cache: BlockCache | undefined;
  private whole: ByteSource | undefined;
  private downloading: Promise<ByteSource> | undefined;

  constructor(address: Address, client: Client) {
    this.address = address;
    this.client = client;
    this.scratch = client.options.scratch;
  }

  async open(): Promise<void> {
    const start: Transfer = { offset: 0, into: new Uint8Array(BLOCK_BYTES), done: 0 };
    if ((await this.transfer(start)) && (this.size >= 0 || (await this.findHiddenSize()))) {
      this.cache = new BlockCache(this.size, start.into, this.fetchRange.bind(this), this.scratch);
    } else {
      await this.fetchWhole();
    }
  }

  read(offset: number, into: Uint8Array): Promise<void> | void {
    this.client.checkOpen();
    if (this.changed) throw changedError(this.address.name);
    return (this.whole ?? this.cache)?.read(offset, into);
  }

  readAlone(offset: number, into: Uint8Array): Promise<void> | void {
    const isHeld = this.whole || this.changed || offset + into.length <= BLOCK_BYTES;
    return isHeld ? this.read(offset, into) : this.fetchRange(offset, into);
  }

  close(): void {
    this.client.close(this.address.name);
    this.cache?.close();
    this.whole?.close?.();
  }

  private async fetchRange(offset: number, into: Uint8Array): Promise<void> {
    if (await this.transfer({ offset, into, done: 0 })) return;
    await (await this.fetchWhole()).read(offset, into);
  }

  /** False if ranges do not work. */
  private async transfer(transfer: Transfer): Promise<boolean> {
    while (transfer.done < transfer.into.length) {
      if (!(await this.client.retry(this.address.name, (exchange) => this.request(exchange, transfer))))
        return false;
    }
    return true;
  }

  /** Asks for the rest of a transfer, and takes as much of it as is sent. */
  private async request(exchange: Exchange, transfer: Transfer): Promise<boolean> {
    if (this.whole || this.downloading) return false;
    const start = transfer.offset + transfer.done;
    const end = transfer.offset + transfer.into.length;
    const response = await this.address
      .get(exchange, `${start}-${end - 1}`)
      .catch(this.unlessRefused.bind(this));
    if (!response) return false;
    if (response.status === 416) return this.pastEnd(response);
    if (!response.ok) throw statusError(this.address.name, response.status);
    // Before any range has come there is nothing to be mixed with.
    if (this.size < 0 && transfer.done === 0) this.version = [];
    this.checkVersion(response);
    // A server that ignores ranges is sending the file already.
    if (response.status !== 206 && !this.cache) await this.takeWhole(exchange, response);
    const sent = sentRange(response, start, end);
    if (sent?.size !== undefined) {
      this.checkSize(sent.size);
      transfer.into = transfer.into.subarray(0, sent.size - transfer.offset);
    }
    if (!sent || sent.start > start || sent.end <= start) return false;
    return this.receive(exchange, response, sent, transfer);
  }

  /** A browser fails a compressed answer to a range without saying why, so in time the whole file is tried. */
  private unlessRefused(error: unknown): undefined {
    const mayBeRefusal = !this.cache && error instanceof Setback && error.reason === UNEXPLAINED;
    if (!mayBeRefusal || ++this.refusals < MOST_REFUSALS) throw error;
    return undefined;
  }

  private async receive(
    exchange: Exchange,
    response: Response,
    sent: SentRange,
    transfer: Transfer,
  ): Promise<boolean> {
    const { offset, into } = transfer;
    // Another origin's Content-Encoding is hidden too, so its first range counts only if it has the stated length.
    const onTrial = response.type === "cors" && !this.cache;
    const wanted = Math.min(sent.end, offset + into.length);
    let { done } = transfer;
    let at = sent.start;
    try {
      // A body that ends where it should is read to its end, which keeps the connection for the next request.
      while (at < wanted || at === sent.end) {
        const piece = await exchange.next();
        if (!piece) break;
        const part = piece.subarray(Math.max(0, offset + done - at), wanted - at);
        into.set(part, done);
        done += part.length;
        at += piece.length;
      }
    } catch (error) {
      if (!(error instanceof Setback) || (onTrial && error.stalled)) throw error;
      if (onTrial) return false;
      if (at < wanted) {
        exchange.advanced = done > transfer.done;
        transfer.done = done;
        throw error;
      }
    }
    if (at > sent.end || (onTrial && at < wanted)) return false;
    if (done === transfer.done) throw new Setback(CUT_SHORT);
    transfer.done = done;
    return true;
  }

  /** A 416: the file is empty, or has shrunk, or the server refuses ranges. */
  private pastEnd({ headers }: Response): false {
    const size = /^bytes \*\/(\d+)$/i.exec(headers.get("content-range") ?? "")?.[1];
    if (size !== undefined && this.size >= 0) this.checkSize(Number(size));
    return false;
  }

  /** Content-Length is never hidden. A range from the last byte on shows that the server did not shorten it. */
  private async findHiddenSize(): Promise<boolean> {
    const lengthFrom = (start: number): Promise<number | undefined> =>
      this.client.retry(this.address.name, async (exchange) => {
        const response = await this.address.get(exchange, `${start}-`);
        if (response.status !== 206) return undefined;
        this.checkVersion(response);
        return statedLength(response);
      });
    const size = await lengthFrom(0);
    if (!size || size < BLOCK_BYTES || (await lengthFrom(size - 1)) !== 1) return false;
    this.size = size;
    return true;
  }

  /** Reads share one download. After one that failed, the next read starts another. */
  private async fetchWhole(): Promise<ByteSource> {
    if (this.whole) return this.whole;
    const { address, client } = this;
    this.downloading ??= client
      .retry(address.name, async (exchange) => this.takeWhole(exchange, await address.get(exchange)))
      .finally(() => {
        this.downloading = undefined;
      });
    return this.downloading;
  }

  private async takeWhole(exchange: Exchange, response: Response): Promise<ByteSource> {
    // Until the file is open, no byte of it has been given out, and any version will do.
    if (this.cache && response.ok) this.checkVersion(response);
    const whole = await download(this.address.name, exchange, response, this.scratch);
    if (this.cache && whole.size !== this.size) {
      whole.close?.();
      this.refuseChange();
    }
    this.size = whole.size;
    this.whole = whole;
    return whole;
  }

  private checkVersion(response: Response): void {
    for (const [i, mark] of versionOf(response).entries()) {
      this.version[i] ??= mark;
      if (mark !== undefined && mark !== this.version[i]) this.refuseChange();
    }
  }

  private checkSize(size: number): void {
    if (this.size >= 0 && size !== this.size) this.refuseChange();
    this.size = size;
  }

  private refuseChange(): never {
    this.changed = true;
    throw changedError(this.address.name);
  }
}
