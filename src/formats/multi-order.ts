// NUNIQ and RANGE tables: the IVOA MOC standard, and the sky maps of gravitational-wave alerts.

import { DataError } from "../core/errors.ts";
import { type Notice, notice } from "../core/notice.ts";
import { shown } from "../core/text.ts";
import { bytesPer, isFloat } from "../fits/encoding.ts";
import { toStoredArray } from "../fits/values.ts";
import { DEEPEST } from "../grid/orders.ts";
import type { Ranges } from "../map/column.ts";
import { multiOrderBody } from "../map/multi-order.ts";
import { keysOfRanges } from "../map/own-cells.ts";
import type { MapBody } from "../map/parts.ts";
import { finestOrder, MAX_RANGES, rangedColumns, unionOf } from "../map/ranges.ts";
import { Moc } from "../region/moc/moc.ts";
import { columnsOf, listsOfTable, type ValueList, warnOfUnused } from "./fits-map/lists.ts";
import { bandsBeside, openMapWith, withBands } from "./fits-map/open-with.ts";
import type { Stated } from "./fits-map/stated.ts";
import type { Contents, Probe } from "./format.ts";
import { mocBody } from "./moc-body.ts";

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

/** UNIQ is 4·4^order + index. Padding, which is 0 or a blank, gives an empty range. */
function rangesOfUniq(uniq: BigInt64Array, { name, encoding }: ValueList): Ranges {
  const ranges = { starts: new BigInt64Array(uniq.length), ends: new BigInt64Array(uniq.length) };
  const blank = encoding.blank === undefined ? 0n : encoding.blank + BigInt(Math.round(encoding.zero));
  for (const [row, number] of uniq.entries()) {
    if (number === 0n || number === blank) continue;
    const order = (number.toString(2).length - 3) >> 1;
    if (number < 4n || order > DEEPEST)
      throw new DataError(
        `${name} is ${number} in row ${row + 1}, which is no cell of order 0 to ${DEEPEST}`,
      );
    const [index, shift] = [number - (4n << BigInt(2 * order)), BigInt(2 * (DEEPEST - order))];
    ranges.starts[row] = index << shift;
    ranges.ends[row] = (index + 1n) << shift;
  }
  return ranges;
}

/** Pairs of ends, at the deepest order that the column's type holds. Padding may leave one 0 with no pair. */
function rangesOfPairs(numbers: BigInt64Array, { encoding, repeat }: ValueList): Ranges {
  if (numbers.length % 2 === 1 && numbers.at(-1) !== 0n)
    throw new DataError(`RANGE holds ${numbers.length} numbers, so its last range has no end`);
  const shift = BigInt(64 - 8 * bytesPer(encoding));
  const count = Math.ceil(numbers.length / 2);
  const ranges = { starts: new BigInt64Array(count), ends: new BigInt64Array(count) };
  for (let i = 0; i < count; i++) {
    const [start, end] = [numbers[2 * i] << shift, (numbers[2 * i + 1] ?? 0n) << shift];
    if (!(start >= 0n && start <= end && end <= 12n << 58n))
      throw new DataError(`RANGE in row ${Math.floor((2 * i) / repeat) + 1} does not start a range of cells`);
    ranges.starts[i] = start;
    ranges.ends[i] = end;
  }
  return ranges;
}

/** In the order of the rows. */
async function rangesInRows(index: ValueList, ordering: string | undefined): Promise<Ranges> {
  return (ordering === "RANGE" ? rangesOfPairs : rangesOfUniq)(await integersOf(index), index);
}

/** What a MOC covers: in order, and nothing twice. */
export async function rangesOfList(index: ValueList, ordering: string | undefined): Promise<Ranges> {
  return unionOf(await rangesInRows(index, ordering));
}

function countEmpty({ starts, ends }: Ranges): number {
  return starts.reduce((count, start, row) => count + Number(start === ends[row]), 0);
}

function paddingWarnings(ranges: Ranges): Notice[] {
  const padding = countEmpty(ranges);
  const what = padding === 1 ? "entry that names no cell is" : "entries that name no cell are";
  return padding > 0 ? [notice("repaired", `${padding} ${what} passed over as padding`, { padding })] : [];
}

/** Writers sort cells by their place, or by UNIQ, which puts the largest first. */
function isSorted({ starts, ends }: Ranges, mayBeByUniq: boolean): boolean {
  let [byPlace, byUniq] = [true, mayBeByUniq];
  let last = -1;
  for (let row = 0; row < starts.length; row++) {
    if (starts[row] === ends[row]) continue;
    if (last >= 0) {
      const growth = ends[row] - starts[row] - (ends[last] - starts[last]);
      byPlace &&= starts[row] >= starts[last];
      byUniq &&= growth < 0n || (growth === 0n && starts[row] >= starts[last]);
    }
    last = row;
  }
  return byPlace || byUniq;
}

/** Only a MOC can be repaired so, since its cells have no values that could disagree. */
async function readMoc(given: Ranges, stated: Stated): Promise<MapBody> {
  const ranges = unionOf(given);
  const overlapping = given.starts.length - countEmpty(given) - ranges.starts.length;
  if (overlapping > 0)
    stated.warnings.push(
      notice(
        "repaired",
        `the MOC repeats or overlaps itself in ${overlapping} of its entries; what they cover counts once`,
        { overlapping },
      ),
    );
  else if (!isSorted(given, stated.word("ORDERING") !== "RANGE"))
    stated.warnings.push(notice("repaired", "the MOC's entries are out of order, and have been sorted"));
  const statedOrder = Number(stated.header.get("MOCORD_S") ?? stated.header.get("MOCORDER"));
  const isOrder = Number.isInteger(statedOrder) && statedOrder <= DEEPEST;
  const region = new Moc(
    keysOfRanges(ranges),
    Math.max(finestOrder(ranges), isOrder ? statedOrder : 0),
    undefined,
  );
  return mocBody(ranges, region);
}

/** Undefined when the table is of another kind. */
async function readMultiOrder(lists: readonly ValueList[], stated: Stated): Promise<MapBody | undefined> {
  const ordering = stated.word("ORDERING");
  const uniq = lists.find(({ name }) => /^N?UNIQ$/i.test(name));
  if (ordering !== "RANGE" && !/^N?UNIQ$/.test(ordering ?? "") && !uniq) return undefined;
  const dimension = stated.word("MOCDIM") ?? (stated.word("MOC")?.includes("TIME") ? "TIME" : "SPACE");
  if (dimension !== "SPACE")
    throw new DataError(`only a MOC of the sky can be read, but MOCDIM is ${shown(dimension)}`);
  const index = uniq ?? lists.find(({ name }) => name.toUpperCase() === ordering) ?? lists[0];
  const ranges = await rangesInRows(index, ordering);
  stated.warnings.push(...paddingWarnings(ranges));
  const others = lists.filter((list) => list !== index);
  if (ordering === "RANGE") warnOfUnused(lists, [index], "a MOC of ranges has no values", stated);
  if (ordering === "RANGE" || others.length === 0) return readMoc(ranges, stated);
  const odd = others.find(({ repeat }) => index.repeat > 1 && repeat !== index.repeat);
  if (odd)
    throw new DataError(`${odd.name} has ${odd.repeat} values a row, but ${index.name} has ${index.repeat}`);
  const columns = others.flatMap((list) => columnsOf(list, ranges.starts.length));
  return multiOrderBody(await rangedColumns(ranges, columns));
}

export function open(probe: Probe): Promise<Contents | undefined> {
  return openMapWith(probe, async (found) => {
    const { hdu, stated } = found;
    if (hdu.kind !== "table" || !/^(HEALPIX|HPX)/.test(stated.word("PIXTYPE") ?? "HEALPIX")) return undefined;
    const body = await readMultiOrder(listsOfTable(hdu, stated), stated);
    return body && { ...body, columns: withBands(body.columns, await bandsBeside(found), stated) };
  });
}
