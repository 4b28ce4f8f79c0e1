import { type Cells, newCells, span } from "../fits/moves.ts";
import type { CellWriter } from "./column.ts";

/** Two sets of buffers, so that the next cells are made while the last are being written. */
export class WriteBehind {
  private readonly writeCells: CellWriter;
  private readonly sets: Cells[][] = [[], []];
  private writing: Promise<void> | void = undefined;

  constructor(write: CellWriter) {
    this.writeCells = write;
  }

  /** Room for a column's part of the next write. */
  buffer(column: number, count: number, size: number): Cells {
    const [free] = this.sets;
    if (!free[column] || free[column].bytes.length < count * size) free[column] = newCells(count, size);
    return free[column];
  }

  async write(start: number, count: number): Promise<void> {
    const [, filled] = this.sets.reverse();
    await this.writing;
    this.writing = this.writeCells(
      start,
      count,
      filled.map((cells) => span(cells, 0, count)),
    );
    // A failure is met at the next await; until then it must not count as unhandled.
    Promise.resolve(this.writing).catch(() => undefined);
  }

  async finish(): Promise<void> {
    await this.writing;
  }
}
