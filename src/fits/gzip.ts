// A gzip file is inflated HDU by HDU into scratch space, and never further than its headers say.

import { SIGNATURE_BYTES } from "../bytes/foreign.ts";
import { Inflater } from "../bytes/gzip.ts";
import { type ByteSource, type ByteStore, checkMemory, memoryScratch } from "../bytes/source.ts";
import { DataError } from "../core/errors.ts";
import {
  BLOCK_BYTES,
  checkHduCount,
  checkSignature,
  type Hdu,
  latin1,
  MOST_STRAY_BYTES,
  readHdu,
  truncation,
  withStrayBytes,
} from "./hdu.ts";

const COPY_BYTES = 2 ** 20;
/** Deflate cannot shrink data further than this. */
const MOST_RATIO = 1032;
/** Past this total, small HDUs share stores that are large enough to go to disk. */
const SHARED_BYTES = 2 ** 25 + 1;

class Unpacker {
  readonly stores: ByteStore[] = [];
  private readonly packed: ByteSource;
  private readonly stream: Inflater;
  private readonly buffer: Uint8Array = new Uint8Array(COPY_BYTES);
  private total = 0;
  private used = 0;

  constructor(packed: ByteSource, stream: Inflater) {
    this.packed = packed;
    this.stream = stream;
  }

  private room(bytes: number): [ByteStore, number] {
    this.total += bytes;
    if (!this.packed.scratch) checkMemory(this.total, "inflate it first, or open it through fits-hpx/node");
    if (this.used + bytes > (this.stores.at(-1)?.size ?? -1)) {
      this.stores.push(
        (this.packed.scratch ?? memoryScratch)(
          this.total < SHARED_BYTES ? bytes : Math.max(bytes, SHARED_BYTES),
        ),
      );
      this.used = 0;
    }
    this.used += bytes;
    return [this.stores[this.stores.length - 1], this.used - bytes];
  }

  async next(index: number): Promise<Hdu> {
    const { stream, buffer } = this;
    const inOrder: ByteSource = {
      size: Infinity,
      async read(_offset: number, into: Uint8Array): Promise<void> {
        if ((await stream.take(into)).length === 0)
          throw new DataError(`the file is truncated: it ends inside the header of HDU ${index}`, {
            code: "truncated",
          });
      },
    };
    const hdu = await readHdu(inOrder, 0, index);
    if (hdu.dataBytes > MOST_RATIO * this.packed.size)
      throw truncation(hdu, `at most ${MOST_RATIO * this.packed.size}`);
    const [store, dataOffset] = this.room(hdu.dataBytes);
    for (let done = 0; done < hdu.dataBytes; ) {
      const piece = await stream.take(buffer.subarray(0, Math.min(COPY_BYTES, hdu.dataBytes - done)));
      if (piece.length === 0) throw truncation(hdu, done);
      await store.write(dataOffset + done, piece);
      done += piece.length;
    }
    const close = (): void => this.close();
    return {
      ...hdu,
      dataOffset,
      source: { size: store.size, read: store.read.bind(store), scratch: this.packed.scratch, close },
    };
  }

  /** Passes over padding. At the end, reads on so that the checksum is tested. */
  async passOn(): Promise<{ passed: Uint8Array; hasNext: boolean }> {
    const found = latin1(await this.stream.peek(3 * BLOCK_BYTES)).indexOf("XTENSION=");
    const passed = await this.stream.take(this.buffer.subarray(0, found < 0 ? MOST_STRAY_BYTES : found));
    if (passed.length === MOST_STRAY_BYTES)
      throw new DataError("the gzip data inflates past the size that its FITS headers give", {
        code: "too-large",
      });
    return { passed, hasNext: found >= 0 };
  }

  close(): void {
    for (const each of [...this.stores, this.packed]) each.close?.();
  }
}

export async function readGzipHdus(packed: ByteSource): Promise<Hdu[]> {
  const stream = new Inflater(packed);
  const unpacker = new Unpacker(packed, stream);
  try {
    checkSignature(await stream.peek(SIGNATURE_BYTES));
    const hdus: Hdu[] = [];
    for (;;) {
      checkHduCount(hdus.length);
      const hdu = await unpacker.next(hdus.length);
      const { passed, hasNext } = await unpacker.passOn();
      hdus.push(withStrayBytes(hdu, passed));
      if (!hasNext) return hdus;
    }
  } catch (error) {
    await stream.cancel();
    for (const store of unpacker.stores) store.close?.();
    throw error;
  }
}
