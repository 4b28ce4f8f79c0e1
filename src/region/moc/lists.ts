// A MOC's keys from lists of points, cells, ranges and UNIQ numbers, and back.
import { asFloat64, commonLength } from "../../core/batch.ts";
import { ParameterError } from "../../core/errors.ts";
import { shown } from "../../core/text.ts";
import { Facets, newCell } from "../../grid/facets.ts";
import { type Healpix64Grid, healpix64 } from "../../grid/healpix64.ts";
import { checkCellAt, DEEPEST, exactInteger, fromUniq } from "../../grid/orders.ts";
import { eachCellOf, endOfCell, keyOf, keysOfNumbers, numbersOfKeys, roundedKeys } from "../keys.ts";
import { RunList, type Runs } from "../runs.ts";

const CHUNK = 2 ** 14;
const FINEST_FACETS = new Facets(2 ** DEEPEST, 4, 3);
const cell = newCell();
const number = new BigInt64Array(1);
const key = keysOfNumbers(number);
let finestGrid: Healpix64Grid | undefined;

export function keyAtPoint(lon: number, lat: number): number {
  FINEST_FACETS.locate(lon, lat, cell);
  return keyOf(4 * cell.row + cell.column, cell.x, cell.y);
}

/** A point that is not on the sphere has the key NaN. The array is used again. */
export function eachKeyChunk(
  lons: Float64Array,
  lats: Float64Array,
  visit: (keys: Float64Array, start: number) => void,
): void {
  finestGrid ??= healpix64({ nside: 2 ** DEEPEST, ordering: "nested" });
  const buffer = new BigInt64Array(Math.min(CHUNK, lons.length));
  for (let start = 0; start < lons.length; start += CHUNK) {
    const end = Math.min(start + CHUNK, lons.length);
    const cells = buffer.subarray(0, end - start);
    finestGrid.pixelAtMany(lons.subarray(start, end), lats.subarray(start, end), cells);
    visit(keysOfNumbers(cells), start);
  }
}

export function keysOfPoints(lons: ArrayLike<number>, lats: ArrayLike<number>, order: number): Runs {
  const all = new Float64Array(commonLength([lons, lats]));
  eachKeyChunk(asFloat64(lons), asFloat64(lats), (keys, start) => all.set(keys, start));
  // As integers they sort faster.
  numbersOfKeys(all).sort();
  const runs = new Float64Array(2 * all.length);
  let length = 0;
  for (const start of all) {
    if (Number.isNaN(start)) continue;
    runs[length++] = start;
    runs[length++] = endOfCell(start, DEEPEST);
  }
  return roundedKeys(runs.subarray(0, length), order, "overlap");
}

/** The first key of a NESTED cell. */
export function keyOfCell(order: number, index: bigint): number {
  number[0] = index << BigInt(2 * (DEEPEST - order));
  return key[0];
}

/** The inverse of `keyOfCell`. */
export function indexOfKey(start: number, order: number): bigint {
  key[0] = start;
  return number[0] >> BigInt(2 * (DEEPEST - order));
}

function checkList(list: ArrayLike<unknown>): void {
  if (typeof list !== "object" || typeof list?.length !== "number")
    throw new ParameterError(`expected a list of whole numbers, got ${shown(list)}`);
}

export function keysOfCells(cells: ArrayLike<number | bigint>, order: number): Runs {
  checkList(cells);
  const list = new RunList();
  for (let i = 0; i < cells.length; i++) {
    const start = keyOfCell(order, checkCellAt(order, cells[i]));
    list.add(start, endOfCell(start, order));
  }
  return list.finish();
}

export function keysOfRanges(ranges: ArrayLike<number | bigint>, order: number): Runs {
  checkList(ranges);
  if (ranges.length % 2 === 1) throw new ParameterError("the last range has no end");
  const list = new RunList();
  for (let i = 0; i < ranges.length; i += 2) {
    const start = exactInteger("the start of a range", ranges[i]);
    const end = exactInteger("the end of a range", ranges[i + 1]);
    if (end < start) throw new ParameterError(`the range from ${start} to ${end} runs backward`);
    if (end > start)
      list.add(
        keyOfCell(order, checkCellAt(order, start)),
        keyOfCell(order, checkCellAt(order, end - 1n) + 1n),
      );
  }
  return list.finish();
}

export function keysOfUniq(uniq: ArrayLike<number | bigint>): [keys: Runs, order: number] {
  checkList(uniq);
  const list = new RunList();
  let finest = 0;
  for (let i = 0; i < uniq.length; i++) {
    const [order, index] = fromUniq(uniq[i]);
    const start = keyOfCell(order, index);
    list.add(start, endOfCell(start, order));
    finest = Math.max(finest, order);
  }
  return [list.finish(), finest];
}

export function uniqOfCell(start: number, order: number): bigint {
  return indexOfKey(start, order) + (4n << BigInt(2 * order));
}

export function uniqOfKeys(keys: Runs): BigInt64Array {
  /** Where the next cell of each order goes. */
  const places = new Float64Array(DEEPEST + 2);
  eachCellOf(keys, (_, order) => places[order + 1]++);
  for (let order = 1; order < places.length; order++) places[order] += places[order - 1];
  const uniq = new BigInt64Array(places[DEEPEST + 1]);
  eachCellOf(keys, (start, order) => {
    uniq[places[order]++] = uniqOfCell(start, order);
  });
  return uniq;
}
