import type { Card } from "../fits/card.ts";
import type { DataType, Encoding } from "../fits/encoding.ts";
import type { ReadValues } from "../fits/table.ts";
import type { Band, Kind, Meaning, Position } from "./meaning.ts";

/** HEALPix's mark for a cell without a value. */
export const UNSEEN: number = -1.6375e30;

/** As many as a FITS table has. */
export const MAX_COLUMNS = 999;

/** One value a cell. */
export interface ColumnInfo {
  readonly name: string;
  readonly unit: string | undefined;
  /** The type of the stored values, before any scaling. */
  readonly type: DataType;
  /** What it measures, which decides how it is resampled. */
  readonly kind: Kind;
  /** For a plane of a column that has many values a cell: that column's name. */
  readonly vector?: string;
  /** Such as the energies of a band. */
  readonly description?: string;
}

export interface ColumnLayout {
  readonly name: string;
  readonly unit: string | undefined;
  readonly encoding: Encoding;
  readonly vector?: string;
  /** Cards such as TCOMMn, without their number. */
  readonly cards?: readonly Card[];
  /** Settled for every column of a map. */
  readonly meaning?: Meaning;
  /** For a plane of a cube: where it is on each further axis. */
  readonly positions?: readonly Position[];
  readonly band?: Band;
}

export interface Column extends ColumnLayout {
  readonly read: ReadValues;
  /** In a partial map: reads the values of the listed cells. */
  readonly listed?: ReadValues;
  /** In a multi-order map: the physical values at points, from the cells of their own size. */
  readonly lookUp?: (lons: ArrayLike<number>, lats: ArrayLike<number>) => Float64Array;
  /** In a multi-order map: those cells and their values. */
  readonly ranged?: RangedColumn;
}

/** Takes the stored values of `count` cells from `start`, one array a column. */
export type CellWriter = (
  start: number,
  count: number,
  values: readonly Uint8Array[],
) => Promise<void> | void;

/** Adds the marks that HEALPix files use for blanks: UNSEEN in either precision, and BAD_DATA. */
export function withMapBlanks(encoding: Encoding, badData?: number): Encoding {
  const { type, sentinels = [] } = encoding;
  if (type !== "float32" && type !== "float64") return encoding;
  const marks = [UNSEEN, Math.fround(UNSEEN), ...sentinels, ...(badData === undefined ? [] : [badData])];
  const stored = (mark: number): number => (type === "float32" ? Math.fround(mark) : mark);
  const distinct = marks.filter(
    (mark, i) => marks.findIndex((other) => stored(other) === stored(mark)) === i,
  );
  return { ...encoding, sentinels: distinct.filter((mark) => Number.isFinite(stored(mark))) };
}

/** The columns as a table has them: the planes of a vector together. */
export function grouped<T extends { readonly vector?: string }>(columns: readonly T[]): T[][] {
  const groups: T[][] = [];
  for (const [i, column] of columns.entries()) {
    if (column.vector !== undefined && column.vector === columns[i - 1]?.vector)
      groups[groups.length - 1].push(column);
    else groups.push([column]);
  }
  return groups;
}

/** What describes a column, without any of its ways to be read. */
export function layoutOf(column: ColumnLayout): ColumnLayout {
  const { name, unit, encoding, vector, cards, meaning, positions, band } = column;
  return { name, unit, encoding, vector, cards, meaning, positions, band };
}

/** Sorted, and not overlapping. */
export interface Ranges {
  readonly starts: BigInt64Array;
  readonly ends: BigInt64Array;
}

/** One value a range. Outside the ranges, a coverage map is 0 and any other is blank. */
export interface RangedColumn {
  readonly ranges: Ranges;
  readonly column: Column;
  readonly stored: Uint8Array;
  readonly values: Float64Array;
  readonly outside: number;
}
