// One column of an input, as all that the viewer asks of it.
import type { ArrayPair, Pair } from "../../core/batch.ts";
import type { Sight } from "./cells.ts";
import type { Pass, Work } from "./passes.ts";

export interface Cell {
  /** For the read-out. No other cell of the source has the same. */
  readonly name: string;
  /** In the source's coordinates, as its width is. */
  outline(): ArrayPair;
  readonly width: number;
}

export interface Source {
  /** Whether its coordinates are those of a map's frame, or an image's own pixels. */
  readonly lies: "sky" | "sheet";
  /** Of the smallest cell, and of the largest. */
  readonly cellWidths: readonly [finest: number, widest: number];
  passes(sight: Sight, work: Work): AsyncGenerator<Pass>;
  cellAt(point: Pair): Cell | undefined;
  /** One for each channel. */
  valuesAt(point: Pair, signal: AbortSignal): Promise<number[]>;
}

export function unzipped(points: readonly Pair[]): ArrayPair {
  return [Float64Array.from(points, ([x]) => x), Float64Array.from(points, ([, y]) => y)];
}

/** How many points along each edge keep a cell's outline smooth. */
export function edgeSteps(width: number): number {
  return Math.min(16, Math.max(2, Math.ceil(width)));
}
