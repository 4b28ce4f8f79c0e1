// The spectra of whole maps, and what is corrected in them.

import { checkChoice, checkKeys } from "../core/check.ts";
import { DataError } from "../core/errors.ts";
import { stage } from "../core/progress.ts";
import type { Grid } from "../grid/grid.ts";
import { createMap } from "../map/create.ts";
import { checkMap, type SkyMap } from "../map/sky-map.ts";
import { bodyName } from "../sphere/ellipsoid.ts";
import { describeFrame, sameFrame } from "../sphere/frame.ts";
import { type Alm, filterAlm } from "./alm.ts";
import { type BinnedSpectra, type Bins, binned, edgesOf } from "./bins.ts";
import { type Multipole, removeDipole } from "./dipole.ts";
import {
  ANALYSIS_KEYS,
  fieldsOf,
  type Group,
  groupToMeasure,
  knownAlms,
  lmaxFor,
  type MapAnalysisOptions,
} from "./maps.ts";
import { maskOn, skyFraction, type Weights, weigh, weightsOf } from "./mask.ts";
import { analysis } from "./series.ts";
import { powerSpectra, type Spectra } from "./spectra.ts";
import { shareStages } from "./stages.ts";
import { type TransferOptions, transferOf } from "./transfer.ts";

export interface SpectrumOptions extends MapAnalysisOptions, TransferOptions {
  /** A second map, for cross spectra. */
  cross?: SkyMap;
  /** Takes the best fit to T's cells that are neither blank nor masked from them first. A dipole has a monopole too. */
  remove?: Multipole;
  /** The same as `remove: "monopole"`. */
  removeMonopole?: boolean;
  /**
   * A map of weights on any grid, or "blanks" for none but the blanks. The spectra are divided by the mean square of
   * the weights, in which a blank counts as 0.
   */
  mask?: SkyMap | "blanks";
}

const OWN_KEYS = ["cross", "remove", "removeMonopole", "mask", "window", "beam", "bins"];

/** The coefficients of one map; and, if it is masked, the weights of T, and of Q and U. */
interface Side {
  readonly alms: Alm[];
  readonly weights?: readonly Weights[];
}

async function without(
  what: Multipole,
  grid: Grid,
  values: Float64Array,
  signal?: AbortSignal,
): Promise<Float64Array> {
  if (what === "dipole")
    return (await removeDipole(createMap({ grid, values }), { signal })).values({ signal });
  let [sum, area] = [0, 0];
  for (const [cell, value] of values.entries())
    if (!Number.isNaN(value)) [sum, area] = [sum + value * grid.area(cell), area + grid.area(cell)];
  return values.map((value) => value - sum / area);
}

async function sideOf(map: SkyMap, group: Group, options: SpectrumOptions & { lmax: number }): Promise<Side> {
  const { lmax, iterations, onProgress, remove, mask, signal } = options;
  const { grid } = map;
  const known = mask ? undefined : knownAlms(map, group, lmax);
  if (known) {
    const lowest = remove ? { monopole: 1, dipole: 2 }[remove] : 0;
    return { alms: known.with(0, filterAlm(known[0], new Float64Array(lmax + 1).fill(1, lowest))) };
  }
  const given = typeof mask === "object" ? await maskOn(map, mask, signal) : undefined;
  const fields = await fieldsOf(map, group, signal);
  const sets = fields.length > 1 ? [fields.slice(0, 1), fields.slice(1)] : [fields];
  const weights = mask && sets.map((set) => weightsOf(grid, set, given));
  if (remove) {
    const seen = weights
      ? fields[0].map((value, cell) => (weights[0].values[cell] > 0 ? value : NaN))
      : fields[0];
    fields[0] = await without(remove, grid, seen, signal);
  }
  if (weights) for (const [i, field] of fields.entries()) weigh(field, weights[Math.min(i, 1)]);
  return {
    alms: await shareStages(analysis(grid, fields, { lmax, iterations, onProgress }, true), signal),
    weights,
  };
}

function checkAlike(maps: readonly SkyMap[]): void {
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
}

/** Each spectrum over what the weights, the beams and the windows of its two fields left of it. */
function corrected(
  spectra: Spectra,
  sides: readonly Side[],
  transfers: readonly (Float64Array[] | undefined)[],
): Spectra {
  const [a, b = a] = sides;
  const [transferA, transferB = transferA] = transfers;
  const fractions = new Map<string, number>();
  const entries = Object.entries(spectra).map(([name, power]) => {
    const [i, j] = [...name].map((letter) => "TEB".indexOf(letter));
    const pair = name.replace(/[EB]/g, "P");
    if (a.weights && b.weights && !fractions.has(pair))
      fractions.set(pair, skyFraction(a.weights[Math.min(i, 1)], b.weights[Math.min(j, 1)]));
    const fraction = fractions.get(pair) ?? 1;
    return [
      name,
      power.map((value, l) => value / (fraction * (transferA?.[i][l] ?? 1) * (transferB?.[j][l] ?? 1))),
    ];
  });
  return Object.fromEntries(entries);
}

/** The power spectra of a map, or its cross spectra with another. Blanks count as zeros. Only what is asked is corrected. */
export function spectraOf(map: SkyMap, options: SpectrumOptions & { bins: Bins }): Promise<BinnedSpectra>;
export function spectraOf(map: SkyMap, options?: SpectrumOptions & { bins?: Bins }): Promise<Spectra>;
export async function spectraOf(
  map: SkyMap,
  options: SpectrumOptions & { bins?: Bins } = {},
): Promise<Spectra> {
  checkKeys("spectraOf", options, [...ANALYSIS_KEYS, ...OWN_KEYS]);
  const maps = options.cross ? [map, options.cross] : [map];
  for (const each of maps) checkMap(each);
  if (options.mask !== undefined && options.mask !== "blanks") checkMap(options.mask);
  checkAlike(maps);
  const { mask, onWarning = console.warn } = options;
  if (typeof mask === "object" && mask.frame.name !== "unknown" && map.frame.name === "unknown")
    onWarning(`the map states no frame, and is taken to be in the mask's: ${describeFrame(mask.frame)}`);
  const asked = options.remove ?? (options.removeMonopole ? "monopole" : undefined);
  const remove = asked && checkChoice<Multipole>("remove", asked, ["monopole", "dipole"]);
  const lmax = Math.min(...maps.map((each) => lmaxFor(each, options)));
  const edges = options.bins === undefined ? undefined : edgesOf(options.bins, lmax);
  const groups = maps.map((each) => groupToMeasure(each, options.column));
  const count = Math.min(...groups.map(({ length }) => length));
  if (count === 1 && groups.some(([first]) => !first))
    throw new DataError(
      "one map has only Q and U, and the other has neither, so they have no cross spectrum",
    );
  const transfers = maps.map((each) => transferOf(each, count, lmax, options));
  const sides: Side[] = [];
  for (const [i, each] of maps.entries()) {
    const onProgress = stage(options.onProgress, i / maps.length, (i + 1) / maps.length);
    sides.push(await sideOf(each, groups[i].slice(0, count), { ...options, lmax, remove, onProgress }));
  }
  const spectra = corrected(powerSpectra(sides[0].alms, sides[1]?.alms), sides, transfers);
  return edges ? binned(spectra, edges) : spectra;
}
