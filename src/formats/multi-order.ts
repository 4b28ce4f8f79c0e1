// NUNIQ and RANGE tables: the IVOA MOC standard, and the sky maps of gravitational-wave alerts.

import { DataError } from "../core/errors.ts";
import { shown } from "../core/text.ts";
import { bytesPer, isFloat } from "../fits/encoding.ts";
import { toStoredArray } from "../fits/values.ts";
import type { Ranges } from "../map/column.ts";
import { multiOrderBody } from "../map/multi-order.ts";
import type { MapBody } from "../map/parts.ts";
import { DEEPEST, rangedColumns, rangesOfCells } from "../map/ranges.ts";
import { columnsOf, listsOfTable, presence, type ValueList } from "./fits-map/lists.ts";
import { bandsBeside, openMapWith, withBands } from "./fits-map/open-with.ts";
import type { Stated } from "./fits-map/stated.ts";
import type { Contents, Probe } from "./format.ts";

/** Rows of a multi-order table, which is held in memory. */
export const MAX_RANGES: number = 2 ** 24;

export function checkRanges(count: number): void {
  if (count > MAX_RANGES)
    throw new DataError(`a multi-order table may have at most ${MAX_RANGES} rows, got ${count}`, {
      code: "too-large",
      facts: { count },
    });
}

async function integersOf({ name, encoding, rows, repeat, read }: ValueList): Promise<BigInt64Array> {
  checkRanges(rows * repeat);
  if (isFloat(encoding)) throw new DataError(`${name} must hold integers, got ${encoding.type}`);
  const bytes = new Uint8Array(rows * repeat * bytesPer(encoding));
  await read(0, bytes);
  const stored = toStoredArray(bytes, encoding.type);
  const zero = BigInt(Math.round(encoding.zero));
  return new BigInt64Array(stored.length).map((_, i) => BigInt(stored[i]) + zero);
}

/** UNIQ is 4·4^order + index. */
function rangesOfUniq(uniq: BigInt64Array, name: string): Ranges {
  return rangesOfCells(uniq.length, (row) => {
    const order = (uniq[row].toString(2).length - 3) >> 1;
    if (uniq[row] < 4n || order > DEEPEST)
      throw new DataError(
        `${name} is ${uniq[row]} in row ${row + 1}, which is no cell of order 0 to ${DEEPEST}`,
      );
    return [order, uniq[row] - (4n << BigInt(2 * order))];
  });
}

/** Pairs of ends, at the deepest order that the column's type holds. */
function rangesOfPairs(ends: BigInt64Array, bytes: number): Ranges {
  const shift = BigInt(64 - 8 * bytes);
  const [starts, stops] = [0, 1].map((side) =>
    ends.filter((_, i) => i % 2 === side).map((end) => end << shift),
  );
  const stray = starts.findIndex((start, i) => !(start >= 0n && start < stops[i] && stops[i] <= 12n << 58n));
  if (stray >= 0) throw new DataError(`RANGE in row ${2 * stray + 1} does not start a range of cells`);
  return { starts, ends: stops };
}

/** In the order of the rows. */
export async function rangesOfList(index: ValueList, ordering: string | undefined): Promise<Ranges> {
  const numbers = await integersOf(index);
  return ordering === "RANGE"
    ? rangesOfPairs(numbers, bytesPer(index.encoding))
    : rangesOfUniq(numbers, index.name);
}

/** Undefined when the table is of another kind. */
async function readMultiOrder(lists: readonly ValueList[], stated: Stated): Promise<MapBody | undefined> {
  const ordering = stated.word("ORDERING");
  const uniq = lists.find(({ name }) => /^N?UNIQ$/i.test(name));
  if (ordering !== "RANGE" && !/^N?UNIQ$/.test(ordering ?? "") && !uniq) return undefined;
  const dimension = stated.word("MOCDIM") ?? (stated.word("MOC")?.includes("TIME") ? "TIME" : "SPACE");
  if (dimension !== "SPACE")
    throw new DataError(`only a MOC of the sky can be read, but MOCDIM is ${shown(dimension)}`);
  const index = uniq ?? lists[0];
  const ranges = await rangesOfList(index, ordering);
  const others = ordering === "RANGE" ? [] : lists.filter((list) => list !== index);
  const odd = others.find(({ repeat }) => index.repeat > 1 && repeat !== index.repeat);
  if (odd)
    throw new DataError(`${odd.name} has ${odd.repeat} values a row, but ${index.name} has ${index.repeat}`);
  const columns = others.flatMap((list) => columnsOf(list, ranges.starts.length));
  const ranged = await (columns.length > 0
    ? rangedColumns(ranges, columns)
    : rangedColumns(ranges, [presence(ranges.starts.length)], 0));
  return multiOrderBody(ranged);
}

export function open(probe: Probe): Promise<Contents | undefined> {
  return openMapWith(probe, async (found) => {
    const { hdu, stated } = found;
    if (hdu.kind !== "table" || !/^(HEALPIX|HPX)/.test(stated.word("PIXTYPE") ?? "HEALPIX")) return undefined;
    const body = await readMultiOrder(listsOfTable(hdu, stated), stated);
    return body && { ...body, columns: withBands(body.columns, await bandsBeside(found), stated) };
  });
}
