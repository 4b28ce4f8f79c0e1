/** Small enough to stay in the second-level cache. */
const WINDOW_BYTES = 2 ** 18;
/** Passing over this many cached bytes costs about as much as one more system call. */
const NEAR_BYTES = 12 * 1024;
const SHORT_BYTES = 2 ** 14;
const STREAK = 3;

/** Serves a march of short reads, forward or backward, from a few long ones. */
export class ReadWindow {
  private readonly readExactly: (offset: number, into: Uint8Array) => void;
  private bytes: Uint8Array | undefined;
  private start = 0;
  private end = 0;
  private last = 0;
  private streak = 0;

  constructor(readExactly: (offset: number, into: Uint8Array) => void) {
    this.readExactly = readExactly;
  }

  /** After the file has changed. */
  forget(): void {
    this.end = this.streak = 0;
  }

  read(offset: number, into: Uint8Array, fileSize: number): void {
    const step = offset - this.last;
    const end = offset + into.length;
    this.last = offset;
    this.streak =
      into.length <= SHORT_BYTES && Math.abs(step) - into.length <= NEAR_BYTES ? this.streak + 1 : 0;
    if (!this.bytes || offset < this.start || end > this.end) {
      if (this.streak < STREAK || end > fileSize) {
        this.readExactly(offset, into);
        return;
      }
      this.bytes ??= new Uint8Array(WINDOW_BYTES);
      this.start = step < 0 ? Math.max(0, end - WINDOW_BYTES) : offset;
      this.end = 0;
      const length = Math.min(WINDOW_BYTES, fileSize - this.start);
      this.readExactly(this.start, this.bytes.subarray(0, length));
      this.end = this.start + length;
    }
    into.set(this.bytes.subarray(offset - this.start, end - this.start));
  }
}
