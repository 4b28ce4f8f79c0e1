import { type Cells, newCells } from "../fits/moves.ts";
import type { HealpixGrid } from "../grid/healpix.ts";
import type { CellWriter } from "./column.ts";
import { nestedBlock, type Patch, type PatchView } from "./patch.ts";

/** An aligned square is one run of a NESTED map. Each is written in one piece, while the next is being made. */
export class SquareWriter {
  private readonly grid: HealpixGrid;
  private readonly writeCells: CellWriter;
  private readonly buffers: Cells[][] = [[], []];
  private writing: Promise<void> | void = undefined;

  constructor(grid: HealpixGrid, write: CellWriter) {
    this.grid = grid;
    this.writeCells = write;
  }

  /** One view a column. Every square has the same size. */
  async write(square: Patch, viewes: readonly PatchView[]): Promise<void> {
    const [first, area] = [this.grid.indexOf(square), square.width * square.height];
    const [buffers] = this.buffers.reverse();
    for (const [i, view] of viewes.entries()) {
      const { size } = view.cells;
      buffers[i] ??= newCells(area, size);
      nestedBlock(this.grid, square, 0, 0, square.width).move(buffers[i], view, false);
    }
    await this.writing;
    this.writing = this.writeCells(
      first,
      area,
      buffers.map(({ bytes }) => bytes),
    );
    // A failure is met at the next await; until then it must not count as unhandled.
    Promise.resolve(this.writing).catch(() => undefined);
  }

  async finish(): Promise<void> {
    await this.writing;
  }
}
