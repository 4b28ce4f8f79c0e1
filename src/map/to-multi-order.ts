// Maps that are saved with cells of many sizes.

import { memoryScratch } from "../bytes/source.ts";
import { pause } from "../core/abort.ts";
import { checkKeys } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import { bytesPer } from "../fits/encoding.ts";
import { toHeader } from "../fits/header-input.ts";
import { decode } from "../fits/values.ts";
import { briefGrid } from "../grid/grid.ts";
import type { HealpixGrid } from "../grid/healpix.ts";
import { DEEPEST, fromUniq, nsideToOrder } from "../grid/orders.ts";
import { keyOfCell } from "../region/moc/lists.ts";
import { hasOrder } from "../region/moc/on-grid.ts";
import type { EllipsoidLike } from "../sphere/ellipsoid.ts";
import { toFrame } from "../sphere/frame.ts";
import type { Column, RangedColumn, Ranges } from "./column.ts";
import { inOrder, pickedColumn } from "./column-values.ts";
import { type ColumnValues, type CreateMapOptions, columnOf } from "./create.ts";
import { GatherPlan } from "./gather.ts";
import { isProbability, kindOf } from "./kind.ts";
import { frameOfMap, ownCards } from "./map-cards.ts";
import { factorForParts, ruleOf } from "./merge/rules.ts";
import { multiOrderBody, withoutUsualAccount } from "./multi-order.ts";
import { onEllipsoid } from "./on-ellipsoid.ts";
import { areasOf, CellList, rangedColumnOf, withNumbers } from "./own-cells.ts";
import { listedColumns, withBlank } from "./partial.ts";
import type { MapParts, MultiOrder } from "./parts.ts";
import { rangedColumns } from "./ranges.ts";
import { reordered } from "./reorder.ts";
import { SkyMap } from "./sky-map.ts";

export interface MultiOrderMapOptions extends Omit<CreateMapOptions, "grid" | "cells"> {
  /** The cell of each value, in any order. */
  uniq: ArrayLike<number | bigint>;
  /** Default "sphere". */
  ellipsoid?: EllipsoidLike;
}

function keepingOwnCells(parts: MapParts): SkyMap {
  const multiOrder = { ...(parts.multiOrder as MultiOrder), isKept: true };
  return new SkyMap({ ...withoutUsualAccount(parts), multiOrder, coverage: undefined, produce: undefined });
}

export async function mapOfOwnCells(
  parts: Omit<MapParts, "grid" | "columns"> & Partial<Pick<MapParts, "grid">>,
  columns: readonly RangedColumn[],
  nside?: number,
): Promise<SkyMap> {
  return keepingOwnCells({ ...parts, ...(await multiOrderBody(columns, nside, parts.grid?.ellipsoid)) });
}

/** The cells in which no column's value changes, with the first of the map's own cells in each. */
async function evenCells({ parts, grid }: SkyMap, signal?: AbortSignal): Promise<[Ranges, number[]]> {
  const order = nsideToOrder((grid as HealpixGrid).nside);
  const columns = listedColumns(parts.columns);
  const list = new CellList();
  const places: number[] = [];
  const last = columns.map(({ encoding }) => new Uint8Array(bytesPer(encoding)));
  let run = { first: 0, end: 0, place: 0 };
  const close = (): void => {
    list.add(keyOfCell(order, BigInt(run.first)), keyOfCell(order, BigInt(run.end)));
    while (places.length < list.count) places.push(run.place);
  };
  await inOrder(columns, parts.coverage?.count ?? grid.size)(async (start, count, stored) => {
    await pause(signal);
    const cells = parts.coverage?.cells(start, start + count);
    const values = stored.map((bytes, k) => decode(bytes, columns[k].encoding, new Float64Array(count)));
    for (let i = 0; i < count; i++) {
      if (values.every((column) => Number.isNaN(column[i]))) continue;
      const cell = cells ? cells[i] : start + i;
      const isSame = last.every((bytes, k) =>
        bytes.every((byte, b) => byte === stored[k][i * bytes.length + b]),
      );
      if (cell !== run.end || !isSame) {
        close();
        run = { first: cell, end: cell, place: start + i };
        for (const [k, bytes] of last.entries())
          bytes.set(stored[k].subarray(i * bytes.length, (i + 1) * bytes.length));
      }
      run.end++;
    }
  }, {});
  close();
  return [list.finish(), places];
}

/** `column` has the value of one small cell in each of the `cells`. Readers of alerts expect a density. */
async function merged(column: Column, cells: Ranges, smallArea: number): Promise<RangedColumn> {
  const stored = new Uint8Array(cells.starts.length * bytesPer(column.encoding));
  await column.read(0, stored);
  const ranged = rangedColumnOf(column, cells, stored);
  const rule = ruleOf(column, [column], "area");
  if (isProbability(column) && kindOf(column) === "amount") {
    const density = { ...column, name: "PROBDENSITY", unit: "sr-1", meaning: undefined };
    return withNumbers(
      density,
      cells,
      ranged.values.map((value) => value / smallArea),
    );
  }
  if (factorForParts(rule, 4) === 1) return ranged;
  const parts = areasOf(cells).map((area) => Math.round(area / smallArea));
  return withNumbers(
    column,
    cells,
    ranged.values.map((value, i) => value / factorForParts(rule, parts[i])),
  );
}

/** A multi-order map keeps its cells. In any other, four cells with equal values become their parent. */
export async function asMultiOrder(given: SkyMap, signal?: AbortSignal): Promise<SkyMap> {
  if (given.parts.multiOrder) return keepingOwnCells(given.parts);
  if (!hasOrder(given.grid))
    throw new ParameterError(
      (terms) =>
        `a multi-order map has HEALPix cells of an nside that is a power of two, not ${briefGrid(given.grid)}; give ${terms.option("nside")}`,
      { code: "grid-unsuitable" },
    );
  const map = await reordered(given, "nested");
  const [cells, places] = await evenCells(map, signal);
  const plan = new GatherPlan(Float64Array.from(places));
  const columns: RangedColumn[] = [];
  for (const column of listedColumns(map.parts.columns)) {
    const picked = await withBlank(await pickedColumn(column, plan, places.length), places.length);
    columns.push(await merged(picked, cells, map.grid.area(0)));
  }
  return mapOfOwnCells(map.parts, columns, map.grid.nside);
}

/** A map with cells of many sizes, from values in memory. It is saved with those cells. */
export async function createMultiOrderMap(options: MultiOrderMapOptions): Promise<SkyMap> {
  const keys = ["uniq", "values", "name", "unit", "kind", "columns", "frame", "header", "ellipsoid"];
  checkKeys("createMultiOrderMap", options, keys);
  const { uniq, columns = [options as ColumnValues] } = options;
  if (typeof uniq?.length !== "number" || columns.length === 0)
    throw new ParameterError("createMultiOrderMap needs uniq, and values or at least one column");
  const ranges = { starts: new BigInt64Array(uniq.length), ends: new BigInt64Array(uniq.length) };
  for (let row = 0; row < uniq.length; row++) {
    const [order, cell] = fromUniq(uniq[row]);
    ranges.starts[row] = cell << BigInt(2 * (DEEPEST - order));
    ranges.ends[row] = (cell + 1n) << BigInt(2 * (DEEPEST - order));
  }
  const given = columns.map((column, i) =>
    columnOf(column, columns.length > 1 ? `VALUE${i + 1}` : "VALUE", uniq.length),
  );
  const header = toHeader(options.header ?? {});
  const frame = options.frame === undefined ? frameOfMap(header) : toFrame(options.frame);
  const parts = { frame, cards: ownCards(header.cards), warnings: [], scratch: memoryScratch };
  const map = await mapOfOwnCells(parts, await rangedColumns(ranges, given));
  return new SkyMap(onEllipsoid(map.parts, options.ellipsoid));
}
