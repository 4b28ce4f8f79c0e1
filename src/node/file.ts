// Files as byte sources and stores. Small transfers are synchronous, which is several times faster.

import {
  closeSync,
  fstatSync,
  ftruncateSync,
  openSync,
  readSync,
  statfsSync,
  unlinkSync,
  write,
  writeSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type ByteStore, memoryScratch } from "../bytes/source.ts";
import { DataError } from "../core/errors.ts";
import { byteSize } from "../core/text.ts";
import { ReadWindow } from "./read-window.ts";

const BACKGROUND_WRITE_BYTES = 2 ** 20;
const MEMORY_SCRATCH_BYTES = 2 ** 25;
/** Bytes, plus a charge for each call, between turns of the event loop: timers and signals get their turn. */
const TURN_BYTES = 2 ** 24;

const REASONS: Record<string, string> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "part of the path is a file, not a folder",
  ELOOP: "its links go round in a loop",
  ENAMETOOLONG: "the name is too long",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EISDIR: "it is a folder",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file is larger than the system allows",
  EROFS: "the file system is read-only",
  EMFILE: "too many files are open",
};

/** A system error as one line that names the file. */
export function fileError(error: unknown, action: string, path: string): unknown {
  const code = (error as NodeJS.ErrnoException | undefined)?.code;
  return code
    ? new DataError(`cannot ${action} ${path}: ${REASONS[code] ?? (error as Error).message}`, {
        cause: error,
        code: code === "ENOENT" ? "not-found" : "file-system",
        facts: { input: path, systemCode: code },
      })
    : error;
}

export function attempt<T>(action: string, path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw fileError(error, action, path);
  }
}

/** Closes the files whose owners were dropped without `close()`. */
const abandoned = new FinalizationRegistry<number>((descriptor) => closeSync(descriptor));

export class FileStore implements ByteStore {
  size: number;
  readonly scratch: (size: number) => ByteStore = fileScratch;
  /** -1 once closed. */
  descriptor: number;
  private readonly path: string;
  private readonly window: ReadWindow = new ReadWindow(this.readExactly.bind(this));
  private sinceTurn = 0;

  /** `path` is the name for messages. A borrowed descriptor is another thread's to close. */
  constructor(descriptor: number, path: string, borrowed = false) {
    this.descriptor = descriptor;
    this.path = path;
    this.size = fstatSync(descriptor).size;
    if (!borrowed) abandoned.register(this, descriptor, this);
  }

  read(offset: number, into: Uint8Array): Promise<void> | void {
    this.open();
    this.window.read(offset, into, this.size);
    return this.pace(into.length);
  }

  /** Never waits, so that a library which cannot wait may call it. */
  readAlone(offset: number, into: Uint8Array): void {
    this.readExactly(offset, into);
  }

  private readExactly(offset: number, into: Uint8Array): void {
    try {
      for (let done = 0; done < into.length; ) {
        const count = readSync(this.open(), into, done, Math.min(into.length - done, 2 ** 30), offset + done);
        if (count === 0)
          throw new DataError(`${this.path} became shorter while it was being read`, {
            code: "source-changed",
            facts: { input: this.path },
          });
        done += count;
      }
    } catch (error) {
      throw fileError(error, "read", this.path);
    }
  }

  write(offset: number, bytes: Uint8Array): Promise<void> | void {
    this.window.forget();
    this.size = Math.max(this.size, offset + bytes.length);
    if (bytes.length >= BACKGROUND_WRITE_BYTES) return this.writeInBackground(offset, bytes);
    try {
      for (let done = 0; done < bytes.length; )
        done += writeSync(this.open(), bytes, done, bytes.length - done, offset + done);
    } catch (error) {
      throw fileError(error, "write", this.path);
    }
    return this.pace(bytes.length);
  }

  /** Sets the size, after checking that `folder`'s disk has room for it. */
  reserve(size: number, folder: string): void {
    const { bavail, bsize, blocks } = attempt("write", this.path, () => statfsSync(folder));
    if (blocks > 0 && size > bavail * bsize) {
      throw new DataError(
        `${this.path} needs ${byteSize(size)}, but its disk has only ${byteSize(bavail * bsize)} free`,
        { code: "file-system", facts: { input: this.path, bytes: size } },
      );
    }
    attempt("write", this.path, () => ftruncateSync(this.open(), size));
    this.size = size;
  }

  close(): void {
    if (this.descriptor < 0) return;
    const { descriptor } = this;
    this.descriptor = -1;
    abandoned.unregister(this);
    attempt("write", this.path, () => closeSync(descriptor));
  }

  private open(): number {
    if (this.descriptor < 0) throw new DataError(`${this.path} has been closed`);
    return this.descriptor;
  }

  private async writeInBackground(offset: number, bytes: Uint8Array): Promise<void> {
    for (let done = 0; done < bytes.length; ) {
      const length = Math.min(bytes.length - done, 2 ** 30);
      done += await new Promise<number>((resolve, reject) =>
        write(this.open(), bytes, done, length, offset + done, (error, count) =>
          error ? reject(fileError(error, "write", this.path)) : resolve(count),
        ),
      );
    }
  }

  private pace(bytes: number): Promise<void> | void {
    this.sinceTurn += bytes + 2048;
    if (this.sinceTurn < TURN_BYTES) return;
    this.sinceTurn = 0;
    return new Promise((resolve) => setImmediate(resolve));
  }
}

export function uniqueName(): string {
  return `hpx-${process.pid}-${Math.random().toString(36).slice(2, 10)}`;
}

/** An empty file that has no name, and so goes away however the process ends. */
export function temporaryFile(): FileStore {
  const path = join(tmpdir(), uniqueName());
  const name = `a temporary file in ${tmpdir()}`;
  const store = new FileStore(
    attempt("create", name, () => openSync(path, "wx+", 0o600)),
    name,
  );
  unlinkSync(path);
  return store;
}

export function fileScratch(size: number): ByteStore {
  if (size <= MEMORY_SCRATCH_BYTES) return { ...memoryScratch(size), scratch: fileScratch };
  const store = temporaryFile();
  store.reserve(size, tmpdir());
  return store;
}
