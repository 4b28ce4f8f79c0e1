// A map as CSV, as `write.ts` makes it. Any other table of text is left to be a catalogue.

import { type ByteSource, checkMemory, memoryScratch } from "../../bytes/source.ts";
import { DataError } from "../../core/errors.ts";
import { briefGrid } from "../../grid/grid.ts";
import type { HealpixGrid } from "../../grid/healpix.ts";
import type { Column } from "../../map/column.ts";
import { Coverage, checkListed, sortedOrder } from "../../map/coverage.ts";
import { columnOf } from "../../map/create.ts";
import { partialColumn } from "../../map/partial.ts";
import { SkyMap } from "../../map/sky-map.ts";
import { type Frame, type FrameName, toFrame, UNKNOWN_FRAME } from "../../sphere/frame.ts";
import { parseDecimal } from "../../sphere/sexagesimal.ts";
import { longitudeLabel } from "../../wcs/frame-cards.ts";
import { checkWidth, findSkyColumns } from "../catalogue/table-columns.ts";
import { type Row, textRows } from "../catalogue/text-table.ts";
import type { Contents, Probe } from "../format.ts";
import { type Centers, firstOffCenter, gridOfCenters } from "./find-grid.ts";
import { ColumnReader, joined } from "./values.ts";

/** The cell, the longitude and the latitude come before the values. */
const FIRST_VALUE = 3;

interface Table {
  readonly titles: readonly string[];
  readonly grid: HealpixGrid;
  readonly cells: Float64Array[];
  readonly columns: ColumnReader[];
}

function centersOf(rows: readonly Row[]): Centers {
  const [cells, lons, lats] = [0, 1, 2].map((place) =>
    Float64Array.from(rows, ({ fields }) => parseDecimal(fields[place] ?? "") ?? NaN),
  );
  return { cells, lons, lats };
}

function emptyTable(titles: readonly string[], centers: Centers): Table | undefined {
  const hasPositions = findSkyColumns([titles])?.places.join() === "1,2";
  const grid = hasPositions && titles.length > FIRST_VALUE ? gridOfCenters(centers) : undefined;
  const columns = titles.slice(FIRST_VALUE).map((_, i) => new ColumnReader(FIRST_VALUE + i));
  return grid && { titles, grid, cells: [], columns };
}

async function readTable(source: ByteSource): Promise<Table | undefined> {
  let table: Table | undefined;
  let count = 0;
  for await (const { titles, rows } of textRows(source)) {
    const centers = centersOf(rows);
    table ??= emptyTable(titles.at(-1) ?? [], centers);
    if (!table) return undefined;
    const odd = rows[firstOffCenter(table.grid, centers)];
    if (odd)
      throw new DataError(
        `line ${odd.line} is not a cell and its center, as those before it are of ${briefGrid(table.grid)}`,
      );
    count += rows.length;
    checkMemory(8 * count * table.titles.length, "keep a map this large as FITS");
    for (const row of rows) checkWidth(row, table.titles.length);
    for (const column of table.columns) column.add(rows);
    table.cells.push(centers.cells);
  }
  return table;
}

function frameOf(titles: readonly string[], assumeFrame: Frame | FrameName | undefined): Frame {
  const named = findSkyColumns([titles])?.frame;
  const assumed = assumeFrame === undefined ? undefined : toFrame(assumeFrame, "assumeFrame");
  if (!named) return assumed ?? UNKNOWN_FRAME;
  return assumed && longitudeLabel(assumed) === longitudeLabel(named) ? assumed : named;
}

export async function open({ source, options }: Probe): Promise<Contents | undefined> {
  const table = source && (await readTable(source));
  if (!table) return undefined;
  const { grid, titles } = table;
  const cells = joined(table.cells);
  const order = sortedOrder(cells);
  const repeat = order.findIndex((row, i) => i > 0 && cells[row] === cells[order[i - 1]]);
  // Several rows in one cell are points to bin.
  if (repeat >= 0) return undefined;
  const isPartial = cells.length < grid.size;
  if (isPartial) checkListed(cells.length);
  const coverage = isPartial ? Coverage.ofCells(cells.length, (i) => cells[order[i]]) : undefined;
  const columns: Column[] = [];
  for (const [i, reader] of table.columns.entries()) {
    const { values, blank } = reader.stored(order);
    const plain = columnOf({ values }, titles[FIRST_VALUE + i] || `VALUE${i + 1}`, cells.length);
    const column = { ...plain, encoding: { ...plain.encoding, blank } };
    columns.push(coverage ? await partialColumn(column, coverage) : column);
  }
  const frame = frameOf(titles, options.assumeFrame);
  const scratch = source.scratch ?? memoryScratch;
  const close = (): void => source.close?.();
  return {
    sort: "map",
    map: new SkyMap({ grid, frame, columns, coverage, cards: [], warnings: [], scratch, close }),
  };
}
