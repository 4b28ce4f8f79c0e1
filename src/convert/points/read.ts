// Points from a list, a table of text or a catalogue, some thousands at a time.

import type { Place } from "../../bytes/place.ts";
import type { ByteSource } from "../../bytes/source.ts";
import { DataError, ParameterError } from "../../core/errors.ts";
import { decodeText } from "../../core/text.ts";
import { joinSexagesimal, type PointColumns, readCoordinates } from "../../formats/catalogue/positions.ts";
import { checkWidth, fieldOf, widthOf } from "../../formats/catalogue/table-columns.ts";
import { type Row, type TextRows, textRows } from "../../formats/catalogue/text-table.ts";
import { openCatalogue } from "../../formats/open.ts";
import { lookAt } from "../../formats/probe.ts";
import type { Catalogue } from "../../map/catalogue.ts";
import { longitudeLabel } from "../../wcs/frame-cards.ts";
import { type PointArgument, rowsOfArguments } from "./arguments.ts";
import { pointColumns, sourceKinds } from "./columns.ts";
import { Converter, type GivenPoints } from "./converter.ts";
import type { PointOptions } from "./options.ts";
import type { Space } from "./space.ts";

export type PointBatches = AsyncGenerator<[Converter, GivenPoints]>;

function readCells(rows: readonly Row[], place: number, size: bigint): bigint[] {
  const parse = (text: string): bigint | undefined => {
    const digits = /^(-1|\+?\d{1,20})([.,]0*)?$/.exec(text)?.[1];
    return digits && BigInt(digits) < size ? BigInt(digits) : undefined;
  };
  return rows.map((row) => fieldOf(row, place, `a cell from 0 to ${size - 1n}`, parse));
}

function pointsOfRows(
  rows: readonly Row[],
  columns: PointColumns,
  { cells, givenFrame }: Converter,
): GivenPoints {
  if (cells && columns.kind === "healpix")
    return { cells: readCells(rows, columns.places[0], cells.size), axes: [] };
  return { axes: readCoordinates(rows, columns, longitudeLabel(givenFrame) === "RA") };
}

async function* pointsOfText(
  tables: AsyncIterable<TextRows> | TextRows[],
  space: Space,
  options: PointOptions,
): PointBatches {
  let reading: { columns: PointColumns; converter: Converter; width: number } | undefined;
  for await (const table of tables) {
    const { titles } = table;
    const hasNames = titles.some((row) => row.length > 2 && row.length === table.rows[0].fields.length);
    const rows = options.positions || hasNames ? table.rows : table.rows.map(joinSexagesimal);
    if (!reading) {
      const columns = pointColumns(table, space, options);
      const converter = new Converter(space, { ...columns, count: columns.places.length }, options);
      reading = { columns, converter, width: options.positions ? Infinity : widthOf(titles, rows[0]) };
    }
    for (const row of rows) checkWidth(row, reading.width);
    yield [reading.converter, pointsOfRows(rows, reading.columns, reading.converter)];
  }
}

export async function* pointsOfArguments(
  points: readonly PointArgument[],
  space: Space,
  options: PointOptions,
): PointBatches {
  if (points.length === 0) throw new ParameterError("give at least one point");
  const [usual] = sourceKinds(space, options);
  const width = usual === "healpix" || (points.length === 1 && !options.from) ? 1 : 2;
  try {
    yield* pointsOfText([rowsOfArguments(points, width)], space, options);
  } catch (error) {
    // These rows are the caller's own, and not a file's.
    throw error instanceof DataError ? new ParameterError((terms) => error.wordedFor(terms)) : error;
  }
}

export async function* pointsOfCatalogue(
  catalogue: Catalogue,
  space: Space,
  options: PointOptions,
): PointBatches {
  const { from = "world", positions } = options;
  if (from !== "world")
    throw new ParameterError(
      (terms) =>
        `a catalogue gives points on the sky; for ${terms.option("from", from)}, save its columns as CSV`,
      { code: "options-clash" },
    );
  let converter: Converter | undefined;
  const request = { positions, frame: space.frame, withValues: false, withWeights: false };
  for await (const { frame, lons, lats } of catalogue.parts.points(request)) {
    converter ??= new Converter(
      space,
      { kind: "world", count: 2, frame, statesFrame: frame.name !== "unknown" },
      options,
    );
    yield [converter, { axes: [lons, lats] }];
  }
}

/** ECSV states the units and the frame of points on the sky, which its plain text would not show. */
async function isCatalogue(
  source: ByteSource,
  start: Uint8Array,
  space: Space,
  options: PointOptions,
): Promise<boolean> {
  if (!/^#\s*%ECSV/.test(decodeText(start))) return false;
  const first: TextRows = (await textRows(source).next()).value;
  return pointColumns(first, space, options).kind === "world";
}

export async function* pointsOfFile(place: Place, space: Space, options: PointOptions): PointBatches {
  const { source, start, folder } = await lookAt(place, (broken) => {
    throw broken;
  });
  if (folder) throw new DataError("this is a folder, not a table of points", { code: "wrong-sort" });
  if (source && !(await isCatalogue(source, start, space, options)))
    yield* pointsOfText(textRows(source), space, options);
  else yield* pointsOfCatalogue(await openCatalogue(place), space, options);
}
