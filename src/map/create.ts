import { memoryScratch } from "../bytes/source.ts";
import { checkKeys } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import { plain } from "../fits/encoding.ts";
import { type HeaderLike, toHeader } from "../fits/header-input.ts";
import { fromStoredArray, type StoredArray, storedTypeOf } from "../fits/values.ts";
import type { Grid } from "../grid/grid.ts";
import type { HealpixGrid } from "../grid/healpix.ts";
import { type Frame, type FrameName, toFrame } from "../sphere/frame.ts";
import { withChosenKind } from "./choose-kinds.ts";
import { type Column, withMapBlanks } from "./column.ts";
import { inCellOrder, type Listing, listingOf, withUnusedValue } from "./listed-values.ts";
import { frameOfMap, ownCards } from "./map-cards.ts";
import type { Kind } from "./meaning.ts";
import { spreadColumn } from "./partial.ts";
import { type HealpixMap, SkyMap } from "./sky-map.ts";

export interface ColumnValues {
  /** One value a cell. A typed array that FITS can store is used in place; anything else is copied as float64. */
  values: StoredArray | ArrayLike<number>;
  /** Default "VALUE". */
  name?: string;
  unit?: string;
  /** Default: what the name and unit state. */
  kind?: Kind;
}

export interface CreateMapOptions extends Partial<ColumnValues> {
  grid: Grid;
  /** For a partial map: the cell of each value, in any order. */
  cells?: ArrayLike<number | bigint>;
  /** Several columns, in place of `values`. */
  columns?: readonly ColumnValues[];
  frame?: Frame | FrameName;
  /** Cards to carry, such as `{ POLCCONV: "COSMO" }`. */
  header?: HeaderLike;
}

function storable(values: ColumnValues["values"]): StoredArray {
  return storedTypeOf(values)
    ? (values as StoredArray)
    : Float64Array.from(values as ArrayLike<number>, Number);
}

export function columnOf(
  { values, name, unit, kind }: ColumnValues,
  fallbackName: string,
  size: number,
): Column {
  if (values?.length !== size) {
    throw new ParameterError(
      `the grid has ${size} cells, but ${name ?? fallbackName} has ${values?.length ?? "no"} values`,
    );
  }
  const array = storable(values);
  const column = {
    name: name ?? fallbackName,
    unit,
    encoding: withMapBlanks(plain(storedTypeOf(array) ?? "float64")),
    read: (start: number, into: Uint8Array): void =>
      fromStoredArray(array.subarray(start, start + into.length / array.BYTES_PER_ELEMENT), into),
  };
  return kind === undefined ? column : withChosenKind(column, kind);
}

function listedColumnOf(given: ColumnValues, fallbackName: string, listing: Listing): Column {
  const { coverage } = listing;
  if (given.values?.length !== coverage.count) {
    throw new ParameterError(
      `${coverage.count} cells are listed, but ${given.name ?? fallbackName} has ${given.values?.length ?? "no"} values`,
    );
  }
  const [values, blank] = withUnusedValue(inCellOrder(storable(given.values), listing));
  const column = columnOf({ ...given, values }, fallbackName, coverage.count);
  return spreadColumn(
    blank === undefined ? column : { ...column, encoding: { ...column.encoding, blank } },
    coverage,
  );
}

/** A map from values in memory. NaN and UNSEEN are blanks. */
export function createMap(options: CreateMapOptions & { grid: HealpixGrid }): HealpixMap;
export function createMap(options: CreateMapOptions): SkyMap;
export function createMap(options: CreateMapOptions): SkyMap {
  checkKeys("createMap", options, [
    "grid",
    "cells",
    "values",
    "name",
    "unit",
    "kind",
    "columns",
    "frame",
    "header",
  ]);
  const { grid, columns = [options as ColumnValues] } = options;
  if (typeof grid?.size !== "number")
    throw new ParameterError("createMap needs a grid, such as healpix({ nside: 64 })");
  if (columns.length === 0) throw new ParameterError("createMap needs at least one column");
  const header = toHeader(options.header ?? {});
  const listing = options.cells === undefined ? undefined : listingOf(options.cells, grid);
  return new SkyMap({
    grid,
    frame: options.frame === undefined ? frameOfMap(header) : toFrame(options.frame),
    columns: columns.map((column, i) => {
      const name = columns.length > 1 ? `VALUE${i + 1}` : "VALUE";
      return listing ? listedColumnOf(column, name, listing) : columnOf(column, name, grid.size);
    }),
    coverage: listing?.coverage,
    cards: ownCards(header.cards),
    warnings: [],
    scratch: memoryScratch,
  });
}
