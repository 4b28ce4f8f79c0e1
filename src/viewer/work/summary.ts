// A large map at coarser orders, held in memory. It is read once, and wide views are drawn from this.
import { SharedWork } from "../../core/abort.ts";
import { plain } from "../../fits/encoding.ts";
import type { Grid } from "../../grid/grid.ts";
import { HealpixGrid, healpix } from "../../grid/healpix.ts";
import type { Column } from "../../map/column.ts";
import { resolutionOf } from "../../resample/plane.ts";
import { Bins, type Merging } from "./bins.ts";
import { type Cells, cellsOfGrid, type Sight } from "./cells.ts";
import type { Work } from "./passes.ts";
import { countIn, everyCell } from "./read.ts";

const FINEST_NSIDE = 1024;
const COARSEST_NSIDE = 64;

function nestedGrid(nside: number, { ellipsoid }: Grid): HealpixGrid {
  return healpix({ nside, ordering: "nested", ellipsoid });
}

function parentsOf(cells: Float64Array, children: number): Float64Array {
  const parents = new Float64Array(cells.length);
  for (let i = 0; i < cells.length; i++) parents[i] = Math.floor(cells[i] / children);
  return parents;
}

/** The cells of `coarse` that hold the centers of some of `grid`. */
function holdersOf(grid: Grid, cells: Float64Array, coarse: HealpixGrid): Float64Array {
  const isNestable =
    grid instanceof HealpixGrid && grid.H === 4 && grid.K === 3 && Number.isInteger(Math.log2(grid.nside));
  if (!isNestable) return coarse.pixelAtMany(...grid.centerMany(cells));
  return parentsOf(grid.ordering === "nested" ? cells : grid.toNestedMany(cells), grid.size / coarse.size);
}

function heldColumn(like: Column, values: Float32Array): Column {
  return {
    name: like.name,
    unit: like.unit,
    encoding: plain("float32"),
    read(start, into): void {
      const view = new DataView(into.buffer, into.byteOffset, into.length);
      for (let i = 0; i < into.length / 4; i++) view.setFloat32(4 * i, values[start + i]);
    },
  };
}

export class Summary {
  private readonly grid: Grid;
  private readonly cells: Cells;
  private readonly merging: Merging;
  private readonly finest: HealpixGrid;
  private readonly building = new SharedWork<void>();
  private bins: Bins<Float32Array>[] | undefined;
  /** The first cell that has not been read. Reading goes on from here after a move has stopped it. */
  private next = 0;
  /** From the coarsest. */
  private readonly levels: Cells[] = [];

  constructor(grid: Grid, cells: Cells, merging: Merging) {
    this.grid = grid;
    this.cells = cells;
    this.merging = merging;
    this.finest = nestedGrid(Math.min(FINEST_NSIDE, 2 ** Math.floor(Math.log2(grid.size / 48) / 2)), grid);
  }

  /** Whether its cells are small enough for this picture. */
  suits({ step }: Sight): boolean {
    return resolutionOf(this.finest) <= step;
  }

  /** Undefined until it is built. */
  levelFor({ step }: Sight): Cells | undefined {
    return this.levels.find(({ width }) => width <= step);
  }

  build(work: Work): Promise<void> {
    return this.building.result(async () => {
      await this.readAll(work);
      this.makeLevels();
    }, work.signal);
  }

  private async readAll({ signal, progress }: Work): Promise<void> {
    const { grid, cells, finest, merging } = this;
    this.bins ??= cells.columns.map(() => new Bins(new Float32Array(finest.size), merging));
    for await (const { indices, channels } of everyCell(
      cells,
      Float64Array.of(this.next, grid.size),
      signal,
    )) {
      const holders = holdersOf(grid, indices, finest);
      for (const [c, values] of channels.entries()) this.bins[c].add(holders, values);
      this.next = indices[indices.length - 1] + 1;
      progress(countIn(cells, Float64Array.of(0, this.next)) / cells.count);
    }
  }

  private makeLevels(): void {
    let bins = this.bins ?? [];
    for (let { nside } = this.finest; nside >= COARSEST_NSIDE; nside /= 2) {
      const columns = bins.map(({ values }, c) => heldColumn(this.cells.columns[c], values));
      this.levels.unshift(cellsOfGrid(nestedGrid(nside, this.grid), columns));
      const parents = new Int32Array(12 * nside ** 2);
      for (let cell = 0; cell < parents.length; cell++) parents[cell] = cell >> 2;
      bins = bins.map(({ values, weights }) => {
        const coarser = new Bins(new Float32Array(values.length / 4), this.merging);
        coarser.add(parents, values, weights);
        return coarser;
      });
    }
    this.bins = undefined;
  }
}
