// What `hpx stats` says of any input.
import { type ColumnStats, columnStats } from "../analysis/column-stats.ts";
import {
  type CredibleArea,
  checkPercent,
  Probability,
  probabilityColumn,
  totalOf,
} from "../analysis/credible.ts";
import { commonFrame, extentOf, listingOver, matched, type NamedMap } from "../analysis/match.ts";
import { Correlation } from "../analysis/moments.ts";
import { placesOf } from "../analysis/places.ts";
import { asFloat64, commonLength } from "../core/batch.ts";
import { checkKeys, checkWhole } from "../core/check.ts";
import { about, ParameterError } from "../core/errors.ts";
import { distinct, messagesOf, type Notice, notice } from "../core/notice.ts";
import { type Job, type ProgressOptions, stage } from "../core/progress.ts";
import { OPEN_KEYS, type OpenMapOptions } from "../formats/format.ts";
import { cutMap } from "../map/cut.ts";
import { isFlagsOrLabel, isProbability } from "../map/kind.ts";
import { withoutUsualAccount } from "../map/multi-order.ts";
import { listingOf, scan } from "../map/scan.ts";
import { chooseColumns } from "../map/select.ts";
import { type SkyMap, selectColumns } from "../map/sky-map.ts";
import { intersectionOf } from "../region/runs.ts";
import { atOrderForGrid } from "../resample/choose-order.ts";
import { describeFrame } from "../sphere/frame.ts";
import { type ColumnOptions, chosen, refuseOptions } from "./choices.ts";
import { type Data, opened, type RegionInput } from "./inputs.ts";
import { startingMap } from "./make-map.ts";
import { regionOf } from "./region-of.ts";
import { partNear } from "./within.ts";

export type CredibleOptions = OpenMapOptions & ColumnOptions;

export interface StatsOptions extends CredibleOptions, ProgressOptions {
  /** Only the cells whose centers are in this region. */
  within?: RegionInput;
  /** Default 5, 25, 75 and 95. */
  percentiles?: readonly number[];
  /** Percentages of a probability. Default: 50 and 90 if a column is named as one. */
  credible?: readonly number[];
  /** Another map on the same cells, for the correlation of each column with its own. */
  versus?: Data;
  /** How many of each column's highest local maxima to list, and of its lowest minima. */
  extrema?: number;
  /** For `extrema`: counts a flat top or bottom of up to six equal cells. */
  plateaus?: boolean;
  /** For `extrema`: whether a cell that touches a blank can be one. Default true. */
  borders?: boolean;
}

export interface Stats {
  /** That of the places. */
  readonly frame: string;
  readonly columns: readonly ColumnStats[];
  /** Of the whole map, whatever the region. */
  readonly credible?: readonly CredibleArea[];
  /** The share of the probability that is within the region. */
  readonly probability?: number;
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
  readonly warningDetails: readonly Notice[];
}

const MOST_EXTREMA = 1e6;
const CREDIBLE_KEYS = ["column", "kind", ...OPEN_KEYS];

export async function namedMap(
  data: Data,
  fallbackName: string,
  options: CredibleOptions,
): Promise<NamedMap> {
  const { kind, assumeFrame, signal } = options;
  const input = await opened(data, options);
  const map = await about(input.name, () => startingMap(input, { kind, assumeFrame, signal }));
  return { name: input.name || fallbackName, map };
}

function percentsOf(name: string, given: readonly number[]): number[] {
  if (!Array.isArray(given) || given.length > 1000)
    throw new ParameterError(`${name} takes a list of up to 1000 percentages, such as [50, 90]`);
  return given.map((percent) => checkPercent(name, percent));
}

function probabilityOf(map: SkyMap, { column }: ColumnOptions): SkyMap {
  const choice = chosen(column, map.columns);
  const candidates = choice === undefined ? map : selectColumns(map, choice);
  return probabilityColumn(candidates);
}

/** Columns are paired by name, or else by place if the maps have as many, or else with the other's first. */
async function correlations(
  own: NamedMap,
  other: NamedMap,
  places: readonly number[],
  job: Job,
): Promise<number[]> {
  const [a, b] = await matched([own, other]);
  const theirs = b.parts.columns;
  const pairs = places.flatMap((place) => {
    const column = a.parts.columns[place];
    return [
      column,
      theirs.find(({ name }) => name === column.name) ??
        theirs[theirs.length === a.columns.length ? place : 0],
    ];
  });
  const [listing] = listingOver(a, intersectionOf(extentOf(a), extentOf(b)), pairs);
  const sums = places.map(() => new Correlation());
  await scan(listing, job, ({ values, areas }) => {
    for (const [k, sum] of sums.entries()) sum.add(values[2 * k], values[2 * k + 1], areas);
  });
  return sums.map(({ coefficient }) => coefficient);
}

function infinityWarnings(columns: readonly ColumnStats[]): Notice[] {
  return columns
    .filter(({ infinite }) => infinite > 0)
    .map(({ name, infinite }) =>
      notice(
        "left-out",
        `${name}: ${infinite} infinite ${infinite === 1 ? "value is" : "values are"} left out`,
        { infinite },
      ),
    );
}

/** Flags and labels are codes, of which none is higher than another. */
async function withExtrema(
  map: SkyMap,
  columns: readonly ColumnStats[],
  options: StatsOptions,
): Promise<ColumnStats[]> {
  const { extrema: count, plateaus, borders, signal } = options;
  const { columnExtrema } = await import("../analysis/column-extrema.ts");
  const results: ColumnStats[] = [];
  for (const [column, found] of columns.entries()) {
    const isCode = isFlagsOrLabel(map.parts.columns[column]);
    results.push(
      isCode
        ? found
        : { ...found, ...(await columnExtrema(map, { column, count, plateaus, borders, signal })) },
    );
  }
  return results;
}

async function statsOf({ name, map: given }: NamedMap, options: StatsOptions): Promise<Stats> {
  const { signal, onProgress } = options;
  const during = (from: number, to: number): Job => ({ signal, progress: stage(onProgress, from, to) });
  const region =
    options.within === undefined ? undefined : await regionOf(options.within, given.frame, { signal });
  const whole = (): Promise<SkyMap> => atOrderForGrid(given, given.grid, {});
  const map = region ? await cutMap(await partNear(given, region, given.grid, {}), region) : await whole();
  const choices = chooseColumns(map.parts.columns, chosen(options.column, map.columns) ?? "all");
  const places = choices.map(({ place }) => place);
  const percents = percentsOf(
    "credible",
    options.credible ?? (choices.some(({ column }) => isProbability(column)) ? [50, 90] : []),
  );
  const end = options.versus === undefined ? 1 : 0.7;
  let columns = await columnStats(
    listingOf(selectColumns(map, places).parts),
    percentsOf("percentiles", options.percentiles ?? [5, 25, 75, 95]),
    during(0, end),
  );
  if (options.extrema !== undefined)
    columns = await withExtrema(selectColumns(map, places), columns, options);
  const account = withoutUsualAccount(map.parts);
  const warnings = [...account.warnings, ...infinityWarnings(columns)];
  if (options.versus !== undefined) {
    const other = await namedMap(options.versus, "the second map", { ...options, kind: undefined });
    warnings.push(
      ...commonFrame([{ name, map }, other])[1],
      ...withoutUsualAccount(other.map.parts).warnings,
    );
    const coefficients = await correlations({ name, map }, other, places, during(end, 1));
    columns = columns.map((column, k) => ({ ...column, correlation: coefficients[k] }));
  }
  const total =
    percents.length > 0
      ? await Probability.of(probabilityOf(region ? await whole() : map, options), { signal })
      : undefined;
  const warningDetails = distinct([...warnings, ...(total?.warnings ?? [])]);
  return {
    frame: describeFrame(map.frame),
    columns,
    credible: await total?.areas(percents),
    probability: total && region && (await totalOf(probabilityOf(map, options), { signal })) / total.total,
    notes: account.notes ?? [],
    warnings: messagesOf(warningDetails),
    warningDetails,
  };
}

/** The statistics of a map, or of the map that any other input makes. It is what `hpx stats` prints. */
export async function stats(data: Data, options: StatsOptions = {}): Promise<Stats> {
  checkKeys("stats", options, [
    "within",
    "percentiles",
    "credible",
    "versus",
    "extrema",
    "plateaus",
    "borders",
    "onProgress",
    ...CREDIBLE_KEYS,
  ]);
  if (options.extrema === undefined)
    refuseOptions(options, ["plateaus"], (terms) => `needs ${terms.option("extrema")}`);
  else checkWhole("extrema", options.extrema, 0, MOST_EXTREMA);
  return statsOf(await namedMap(data, "the first map", options), options);
}

/** The first column's extrema, as a catalogue in CSV; and the statistics that they come from. */
export async function extremaAsCsv(data: Data, options: StatsOptions): Promise<[string, Stats]> {
  const { map } = await namedMap(data, "the map", options);
  const [{ place, column }] = chooseColumns(map.parts.columns, chosen(options.column, map.columns));
  if (isFlagsOrLabel(column))
    throw new ParameterError(`${column.name} holds flags or labels, which have no extrema`, {
      code: "no-such-column",
    });
  const found = await stats(map, { ...options, kind: undefined, column: place, credible: [] });
  const { extremaCsv } = await import("../formats/csv/extrema.ts");
  return [await extremaCsv(found.columns[0], map.frame), found];
}

/** With the warnings of a map that may not be a probability. */
export async function levelsIn(
  given: SkyMap,
  lons: Float64Array,
  lats: Float64Array,
  options: CredibleOptions,
): Promise<[Float64Array, Notice[]]> {
  const map = probabilityOf(await atOrderForGrid(given, given.grid, {}), options);
  const probability = await Probability.of(map, { signal: options.signal });
  return [await probability.levelsAt(placesOf(map, probability.listing, lons, lats)), probability.warnings];
}

/** For each point, the least credible region that holds it, as a share from 0 to 1. */
export async function credibleLevels(
  data: Data,
  lons: ArrayLike<number>,
  lats: ArrayLike<number>,
  options: CredibleOptions = {},
): Promise<Float64Array> {
  checkKeys("credibleLevels", options, CREDIBLE_KEYS);
  commonLength([lons, lats]);
  const { map } = await namedMap(data, "the map", options);
  return (await levelsIn(map, asFloat64(lons), asFloat64(lats), options))[0];
}
