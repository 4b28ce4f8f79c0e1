// The spectra of whole maps, with their columns, blanks and cards.

import type { AbortOptions } from "../core/abort.ts";
import { checkKeys } from "../core/check.ts";
import { DataError, ParameterError } from "../core/errors.ts";
import { stage } from "../core/progress.ts";
import type { Column } from "../map/column.ts";
import { numbersOf } from "../map/column-values.ts";
import type { ColumnChoices } from "../map/select.ts";
import { checkMap, type SkyMap, selectColumns } from "../map/sky-map.ts";
import { findStokes, statedConvention } from "../map/stokes.ts";
import { bodyName } from "../sphere/ellipsoid.ts";
import { describeFrame, sameFrame } from "../sphere/frame.ts";
import type { Alm } from "./alm.ts";
import { type Analysis, analysis } from "./series.ts";
import { powerSpectra, type Spectra } from "./spectra.ts";
import { shareStages } from "./stages.ts";
import { type AnalysisOptions, checkAnalysis } from "./transform.ts";

export interface SpectrumOptions extends AnalysisOptions, AbortOptions {
  /** One column; or T, Q and U. Default: those three if the map has them, or else the first. */
  column?: ColumnChoices;
  /** A second map, for cross spectra. */
  cross?: SkyMap;
  /** Takes the mean of T's cells that are not blank from them first. */
  removeMonopole?: boolean;
}

/** T, Q and U, with no T if the map has only the pair; or one column. */
type Group = readonly (Column | undefined)[];

/** U's sign in the COSMO convention. */
export function signOfU(map: SkyMap): number {
  const { parts } = map;
  return statedConvention(parts.cards, "to find E and B") === "IAU" ? -1 : 1;
}

async function almsOf(
  map: SkyMap,
  group: Group,
  { signal, ...settings }: Analysis & AbortOptions,
  removeMonopole = false,
): Promise<Alm[]> {
  const { grid } = map;
  if (signal) await map.parts.prepare?.(signal);
  const fields: Float64Array[] = [];
  for (const column of group)
    fields.push(column ? await numbersOf(column, grid.size, signal) : new Float64Array(grid.size));
  if (group.length > 1 && signOfU(map) < 0) fields[2] = fields[2].map((value) => -value);
  if (removeMonopole) {
    let [sum, area] = [0, 0];
    for (const [cell, value] of fields[0].entries())
      if (!Number.isNaN(value)) [sum, area] = [sum + value * grid.area(cell), area + grid.area(cell)];
    fields[0] = fields[0].map((value) => value - sum / area);
  }
  return shareStages(analysis(grid, fields, settings, true), signal);
}

function groupToMeasure(map: SkyMap, choice: ColumnChoices | undefined): Group {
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

/** The power spectra of a map, or its cross spectra with another. Blanks are a mask, which is not corrected for. */
export async function spectraOf(map: SkyMap, options: SpectrumOptions = {}): Promise<Spectra> {
  checkKeys("spectraOf", options, [
    "column",
    "cross",
    "removeMonopole",
    "lmax",
    "iterations",
    "onProgress",
    "onWarning",
    "signal",
  ]);
  const maps = options.cross ? [map, options.cross] : [map];
  for (const each of maps) checkMap(each);
  const known = maps.map(({ frame }) => frame).filter(({ name }) => name !== "unknown");
  if (known.length === 2 && !sameFrame(known[0], known[1]))
    throw new DataError(
      (terms) =>
        `the maps are in different frames: ${known.map(describeFrame).join(" and ")}; change one with ${terms.call("regrid")}`,
      { code: "inputs-differ", facts: { frames: known } },
    );
  const bodies = maps.map(({ grid }) => bodyName(grid.ellipsoid));
  if (new Set(bodies).size > 1)
    throw new DataError(
      (terms) =>
        `one map is on ${bodies.join(" and the other on ")}; change one with ${terms.call("toMap")} and ${terms.option("ellipsoid")}`,
      { code: "inputs-differ" },
    );
  const lmax = Math.min(...maps.map(({ grid }) => checkAnalysis(grid, options)));
  const groups = maps.map((each) => groupToMeasure(each, options.column));
  const count = Math.min(...groups.map(({ length }) => length));
  if (count === 1 && groups.some(([first]) => !first))
    throw new DataError(
      "one map has only Q and U, and the other has neither, so they have no cross spectrum",
    );
  const alms: Alm[][] = [];
  for (const [i, each] of maps.entries()) {
    const onProgress = stage(options.onProgress, i / maps.length, (i + 1) / maps.length);
    const own = { lmax, iterations: options.iterations, onProgress, signal: options.signal };
    alms.push(await almsOf(each, groups[i].slice(0, count), own, options.removeMonopole));
  }
  return powerSpectra(alms[0], alms[1]);
}
