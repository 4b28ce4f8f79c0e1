// A catalogue or time stream in text.

import type { ByteSource } from "../../bytes/source.ts";
import { DataError } from "../../core/errors.ts";
import { oneOf, textEncodingOf } from "../../core/text.ts";
import type { ColumnLabel, PointBatch, PointRequest } from "../../map/catalogue.ts";
import { Catalogue } from "../../map/catalogue.ts";
import { type Frame, toFrame } from "../../sphere/frame.ts";
import { parseDecimal } from "../../sphere/sexagesimal.ts";
import { longitudeLabel } from "../../wcs/frame-cards.ts";
import type { Contents, Probe } from "../format.ts";
import { angleUnit, degreesOfText } from "./angle-units.ts";
import { joinSexagesimal, readCoordinates } from "./positions.ts";
import { narrowed } from "./sky-pairs.ts";
import { checkWidth, fieldOf, findSkyColumns, namedColumn, type Titles, widthOf } from "./table-columns.ts";
import { type Row, type TextRows, textRows } from "./text-table.ts";
import { MISSING, toWeights, type ValueColumns, valueColumns } from "./value-columns.ts";

/** A file up to this size is read whole when it is opened, so its rows are counted. */
const COUNTED_BYTES = 2 ** 18;

interface Columns extends ValueColumns {
  readonly position: number[];
  readonly frame: Frame;
  readonly width: number;
}

/** A column's title, with the unit of one such as "Flux (Jy)" or "ra [rad]". */
function labelAt(titles: Titles, place: number): ColumnLabel {
  const title = (titles.findLast((row) => findSkyColumns([row])) ?? titles.at(-1))?.[place];
  return { name: title ?? `column ${place + 1}`, unit: /[([]\s*(.*\S)\s*[)\]]$/.exec(title ?? "")?.[1] };
}

function isBare({ titles, rows }: TextRows): boolean {
  const { length } = (titles.length > 0 ? rows[0] : joinSexagesimal(rows[0])).fields;
  return !titles.some((row) => row.length === length) && length <= 3;
}

function columnsOf(table: TextRows, request: PointRequest, assumed: Frame | undefined): Columns {
  const { titles, rows } = table;
  const named = findSkyColumns(titles, request.frame ?? assumed);
  const first = titles.length > 0 ? rows[0] : joinSexagesimal(rows[0]);
  const position =
    request.positions?.map((name) => namedColumn(titles, name.trim())) ??
    named?.places ??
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
    ...valueColumns(titles, request, isBare(table) && first.fields.length === 3 ? 2 : undefined),
    width: request.positions && !named ? Infinity : widthOf(titles, first),
  };
}

function numbersIn(rows: readonly Row[], place: number): Float64Array {
  return Float64Array.from(rows, (row) =>
    MISSING.test(row.fields[place] ?? "") ? NaN : fieldOf(row, place, "a number", parseDecimal),
  );
}

/** In degrees, unless a title names another unit. */
function positionsIn({ titles, rows }: TextRows, places: number[], hours: boolean): Float64Array[] {
  const units = places.map((place) => angleUnit(labelAt(titles, place).unit) ?? { degrees: 1 });
  if (units.every(({ degrees }) => degrees === 1))
    return readCoordinates(rows, { kind: "world", places }, hours);
  return places.map((place, axis) =>
    Float64Array.from(rows, (row) =>
      fieldOf(row, place, axis === 0 ? "a longitude" : "a latitude within ±90°", (text) => {
        const degrees = degreesOfText(text, units[axis], hours && axis === 0);
        return axis === 1 && Math.abs(degrees ?? 0) > 90 ? undefined : degrees;
      }),
    ),
  );
}

async function* pointsOf(
  source: ByteSource,
  request: PointRequest,
  assumed: Frame | undefined,
): AsyncGenerator<PointBatch> {
  let columns: Columns | undefined;
  for await (const table of textRows(source)) {
    columns ??= columnsOf(table, request, assumed);
    const { position, frame, value, weight, width } = columns;
    const rows = width === 2 ? table.rows.map(joinSexagesimal) : table.rows;
    for (const row of rows) checkWidth(row, width);
    const [lons, lats] = positionsIn({ ...table, rows }, position, longitudeLabel(frame) === "RA");
    yield {
      frame,
      lons,
      lats,
      values: value === undefined ? undefined : numbersIn(rows, value),
      weights: weight && toWeights(numbersIn(rows, weight.place), weight),
      valueColumn: value === undefined ? undefined : labelAt(table.titles, value),
      weightColumn: weight && labelAt(table.titles, weight.place),
    };
  }
}

function isText({ name, start }: Probe): boolean {
  const isNamedFits = /\.(fits?|fts|fz)(\.gz)?$/i.test(name);
  return !isNamedFits && !(textEncodingOf(start) === "utf-8" && start.includes(0));
}

/** Why text is not a table matters only to a caller who would take one. */
async function startOf(source: ByteSource, { wanted }: Probe): Promise<TextRows | undefined> {
  try {
    return (await textRows(source).next()).value;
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
  const catalogue = new Catalogue({
    columns: titles.findLast((row) => findSkyColumns([row])) ?? titles.at(-1) ?? [],
    format: "text",
    rowCount: source.size <= COUNTED_BYTES ? rows.length : undefined,
    positions: named?.places ?? (isBare(start) ? [0, 1] : undefined),
    frame: narrowed(named?.frame, assumed),
    warnings: [],
    points: (request) => pointsOf(source, request, assumed),
    close: () => source.close?.(),
  });
  return { sort: "catalogue", catalogue };
}
