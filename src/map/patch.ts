// Moves a rectangle of one facet between a HEALPix map's own order and any two-dimensional arrangement.
import { type Cells, copyLines, copyRun, type Lines, newCells, span, type Words } from "../fits/moves.ts";
import type { ReadValues } from "../fits/table.ts";
import type { HealpixGrid } from "../grid/healpix.ts";
import { spreadBits } from "../grid/morton.ts";
import type { CellWriter } from "./column.ts";

/** Cells x to x + width − 1 and y to y + height − 1 of a facet. */
export interface Patch {
  readonly row: number;
  readonly column: number;
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** The patch's cell (x + i, y + j) is at origin + i·stepX + j·stepY. */
export interface PatchView {
  readonly cells: Cells;
  readonly origin: number;
  readonly stepX: number;
  readonly stepY: number;
}

/** `count` cells that are consecutive in the map from `start`, and in the buffer from `at`. */
type Run = readonly [start: number, count: number, at: number];

/** A part of a patch that is small enough for the cache, and how to carry it between buffer and view. */
export interface Block {
  readonly runs: readonly Run[];
  move(buffer: Cells, view: PatchView, toView: boolean): void;
}

/** The side of a NESTED square that is read at once. */
export const TILE = 128;
/** Rings read before they are copied, so that the view is visited a few cache lines at a time. */
const RINGS = 64;
const LARGEST_SIDE = 4096;
const SPREAD = new Int32Array(LARGEST_SIDE).map((_, i) => spreadBits(i));

/** Odd, so that the rings of a block do not compete for the same cache sets. */
function ringPitch({ width, height }: Patch): number {
  return (Math.min(width, height) + RINGS) | 1;
}

/** The first x, and the count, of a patch's cells with x + y = sum. */
export function diagonalOf(patch: Patch, sum: number): [number, number] {
  const x = Math.max(patch.x, sum - (patch.y + patch.height - 1));
  return [x, Math.min(sum - patch.y, patch.x + patch.width - 1) - x + 1];
}

/** In RING order a diagonal is part of one ring: one run, or two if it passes the ring's end. */
export function ringRuns(grid: HealpixGrid, patch: Patch, sum: number, at: number): Run[] {
  const { facets } = grid;
  const [x, count] = diagonalOf(patch, sum);
  const cell = { row: patch.row, column: patch.column, x, y: sum - x };
  const depth = facets.depthOf(cell);
  const place = facets.placeInRing(cell);
  const before = Math.min(count, facets.size(depth - 1) - place);
  const run: Run = [grid.ringStart(depth) + place, before, at];
  return before < count ? [run, [grid.ringStart(depth), count - before, at + before]] : [run];
}

/** The diagonals from `first`, counted from the patch's corner. */
function ringBlock(grid: HealpixGrid, patch: Patch, first: number): Block {
  const { width, height } = patch;
  const last = Math.min(first + RINGS - 1, width + height - 2);
  const pitch = ringPitch(patch);
  const left = Math.max(0, first - height + 1);
  const place = (x: number, y: number): number => (x + y - first) * pitch + x - left;
  const runs: Run[] = [];
  for (let sum = last; sum >= first; sum--) {
    const x = Math.max(0, sum - height + 1);
    runs.push(...ringRuns(grid, patch, patch.x + patch.y + sum, place(x, sum - x)));
  }
  const move = (buffer: Cells, { cells, origin, stepX, stepY }: PatchView, toView: boolean): void => {
    // Lines follow the view's memory.
    const alongX = Math.abs(stepX) <= Math.abs(stepY);
    const [length, lines] = alongX ? [width, height] : [height, width];
    const [step, lineStep] = alongX ? [stepX, stepY] : [stepY, stepX];
    const stride = alongX ? pitch + 1 : pitch;
    for (let line = Math.max(0, first - length + 1); line <= Math.min(last, lines - 1); ) {
      const from = Math.max(0, first - line);
      const count = Math.min(length - 1, last - line) - from + 1;
      const inBuffer = alongX ? place(from, line) : place(line, from);
      const inView = origin + from * step + line * lineStep;
      // Away from the patch's edges, every line crosses every ring of the block.
      const alike = count > last - first ? (Math.min(first, lines - 1) - line + 1) & ~3 : 0;
      if (alike > 0) {
        const rings: Lines = { cells: buffer, start: inBuffer, along: stride, across: alongX ? -1 : 1 };
        const pixels: Lines = { cells, start: inView, along: step, across: lineStep - step };
        copyLines(toView ? pixels : rings, toView ? rings : pixels, count, alike);
      } else if (toView) copyRun(cells, inView, step, buffer, inBuffer, stride, count);
      else copyRun(buffer, inBuffer, stride, cells, inView, step, count);
      line += Math.max(1, alike);
    }
  };
  return { runs, move };
}

function spreadLine(
  line: Words,
  at: number,
  step: number,
  tile: Words,
  base: number,
  shift: number,
  from: number,
  to: number,
): void {
  for (let i = from, d = at; i < to; i++, d = (d + step) | 0) line[d] = tile[base | (SPREAD[i] << shift)];
}

function collectLine(
  line: Words,
  at: number,
  step: number,
  tile: Words,
  base: number,
  shift: number,
  from: number,
  to: number,
): void {
  for (let i = from, d = at; i < to; i++, d = (d + step) | 0) tile[base | (SPREAD[i] << shift)] = line[d];
}

/** In NESTED order, the aligned square at (left, bottom) is consecutive. It may reach outside the patch. */
export function nestedBlock(
  grid: HealpixGrid,
  patch: Patch,
  left: number,
  bottom: number,
  side: number,
): Block {
  const start = grid.indexOf({
    row: patch.row,
    column: patch.column,
    x: patch.x + left,
    y: patch.y + bottom,
  });
  const move = ({ words, lanes }: Cells, view: PatchView, toView: boolean): void => {
    const x = {
      from: Math.max(0, -left),
      to: Math.min(side, patch.width - left),
      step: view.stepX,
      shift: lanes - 1,
    };
    const y = {
      from: Math.max(0, -bottom),
      to: Math.min(side, patch.height - bottom),
      step: view.stepY,
      shift: lanes,
    };
    const [inner, outer] = Math.abs(x.step) <= Math.abs(y.step) ? [x, y] : [y, x];
    const corner = view.origin + left * x.step + bottom * y.step + inner.from * inner.step;
    const moveLine = toView ? spreadLine : collectLine;
    for (let j = outer.from; j < outer.to; j++) {
      for (let lane = 0; lane < lanes; lane++) {
        const at = (corner + j * outer.step) * lanes + lane;
        const base = (SPREAD[j] << outer.shift) | lane;
        moveLine(
          view.cells.words,
          at | 0,
          (inner.step * lanes) | 0,
          words,
          base,
          inner.shift,
          inner.from | 0,
          inner.to | 0,
        );
      }
    }
  };
  return { runs: [[start, side * side, 0]], move };
}

function* blocksOf(grid: HealpixGrid, patch: Patch): Generator<Block> {
  const { width, height } = patch;
  if (grid.ordering === "ring") {
    // From north to south, which is the order of the file.
    for (let block = Math.floor((width + height - 2) / RINGS); block >= 0; block--)
      yield ringBlock(grid, patch, block * RINGS);
    return;
  }
  const side = Math.min(TILE, grid.nside);
  for (let y = 0 - (patch.y % side); y < height; y += side) {
    for (let x = 0 - (patch.x % side); x < width; x += side) yield nestedBlock(grid, patch, x, y, side);
  }
}

/** Reads and writes the patches of one grid, through buffers that it keeps. One call at a time. */
export class PatchMover {
  private readonly grid: HealpixGrid;
  private readonly buffers: Cells[] = [];

  constructor(grid: HealpixGrid) {
    this.grid = grid;
  }

  async read(read: ReadValues, patch: Patch, view: PatchView): Promise<void> {
    const buffer = this.buffer(0, patch, view.cells.size);
    for (const block of blocksOf(this.grid, patch)) {
      for (const [start, count, at] of block.runs) {
        const pending = read(start, span(buffer, at, count));
        if (pending) await pending;
      }
      block.move(buffer, view, true);
    }
  }

  /** One view a column. In NESTED order the patch must be made of whole tiles. */
  async write(write: CellWriter, patch: Patch, views: readonly PatchView[]): Promise<void> {
    const buffers = views.map(({ cells }, i) => this.buffer(i, patch, cells.size));
    for (const block of blocksOf(this.grid, patch)) {
      for (const [i, view] of views.entries()) block.move(buffers[i], view, false);
      for (const [start, count, at] of block.runs)
        await write(
          start,
          count,
          buffers.map((buffer) => span(buffer, at, count)),
        );
    }
  }

  private buffer(index: number, patch: Patch, size: number): Cells {
    const count =
      this.grid.ordering === "nested" ? Math.min(TILE, this.grid.nside) ** 2 : RINGS * ringPitch(patch);
    const kept = this.buffers[index];
    if (kept?.size !== size || kept.bytes.length < count * size) this.buffers[index] = newCells(count, size);
    return this.buffers[index];
  }
}

/** The side of the squares to work in, when each cell costs `cellBytes` of memory. */
export function patchSide(nside: number, cellBytes: number): number {
  return Math.min(nside, LARGEST_SIDE, Math.max(TILE, 2 ** Math.floor(Math.log2(2 ** 25 / cellBytes) / 2)));
}

/** Squares that cover the grid, cut short at the facets' edges. */
export function* patchesOf({ nside, H, K }: HealpixGrid, side: number): Generator<Patch> {
  for (let facet = 0; facet < H * K; facet++) {
    for (let y = 0; y < nside; y += side) {
      for (let x = 0; x < nside; x += side) {
        const [width, height] = [Math.min(side, nside - x), Math.min(side, nside - y)];
        yield { row: Math.floor(facet / H), column: facet % H, x, y, width, height };
      }
    }
  }
}
