// Harmonics of whole maps, with their columns, blanks and cards.

import { checkKeys } from "../core/check.ts";
import { DataError, ParameterError } from "../core/errors.ts";
import { stage } from "../core/progress.ts";
import { shown } from "../core/text.ts";
import { type Grid, sameGrid } from "../grid/grid.ts";
import { type Column, UNSEEN } from "../map/column.ts";
import { columnOf } from "../map/create.ts";
import { numbersOf } from "../map/lists.ts";
import type { ColumnChoices } from "../map/select.ts";
import { checkMap, SkyMap, selectColumns } from "../map/sky-map.ts";
import { findStokes } from "../map/stokes.ts";
import { describeFrame, sameFrame } from "../sphere/frame.ts";
import { type Alm, filterAlm } from "./alm.ts";
import { gaussianBeam, powerSpectra, type Spectra } from "./spectra.ts";
import { type AnalysisOptions, analyze, carriedLmax, checkAnalysis, synthesize } from "./transform.ts";

export interface SpectrumOptions extends AnalysisOptions {
  /** One column; or T, Q and U. Default: those three if the map has them, or else the first. */
  column?: ColumnChoices;
  /** A second map, for cross spectra. */
  cross?: SkyMap;
  /** Takes the mean of T's cells that are not blank from them first. */
  removeMonopole?: boolean;
}

export interface SmoothOptions extends AnalysisOptions {
  /** The beam's full width at half maximum, in degrees. Default 0, which only changes the grid. */
  fwhm?: number;
  /** Default: the map's own. */
  grid?: Grid;
}

/** T, Q and U, with no T if the map has only the pair; or one column. */
type Group = readonly (Column | undefined)[];

/** U's sign in the COSMO convention. */
function signOfU({ header }: SkyMap): number {
  const convention = header.string("POLCCONV")?.toUpperCase() ?? "COSMO";
  if (/^(IAU$|COSMO)/.test(convention)) return convention === "IAU" ? -1 : 1;
  throw new DataError(`POLCCONV must be COSMO or IAU to find E and B, got ${shown(convention)}`);
}

async function almsOf(
  map: SkyMap,
  group: Group,
  { lmax, iterations, onProgress }: AnalysisOptions,
  removeMonopole = false,
): Promise<[Alm[], Float64Array[]]> {
  const { grid } = map;
  const fields: Float64Array[] = [];
  for (const column of group)
    fields.push(column ? await numbersOf(column, grid.size) : new Float64Array(grid.size));
  if (group.length > 1 && signOfU(map) < 0) fields[2] = fields[2].map((value) => -value);
  if (removeMonopole) {
    let [sum, area] = [0, 0];
    for (const [cell, value] of fields[0].entries())
      if (!Number.isNaN(value)) [sum, area] = [sum + value * grid.area(cell), area + grid.area(cell)];
    fields[0] = fields[0].map((value) => value - sum / area);
  }
  return [analyze(grid, fields, { lmax, iterations, onProgress, onWarning: () => undefined }), fields];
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
  ]);
  const maps = options.cross ? [map, options.cross] : [map];
  for (const each of maps) checkMap(each);
  const known = maps.map(({ frame }) => frame).filter(({ name }) => name !== "unknown");
  if (known.length === 2 && !sameFrame(known[0], known[1]))
    throw new DataError(
      `the maps are in different frames: ${known.map(describeFrame).join(" and ")}; change one with hpx map --frame (regrid)`,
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
    alms.push(
      (
        await almsOf(
          each,
          groups[i].slice(0, count),
          { lmax, iterations: options.iterations, onProgress },
          options.removeMonopole,
        )
      )[0],
    );
  }
  return powerSpectra(alms[0], alms[1]);
}

/** Each Q and U pair with one other column, since T costs little beside them; and the rest one by one. */
function groupsOf(columns: readonly Column[]): Group[] {
  const pairs = findStokes(columns);
  const others = columns.filter((column) => !pairs.flat().includes(column));
  return [...pairs.map((pair) => [others.shift(), ...pair]), ...others.map((column) => [column])];
}

/** Every column through its coefficients: smoothed with a Gaussian beam, or on another grid, or both. Blanks stay blank. */
export async function smooth(map: SkyMap, options: SmoothOptions): Promise<SkyMap> {
  checkMap(map);
  checkKeys("smooth", options, ["fwhm", "grid", "lmax", "iterations", "onProgress", "onWarning"]);
  const { fwhm = 0, grid = map.grid, iterations } = options;
  const warnings = [...map.warnings];
  const lmax = checkAnalysis(map.grid, {
    ...options,
    onWarning: options.onWarning ?? ((message) => warnings.push(message)),
  });
  // A coarser grid would alias what it cannot carry.
  const kept = options.lmax ?? Math.min(lmax, carriedLmax(grid));
  const beams = ([0, 2, 2] as const).map((spin) => gaussianBeam(fwhm, kept, spin));
  const groups = groupsOf(map.parts.columns);
  const made = new Map<Column, Column>();
  let under: Float64Array | undefined;
  for (const [g, group] of groups.entries()) {
    const progress = stage(options.onProgress, g / groups.length, (g + 1) / groups.length);
    const [alms, given] = await almsOf(map, group, {
      lmax,
      iterations,
      onProgress: stage(progress, 0, 0.87),
    });
    const fields = synthesize(
      grid,
      alms.map((alm, i) => filterAlm(alm, beams[i])),
      { onProgress: stage(progress, 0.87, 1) },
    );
    for (const [i, column] of group.entries()) {
      if (!column) continue;
      if (!sameGrid(grid, map.grid) && given[i].some(Number.isNaN))
        under ??= map.grid.pixelAtMany(...grid.centerMany(fields[i].map((_, cell) => cell)));
      const sign = i === 2 ? signOfU(map) : 1;
      const isBlank = (cell: number): boolean => Number.isNaN(given[i][under ? under[cell] : cell]);
      const values = fields[i].map((value, cell) => (isBlank(cell) ? UNSEEN : sign * value));
      const stored = column.encoding.type === "float32" ? new Float32Array(values) : values;
      made.set(column, {
        ...columnOf({ ...column, values: stored }, column.name, grid.size),
        vector: column.vector,
        cards: column.cards,
      });
    }
  }
  const { frame, cards, scratch, close } = map.parts;
  return new SkyMap({
    grid,
    frame,
    cards,
    scratch,
    close,
    warnings,
    columns: map.parts.columns.map((column) => made.get(column) as Column),
  });
}
