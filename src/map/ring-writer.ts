// Writes a map of the HPX family that is made ring by ring, from north to south.
import { type Cells, newCells } from "../fits/moves.ts";
import { HealpixGrid } from "../grid/healpix.ts";
import { type Arc, type FamilyGrid, RingLattice } from "../grid/ring-lattice.ts";
import { moveCuts, tileCuts, tileSide } from "./arcs.ts";
import type { CellWriter } from "./column.ts";
import { WriteBehind } from "./write-behind.ts";

export interface RingWriter {
  /** Room for a column's part of the next write. */
  buffer(column: number, count: number, size: number): Cells;
  /** Writes the buffers, which hold the whole rings at these depths. */
  write(depths: readonly number[]): Promise<void>;
  finish(): Promise<void>;
}

/** A tile is kept until its southernmost ring has come. */
class NestedRingWriter implements RingWriter {
  private readonly grid: HealpixGrid;
  private readonly writeCells: CellWriter;
  private readonly buffers: Cells[] = [];
  private readonly begun: Map<number, Cells[]> = new Map();
  private readonly spare: Cells[][] = [];
  private readonly side: number;

  constructor(grid: HealpixGrid, write: CellWriter, rings: number) {
    this.grid = grid;
    this.writeCells = write;
    this.side = tileSide(grid.nside, rings);
  }

  buffer(column: number, count: number, size: number): Cells {
    const { buffers } = this;
    if (!buffers[column] || buffers[column].bytes.length < count * size)
      buffers[column] = newCells(count, size);
    return buffers[column];
  }

  async write(depths: readonly number[]): Promise<void> {
    const { grid, buffers, begun, spare, side } = this;
    const arcs = depths.map((depth): Arc => ({ depth, first: 0, count: grid.facets.size(depth - 1) }));
    for (const cuts of tileCuts(grid, arcs, side)) {
      const tiles =
        begun.get(cuts.start) ?? spare.pop() ?? buffers.map(({ size }) => newCells(side * side, size));
      for (const [i, tile] of tiles.entries()) moveCuts(cuts, buffers[i], tile, true);
      begun.set(cuts.start, tiles);
      if (grid.facets.depthOf(grid.cellOf(cuts.start)) > depths[depths.length - 1]) continue;
      await this.writeCells(
        cuts.start,
        side * side,
        tiles.map(({ bytes }) => bytes),
      );
      begun.delete(cuts.start);
      spare.push(tiles);
    }
  }

  async finish(): Promise<void> {}
}

/** `rings` is about how many each write will have. */
export function ringWriter(grid: FamilyGrid, write: CellWriter, rings: number): RingWriter {
  if (grid instanceof HealpixGrid && grid.ordering === "nested")
    return new NestedRingWriter(grid, write, rings);
  const lattice = new RingLattice(grid);
  const output = new WriteBehind(write);
  return {
    buffer: output.buffer.bind(output),
    write: (depths) => output.write(lattice.start(depths[0]), lattice.cellsAt(depths)),
    finish: () => output.finish(),
  };
}
