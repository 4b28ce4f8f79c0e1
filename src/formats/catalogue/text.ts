// A catalogue or time stream in text.

import type { ByteSource } from "../../bytes/source.ts";
import { DataError } from "../../core/errors.ts";
import { oneOf, textEncodingOf } from "../../core/text.ts";
import type { PointBatch, PointRequest } from "../../map/catalogue.ts";
import { Catalogue } from "../../map/catalogue.ts";
import { type Frame, toFrame, UNKNOWN_FRAME } from "../../sphere/frame.ts";
import { parseDecimal } from "../../sphere/sexagesimal.ts";
import { longitudeLabel } from "../../wcs/frame-cards.ts";
import type { Contents, Probe } from "../format.ts";
import { joinSexagesimal, readCoordinates } from "./positions.ts";
import { checkWidth, fieldOf, findColumns, findSkyColumns, namedColumn, widthOf } from "./table-columns.ts";
import { type Row, type TextRows, textRows } from "./text-table.ts";

const VALUE = /^(value|val|signal|data|tod|flux|temperature|temp|intensity)$/;
const ERROR =
  /^(sigma|error|err|std|stddev|uncertainty|noise|(value|signal|flux)(err|error|sigma)|e(value|flux))$/;
const VARIANCE = /^(variance|var)$/;
const WEIGHT = /^(weight|weights|ivar|invvar|w)$/;
const MISSING = /^(|na|n\/a|null|none|--|#n\/a)$/i;

interface Columns {
  readonly position: number[];
  readonly frame: Frame;
  readonly value: number | undefined;
  /** The weight is this column to this power. */
  readonly weight: [place: number, power: number] | undefined;
  readonly width: number;
}

function weightColumn({ titles }: TextRows, { error, weight }: PointRequest): Columns["weight"] {
  if (error) return [namedColumn(titles, error), -2];
  if (weight) return weight === "none" ? undefined : [namedColumn(titles, weight), 1];
  const found = (
    [
      [ERROR, -2],
      [VARIANCE, -1],
      [WEIGHT, 1],
    ] as const
  ).flatMap(([name, power]): [number, number][] =>
    (findColumns(titles, [name]) ?? []).map((place) => [place, power]),
  );
  return found[0];
}

function frameOfColumns(byName: Frame | undefined, assumed: Frame | undefined): Frame {
  if (!byName) return assumed ?? UNKNOWN_FRAME;
  // Columns named ra and dec leave open which equatorial frame they are in.
  return assumed && longitudeLabel(assumed) === longitudeLabel(byName) ? assumed : byName;
}

function columnsOf(table: TextRows, request: PointRequest, assumed: Frame | undefined): Columns {
  const { titles, rows } = table;
  const named = findSkyColumns(titles, request.frame ?? assumed);
  const first = titles.length > 0 ? rows[0] : joinSexagesimal(rows[0]);
  const isBare = !titles.some((row) => row.length === first.fields.length) && first.fields.length <= 3;
  const position =
    request.positions?.map((name) => namedColumn(titles, name.trim())) ??
    named?.places ??
    (isBare ? [0, 1] : undefined);
  const choices = titles.length > 0 ? ` among ${oneOf([...(titles.at(-1) ?? [])], 12)}` : "";
  if (position?.length !== 2)
    throw new DataError(
      (terms) =>
        `no columns are named like ra and dec, l and b, or lon and lat${choices}; give the two with ${terms.option("positions")}`,
      { code: "no-such-column" },
    );
  const byName = findSkyColumns(titles.map((row) => position.map((place) => row[place] ?? "")))?.frame;
  const value = request.value
    ? namedColumn(titles, request.value)
    : (findColumns(titles, [VALUE])?.[0] ?? (isBare && first.fields.length === 3 ? 2 : undefined));
  if (request.withValues && value === undefined)
    throw new DataError(
      (terms) =>
        `a sum or a mean needs values, and no column is named like value or flux${choices}; give ${terms.option("value")}`,
      { code: "no-such-column" },
    );
  return {
    position,
    frame: frameOfColumns(byName, assumed),
    value: request.withValues ? value : undefined,
    weight: request.withWeights ? weightColumn(table, request) : undefined,
    width: request.positions && !named ? Infinity : widthOf(titles, first),
  };
}

function numbersIn(rows: readonly Row[], place: number): Float64Array {
  return Float64Array.from(rows, (row) =>
    MISSING.test(row.fields[place] ?? "") ? NaN : fieldOf(row, place, "a number", parseDecimal),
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
    const [lons, lats] = readCoordinates(
      rows,
      { kind: "world", places: position },
      longitudeLabel(frame) === "RA",
    );
    const values = value === undefined ? undefined : numbersIn(rows, value);
    const weights = weight && numbersIn(rows, weight[0]).map((each) => (each > 0 ? each ** weight[1] : NaN));
    yield { frame, lons, lats, values, weights };
  }
}

function isText({ name, start }: Probe): boolean {
  const isNamedFits = /\.(fits?|fts|fz)(\.gz)?$/i.test(name);
  return !isNamedFits && !(textEncodingOf(start) === "utf-8" && start.includes(0));
}

/** Why text is not a table matters only to a caller who would take one. */
async function titlesOf(source: ByteSource, { wanted }: Probe): Promise<TextRows["titles"] | undefined> {
  try {
    return (await textRows(source).next()).value.titles;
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
  const titles = await titlesOf(source, probe);
  if (!titles) return undefined;
  const named = findSkyColumns(titles, assumed);
  const catalogue = new Catalogue({
    columns: titles.findLast((row) => findSkyColumns([row])) ?? titles.at(-1) ?? [],
    frame: frameOfColumns(named?.frame, assumed),
    warnings: [],
    points: (request) => pointsOf(source, request, assumed),
    close: () => source.close?.(),
  });
  return { sort: "catalogue", catalogue };
}
