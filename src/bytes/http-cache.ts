// A cache of blocks that turns many short reads into a few long requests.
import type { ByteStore, Scratch } from "./source.ts";

export const BLOCK_BYTES: number = 2 ** 16;
/** In blocks: 16 MiB. */
const LONGEST_REQUEST = 256;
/** In blocks. Passing over this many costs about as much as one more round trip. */
const NEAR = 16;
/** Reads that take turns, such as of an image's planes, each keep their own march. */
const MOST_MARCHES = 16;
/** Work that has fetched this share of a file is likely to want the rest, in whatever order. */
const PASS_SHARE = 1 / 8;
/** Work on a RING map goes to and fro over half of the file, and would fetch again whatever was dropped. */
const MEMORY_BYTES = 2 ** 30;
/** With scratch space to move to, less stays in memory. */
const SPILLING_MEMORY_BYTES = 2 ** 26;

export type FetchRange = (offset: number, into: Uint8Array) => Promise<void>;

/** The blocks from `first` up to `end`. */
interface Blocks {
  readonly first: number;
  readonly end: number;
}

/** What one request fetched. With neither `bytes` nor `loading`, it has moved to scratch space. */
interface Extent extends Blocks {
  bytes?: Uint8Array;
  loading?: Promise<Uint8Array>;
  lastUse: number;
}

/** The latest request of a series of near ones, and how many blocks the series has fetched. */
interface March extends Blocks {
  readonly fetched: number;
}

function isNear({ first, end, fetched }: March, block: number): boolean {
  const gap = Math.max(NEAR, fetched / 2);
  return block >= first - gap && block < end + gap;
}

/** A march leaves no gap behind it, and reads as far ahead, forward or backward, as it has come. */
function reachOf(block: number, wantedEnd: number, march: March | undefined, isPass: boolean): Blocks {
  if (isPass) return { first: 0, end: Infinity };
  if (march && block < march.first)
    return { first: block + 1 - march.fetched, end: Math.max(wantedEnd, march.first) };
  if (march) return { first: Math.min(block, march.end), end: Math.max(wantedEnd, block + march.fetched) };
  return { first: block, end: wantedEnd };
}

export class BlockCache {
  private readonly size: number;
  private readonly fetchRange: FetchRange;
  private readonly byBlock: Map<number, Extent> = new Map();
  private readonly inMemory: Set<Extent> = new Set();
  private readonly marches: March[] = [];
  private readonly memoryBytes: number | undefined;
  private scratch: Scratch | undefined;
  private spilled: ByteStore | undefined;
  private heldBytes = 0;
  private fetchedBlocks = 0;
  private clock = 0;

  /** `start` is the first block, which came with the size. */
  constructor(
    size: number,
    start: Uint8Array,
    fetchRange: FetchRange,
    scratch?: Scratch,
    memoryBytes?: number,
  ) {
    this.size = size;
    this.fetchRange = fetchRange;
    this.scratch = scratch;
    this.memoryBytes = memoryBytes;
    this.hold(this.claim({ first: 0, end: 1 }), start);
  }

  read(offset: number, into: Uint8Array): Promise<void> | void {
    const extent = this.byBlock.get(Math.floor(offset / BLOCK_BYTES));
    if (!extent?.bytes || offset + into.length > extent.end * BLOCK_BYTES)
      return this.readAcross(offset, into);
    const within = offset - extent.first * BLOCK_BYTES;
    extent.lastUse = ++this.clock;
    into.set(extent.bytes.subarray(within, within + into.length));
  }

  close(): void {
    this.scratch = undefined;
    this.byBlock.clear();
    this.inMemory.clear();
    this.spilled?.close?.();
  }

  private async readAcross(offset: number, into: Uint8Array): Promise<void> {
    const end = offset + into.length;
    for (let at = offset; at < end; ) {
      const block = Math.floor(at / BLOCK_BYTES);
      const extent = this.byBlock.get(block) ?? this.load(this.plan(block, Math.ceil(end / BLOCK_BYTES)));
      const part = into.subarray(at - offset, extent.end * BLOCK_BYTES - offset);
      const within = at - extent.first * BLOCK_BYTES;
      extent.lastUse = ++this.clock;
      const bytes = extent.bytes ?? (await extent.loading);
      if (bytes) part.set(bytes.subarray(within, within + part.length));
      else await this.spilled?.read(at, part);
      at += part.length;
    }
  }

  /** What to fetch for a missing `block`: as much of the reach as is missing on either side of it. */
  private plan(block: number, wantedEnd: number): Blocks {
    const { marches } = this;
    const index = marches.findLastIndex((march) => isNear(march, block));
    const march = index < 0 ? undefined : marches.splice(index, 1)[0];
    const count = Math.ceil(this.size / BLOCK_BYTES);
    const reach = reachOf(block, wantedEnd, march, this.isPass(count));
    let [first, end] = [block, block + 1];
    const grows = (next: number): boolean =>
      next >= Math.max(0, reach.first) &&
      next < Math.min(count, reach.end) &&
      end - first < LONGEST_REQUEST &&
      !this.byBlock.has(next);
    while (grows(end)) end++;
    while (grows(first - 1)) first--;
    this.fetchedBlocks += end - first;
    marches.push({ first, end, fetched: Math.min((march?.fetched ?? 0) + end - first, LONGEST_REQUEST) });
    if (marches.length > MOST_MARCHES) marches.shift();
    return { first, end };
  }

  /** Fetching the rest helps only if all of it can be kept. */
  private isPass(count: number): boolean {
    const fits = this.scratch !== undefined || this.size <= this.limit();
    return fits && this.fetchedBlocks > Math.max(PASS_SHARE * count, 4 * NEAR);
  }

  private claim(blocks: Blocks): Extent {
    const extent = { ...blocks, lastUse: this.clock };
    for (let block = blocks.first; block < blocks.end; block++) this.byBlock.set(block, extent);
    return extent;
  }

  private forget({ first, end }: Extent): void {
    for (let block = first; block < end; block++) this.byBlock.delete(block);
  }

  private load(blocks: Blocks): Extent {
    const extent = this.claim(blocks);
    extent.loading = this.fill(extent).finally(() => {
      extent.loading = undefined;
    });
    return extent;
  }

  private async fill(extent: Extent): Promise<Uint8Array> {
    const offset = extent.first * BLOCK_BYTES;
    const bytes = new Uint8Array(Math.min(extent.end * BLOCK_BYTES, this.size) - offset);
    try {
      await this.fetchRange(offset, bytes);
    } catch (error) {
      this.forget(extent);
      throw error;
    }
    this.hold(extent, bytes);
    while (this.inMemory.size > 1 && this.heldBytes > this.limit()) await this.evict();
    return bytes;
  }

  private limit(): number {
    return this.memoryBytes ?? (this.scratch ? SPILLING_MEMORY_BYTES : MEMORY_BYTES);
  }

  private hold(extent: Extent, bytes: Uint8Array): void {
    extent.bytes = bytes;
    this.inMemory.add(extent);
    this.heldBytes += bytes.length;
  }

  private async evict(): Promise<void> {
    const oldest = [...this.inMemory].reduce((a, b) => (b.lastUse < a.lastUse ? b : a));
    const bytes = oldest.bytes as Uint8Array;
    this.inMemory.delete(oldest);
    this.heldBytes -= bytes.length;
    if (!(await this.spill(oldest.first * BLOCK_BYTES, bytes))) this.forget(oldest);
    oldest.bytes = undefined;
  }

  /** False if there is no room, which only means that the bytes may be fetched again. */
  private async spill(offset: number, bytes: Uint8Array): Promise<boolean> {
    if (!this.scratch) return false;
    try {
      this.spilled ??= this.scratch(this.size);
      await this.spilled.write(offset, bytes);
      return true;
    } catch {
      this.scratch = undefined;
      return false;
    }
  }
}
