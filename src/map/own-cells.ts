// The cells of a multi-order map as it has them, each of its own size.
import { joined } from "../core/batch.ts";
import { ParameterError } from "../core/errors.ts";
import { bytesPer, plain } from "../fits/encoding.ts";
import { blankBytes, decode, encode } from "../fits/values.ts";
import { DEEPEST } from "../grid/orders.ts";
import { eachCellBetween, endOfCell, keysOfNumbers, numbersOfKeys } from "../region/keys.ts";
import { uniqOfCell } from "../region/moc/lists.ts";
import { isInRuns, RunList, type Runs } from "../region/runs.ts";
import { type Column, layoutOf, type RangedColumn, type Ranges, withMapBlanks } from "./column.ts";
import { bytesReader } from "./column-values.ts";
import { factorForParts, ruleOf } from "./merge/rules.ts";
import { rangedOf } from "./multi-order.ts";
import { MAX_RANGES } from "./ranges.ts";

const DEEPEST_AREA = Math.PI / 3 / 4 ** DEEPEST;

export function keysOfRanges({ starts, ends }: Ranges): Runs {
  const list = new RunList();
  const [firsts, lasts] = [starts, ends].map(keysOfNumbers);
  for (let row = 0; row < firsts.length; row++) list.add(firsts[row], lasts[row]);
  return list.finish();
}

/** Collects whole cells, in rising order. */
export class CellList {
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];

  get count(): number {
    return this.starts.length;
  }

  /** Adds the fewest cells from one key up to another. */
  add(first: number, end: number): void {
    eachCellBetween(first, end, (start, order) => {
      this.starts.push(start);
      this.ends.push(endOfCell(start, order));
    });
    if (this.count > MAX_RANGES)
      throw new ParameterError(`a multi-order map may have at most ${MAX_RANGES} cells`, {
        code: "too-large",
      });
  }

  finish(): Ranges {
    return {
      starts: numbersOfKeys(Float64Array.from(this.starts)),
      ends: numbersOfKeys(Float64Array.from(this.ends)),
    };
  }
}

/** The fewest cells that make up `kept`, with none across the end of a column's range. */
export function commonCells(columns: readonly RangedColumn[], kept: Runs): Ranges {
  const all = [...new Set(columns.map(({ ranges }) => ranges))];
  const bounds = joined([
    kept,
    ...all.flatMap(({ starts, ends }) => [starts, ends].map(keysOfNumbers)),
  ]).sort();
  const cells = new CellList();
  for (let i = 1; i < bounds.length; i++)
    if (bounds[i] > bounds[i - 1] && isInRuns(kept, bounds[i - 1])) cells.add(bounds[i - 1], bounds[i]);
  return cells.finish();
}

/** In steradians. */
export function areasOf({ starts, ends }: Ranges): Float64Array {
  return new Float64Array(starts.length).map((_, i) => Number(ends[i] - starts[i]) * DEEPEST_AREA);
}

export function orderOfRow({ starts, ends }: Ranges, row: number): number {
  return DEEPEST - Math.round(Math.log2(Number(ends[row] - starts[row])) / 2);
}

export function uniqOf(cells: Ranges): BigInt64Array {
  const starts = keysOfNumbers(cells.starts);
  return cells.starts.map((_, row) => uniqOfCell(starts[row], orderOfRow(cells, row)));
}

/** For each cell, the row of the range that holds it, or −1. */
function rowsHolding(ranges: Ranges, cells: Ranges): Int32Array {
  const [starts, ends, wanted] = [ranges.starts, ranges.ends, cells.starts].map(keysOfNumbers);
  let row = 0;
  return new Int32Array(wanted.length).map((_, i) => {
    while (ends[row] <= wanted[i]) row++;
    return starts[row] <= wanted[i] ? row : -1;
  });
}

export function rangedColumnOf(
  layout: Omit<Column, "read">,
  ranges: Ranges,
  stored: Uint8Array,
  outside: number = NaN,
): RangedColumn {
  const column = { ...layoutOf(layout), read: bytesReader(stored, bytesPer(layout.encoding)) };
  const values = decode(stored, layout.encoding, new Float64Array(ranges.starts.length));
  return { ranges, column, stored, values, outside };
}

/** In the column's own type if that is float32, and else as float64. */
export function withNumbers(
  column: Omit<Column, "read">,
  ranges: Ranges,
  values: Float64Array,
): RangedColumn {
  const encoding = withMapBlanks(plain(column.encoding.type === "float32" ? "float32" : "float64"));
  const stored = encode(values, encoding, new Uint8Array(values.length * bytesPer(encoding)));
  return rangedColumnOf({ ...column, encoding }, ranges, stored);
}

/** On cells that each lie in one of its ranges, or in none. A value that is shared out follows its kind. */
export function onCells(given: RangedColumn, cells: Ranges): RangedColumn {
  const { ranges, column, stored, values, outside } = given;
  const rows = rowsHolding(ranges, cells);
  const rule = ruleOf(column, [column], "area");
  if (factorForParts(rule, 4) !== 1) {
    const [before, after] = [areasOf(ranges), areasOf(cells)];
    const factors = after.map((area, i) => (rows[i] < 0 ? 1 : factorForParts(rule, before[rows[i]] / area)));
    const shared = factors.map((factor, i) => (rows[i] < 0 ? outside : values[rows[i]] * factor));
    if (factors.some((factor) => factor !== 1)) return { ...withNumbers(column, cells, shared), outside };
  }
  const size = bytesPer(column.encoding);
  const unset = Number.isNaN(outside) ? blankBytes(column.encoding) : new Uint8Array(size);
  const moved = new Uint8Array(rows.length * size);
  for (const [i, row] of rows.entries())
    moved.set(row < 0 ? unset : stored.subarray(row * size, (row + 1) * size), i * size);
  return rangedColumnOf(column, cells, moved, outside);
}

export function coveredKeys(columns: readonly RangedColumn[]): Runs {
  const list = new RunList();
  for (const ranges of new Set(columns.map((column) => column.ranges))) list.addAll(keysOfRanges(ranges));
  return list.finish();
}

/** A multi-order map's columns, all on one list of whole cells. */
export function onOwnCells(columns: readonly Column[]): RangedColumn[] {
  const ranged = rangedOf(columns);
  const cells = commonCells(ranged, coveredKeys(ranged));
  return ranged.map((column) => onCells(column, cells));
}
