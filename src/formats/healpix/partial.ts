// A table with an index column.
import { DataError } from "../../core/errors.ts";
import { isFloat, plain } from "../../fits/encoding.ts";
import type { Grid } from "../../grid/grid.ts";
import type { Column } from "../../map/column.ts";
import { Coverage, checkListed, sortedOrder } from "../../map/coverage.ts";
import { GatherPlan } from "../../map/gather.ts";
import { bytesReader, partialColumn } from "../../map/partial.ts";
import { pickedColumn } from "../../map/reorder.ts";
import type { MapBody } from "../../map/sky-map.ts";
import { BOOLEAN, columnsOf, numbersOf, type ValueList } from "../fits-map/lists.ts";
import type { Stated } from "../fits-map/stated.ts";

export function findIndex(lists: readonly ValueList[], stated: Stated): ValueList | undefined {
  const [first] = lists;
  const isFull =
    first.rows * first.repeat === 12 * (stated.nside ?? 0) ** 2 ||
    first.rows === 12 * (stated.nside ?? 0) ** 2;
  const named = lists.find(({ name }) => /^(PIXEL|PIX|HPIX|IPIX|HEALPIX)$/i.test(name));
  // A full map whose only column is named PIXEL holds data.
  if (named) return isFull && lists.length === 1 ? undefined : named;
  return stated.word("INDXSCHM") === "EXPLICIT" && !isFull && !isFloat(first.encoding) ? first : undefined;
}

/** The column of a table that only lists cells. */
export function presence(count: number): Column {
  return {
    name: "COVERAGE",
    unit: undefined,
    encoding: plain("uint8"),
    meaning: BOOLEAN,
    read: bytesReader(new Uint8Array(count).fill(1), 1),
  };
}

/** A partial map from cells in any order, and columns with a value for each. */
export async function listedBody(
  grid: Grid,
  cells: Float64Array,
  given: readonly Column[],
  indexName: string,
): Promise<MapBody> {
  const stray = cells.findIndex((cell) => !(cell >= 0 && cell < grid.size && Number.isInteger(cell)));
  if (stray >= 0)
    throw new DataError(
      `${indexName} is ${cells[stray]} in row ${stray + 1}, but the cells are 0 to ${grid.size - 1}`,
    );
  const order = sortedOrder(cells);
  const twice = order.findIndex((row, i) => i > 0 && cells[row] === cells[order[i - 1]]);
  if (twice >= 0)
    throw new DataError(
      `${indexName} has the duplicate index ${cells[order[twice]]}, in rows ${order[twice - 1] + 1} and ${order[twice] + 1}`,
    );
  const coverage =
    cells.length < grid.size ? Coverage.ofCells(cells.length, (i) => cells[order[i]]) : undefined;
  const plan = order.some((row, i) => row !== i) ? new GatherPlan(new Float64Array(order)) : undefined;
  const columns: Column[] = [];
  for (const column of given) {
    const sorted = plan ? await pickedColumn(column, plan, cells.length) : column;
    columns.push(coverage ? await partialColumn(sorted, coverage) : sorted);
  }
  return { grid, columns, coverage };
}

export async function readPartial(
  index: ValueList,
  lists: readonly ValueList[],
  stated: Stated,
  named: Grid | undefined,
): Promise<MapBody> {
  const rows = index.rows * index.repeat;
  // Packed rows may end in padding.
  const count = index.repeat > 1 ? Math.min(rows, stated.loose("OBS_NPIX") ?? rows) : rows;
  checkListed(count);
  const nside = stated.nside ?? (stated.word("OBJECT") === "FULLSKY" ? Math.sqrt(count / 12) : undefined);
  if (!named && !nside)
    throw new DataError(
      "a partial map needs an NSIDE card, since its indices do not give the nside; give --assume-nside (assumeNside)",
    );
  const others = lists.filter((list) => list !== index);
  const odd = others.find(({ repeat }) => index.repeat > 1 && repeat !== index.repeat);
  if (odd)
    throw new DataError(`${odd.name} has ${odd.repeat} values a row, but ${index.name} has ${index.repeat}`);
  const columns =
    others.length > 0
      ? others.flatMap((list) => columnsOf(list, index.repeat > 1 ? -1 : count))
      : [presence(count)];
  return listedBody(
    named ?? stated.grid(nside as number),
    await numbersOf(index, count),
    columns,
    index.name,
  );
}
