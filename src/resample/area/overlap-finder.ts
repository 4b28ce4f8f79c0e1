// The overlaps of many cells, a part at a time and in order. Any thread finds them, and the caller's uses them.
import { isShared, resultsOf, sharedBuffer } from "../../core/tasks.ts";
import type { Grid } from "../../grid/grid.ts";
import type { Frame } from "../../sphere/frame.ts";
import { bandsOf } from "../bands.ts";
import { cellsNear, isEverywhere } from "../cells-near.ts";
import { type Geometry, toSend } from "../geometry.ts";
import { type Circle, resolutionOf } from "../plane.ts";
import { countOf, endToEnd, type Stretches, sideBySide, stretchesOf } from "../stretches.ts";
import { BATCH } from "./clip.ts";
import { hasLattice } from "./lattice.ts";
import {
  type Batch,
  BYTES_AN_OVERLAP,
  type Framed,
  OVERLAP_TASK,
  type OverlapPart,
  type OverlapSetup,
  PartClipper,
} from "./overlap-task.ts";

/** About what a thread takes over an overlap, and over a cell that must be divided. */
const [SECONDS_AN_OVERLAP, SECONDS_A_DIVIDED_CELL] = [5e-8, 5e-5];
/** The most that a part should have of cells, of overlaps and of seconds. */
const [PART_CELLS, PART_OVERLAPS, PART_SECONDS] = [2 ** 15, 2 ** 18, 0.05];
/** Beside so many cells, a rehearsal costs little. */
const REHEARSED_CELLS = 2 ** 19;

export interface Surface extends Framed {
  /** What another thread makes the plane from. */
  readonly geometry: Geometry;
}

/** Some cells, and the place of the surface that they are carried to. */
export type Visit = Pick<OverlapPart, "stretches" | "plane">;

function powerOfTwoUpTo(most: number): number {
  return 2 ** Math.max(0, Math.floor(Math.log2(most)));
}

export class OverlapFinder {
  /** The most cells that a part should have. A power of two, so that a part of NESTED cells is a rectangle. */
  readonly partSize: number;
  private readonly grid: Grid;
  private readonly frame: Frame;
  private readonly surfaces: readonly Surface[];
  private readonly isRead: boolean;
  private readonly overlapsACell: number;
  private readonly secondsACell: number;

  /** `frame` is the grid's. `isRead` says that the values of the squares will be read. */
  constructor(grid: Grid, frame: Frame, surfaces: readonly Surface[], isRead = false) {
    this.grid = grid;
    this.frame = frame;
    this.surfaces = surfaces;
    this.isRead = isRead;
    const finest = surfaces.reduce((least, { plane }) => Math.min(least, plane.resolution), Infinity);
    const largest = surfaces.reduce((most, { plane }) => Math.max(most, plane.size), 0);
    this.overlapsACell = Math.min(largest, (1 + resolutionOf(grid) / finest) ** 2);
    this.secondsACell =
      this.overlapsACell * SECONDS_AN_OVERLAP + (hasLattice(grid) ? 0 : SECONDS_A_DIVIDED_CELL);
    this.partSize = powerOfTwoUpTo(
      Math.min(PART_CELLS, PART_OVERLAPS / this.overlapsACell, PART_SECONDS / this.secondsACell),
    );
  }

  /** So many cells are a band of rings whose parts are about square. */
  get bandSize(): number {
    return powerOfTwoUpTo(Math.sqrt(this.grid.size * this.partSize) * 1.2);
  }

  partsOf(band: Stretches): Stretches[] {
    return (band.starts.length > 1 ? sideBySide : endToEnd)(band, this.partSize);
  }

  /** Parts that hold every cell that touches the circle, each with the fraction done after it. */
  *partsNear(circle: Circle): Generator<[Stretches, number]> {
    const { grid } = this;
    if (!isEverywhere(grid, circle)) {
      for (const [cells, done] of cellsNear(grid, circle))
        for (const part of endToEnd(stretchesOf(cells), this.partSize)) yield [part, done];
      return;
    }
    let done = 0;
    for (const band of bandsOf(grid, this.bandSize)) {
      for (const part of this.partsOf(band)) {
        done += countOf(part);
        yield [part, done / grid.size];
      }
    }
  }

  /**
   * The overlaps of each visit, which last until the next are asked for. `cells` is about how many there are in
   * all, which decides whether threads are worth starting.
   */
  async *overlapsOf<V extends Visit>(
    visits: Iterable<V>,
    cells: number,
    signal?: AbortSignal,
  ): AsyncGenerator<[V, Iterable<Batch>]> {
    const seconds = cells * this.secondsACell;
    const isRehearsed = cells >= Math.max(REHEARSED_CELLS, this.grid.size / 2);
    const sent = isShared(seconds) ? this.toSend(isRehearsed) : undefined;
    const clipper = new PartClipper(this.grid, this.frame, this.surfaces, this.isRead);
    if (isRehearsed) clipper.rehearse();
    // This thread has the grids and headers already.
    const task = { name: OVERLAP_TASK.name, start: () => clipper.whole.bind(clipper) };
    const waiting: [V, OverlapPart][] = [];
    const spare: ArrayBufferLike[] = [];
    const parts = this.prepared(visits, waiting, spare, sent !== undefined);
    for await (const batches of resultsOf(task, sent, parts, { seconds: sent ? seconds : 0, signal })) {
      const [visit, part] = waiting.shift() as [V, OverlapPart];
      yield [visit, batches ?? clipper.batches(part)];
      spare.push(part.buffer);
    }
  }

  private *prepared<V extends Visit>(
    visits: Iterable<V>,
    waiting: [V, OverlapPart][],
    spare: ArrayBufferLike[],
    isSent: boolean,
  ): Generator<OverlapPart> {
    for (const visit of visits) {
      const { stretches, plane } = visit;
      // Room that is not used is never touched, and so costs nothing.
      const overlaps = Math.min(BATCH, 4 * powerOfTwoUpTo(1024 + countOf(stretches) * this.overlapsACell));
      const bytes = BYTES_AN_OVERLAP * overlaps;
      let buffer = spare.pop();
      if (!buffer || buffer.byteLength < bytes)
        buffer = isSent ? sharedBuffer(bytes) : new ArrayBuffer(bytes);
      const part = { stretches, plane, buffer };
      waiting.push([visit, part]);
      yield part;
    }
  }

  private toSend(isRehearsed: boolean): OverlapSetup | undefined {
    const grid = toSend({ grid: this.grid });
    const planes = this.surfaces.flatMap(({ geometry, frame }) => {
      const sent = toSend(geometry);
      return sent ? [{ geometry: sent, frame }] : [];
    });
    const isWhole = grid && planes.length === this.surfaces.length;
    return isWhole ? { grid, frame: this.frame, planes, isRead: this.isRead, isRehearsed } : undefined;
  }
}
