// Points from a list, a table of text or a catalogue, some thousands at a time.

import type { Place } from "../../bytes/place.ts";
import type { ByteSource } from "../../bytes/source.ts";
import { DataError, ParameterError } from "../../core/errors.ts";
import type { Notice } from "../../core/notice.ts";
import { decodeText } from "../../core/text.ts";
import { joinSexagesimal, type PointColumns } from "../../formats/catalogue/positions.ts";
import { fieldOf, type Row } from "../../formats/catalogue/table-columns.ts";
import { type NumberColumn, NumberColumns, numbersIn } from "../../formats/catalogue/text-numbers.ts";
import { openTable, type TextRows } from "../../formats/catalogue/text-table.ts";
import { Heading } from "../../formats/catalogue/text-titles.ts";
import { WidthCheck } from "../../formats/catalogue/text-widths.ts";
import { openCatalogue } from "../../formats/open.ts";
import { lookAt } from "../../formats/probe.ts";
import type { Catalogue } from "../../map/catalogue.ts";
import { longitudeLabel } from "../../wcs/frame-cards.ts";
import { type PointArgument, rowsOfArguments } from "./arguments.ts";
import { pointColumns, sourceKinds } from "./columns.ts";
import { Converter, type GivenPoints } from "./converter.ts";
import type { PointOptions } from "./options.ts";
import type { Space } from "./space.ts";

/** Each batch comes with the doubts about all the rows so far. */
export type PointBatches = AsyncGenerator<[Converter, GivenPoints, readonly Notice[]]>;

function readCell(row: Row, place: number, size: bigint): bigint {
  return fieldOf(row, place, `a cell from 0 to ${size - 1n}`, (text) => {
    // 1,000 may be a thousand.
    const digits = /^(-1|\+?\d{1,20})(\.0*|,(?!000$)0*)?$/.exec(text)?.[1];
    return digits && BigInt(digits) < size ? BigInt(digits) : undefined;
  });
}

function axesOf(
  rows: readonly Row[],
  { kind, places }: PointColumns,
  heading: Heading,
  hours: boolean,
): NumberColumn[] {
  const angles = kind === "world" ? places.slice(0, 2) : [];
  const readers = new NumberColumns(rows, angles, false);
  return places.map((place, axis) => {
    if (axis >= angles.length) return readers.number(place);
    const { unit } = heading.labelAt(place);
    return axis === 0 ? readers.longitude(place, unit, hours) : readers.latitude(place, unit);
  });
}

/** `batches` start with the table's first rows. */
async function* pointsOfText(
  table: TextRows,
  batches: AsyncIterable<readonly Row[]> | (readonly Row[])[],
  space: Space,
  options: PointOptions,
): PointBatches {
  const { above, titles, separator } = table;
  const hasNames = titles.some((row) => row.length > 2 && row.length === table.rows[0].fields.length);
  const joined = (rows: readonly Row[]): readonly Row[] =>
    options.positions || hasNames ? rows : rows.map(joinSexagesimal);
  const first = joined(table.rows);
  const columns = pointColumns(table, space, options);
  const { kind, places } = columns;
  const converter = new Converter(space, { ...columns, count: places.length }, options);
  const heading = new Heading(above, places.slice(0, 2));
  const widths = new WidthCheck(
    { above, titles, separator, rows: first },
    places,
    options.positions !== undefined,
  );
  const axes = axesOf(first, columns, heading, longitudeLabel(converter.givenFrame) === "RA");
  const pointsOf = (rows: readonly Row[]): GivenPoints => {
    const { cells } = converter;
    if (!cells || kind !== "healpix") return { axes: numbersIn(rows, axes, (row) => widths.check(row)) };
    for (const row of rows) widths.check(row);
    return { cells: rows.map((row) => readCell(row, places[0], cells.size)), axes: [] };
  };
  for await (const rows of batches)
    yield [converter, pointsOf(joined(rows)), [...heading.warnings, ...widths.warnings]];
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
    const table = rowsOfArguments(points, width);
    yield* pointsOfText(table, [table.rows], space, options);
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
  const request = {
    positions,
    frame: space.frame,
    withValues: false,
    withWeights: false,
    signal: options.signal,
  };
  for await (const { frame, lons, lats, warnings = [] } of catalogue.parts.points(request)) {
    converter ??= new Converter(
      space,
      { kind: "world", count: 2, frame, statesFrame: frame.name !== "unknown" },
      options,
    );
    yield [converter, { axes: [lons, lats] }, warnings];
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
  return pointColumns(await openTable(source), space, options).kind === "world";
}

export async function* pointsOfFile(place: Place, space: Space, options: PointOptions): PointBatches {
  const { source, start, folder } = await lookAt(place, (broken) => {
    throw broken;
  });
  if (folder) throw new DataError("this is a folder, not a table of points", { code: "wrong-sort" });
  if (!source || (await isCatalogue(source, start, space, options)))
    return yield* pointsOfCatalogue(await openCatalogue(place), space, options);
  const table = await openTable(source);
  for await (const [converter, points, doubts] of pointsOfText(table, table.batches(), space, options))
    yield [converter, points, [...doubts, ...table.reader.warnings]];
}
