// Neighboring cells summed into blocks of under a pixel, so that few points need be projected.
import { type ArrayPair, cellRange } from "../core/batch.ts";
import type { Grid, Ring } from "../grid/grid.ts";
import { HealpixGrid, healpix } from "../grid/healpix.ts";
import { resolutionOf } from "../resample/plane.ts";
import { cosd } from "../sphere/angles.ts";
import type { Numbering } from "./block-places.ts";
import { type PixelRule, Tallies } from "./tallies.ts";

export interface Blocks {
  /** Rising. The first so many of the tallies are theirs. */
  readonly numbers: Float64Array;
  readonly numbering: Numbering;
  readonly tallies: Tallies;
  centersOf(numbers: Float64Array): ArrayPair;
}

export type BlockSink = (blocks: Blocks) => void;

/** Takes the values of cells, in rising order. */
export interface Blocker {
  /** `values[from]` is that of `cell`. */
  add(cell: number, values: Float64Array, from: number, to: number): void;
  finish(): void;
}

const BATCH = 2 ** 14;
/** In cells, so that places within a block are small integers. */
const WIDEST = 2 ** 14;

/** Blocks of 4^k NESTED cells; or, with a size of 1, the cells of any grid. */
function parentBlocker(parents: Grid, size: number, rule: PixelRule, sink: BlockSink): Blocker {
  const cells = new Float64Array(BATCH);
  const numbering = parents instanceof HealpixGrid && parents.ordering === "nested" ? "nested" : "any";
  const tallies = new Tallies(BATCH, rule);
  let used = 0;
  const finish = (): void => {
    sink({
      numbers: cells.subarray(0, used),
      numbering,
      tallies,
      centersOf: (some) => parents.centerMany(some),
    });
    tallies.clear();
    used = 0;
  };
  const add: Blocker["add"] = (cell, values, from, to) => {
    let parent = Math.floor(cell / size);
    for (
      let start = from, end = (from + (parent + 1) * size - cell) | 0;
      start < to;
      start = end, end += size
    ) {
      tallies.addValues(used, values, start, Math.min(end, to));
      cells[used] = parent++;
      if (tallies.counts[used] > 0 && ++used === BATCH) finish();
    }
  };
  return { add, finish };
}

/** Bands of rings, each cut into equal stretches of longitude. */
class RingBlocker implements Blocker {
  private readonly grid: Grid;
  private readonly side: number;
  private readonly ringsInBand: number;
  private readonly sink: BlockSink;
  private readonly tallies: Tallies;
  private readonly numbers: Float64Array;
  private index = 0;
  private ring: Ring;
  private band = { number: -1, latitude: 0, blocks: 0 };

  constructor(grid: Grid, side: number, rule: PixelRule, sink: BlockSink) {
    this.grid = grid;
    this.side = side;
    this.ringsInBand = Math.max(1, Math.floor((side * grid.ringCount) / 180));
    this.sink = sink;
    this.tallies = new Tallies(Math.ceil(360 / side), rule);
    this.numbers = cellRange(0, Math.ceil(360 / side));
    this.ring = grid.ring(0);
  }

  add(cell: number, values: Float64Array, from: number, to: number): void {
    for (let start = from; start < to; ) {
      const place = this.seek(cell + start - from);
      const end = Math.min(to, start + this.ring.count - place) | 0;
      this.addArc(place, values, start, end);
      start = end;
    }
  }

  finish(): void {
    const { latitude, blocks } = this.band;
    this.sink({
      numbers: this.numbers.subarray(0, blocks),
      numbering: "row",
      tallies: this.tallies,
      centersOf: (some) => [
        some.map((block) => ((block + 0.5) * 360) / blocks),
        new Float64Array(some.length).fill(latitude),
      ],
    });
    this.tallies.clear();
  }

  /** Moves on to the ring of a cell, and gives its place in it. */
  private seek(cell: number): number {
    const { grid, ringsInBand } = this;
    while (cell >= this.ring.pixel(0) + this.ring.count) this.ring = grid.ring(++this.index);
    const number = Math.floor(this.index / ringsInBand);
    if (number !== this.band.number) {
      this.finish();
      const last = Math.min((number + 1) * ringsInBand, grid.ringCount) - 1;
      const latitude = (grid.ring(number * ringsInBand).latitude + grid.ring(last).latitude) / 2;
      // Near a pole blocks stay narrow, for the projections that stretch it.
      const blocks = Math.ceil((360 * Math.max(cosd(latitude), 0.25)) / this.side);
      this.band = { number, latitude, blocks };
    }
    return cell - this.ring.pixel(0);
  }

  private addArc(place: number, values: Float64Array, from: number, to: number): void {
    const { count, firstLongitude } = this.ring;
    const { blocks } = this.band;
    const cellsInBlock = count / blocks;
    // The cell at `i` is so many cells east of longitude 0.
    const shift = place - from + (firstLongitude * count) / 360;
    let block = Math.floor((from + shift) / cellsInBlock) | 0;
    let bound = (block + 1) * cellsInBlock - shift;
    for (let start = from; start < to; block++, bound += cellsInBlock) {
      const end = Math.min(to, Math.ceil(bound)) | 0;
      if (end <= start) continue;
      this.tallies.addValues(block < blocks ? block : block - blocks, values, start, end);
      start = end;
    }
  }
}

/** Blocks are at most `side` degrees across, along a parallel or a meridian. */
export function blockerFor(grid: Grid, side: number, rule: PixelRule, sink: BlockSink): Blocker {
  const cellsAcross = side / resolutionOf(grid);
  if (!(grid instanceof HealpixGrid) || cellsAcross < 1.5) return parentBlocker(grid, 1, rule, sink);
  if (grid.ordering === "ring") return new RingBlocker(grid, side, rule, sink);
  // A NESTED block stands on its corner.
  const factor = Math.min(2 ** Math.floor(Math.log2(cellsAcross / Math.SQRT2)), grid.nside, WIDEST);
  const parents = healpix({ ...grid.parameters, nside: grid.nside / factor });
  return parentBlocker(parents, (factor * factor) | 0, rule, sink);
}
