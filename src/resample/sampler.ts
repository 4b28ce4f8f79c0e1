// A whole map or image by the "nearest" or "bilinear" method. Any thread finds the stencils of a part; the caller's
// then reads just the pages that the part needs, so every source can be shared and none is held whole.
import { isShared, resultsOf, sharedBuffer } from "../core/tasks.ts";
import type { Encoding } from "../fits/encoding.ts";
import type { Column } from "../map/column.ts";
import type { Numbers } from "../map/merge/numbers.ts";
import type { Frame } from "../sphere/frame.ts";
import type { Field } from "./field.ts";
import { type Geometry, geometryOf, toSend } from "./geometry.ts";
import type { Reads } from "./pages.ts";
import type { Polarization } from "./polarization.ts";
import { StencilReader } from "./stencil-reader.ts";
import {
  type SentSetup,
  STENCIL_TASK,
  type StencilPart,
  type StencilSetup,
  stencilWorker,
} from "./stencil-task.ts";
import { type Stencils, stencilArrays } from "./stencils.ts";
import { countOf, endToEnd, type Stretches, sideBySide } from "./stretches.ts";

/** About what a thread takes over a point. */
const SECONDS_A_POINT = 1e-7;
/** The most points in a part, and the most values over all its columns. */
const [PART_POINTS, PART_VALUES] = [2 ** 16, 2 ** 21];
/** The same for a band, whose parts are put together before it is written. */
const [BAND_POINTS, BAND_VALUES] = [2 ** 21, 2 ** 23];
/** A row that needs no more reads than this runs along the source's own rows. */
const FEW_READS = 4;

export interface Sampling {
  readonly field: Field;
  readonly target: Geometry;
  readonly frame: Frame;
  readonly bilinear: boolean;
  /** Whether the nearest values of 64-bit integers are to be exact. */
  readonly keepsBits?: boolean;
  readonly polarization: Polarization;
}

/** A part whose stencils are known. It, and what it gives, last until the next part is asked for. */
export interface Located {
  readonly stretches: Stretches;
  readonly count: number;
  /** A column's stored value under each point, with its own bits. It lasts until the next is asked for. */
  stored(column: Column): Promise<Uint8Array>;
  /** The columns' physical values. If any is turned, they must be all of the field's. */
  numbers(columns: readonly Column[]): Promise<Numbers[]>;
  /** Such values as they are stored. They too last until the next are asked for. */
  encoded(numbers: Numbers, encoding: Encoding): Uint8Array;
}

export class Sampler {
  /** The most points that a part should have, and that a band should. */
  readonly partSize: number;
  readonly bandSize: number;
  private readonly sampling: Sampling;
  private readonly setup: StencilSetup;
  private readonly work: (part: StencilPart) => Reads;
  /** Those of parts that are done. */
  private readonly spareBuffers: ArrayBufferLike[] = [];
  /** Whether to find the value under each point, which "bilinear" does once it has met a blank. */
  private needsOwn: boolean;

  constructor(sampling: Sampling) {
    const { field, target, frame, bilinear, polarization } = sampling;
    this.sampling = sampling;
    this.needsOwn = !bilinear;
    this.partSize = Math.min(PART_POINTS, Math.ceil(PART_VALUES / field.columns.length));
    this.bandSize = Math.min(BAND_POINTS, Math.ceil(BAND_VALUES / field.columns.length));
    this.setup = {
      from: field.frame,
      to: frame,
      stencilSize: bilinear ? field.locator.stencilSize : 0,
      oldNorth: polarization.turns ? polarization.oldNorth : undefined,
    };
    this.work = stencilWorker(field.locator, target, this.setup);
  }

  /** A band of rows, in the parts that take the fewest reads. */
  partsOf(rows: Stretches): Stretches[] {
    if (rows.starts.length === 1 || countOf(rows) <= this.partSize) return endToEnd(rows, this.partSize);
    const middle = rows.starts.length >> 1;
    const probe = this.partOf({
      starts: [rows.starts[middle]],
      counts: [Math.min(rows.counts[middle], this.partSize)],
    });
    const reads = this.work(probe).ends.length;
    this.spareBuffers.push(probe.arrays.own.buffer);
    return (reads > 0 && reads <= FEW_READS ? endToEnd : sideBySide)(rows, this.partSize);
  }

  /** `points` is the size of the whole job, which decides whether threads are worth starting. */
  async *locate(parts: Iterable<Stretches>, points: number, signal?: AbortSignal): AsyncGenerator<Located> {
    const sent = isShared(points * SECONDS_A_POINT) ? this.toSend() : undefined;
    const options = { seconds: sent ? points * SECONDS_A_POINT : 0, signal };
    // This thread has the grids and headers already.
    const task = { name: STENCIL_TASK.name, start: () => this.work };
    const reader = new StencilReader(this.sampling.keepsBits);
    const waiting: StencilPart[] = [];
    for await (const reads of resultsOf(task, sent, this.prepared(parts, waiting), options)) {
      const { stretches, arrays } = waiting.shift() as StencilPart;
      const stencils = { ...arrays, reads };
      yield {
        stretches,
        count: arrays.count,
        stored: (column) => reader.stored(column, stencils),
        numbers: (columns) => this.numbers(columns, stretches, stencils, reader),
        encoded: (numbers, encoding) => reader.encoded(numbers, encoding),
      };
      this.spareBuffers.push(arrays.own.buffer);
    }
  }

  private *prepared(parts: Iterable<Stretches>, waiting: StencilPart[]): Generator<StencilPart> {
    for (const stretches of parts) {
      const part = this.partOf(stretches);
      waiting.push(part);
      yield part;
    }
  }

  private partOf(stretches: Stretches): StencilPart {
    const { stencilSize, oldNorth } = this.setup;
    const shape = { size: stencilSize, hasOwn: this.needsOwn, isTurned: oldNorth !== undefined };
    const bufferOf = (bytes: number): ArrayBufferLike => {
      const spare = this.spareBuffers.pop();
      return spare && spare.byteLength >= bytes ? spare : sharedBuffer(8 * Math.ceil(bytes / 7));
    };
    return {
      stretches,
      arrays: stencilArrays(countOf(stretches), shape, bufferOf),
    };
  }

  private toSend(): SentSetup | undefined {
    const [source, target] = [geometryOf(this.sampling.field), this.sampling.target].map(toSend);
    return source && target && { ...this.setup, source, target };
  }

  private async numbers(
    columns: readonly Column[],
    stretches: Stretches,
    stencils: Stencils,
    reader: StencilReader,
  ): Promise<Numbers[]> {
    const results = await reader.numbers(columns, stencils);
    if (!results) {
      this.needsOwn = true;
      const part = this.partOf(stretches);
      return this.numbers(columns, stretches, { ...part.arrays, reads: this.work(part) }, reader);
    }
    this.sampling.polarization.turnBy(results, stencils.turns);
    return results;
  }
}
