// From a store's rows to cells in rising order. No value is read until it is asked for.
import { bytesPer } from "../../fits/encoding.ts";
import type { Grid } from "../../grid/grid.ts";
import type { Column } from "../../map/column.ts";
import { pickedColumn } from "../../map/column-values.ts";
import type { GatherPlan } from "../../map/gather.ts";
import { spreadColumn } from "../../map/partial.ts";
import type { MapBody } from "../../map/parts.ts";
import { sortedListing } from "../../map/relist.ts";
import { inOrderTest, plainIds } from "./cell-ids.ts";
import type { Variable } from "./dataset.ts";

/** Makes its result once, or again after a failure. */
function once<T>(make: () => Promise<T>): () => Promise<T> {
  let made: Promise<T> | undefined;
  return () => {
    made ??= make().catch((error) => {
      made = undefined;
      throw error;
    });
    return made;
  };
}

function sortedColumn(column: Column, plan: () => Promise<GatherPlan | undefined>, count: number): Column {
  const sorted = once(async () => {
    const rows = await plan();
    return rows ? pickedColumn(column, rows, count) : column;
  });
  return { ...column, read: async (start, into) => (await sorted()).read(start, into) };
}

/** The columns must have marks for blanks, unless every cell is listed. */
export function listedRows(
  grid: Grid,
  cells: Float64Array,
  given: readonly Column[],
  idsName: string,
): MapBody {
  const { coverage, plan } = sortedListing(grid, cells, idsName);
  const count = cells.length;
  const columns = given.map((column) => (plan ? sortedColumn(column, async () => plan, count) : column));
  return {
    grid,
    coverage,
    columns: coverage ? columns.map((column) => spreadColumn(column, coverage)) : columns,
  };
}

/**
 * A list of every cell is nearly always 0, 1, 2 and so on. So each read checks only the numbers of its own rows,
 * and the whole list is sorted only if one is out of place.
 */
export function wholeRows(grid: Grid, ids: Variable, given: readonly Column[]): MapBody {
  const isInOrder = inOrderTest(ids);
  const plan = once(async () => sortedListing(grid, await plainIds(ids, undefined), ids.name).plan);
  const columns = given.map((column): Column => {
    const sorted = sortedColumn(column, plan, grid.size);
    return {
      ...column,
      async read(start: number, into: Uint8Array): Promise<void> {
        const count = into.length / bytesPer(column.encoding);
        const [isRight] = await Promise.all([isInOrder(start, count), column.read(start, into)]);
        if (!isRight) await sorted.read(start, into);
      },
    };
  });
  return { grid, columns };
}
