// The HDF5 library on a ByteSource. The library cannot wait, so work that meets bytes which are not at hand
// fails, and is done again once they have come.
import type * as Hdf5 from "#hdf5";
import type { ByteSource } from "../../bytes/source.ts";
import { DataError, HpxError } from "../../core/errors.ts";

const PAGE_BYTES = 2 ** 16;
const MOST_PAGES = 128;
/** Emscripten's number for EIO. */
const READ_FAILED = 29;

interface Range {
  readonly start: number;
  readonly bytes: Uint8Array;
}

/** What is used of Emscripten's run time, which the package has no types for. */
interface Runtime {
  FS: {
    streams: { stream_ops: object }[];
    ErrnoError: new (code: number) => Error;
    create(path: string): { usedBytes: number; stream_ops: object };
    unlink(path: string): void;
  };
  ccall(name: string, result: null, types: string[], values: unknown[]): void;
  deactivate_throwing_error_handler(): void;
  _guarded?: () => void;
}

interface Engine {
  readonly library: typeof Hdf5;
  readonly runtime: Runtime;
}

let engine: Promise<Engine> | undefined;
let fileCount = 0;
/** Some faults show only in what the library prints. */
let printed = "";

/** The package goes on after a read that failed: it gives what was in memory, and frees that as if it were strings. */
function heedFailures(module: Record<string, (...args: unknown[]) => number>): void {
  for (const name of ["get_dataset_data", "get_attribute_data"]) {
    const read = module[name];
    module[name] = (...args) => {
      const status = read(...args);
      if (status >= 0) return status;
      printed += "\n";
      throw new Error(`${name} failed`);
    };
  }
  for (const name of ["reclaim_vlen_memory", "reclaim_vlen_memory_count"]) {
    const reclaim = module[name];
    module[name] = (...args) => (printed ? 0 : reclaim(...args));
  }
}

async function startEngine(): Promise<Engine> {
  try {
    const library = await import("#hdf5");
    const runtime = (await library.ready) as unknown as Runtime;
    const stderr = runtime.FS.streams[2];
    const write = (_: unknown, heap: Int8Array, at: number, length: number): number => {
      printed += new TextDecoder().decode(heap.slice(at, at + length));
      return length;
    };
    stderr.stream_ops = { ...stderr.stream_ops, write };
    heedFailures(runtime as never);
    return { library, runtime };
  } catch (cause) {
    engine = undefined;
    throw new DataError(`the reader of NetCDF-4 could not be loaded: ${(cause as Error).message}`, { cause });
  }
}

/** An exception leaves the library's stack where it was thrown. A ccall with a string puts it back. */
function guarded<T>(runtime: Runtime, work: () => T): { value?: T; error?: unknown } {
  let outcome = {};
  printed = "";
  // Some faults leave the printing of later ones turned off. This turns it on.
  runtime.deactivate_throwing_error_handler();
  runtime._guarded = () => {
    try {
      outcome = { value: work() };
    } catch (error) {
      outcome = { error };
    }
  };
  runtime.ccall("guarded", null, ["string"], [""]);
  return outcome;
}

/** The library prints a trace, whose last step is the cause. */
function damaged(what: string, cause: unknown): DataError {
  const reason = [...printed.matchAll(/#\d+: .*?\(\): (.*)/g)].at(-1)?.[1] ?? "HDF5 cannot read it";
  return new DataError(`${what} is truncated or damaged: ${reason}`, { cause, code: "truncated" });
}

export class Hdf5File {
  readonly library: typeof Hdf5;
  private readonly runtime: Runtime;
  private readonly source: ByteSource;
  private readonly path: string = `/file-${++fileCount}`;
  private file: Hdf5.File | undefined;
  private readonly pages: Range[] = [];
  /** What has been fetched for the work that is running, and what it waits for. */
  private fetched: Range[] = [];
  private awaited: Promise<Range> | undefined;
  private isClosed = false;

  private constructor({ library, runtime }: Engine, source: ByteSource) {
    [this.library, this.runtime, this.source] = [library, runtime, source];
    const node = runtime.FS.create(this.path);
    node.usedBytes = source.size;
    const read = (_: unknown, heap: Int8Array, at: number, length: number, position: number): number => {
      const count = Math.max(0, Math.min(length, source.size - position));
      if (count === 0 || this.fill(position, new Uint8Array(heap.buffer, at, count))) return count;
      throw new runtime.FS.ErrnoError(READ_FAILED);
    };
    node.stream_ops = { ...node.stream_ops, read };
  }

  static async on(source: ByteSource): Promise<Hdf5File> {
    engine ??= startEngine();
    return new Hdf5File(await engine, source);
  }

  /** `work` may be run many times, so it must change nothing. `what` names its subject for an error. */
  async run<T>(what: string, work: (root: Hdf5.File) => T): Promise<T> {
    for (const fetched: Range[] = []; ; ) {
      if (this.isClosed) throw new DataError("the file has been closed");
      this.fetched = fetched;
      const { value, error } = guarded(this.runtime, () => work(this.root()));
      const { awaited } = this;
      [this.fetched, this.awaited] = [[], undefined];
      if (awaited) fetched.push(this.keep(await awaited));
      else if (error instanceof HpxError) throw error;
      else if (error !== undefined || printed) throw damaged(what, error);
      else return value as T;
    }
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.pages.length = 0;
    guarded(this.runtime, () => this.file?.close());
    this.runtime.FS.unlink(this.path);
  }

  private root(): Hdf5.File {
    const file = this.file ?? new this.library.File(this.path, "r");
    if (file.file_id < 0n) throw new Error("the file was not opened");
    this.file = file;
    return file;
  }

  private keep(range: Range): Range {
    if (range.bytes.length <= 2 * PAGE_BYTES && this.pages.push(range) > MOST_PAGES) this.pages.shift();
    return range;
  }

  /** False if the bytes have to be waited for. */
  private fill(position: number, into: Uint8Array): boolean {
    const holds = ({ start, bytes }: Range): boolean =>
      start <= position && position + into.length <= start + bytes.length;
    const range = this.fetched.find(holds) ?? this.pages.findLast(holds) ?? this.fetch(position, into.length);
    if (range) into.set(range.bytes.subarray(position - range.start, position - range.start + into.length));
    return range !== undefined;
  }

  /** A short read is likely to be followed by others near it. */
  private fetch(position: number, length: number): Range | undefined {
    if (this.awaited) return undefined;
    const step = length < PAGE_BYTES ? PAGE_BYTES : 1;
    const start = position - (position % step);
    const end = Math.min(Math.ceil((position + length) / step) * step, this.source.size);
    try {
      const range = { start, bytes: new Uint8Array(end - start) };
      const reading = (this.source.readAlone ?? this.source.read).call(this.source, start, range.bytes);
      if (!reading) return this.keep(range);
      this.awaited = reading.then(() => range);
    } catch (error) {
      this.awaited = Promise.reject(error);
    }
    return undefined;
  }
}
