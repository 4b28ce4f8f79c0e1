// A catalogue or time stream in text, binned into a map.

import type { ByteSource } from "../../bytes/source.ts";
import { about } from "../../cli/files.ts";
import type { MapFlags } from "../../cli/map-options.ts";
import { DataError, ParameterError } from "../../core/errors.ts";
import { oneOf } from "../../core/text.ts";
import type { Grid } from "../../grid/grid.ts";
import type { SkyMap } from "../../map/sky-map.ts";
import { Binner, type Statistic } from "../../resample/bin.ts";
import { frameChange } from "../../resample/regrid.ts";
import { type Frame, toFrame, UNKNOWN_FRAME } from "../../sphere/frame.ts";
import { parseDecimal } from "../../sphere/sexagesimal.ts";
import { longitudeLabel } from "../../wcs/frame-cards.ts";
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

function statisticOf({ bin, method, value, error, weight }: MapFlags): Statistic {
  if (method === "nearest" || method === "bilinear")
    throw new ParameterError(`points are binned, not sampled by ${method}; use --bin count, sum or mean`);
  const averages = (method && method !== "area") || value || error || weight;
  const statistic = bin ?? (method === "conserve" ? "sum" : averages ? "mean" : "count");
  if ((error ?? weight) && statistic !== "mean")
    throw new ParameterError(`--error and --weight are for --bin mean, not ${statistic}`);
  return statistic;
}

function weightColumn({ titles }: TextRows, { error, weight }: MapFlags): Columns["weight"] {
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

function columnsOf(table: TextRows, statistic: Statistic, flags: MapFlags): Columns {
  const { titles, rows } = table;
  const assumed = flags.assumeFrame === undefined ? undefined : toFrame(flags.assumeFrame, "--assume-frame");
  const named = findSkyColumns(titles, flags.frame === undefined ? assumed : toFrame(flags.frame, "--frame"));
  const first = titles.length > 0 ? rows[0] : joinSexagesimal(rows[0]);
  const isBare = !titles.some((row) => row.length === first.fields.length) && first.fields.length <= 3;
  const position =
    flags.columns?.split(",").map((name) => namedColumn(titles, name.trim())) ??
    named?.places ??
    (isBare ? [0, 1] : undefined);
  const choices = titles.length > 0 ? ` among ${oneOf([...(titles.at(-1) ?? [])], 12)}` : "";
  if (position?.length !== 2)
    throw new DataError(
      `no columns are named like ra and dec, l and b, or lon and lat${choices}; give the two with --columns`,
    );
  const byName = findSkyColumns(titles.map((row) => position.map((place) => row[place] ?? "")))?.frame;
  const value = flags.value
    ? namedColumn(titles, flags.value)
    : (findColumns(titles, [VALUE])?.[0] ?? (isBare && first.fields.length === 3 ? 2 : undefined));
  if (statistic !== "count" && value === undefined)
    throw new DataError(
      `a ${statistic} needs values, and no column is named like value or flux${choices}; give --value`,
    );
  return {
    position,
    frame:
      byName && !(assumed && longitudeLabel(assumed) === longitudeLabel(byName))
        ? byName
        : (assumed ?? UNKNOWN_FRAME),
    value: statistic === "count" ? undefined : value,
    weight: statistic === "mean" ? weightColumn(table, flags) : undefined,
    width: flags.columns && !named ? Infinity : widthOf(titles, first),
  };
}

function numbersIn(rows: readonly Row[], place: number): Float64Array {
  return Float64Array.from(rows, (row) =>
    MISSING.test(row.fields[place] ?? "") ? NaN : fieldOf(row, place, "a number", parseDecimal),
  );
}

export async function binCatalogs(
  sources: readonly [string, ByteSource][],
  grid: Grid,
  flags: MapFlags,
): Promise<SkyMap> {
  const statistic = statisticOf(flags);
  let binner: Binner | undefined;
  let frame = flags.frame === undefined ? undefined : toFrame(flags.frame, "--frame");
  for (const [path, source] of sources) {
    await about(path, async () => {
      let columns: Columns | undefined;
      for await (const table of textRows(source)) {
        columns ??= columnsOf(table, statistic, flags);
        frame ??= columns.frame;
        binner ??= new Binner({ grid, statistic, frame });
        const { position, value, weight, width } = columns;
        const rows = width === 2 ? table.rows.map(joinSexagesimal) : table.rows;
        for (const row of rows) checkWidth(row, width);
        const [lons, lats] = readCoordinates(
          rows,
          { kind: "world", places: position },
          longitudeLabel(columns.frame) === "RA",
        );
        frameChange(columns.frame, frame).convertMany(lons, lats, [lons, lats]);
        const weights =
          weight && numbersIn(rows, weight[0]).map((each) => (each > 0 ? each ** weight[1] : NaN));
        binner.add({ lons, lats, values: value === undefined ? undefined : numbersIn(rows, value), weights });
      }
    });
  }
  const map = await (binner as Binner).toMap();
  if (map.frame.name === "unknown")
    map.parts.warnings.push(
      "the frame is unknown, since the columns' names do not say; --assume-frame names it",
    );
  return map;
}
