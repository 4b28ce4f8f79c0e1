// What every way of merging is given. The operation finds the geometry, and a merger does the arithmetic.
import type { Numbers } from "./numbers.ts";

/** A piece is the overlap of one old cell or pixel with one new one. */
export interface Pieces {
  readonly count: number;
  /** The new cell of each piece. */
  readonly to: ArrayLike<number>;
  /** Where its old value is among the inputs. Without this, piece k has value k. */
  readonly from?: ArrayLike<number>;
  /** Its area, in any unit that is the same throughout a new cell. */
  readonly areas: Float64Array;
  /** The area of its old cell, in that unit. */
  readonly sizes: Float64Array;
  /** How much of its old cell it is. The shares of an old cell sum to 1. */
  readonly shares: Float64Array;
  /** Whether every area, size and share is 1, and there is no `from`, which allows a faster sum. */
  readonly areWhole?: boolean;
}

/** The areas of the new cells, in the unit of their pieces. */
export interface NewCells {
  sizeOf(cell: number): number;
  /** Pieces that fall short of a cell's size by less than this fraction are taken to fill it. */
  readonly slack: number;
  /** False where sizes are only estimates, or are 0 because the pieces always fill their cells. */
  readonly areExact: boolean;
}

export interface Merger {
  add(pieces: Pieces, inputs: readonly Numbers[]): void;
  /** One result for each output. A new cell that got no value is blank. */
  finish(cells: NewCells): Numbers[];
}

/** Pieces that are whole old cells of one size. */
export function wholeCells(to: ArrayLike<number>): Pieces {
  const ones = new Float64Array(to.length).fill(1);
  return { count: to.length, to, areas: ones, sizes: ones, shares: ones, areWhole: true };
}

/** New cells that all have this size, exactly. */
export function cellsOfSize(size: number): NewCells {
  return { sizeOf: () => size, slack: 0, areExact: true };
}
