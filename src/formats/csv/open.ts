// A map as CSV, as `write.ts` makes it. Any other table of text is left to be a catalogue.

import { type ByteSource, checkMemory, memoryScratch } from "../../bytes/source.ts";
import { DataError } from "../../core/errors.ts";
import { type Notice, notice } from "../../core/notice.ts";
import { allOf } from "../../core/text.ts";
import { briefGrid } from "../../grid/grid.ts";
import type { HealpixGrid } from "../../grid/healpix.ts";
import type { Column } from "../../map/column.ts";
import { Coverage, checkListed, sortedOrder } from "../../map/coverage.ts";
import { columnOf } from "../../map/create.ts";
import { partialColumn } from "../../map/partial.ts";
import { SkyMap } from "../../map/sky-map.ts";
import { type Frame, type FrameName, toFrame, UNKNOWN_FRAME } from "../../sphere/frame.ts";
import { longitudeLabel } from "../../wcs/frame-cards.ts";
import { findSkyColumns, type Row } from "../catalogue/table-columns.ts";
import { isBlank } from "../catalogue/text-lines.ts";
import { NumberColumns, parseNumber } from "../catalogue/text-numbers.ts";
import { openTable, type TextTable } from "../catalogue/text-table.ts";
import { Heading, positionTitles } from "../catalogue/text-titles.ts";
import { WidthCheck } from "../catalogue/text-widths.ts";
import type { Contents, Probe } from "../format.ts";
import { type Centers, firstOffCenter, gridOfCenters } from "./find-grid.ts";
import { ColumnReader, joined } from "./values.ts";

interface Table {
  readonly titles: readonly string[];
  readonly grid: HealpixGrid;
  readonly cells: Float64Array[];
  readonly columns: { readonly name: string; readonly reader: ColumnReader }[];
  readonly warnings: Notice[];
}

/** Why text is no table is for the reader of catalogues to say. */
async function tableIn(source: ByteSource): Promise<TextTable | undefined> {
  try {
    return await openTable(source);
  } catch (error) {
    if (error instanceof DataError && error.code === "unknown-format") return undefined;
    throw error;
  }
}

/** The places of the cell, the longitude and the latitude. */
function keyPlaces(titles: readonly string[]): number[] | undefined {
  const cell = titles.findIndex((title) => /^healpix$/i.test(title));
  const position = findSkyColumns([titles])?.places;
  return cell >= 0 && position ? [cell, ...position] : undefined;
}

/** A few names or notes may be numbers. */
function holdsWords(rows: readonly Row[], place: number): boolean {
  const filled = rows.map(({ fields }) => fields[place] ?? "").filter((field) => !isBlank(field));
  return 2 * filled.filter((field) => parseNumber(field) === undefined).length > filled.length;
}

async function readTable(text: TextTable): Promise<Table | undefined> {
  const titles = positionTitles(text.titles) ?? [];
  const keys = keyPlaces(titles);
  if (!keys) return undefined;
  const positions = keys.slice(1);
  const readers = new NumberColumns(text.rows, positions, true);
  const cellColumn = readers.number(keys[0]);
  const centersOf = (rows: readonly Row[]): Centers => {
    const [cells, lons, lats] = keys.map((place) =>
      Float64Array.from(rows, ({ fields }) => {
        const field = fields[place] ?? "";
        // A cell's number is whole, so a mark that is not the decimal one parts thousands.
        const isGrouped = place === keys[0] && !field.includes(cellColumn.mark);
        return parseNumber(isGrouped ? field.replace(/[.,](?=\d{3})/g, "") : field) ?? NaN;
      }),
    );
    return { cells, lons, lats };
  };
  const grid = gridOfCenters(centersOf(text.rows));
  if (!grid) return undefined;
  const others = [...titles.keys()].filter((place) => !keys.includes(place));
  const worded = new Set(others.filter((place) => holdsWords(text.rows, place)));
  const places = others.filter((place) => !worded.has(place));
  if (places.length === 0) return undefined;
  const columns = places.map((place, i) => ({
    name: titles[place] || `VALUE${i + 1}`,
    reader: new ColumnReader(readers.number(place)),
  }));
  const widths = new WidthCheck(text, [...keys, ...places], false);
  const cells: Float64Array[] = [];
  let count = 0;
  for await (const rows of text.batches()) {
    const centers = centersOf(rows);
    const odd = rows[firstOffCenter(grid, centers)];
    if (odd)
      throw new DataError(
        `line ${odd.line} is not a cell and its center, as the others are of ${briefGrid(grid)}`,
        {
          facts: { line: odd.line },
        },
      );
    count += rows.length;
    checkMemory(8 * count * titles.length, "keep a map this large as FITS");
    for (const row of rows) widths.check(row);
    for (const { reader } of columns) reader.add(rows);
    cells.push(centers.cells);
  }
  const warnings = [
    ...new Heading(text.above, positions).warnings,
    ...text.reader.warnings,
    ...widths.warnings,
  ];
  const words = [...worded].map((place) => titles[place]);
  if (words.length > 0)
    warnings.push(notice("left-out", `a map has no place for the text of ${allOf(words, 6)}`));
  return { titles, grid, cells, columns, warnings };
}

function frameOf(titles: readonly string[], assumeFrame: Frame | FrameName | undefined): Frame {
  const named = findSkyColumns([titles])?.frame;
  const assumed = assumeFrame === undefined ? undefined : toFrame(assumeFrame, "assumeFrame");
  if (!named) return assumed ?? UNKNOWN_FRAME;
  return assumed && longitudeLabel(assumed) === longitudeLabel(named) ? assumed : named;
}

export async function open({ source, options }: Probe): Promise<Contents | undefined> {
  const text = source && (await tableIn(source));
  const table = text && (await readTable(text));
  if (!source || !table) return undefined;
  const { grid, titles, warnings } = table;
  const cells = joined(table.cells);
  const order = sortedOrder(cells);
  const repeat = order.findIndex((row, i) => i > 0 && cells[row] === cells[order[i - 1]]);
  // Several rows in one cell are points to bin.
  if (repeat >= 0) return undefined;
  const isPartial = cells.length < grid.size;
  if (isPartial) checkListed(cells.length);
  const coverage = isPartial ? Coverage.ofCells(cells.length, (i) => cells[order[i]]) : undefined;
  const columns: Column[] = [];
  for (const { name, reader } of table.columns) {
    const { values, blank } = reader.stored(order);
    const plain = columnOf({ values }, name, cells.length);
    const column = { ...plain, encoding: { ...plain.encoding, blank } };
    columns.push(coverage ? await partialColumn(column, coverage) : column);
  }
  const frame = frameOf(titles, options.assumeFrame);
  const scratch = source.scratch ?? memoryScratch;
  const close = (): void => source.close?.();
  return {
    sort: "map",
    map: new SkyMap({ grid, frame, columns, coverage, cards: [], warnings, scratch, close }),
  };
}
