// The coefficients of whole maps, with their columns, blanks and cards.

import type { AbortOptions } from "../core/abort.ts";
import { checkKeys, checkWhole } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import { type ProgressOptions, stage } from "../core/progress.ts";
import { Header } from "../fits/header.ts";
import { briefGrid } from "../grid/grid.ts";
import { historyCard } from "../map/account.ts";
import type { Column } from "../map/column.ts";
import { numbersOf } from "../map/column-values.ts";
import type { ColumnChoices } from "../map/select.ts";
import { checkMap, type SkyMap, selectColumns } from "../map/sky-map.ts";
import { changedCards } from "../map/stale-cards.ts";
import { CONVENTION_KEYS, findStokes, statedConvention } from "../map/stokes.ts";
import { cardsInFrame } from "../resample/record.ts";
import { frameChange } from "../resample/regrid.ts";
import { type Frame, type FrameName, frameFor, sameFrame } from "../sphere/frame.ts";
import { type Alm, checkLmax, resizedAlm } from "./alm.ts";
import { almBehind, type MapAlm, usualName } from "./map-alm.ts";
import { rotation } from "./rotate.ts";
import { analysis } from "./series.ts";
import { shareStages } from "./stages.ts";
import { type AnalysisOptions, checkAnalysis } from "./transform.ts";

export interface MapAnalysisOptions extends AnalysisOptions, AbortOptions {
  /** One column; or T, Q and U. Default: those three if the map has them, or else the first. */
  column?: ColumnChoices;
}

export interface AlmOptions extends MapAnalysisOptions {
  /** Default: the map's own. */
  frame?: Frame | FrameName;
}

export const ANALYSIS_KEYS: readonly string[] = [
  "column",
  "lmax",
  "iterations",
  "onProgress",
  "onWarning",
  "signal",
];

/** T, Q and U, with no T if the map has only the pair; or one column. */
export type Group = readonly (Column | undefined)[];

/** U's sign in the COSMO convention. */
export function signOfU(map: SkyMap): number {
  const { parts } = map;
  return statedConvention(parts.cards, "to find E and B") === "IAU" ? -1 : 1;
}

/** The values of a group, in the COSMO convention. */
export async function fieldsOf(
  map: SkyMap,
  group: Group,
  signal: AbortSignal | undefined,
): Promise<Float64Array[]> {
  const { grid } = map;
  if (signal) await map.parts.prepare?.(signal);
  const fields: Float64Array[] = [];
  for (const column of group)
    fields.push(column ? await numbersOf(column, grid.size, signal) : new Float64Array(grid.size));
  if (group.length > 1 && signOfU(map) < 0) fields[2] = fields[2].map((value) => -value);
  return fields;
}

/** The coefficients of a group, where the map was made of them and needs no analysis. */
export function knownAlms(map: SkyMap, group: Group, lmax: number): Alm[] | undefined {
  if (group.some((column, i) => column?.read !== map.parts.columns[i]?.read)) return undefined;
  return almBehind(map)
    ?.alms.slice(0, group.length)
    .map((alm) => resizedAlm(alm, lmax));
}

export function lmaxFor(map: SkyMap, options: AnalysisOptions): number {
  const known = almBehind(map);
  if (!known) return checkAnalysis(map.grid, options);
  if (options.iterations !== undefined) checkWhole("iterations", options.iterations, 0, 100);
  return checkLmax(options.lmax ?? known.alms[0].lmax);
}

export function groupToMeasure(map: SkyMap, choice: ColumnChoices | undefined): Group {
  const all = map.parts.columns;
  const [pair] = findStokes(all);
  if (choice === undefined)
    return pair
      ? [all.find((column) => !pair.includes(column) && all.indexOf(column) < all.indexOf(pair[0])), ...pair]
      : [all[0]];
  const { columns } = selectColumns(map, choice).parts;
  if (columns.length === 1 || columns.length === 3) return columns;
  throw new ParameterError(`a spectrum is of one column, or of T, Q and U; got ${columns.length} columns`);
}

/** The places of the columns that `spectraOf` takes of each map when none is chosen. */
export function usuallyMeasured(maps: readonly SkyMap[]): number[][] {
  const groups = maps.map((map) => groupToMeasure(map, undefined));
  const count = Math.min(...groups.map(({ length }) => length));
  return groups.map((group, i) =>
    group.slice(0, count).flatMap((column) => (column ? [maps[i].parts.columns.indexOf(column)] : [])),
  );
}

export async function almInFrame(
  source: MapAlm,
  frame: Frame,
  { onProgress, signal }: ProgressOptions & AbortOptions,
): Promise<MapAlm> {
  if (sameFrame(source.frame, frame)) return source;
  const transform = frameChange(source.frame, frame);
  const alms = await shareStages(rotation(source.alms, transform.matrix, onProgress, true), signal);
  return { ...source, alms, frame, header: new Header(cardsInFrame(source.header.cards, frame, transform)) };
}

/** A map's coefficients, with what `almToFits` keeps of the map. Blanks count as zeros. */
export async function almOf(map: SkyMap, options: AlmOptions = {}): Promise<MapAlm> {
  checkKeys("almOf", options, [...ANALYSIS_KEYS, "frame"]);
  checkMap(map);
  const { iterations, signal } = options;
  const { grid } = map;
  const frame = frameFor(options.frame, map.frame);
  const stays = sameFrame(map.frame, frame);
  if (!stays && (grid.ellipsoid || !frameChange(map.frame, frame).isRotation))
    throw new ParameterError(
      (terms) => `this change of frame is not a rotation; make it with ${terms.call("toMap")} first`,
      { code: "frame-unsuitable" },
    );
  const lmax = lmaxFor(map, options);
  const group = groupToMeasure(map, options.column);
  const share = stays ? 1 : 0.5;
  const settings = { lmax, iterations, onProgress: stage(options.onProgress, 0, share) };
  const alms =
    knownAlms(map, group, lmax) ??
    (await shareStages(analysis(grid, await fieldsOf(map, group, signal), settings, true), signal));
  const columns = group.map((column, i) => ({
    name: column?.name ?? usualName(i),
    unit: column?.unit ?? map.header.string("BUNIT"),
  }));
  // E and B are the same in either convention, but one column alone keeps its sign.
  const cards = map.parts.cards.filter(({ key }) => group.length === 1 || !CONVENTION_KEYS.includes(key));
  const header = new Header(
    changedCards(cards, [historyCard(`coefficients of ${briefGrid(grid)}, lmax ${lmax}`)]),
  );
  const own = { alms, frame: map.frame, columns, header, ellipsoid: grid.ellipsoid };
  return almInFrame(own, frame, { onProgress: stage(options.onProgress, share, 1), signal });
}
