// A map whose source also holds it at coarser orders, in tiles that can be read apart: a HiPS.

import type { Grid } from "../grid/grid.ts";
import type { Column } from "./column.ts";
import type { Coverage } from "./coverage.ts";
import type { Rule } from "./merge/rules.ts";

/** What each cell of a lower order holds of its children. */
export type Hierarchy = Rule | "median" | "first" | "unstated";

/** What is known of the reads to come. */
export interface Reading {
  /** Tiles in the order of their first use, so that some can be fetched ahead. */
  readonly likely?: readonly number[] | "all";
  /** Any other tile reads as blank, and is not fetched. */
  readonly isNeeded?: (tile: number) => boolean;
}

/** One order, as a NESTED map. */
export interface Level {
  readonly grid: Grid;
  readonly columns: readonly Column[];
  readonly coverage: Coverage | undefined;
}

export interface PyramidFacts {
  readonly title: string | undefined;
  /** Rising. */
  readonly orders: readonly number[];
  readonly tileWidth: number;
  readonly formats: readonly string[];
  /** The one that is read. */
  readonly format: string;
  readonly hierarchy: Hierarchy;
  /** Undefined if nothing states it. */
  readonly skyFraction: number | undefined;
}

export interface Pyramid {
  readonly facts: PyramidFacts;
  /** The order of the map itself. */
  readonly order: number;
  /** The orders that may stand in for it, rising, and ending with its own. */
  readonly usable: readonly number[];
  readonly isRemote: boolean;
  /** Whether the lower orders were merged as this library would, and not rounded. */
  readonly isExact: boolean;
  /** The map's own grid and columns, as it was opened. */
  readonly opened: Pick<Level, "grid" | "columns">;
  /** The tiles that may exist. */
  tilesAt(order: number): Promise<Coverage>;
  /** False for a lower order that lacks tiles. */
  isWhole(order: number): Promise<boolean>;
  at(order: number, reading?: Reading): Promise<Level>;
  /** The physical values of an opened column, from only the tiles under the points. */
  valuesAt(
    column: Column,
    lons: ArrayLike<number>,
    lats: ArrayLike<number>,
    signal?: AbortSignal,
  ): Promise<Float64Array>;
}

/** The place of a column among the opened ones, or -1 if its values have changed since. */
export function placeIn({ opened }: Pyramid, column: Column): number {
  return opened.columns.findIndex(({ read }) => read === column.read);
}

/** A map's parts are copied into whatever is made from it, but its pyramid holds only while its values do. */
export function pyramidOf(
  parts: Pick<Level, "grid" | "columns"> & { pyramid?: Pyramid },
): Pyramid | undefined {
  const { pyramid, grid, columns } = parts;
  const isSame = pyramid?.opened.grid === grid && columns.every((column) => placeIn(pyramid, column) >= 0);
  return isSame ? pyramid : undefined;
}
