// A typed table as a catalogue: its columns chosen, and their cells turned into points.

import { DataError, ParameterError } from "../../core/errors.ts";
import { type Notice, notice, type Terms } from "../../core/notice.ts";
import { allOf, shown } from "../../core/text.ts";
import { Catalogue, type PointBatch, type PointRequest } from "../../map/catalogue.ts";
import { describeFrame, type Frame, sameFrame, toFrame, UNKNOWN_FRAME } from "../../sphere/frame.ts";
import { parseDecimal } from "../../sphere/sexagesimal.ts";
import { longitudeLabel } from "../../wcs/frame-cards.ts";
import type { Contents, OpenMapOptions } from "../format.ts";
import { angleUnit, degreesOfText } from "./angle-units.ts";
import { nameColumn } from "./name-column.ts";
import { pairAt, skyPlaces } from "./sky-pairs.ts";
import { streamColumns, streamParts } from "./stream-columns.ts";
import { namedColumn } from "./table-columns.ts";
import type { Cells, TypedColumn, TypedTable } from "./typed-table.ts";
import { MISSING, toWeights, valueColumns } from "./value-columns.ts";

type Pair = ReturnType<typeof pairAt>;

/** What a table is, for one that cannot be used as it stands. */
export function describeTable({ format, rowCount, columns }: TypedTable): string {
  const names = columns.map(({ name, unit }) => (unit ? `${name} (${unit})` : name));
  const rows = rowCount === undefined ? "" : `${rowCount} ${rowCount === 1 ? "row" : "rows"} and `;
  return `this ${format} has ${rows}${names.length === 0 ? "no columns" : `the ${names.length === 1 ? "column" : "columns"} ${allOf(names, 20)}`}`;
}

export function noPositions(table: TypedTable): (terms: Terms) => string {
  return (terms) =>
    `${describeTable(table)}; it is not a HEALPix map, and no two columns are known as a position, as ra and dec or l and b are; if it is a catalogue, name the two with ${terms.option("positions")}`;
}

/** Of several pairs, the one in the `wanted` frame, or else the first. */
function usualPair(table: TypedTable, assumed: Frame | undefined, wanted = assumed): Pair | undefined {
  const pairs = skyPlaces(table).map((places) => pairAt(table, places, assumed));
  return pairs.find(({ frame }) => frame.name === wanted?.name) ?? pairs[0];
}

function checkColumns({ columns }: TypedTable, places: readonly number[]): void {
  for (const place of places) {
    const column = columns[place];
    if (!column)
      throw new ParameterError(`there is no column ${place + 1}; the table has ${columns.length}`, {
        code: "no-such-column",
      });
    if (column.holds === "other")
      throw new DataError(`column ${shown(column.name)} does not hold plain numbers`);
    const first = columns[places[0]];
    if (column.repeat !== first.repeat)
      throw new DataError(
        `column ${shown(column.name)} has ${column.repeat} values a row, but ${shown(first.name)} has ${first.repeat}`,
      );
  }
}

function chosenPair(table: TypedTable, request: PointRequest, assumed: Frame | undefined): Pair {
  const titles = [table.columns.map(({ name }) => name)];
  const places = request.positions?.map((name) => namedColumn(titles, name.trim()));
  if (places && places.length !== 2)
    throw new ParameterError(
      (terms) => `${terms.option("positions")} takes two columns, got ${places.length}`,
    );
  if (places) checkColumns(table, places);
  const pair = places ? pairAt(table, places, assumed) : usualPair(table, assumed, request.frame);
  if (pair) return pair;
  throw new DataError(noPositions(table), { code: "no-such-column", facts: { columns: titles[0] } });
}

/** `done` is the number of rows before these. */
function parsed(
  texts: readonly string[],
  { name }: TypedColumn,
  done: number,
  [what, parse]: [string, (text: string) => number | undefined],
): Float64Array {
  return Float64Array.from(texts, (text, i) => {
    const number = parse(text) ?? (MISSING.test(text) ? NaN : undefined);
    if (number !== undefined) return number;
    throw new DataError(`row ${done + i + 1}, column ${shown(name)}: expected ${what}, got ${shown(text)}`);
  });
}

function numbersOf(cells: Cells, column: TypedColumn, done: number): Float64Array {
  return cells instanceof Float64Array ? cells : parsed(cells, column, done, ["a number", parseDecimal]);
}

function degreesOf(cells: Cells, column: TypedColumn, done: number, isRightAscension: boolean): Float64Array {
  const unit = angleUnit(column.unit) ?? { degrees: 1 };
  if (!(cells instanceof Float64Array))
    return parsed(cells, column, done, ["an angle", (text) => degreesOfText(text, unit, isRightAscension)]);
  if (unit.degrees !== 1) for (let i = 0; i < cells.length; i++) cells[i] *= unit.degrees;
  return cells;
}

/** A pole in single-precision radians lies just past 90°. Anything further, such as -999, marks a blank. */
function limitLatitudes(lats: Float64Array): void {
  for (let i = 0; i < lats.length; i++) {
    const size = Math.abs(lats[i]);
    if (size > 90) lats[i] = size < 90.00001 ? 90 * Math.sign(lats[i]) : NaN;
  }
}

function unitWarnings({ columns }: TypedTable, { places, toSky }: Pair): Notice[] {
  return places
    .map((place) => columns[place])
    .filter(({ unit }) => !toSky && !angleUnit(unit))
    .map(({ name, unit }) =>
      notice(
        "convention-assumed",
        `column ${shown(name)} has the unit ${shown(unit)}, which is not an angle's; read as degrees`,
      ),
    );
}

async function* pointsOf(
  table: TypedTable,
  request: PointRequest,
  assumed: Frame | undefined,
): AsyncGenerator<PointBatch> {
  const { columns } = table;
  const pair = chosenPair(table, request, assumed);
  const titles = [columns.map(({ name }) => name)];
  const { value, weight } = valueColumns(titles, request);
  const own = [...pair.places, value, weight?.place].filter((place) => place !== undefined);
  const stream = streamColumns({ titles, width: columns.length }, request.stream, own);
  const places = [...own, ...stream.map(({ place }) => place)];
  checkColumns(table, places);
  const masks = places.flatMap((place) => columns[place].mask ?? []);
  const { frame, toSky } = pair;
  const about = {
    frame,
    valueColumn: value === undefined ? undefined : columns[value],
    weightColumn: weight && columns[weight.place],
    warnings: unitWarnings(table, pair),
  };
  const warn = (doubts: readonly Notice[]): void => {
    about.warnings = [...unitWarnings(table, pair), ...doubts];
  };
  let done = 0;
  for await (const cells of table.read([...places, ...masks], { progress: request.progress, warn })) {
    const numbers = places.map((place, i) =>
      i < 2 && !toSky
        ? degreesOf(cells[i], columns[place], done, i === 0 && longitudeLabel(frame) === "RA")
        : numbersOf(cells[i], columns[place], done),
    );
    for (const [i, place] of places.entries()) {
      const mask = cells[places.length + masks.indexOf(columns[place].mask ?? NaN)];
      if (columns[place].mask !== undefined)
        numbers[i] = numbers[i].map((each, row) => (mask[row] ? NaN : each));
    }
    const [lons, lats] = toSky ? toSky(numbers[0], numbers[1]) : numbers;
    limitLatitudes(lats);
    const timed = streamParts(stream, numbers.slice(own.length), (place) => columns[place], table.convention);
    yield {
      ...about,
      ...timed,
      lons,
      lats,
      values: numbers[2],
      weights: weight && toWeights(numbers[3], weight),
    };
    done += lons.length;
    if (table.rowCount) request.progress?.(done / (table.rowCount * columns[places[0]].repeat));
  }
  const none = new Float64Array(0);
  if (done === 0) yield { ...about, lons: none, lats: none, values: none };
}

async function namesOf(table: TypedTable): Promise<string[] | undefined> {
  const place = nameColumn(table.columns);
  if (place === undefined || table.columns[place].holds === "other") return undefined;
  const names: string[] = [];
  for await (const [cells] of table.read([place])) {
    // A number past 2^53 has lost its last digits, and would name another object.
    for (const cell of cells)
      names.push(typeof cell === "string" || Number.isSafeInteger(cell) ? String(cell) : "");
  }
  return names;
}

function unusedAssumption(frame: Frame): Notice {
  return notice(
    "assumption-unused",
    (terms) =>
      `the file says that it is ${describeFrame(frame)}, so ${terms.option("assumeFrame")} is not used`,
    { frame },
  );
}

export function catalogueOf(table: TypedTable, { assumeFrame }: OpenMapOptions): Contents {
  const assumed = assumeFrame === undefined ? undefined : toFrame(assumeFrame, "assumeFrame");
  const pair = usualPair(table, assumed);
  const isOverruled = pair && assumed && !sameFrame(pair.frame, assumed);
  const catalogue = new Catalogue({
    format: table.format,
    rowCount: table.rowCount,
    columns: table.columns.map(({ name }) => name),
    units: table.columns.map(({ unit }) => unit),
    positions: pair?.places,
    frame: pair?.frame ?? assumed ?? UNKNOWN_FRAME,
    warnings: [...table.warnings, ...(isOverruled ? [unusedAssumption(pair.frame)] : [])],
    points: (request) => pointsOf(table, request, assumed),
    names: () => namesOf(table),
    close: () => table.close(),
  });
  return { sort: "catalogue", catalogue };
}
