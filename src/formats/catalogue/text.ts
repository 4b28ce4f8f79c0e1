// A catalogue or time stream in text.

import type { ByteSource } from "../../bytes/source.ts";
import { DataError } from "../../core/errors.ts";
import { oneOf, textEncodingOf } from "../../core/text.ts";
import type { PointBatch, PointRequest } from "../../map/catalogue.ts";
import { Catalogue } from "../../map/catalogue.ts";
import { type Frame, toFrame } from "../../sphere/frame.ts";
import { longitudeLabel } from "../../wcs/frame-cards.ts";
import type { Contents, Probe } from "../format.ts";
import { nameColumn } from "./name-column.ts";
import { joinSexagesimal } from "./positions.ts";
import { narrowed } from "./sky-pairs.ts";
import { streamColumns, streamParts } from "./stream-columns.ts";
import { findSkyColumns, namedColumn, type Row } from "./table-columns.ts";
import { numberBatches } from "./text-batches.ts";
import { NumberColumns, numbersIn } from "./text-numbers.ts";
import { openTable, type TextRows, type TextTable } from "./text-table.ts";
import { Heading, positionTitles } from "./text-titles.ts";
import { WidthCheck, widthOf } from "./text-widths.ts";
import { toWeights, type ValueColumns, valueColumns } from "./value-columns.ts";

interface Columns extends ValueColumns {
  readonly position: number[];
  readonly frame: Frame;
}

/** Two columns may be written as six fields: 12 30 45 -05 30 00. */
function withAnglesJoined(table: TextRows): TextRows {
  const { above, titles, separator } = table;
  const hasSixTitles = titles.some((row) => row.length === 6);
  const isPair = positionTitles(titles)?.length === 2 || (!positionTitles(titles) && !hasSixTitles);
  return isPair && table.rows[0].fields.length === 6
    ? { above, titles, separator, rows: table.rows.map(joinSexagesimal) }
    : table;
}

function isBare(table: TextRows): boolean {
  const width = widthOf({ titles: [], rows: table.rows });
  return !table.titles.some((row) => row.length === width) && width <= 3;
}

function columnsOf(table: TextRows, request: PointRequest, assumed: Frame | undefined): Columns {
  const { titles } = table;
  const position =
    request.positions?.map((name) => namedColumn(titles, name.trim())) ??
    findSkyColumns(titles, request.frame ?? assumed)?.places ??
    (isBare(table) ? [0, 1] : undefined);
  const choices = titles.length > 0 ? ` among ${oneOf([...(titles.at(-1) ?? [])], 12)}` : "";
  if (position?.length !== 2)
    throw new DataError(
      (terms) =>
        `no columns are named like ra and dec, l and b, or lon and lat${choices}; give the two with ${terms.option("positions")}`,
      { code: "no-such-column" },
    );
  const byName = findSkyColumns(titles.map((row) => position.map((place) => row[place] ?? "")))?.frame;
  return {
    position,
    frame: narrowed(byName, assumed),
    ...valueColumns(titles, request, isBare(table) && widthOf(table) === 3 ? 2 : undefined),
  };
}

async function* pointsOf(
  source: ByteSource,
  unread: TextTable | undefined,
  request: PointRequest,
  assumed: Frame | undefined,
): AsyncGenerator<PointBatch> {
  const table = unread ?? (await openTable(source));
  const hasNames = positionTitles(table.titles) !== undefined;
  const isFree = request.positions !== undefined && !hasNames;
  const start = isFree ? table : withAnglesJoined(table);
  const { position, frame, value, weight } = columnsOf(start, request, assumed);
  const heading = new Heading(table.above, position);
  const [lon, lat] = position;
  const stream = streamColumns({ titles: start.titles, width: widthOf(start) }, request.stream, [
    lon,
    lat,
    value,
    weight?.place,
  ]);
  const readers = new NumberColumns(start.rows, position, true);
  const columns = [
    readers.longitude(lon, heading.labelAt(lon).unit, longitudeLabel(frame) === "RA"),
    readers.latitude(lat, heading.labelAt(lat).unit),
    ...[value, weight?.place].flatMap((place) => (place === undefined ? [] : [readers.number(place)])),
    ...stream.map(({ place }) => readers.number(place)),
  ];
  const widths = new WidthCheck(
    start,
    columns.map(({ place }) => place),
    isFree,
  );
  const { width } = widths;
  const numbersOf = (rows: readonly Row[]): Float64Array[] =>
    numbersIn(width === 2 && !isFree ? rows.map(joinSexagesimal) : rows, columns, (row) => widths.check(row));
  const about = {
    frame,
    valueColumn: value === undefined ? undefined : heading.labelAt(value),
    weightColumn: weight && heading.labelAt(weight.place),
  };
  const { pieces, reader } = table;
  const batchOf = (numbers: Float64Array[]): PointBatch => {
    const [lons, lats, values, errors] = numbers;
    const timed = streamParts(stream, numbers.slice(columns.length - stream.length), (place) =>
      heading.labelAt(place),
    );
    const warnings = [...heading.warnings, ...reader.warnings, ...widths.warnings];
    return { ...about, ...timed, lons, lats, values, weights: weight && toWeights(errors, weight), warnings };
  };
  yield batchOf(numbersOf(table.rows));
  if (table.isWhole) return;
  const reading = {
    pieces,
    reader,
    size: source.size,
    width,
    columns,
    rowsIn: table.rowsIn.bind(table),
    numbersOf,
  };
  for await (const numbers of numberBatches(reading, request)) yield batchOf(numbers);
}

async function namesOf(source: ByteSource, columns: readonly string[]): Promise<string[] | undefined> {
  const place = nameColumn(columns.map((name) => ({ name })));
  if (place === undefined) return undefined;
  const names: string[] = [];
  for await (const rows of (await openTable(source)).batches())
    for (const { fields } of rows) names.push(fields[place] ?? "");
  return names;
}

function isText({ name, start }: Probe): boolean {
  const isNamedFits = /\.(fits?|fts|fz)(\.gz)?$/i.test(name);
  return !isNamedFits && !(textEncodingOf(start) === "utf-8" && start.includes(0));
}

/** Why text is not a table matters only to a caller who would take one. */
async function startOf(source: ByteSource, { wanted }: Probe): Promise<TextTable | undefined> {
  try {
    return await openTable(source);
  } catch (error) {
    const isProse = error instanceof DataError && error.code === "unknown-format";
    if (isProse && wanted && wanted !== "catalogue") return undefined;
    throw error;
  }
}

export async function open(probe: Probe): Promise<Contents | undefined> {
  const { source, options } = probe;
  if (!source || !isText(probe)) return undefined;
  const assumed = options.assumeFrame === undefined ? undefined : toFrame(options.assumeFrame, "assumeFrame");
  const start = await startOf(source, probe);
  if (!start) return undefined;
  const { titles, rows } = start;
  const named = findSkyColumns(titles, assumed);
  const unread = [start];
  const columns = titles.findLast((row) => findSkyColumns([row])) ?? titles.at(-1) ?? [];
  const catalogue = new Catalogue({
    columns,
    format: "text",
    rowCount: start.isWhole ? rows.length : undefined,
    positions: named?.places ?? (isBare(withAnglesJoined(start)) ? [0, 1] : undefined),
    frame: narrowed(named?.frame, assumed),
    warnings: [],
    points: (request) => pointsOf(source, unread.pop(), request, assumed),
    names: () => namesOf(source, columns),
    close: () => source.close?.(),
  });
  return { sort: "catalogue", catalogue };
}
