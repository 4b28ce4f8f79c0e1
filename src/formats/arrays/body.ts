// A table of cells as a map's grid and columns: whole, regional, or of mixed levels.
import { checkChoice, checkWhole } from "../../core/check.ts";
import { DataError, fromFile } from "../../core/errors.ts";
import { type Notice, notice, type Terms } from "../../core/notice.ts";
import { shown } from "../../core/text.ts";
import type { Grid } from "../../grid/grid.ts";
import { healpix } from "../../grid/healpix.ts";
import { ORDERINGS } from "../../grid/healpix-options.ts";
import { DEEPEST } from "../../grid/orders.ts";
import type { Column, Ranges } from "../../map/column.ts";
import { multiOrderBody } from "../../map/multi-order.ts";
import type { MapBody } from "../../map/parts.ts";
import { rangedColumns } from "../../map/ranges.ts";
import type { Ellipsoid } from "../../sphere/ellipsoid.ts";
import type { OpenMapOptions } from "../format.ts";
import { expanded, plainIds, rangesOfIds, rangesOfPairs } from "./cell-ids.ts";
import { type CellTable, nsideOfWhole } from "./cell-table.ts";
import { agreed, type Scheme } from "./conventions.ts";
import type { Variable } from "./dataset.ts";
import { ellipsoidOf } from "./figure.ts";
import { listedRows, wholeRows } from "./rows.ts";

/** The deepest level whose cell numbers a float holds exactly. */
const DEEPEST_PLAIN = 24;

/** The table's columns in the order of its rows. `mustBlank` asks that each has a mark for blanks. */
export type ColumnMaker = (mustBlank: boolean) => Column[];

interface Making {
  readonly table: CellTable;
  readonly columns: ColumnMaker;
  readonly ellipsoid: Ellipsoid | undefined;
  readonly signal: AbortSignal | undefined;
}

function unused(option: string, stated: string): Notice {
  const wording = (terms: Terms): string =>
    `the store says that it is ${stated}, so ${terms.option(option)} is not used`;
  return notice("assumption-unused", wording);
}

function schemeOf({ statements }: CellTable, { assumeOrdering }: OpenMapOptions, warnings: Notice[]): Scheme {
  const stated = agreed(statements, "scheme", "the ordering");
  const assumed = assumeOrdering && checkChoice("assumeOrdering", assumeOrdering, ORDERINGS);
  if (stated && assumed && stated !== assumed) warnings.push(unused("assumeOrdering", stated));
  const scheme = stated ?? assumed;
  if (scheme) return scheme;
  throw new DataError(
    (terms) =>
      `no attribute states ${statements.length > 0 ? "the ordering" : "a HEALPix grid"}, and the order of the cells cannot be guessed; give ${terms.option("assumeOrdering", "nested")} or ${terms.option("assumeOrdering", "ring")}`,
    { code: "ordering-unknown" },
  );
}

function statedNside(
  { statements }: CellTable,
  { assumeNside }: OpenMapOptions,
  warnings: Notice[],
): number | undefined {
  const stated = agreed(statements, "nside", "nside");
  const assumed =
    assumeNside === undefined ? undefined : checkWhole("assumeNside", assumeNside, 1, 2 ** DEEPEST);
  if (stated && assumed && stated !== assumed) warnings.push(unused("assumeNside", `nside ${stated}`));
  return stated ?? assumed;
}

/** A list may be 12·n² long by chance, but then it reaches past the cells of that grid. */
async function nsideOfRows({ table: { rows, ids, dimension }, signal }: Making): Promise<number> {
  const nside = nsideOfWhole(rows);
  if (nside && (!ids || (await plainIds(ids, signal)).every((cell) => cell < rows))) return nside;
  throw new DataError(
    (terms) =>
      `no attribute states the level, and the ${rows} cells along ${dimension} are not a whole globe; give ${terms.option("assumeNside")}`,
    { code: "nside-unknown" },
  );
}

function gridOf(nside: number, ordering: "nested" | "ring", { ellipsoid }: Making): Grid {
  return fromFile("the grid", () => healpix({ nside, ordering, ellipsoid }));
}

function idsOf({ table: { ids, rows, dimension } }: Making, need: string, isCompressed = false): Variable {
  if (!ids) throw new DataError(`${need}, but no variable gives the numbers of the cells along ${dimension}`);
  if (!ids.type || (!isCompressed && ids.shape.join() !== String(rows)))
    throw new DataError(
      `${ids.name} should hold one number for each of the ${rows} cells along ${dimension}`,
    );
  return ids;
}

async function mixedBody(ranges: Ranges, making: Making): Promise<MapBody> {
  return multiOrderBody(await rangedColumns(ranges, making.columns(false)), 1, making.ellipsoid);
}

function nestedBody(cells: BigInt64Array, level: number, making: Making): Promise<MapBody> | MapBody {
  const shift = BigInt(2 * (DEEPEST - level));
  if (level > DEEPEST_PLAIN)
    return mixedBody(
      { starts: cells.map((cell) => cell << shift), ends: cells.map((cell) => (cell + 1n) << shift) },
      making,
    );
  const grid = gridOf(2 ** level, "nested", making);
  const numbers = new Float64Array(cells.length).map((_, row) => Number(cells[row]));
  return listedRows(grid, numbers, making.columns(cells.length < grid.size), making.table.ids?.name ?? "");
}

/** Cells that turn out to be of one size make a plain map. */
function rangedBody(ranges: Ranges, making: Making): Promise<MapBody> | MapBody {
  const { starts, ends } = ranges;
  const length = ends[0] - starts[0];
  const level = DEEPEST - Math.log2(Number(length)) / 2;
  const isLevel =
    Number.isInteger(level) && level >= 0 && starts.every((start, row) => ends[row] - start === length);
  const cells = isLevel ? expanded(ranges, level, starts.length) : undefined;
  return cells ? nestedBody(cells, level, making) : mixedBody(ranges, making);
}

/** Values are stored for every cell of the level, or else one for each entry of the list. */
async function compressedBody(
  compression: string,
  nside: number | undefined,
  making: Making,
): Promise<MapBody> {
  if (compression !== "ranges" && compression !== "compacted")
    throw new DataError(`compression must be none, compacted or ranges, got ${shown(compression)}`);
  const ids = idsOf(making, `the cells are ${compression}`, true);
  const isNuniq = agreed(making.table.statements, "scheme", "the ordering") === "nuniq";
  const ranges = await (compression === "ranges"
    ? rangesOfPairs(ids)
    : rangesOfIds(ids, isNuniq ? "nuniq" : "zuniq"));
  const { rows, dimension } = making.table;
  const level = Math.log2(nside ?? NaN);
  const cells = Number.isInteger(level) ? expanded(ranges, level, rows) : undefined;
  if (cells) return nestedBody(cells, level, making);
  if (ranges.starts.length === rows) return rangedBody(ranges, making);
  throw new DataError(`${ids.name} does not expand to the ${rows} cells along ${dimension}`);
}

export async function bodyOf(
  table: CellTable,
  columns: ColumnMaker,
  options: OpenMapOptions,
  warnings: Notice[],
): Promise<MapBody> {
  const { rows, statements, dimension } = table;
  if (rows === 0) throw new DataError(`there are no cells along ${dimension}`);
  const scheme = schemeOf(table, options, warnings);
  const stated = statedNside(table, options, warnings);
  const making = {
    table,
    columns,
    ellipsoid: ellipsoidOf(statements, options, warnings),
    signal: options.signal,
  };
  const compression = agreed(statements, "compression", "the compression") ?? "none";
  if (compression !== "none" && scheme === "ring")
    throw new DataError(`cells in the ring ordering cannot have the compression ${shown(compression)}`);
  if (compression !== "none") return compressedBody(compression, stated, making);
  if (scheme === "nuniq" || scheme === "zuniq")
    return rangedBody(await rangesOfIds(idsOf(making, `the ordering is ${scheme}`), scheme), making);
  const nside = stated ?? (await nsideOfRows(making));
  const need = `nside ${nside} has ${12 * nside ** 2} cells and the store has ${rows}`;
  const level = Math.log2(nside);
  if (scheme === "nested" && Number.isInteger(level) && level > DEEPEST_PLAIN && level <= DEEPEST)
    return mixedBody(await rangesOfIds(idsOf(making, need), level), making);
  const grid = gridOf(nside, scheme, making);
  if (rows > grid.size) throw new DataError(need);
  if (rows === grid.size && !table.ids) return { grid, columns: columns(false) };
  const ids = idsOf(making, need);
  if (rows === grid.size) return wholeRows(grid, ids, columns(false));
  return listedRows(grid, await plainIds(ids, options.signal), columns(true), ids.name);
}
