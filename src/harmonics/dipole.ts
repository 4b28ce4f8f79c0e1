// A map's monopole and dipole: fitted where it has values, and removed everywhere.

import type { AbortOptions } from "../core/abort.ts";
import { checkKeys } from "../core/check.ts";
import { DataError } from "../core/errors.ts";
import { type Notice, notice } from "../core/notice.ts";
import type { ProgressOptions } from "../core/progress.ts";
import { describeMeaning, historyCard, namesByText } from "../map/account.ts";
import { areColors } from "../map/color.ts";
import type { Column } from "../map/column.ts";
import { cutMap } from "../map/cut.ts";
import { hintedKind, isProbability, kindOf } from "../map/kind.ts";
import { type Change, revalued } from "../map/revalue.ts";
import { type Listing, listingOf, scan } from "../map/scan.ts";
import { type ColumnChoice, type ColumnChoices, chooseColumn, chooseColumns } from "../map/select.ts";
import { checkMap, SkyMap } from "../map/sky-map.ts";
import { withAccount } from "../map/stale-cards.ts";
import { findStokes, isPolarized } from "../map/stokes.ts";
import { checkRegion, type Region } from "../region/region.ts";
import { checkAngle } from "../region/shapes/checks.ts";
import { sind } from "../sphere/angles.ts";
import { latitudesOn } from "../sphere/ellipsoid.ts";
import { describeFrame } from "../sphere/frame.ts";
import { pointOf, type Vector3 } from "../sphere/vector.ts";
import { DipoleSums, type Directions, directionsOf, type Solution } from "./dipole-fit.ts";

export type Multipole = "monopole" | "dipole";

interface FitOptions extends AbortOptions, ProgressOptions {
  /** Fits only the cells whose centers are at least so many degrees from the map's equator. */
  cut?: number;
  /** Fits only the cells whose centers are in this region. */
  within?: Region;
}

export interface DipoleOptions extends FitOptions {
  /** Default: the first. */
  column?: ColumnChoice;
}

export interface RemovalOptions extends FitOptions {
  /** The columns to take it from. Default: the intensities, but for Q and U. The others are kept as they are. */
  column?: ColumnChoices;
}

/** The map is about `monopole + vector · n` in the direction n. */
export interface Dipole {
  readonly monopole: number;
  readonly vector: readonly [x: number, y: number, z: number];
  /** The vector's length, and where it points in the map's frame. */
  readonly amplitude: number;
  readonly lon: number;
  readonly lat: number;
}

const KEYS = ["column", "cut", "within", "signal", "onProgress"];
/** The spread of a disc of about 25° in radius. */
const FAIR_SPREAD = 7e-4;
/** A center that is on the cut stays in the fit, however it was rounded. */
const ON_CUT = 1e-14;

async function sumsOf(map: SkyMap, places: readonly number[], options: FitOptions): Promise<DipoleSums[]> {
  const { cut = 0, within, signal, onProgress } = options;
  const leastZ = sind(checkAngle("the cut in latitude", cut, 0, 90)) - ON_CUT;
  if (signal) await map.parts.prepare?.(signal);
  const { parts } = within === undefined ? map : await cutMap(map, checkRegion(within));
  const listing = listingOf({ ...parts, columns: places.map((place) => parts.columns[place]) });
  const directionsAt = directionsOf(listing, map.grid.ellipsoid);
  const sums = places.map(() => new DipoleSums());
  await scan(listing, { signal, progress: onProgress }, ({ start, values, areas }) => {
    const directions = directionsAt(start, values[0].length);
    for (const [k, column] of values.entries()) {
      if (cut > 0) blankBand(column, directions, leastZ);
      sums[k].add(column, areas, directions);
    }
  });
  return sums;
}

function blankBand(values: Float64Array, [, , zs]: Directions, leastZ: number): void {
  for (let i = 0; i < values.length; i++) if (Math.abs(zs[i]) < leastZ) values[i] = NaN;
}

function solutionOf(sums: DipoleSums, { name }: Column, what: Multipole): Solution {
  if (sums.count === 0)
    throw new DataError(`${name} has no value where the ${what} is to be fitted`, { code: "incomplete" });
  return what === "dipole" ? sums.solve(name) : { monopole: sums.mean, vector: [0, 0, 0], spread: Infinity };
}

function dipoleOf({ grid }: SkyMap, { monopole, vector }: Solution): Dipole {
  const [lon, lat] = pointOf(vector);
  return {
    monopole,
    vector,
    amplitude: Math.hypot(...vector),
    lon,
    lat: latitudesOn(grid.ellipsoid).toGeodetic(lat),
  };
}

/** The monopole and dipole that fit a map's finite values best, by least squares weighted by area. */
export async function fitDipole(map: SkyMap, options: DipoleOptions = {}): Promise<Dipole> {
  checkMap(map);
  checkKeys("fitDipole", options, KEYS);
  const column = chooseColumn(map.parts.columns, options.column ?? 0);
  const [sums] = await sumsOf(map, [map.parts.columns.indexOf(column)], options);
  return dipoleOf(map, solutionOf(sums, column, "dipole"));
}

/** What a column is, if no choice of kind would give it a monopole or a dipole to lose. */
function fixedReason(column: Column, all: readonly Column[]): string | undefined {
  if (findStokes(all).flat().includes(column)) return "polarization";
  if (isProbability(column)) return "probability";
  return areColors(all) ? "colors" : undefined;
}

/** Why a column is kept as it is. Undefined for a plain intensity. */
function reasonToKeep(column: Column, all: readonly Column[]): string | undefined {
  const reason = kindOf(column) === "intensity" ? fixedReason(column, all) : describeMeaning(column);
  if (reason || ["choice", "card"].includes(String(column.meaning?.by))) return reason;
  if (hintedKind(column)) return `${hintedKind(column)}, as its name hints`;
  if (/MASK(?!ED)/i.test(column.name)) return "a mask, as its name hints";
  return isPolarized(column) ? "polarization" : undefined;
}

function keptWords(all: readonly Column[], among: readonly number[]): string {
  return namesByText(all, (_, place) => among.includes(place) && reasonToKeep(all[place], all))
    .map(([names, reason]) => `${names} (${reason})`)
    .join("; ");
}

function usualPlaces(all: readonly Column[], among: readonly number[], what: Multipole): number[] {
  const places = among.filter((place) => !reasonToKeep(all[place], all));
  if (places.length > 0) return places;
  const doubtful = among.map((place) => all[place]).find((column) => !fixedReason(column, all));
  const fault = `a ${what} is removed only from intensities, not from ${keptWords(all, among)}`;
  throw new DataError(
    (terms) =>
      doubtful
        ? `${fault}; to take it for one, give ${terms.option("kind", { [doubtful.name]: "intensity" })}`
        : fault,
    { code: "no-such-column" },
  );
}

function subtraction({ monopole, vector }: Solution, listing: Listing, { grid }: SkyMap): Change {
  const [x, y, z]: Vector3 = vector;
  const directionsAt = directionsOf(listing, grid.ellipsoid);
  if (x === 0 && y === 0 && z === 0)
    return (values): void => {
      for (let i = 0; i < values.length; i++) values[i] -= monopole;
    };
  return (values, start): void => {
    const [xs, ys, zs] = directionsAt(start, values.length);
    for (let i = 0; i < values.length; i++) values[i] -= monopole + x * xs[i] + y * ys[i] + z * zs[i];
  };
}

function removalWords(map: SkyMap, { name, unit }: Column, solution: Solution, what: Multipole): string {
  const { monopole, amplitude, lon, lat } = dipoleOf(map, solution);
  const measure = (value: number): string => [Number(value.toPrecision(7)), unit].join(" ").trim();
  const removed = `${name}: removed a monopole of ${measure(monopole)}`;
  if (what === "monopole") return removed;
  const frame = map.frame.name === "unknown" ? "" : ` (${describeFrame(map.frame)})`;
  return `${removed} and a dipole of ${measure(amplitude)} toward ${Number(lon.toFixed(4)) % 360}, ${Number(lat.toFixed(4))}${frame}`;
}

function scopeWords({ frame }: SkyMap, { cut, within }: FitOptions): string[] {
  const latitudes = frame.name === "unknown" ? "latitudes" : `${describeFrame(frame)} latitudes`;
  const limits = [within && "within the region", cut && `at ${latitudes} beyond ${cut} deg`].filter(Boolean);
  return limits.length > 0 ? [`the fit was ${limits.join(", ")}`] : [];
}

function doubtsOf({ name }: Column, { infinite }: DipoleSums, { spread }: Solution): Notice[] {
  const infinities = `${name}: ${infinite} infinite ${infinite === 1 ? "value is" : "values are"} left out of the fit`;
  const patch = `${name}: the fit covers so little of the sphere that its monopole and dipole describe only that part`;
  return [
    ...(infinite > 0 ? [notice("left-out", infinities, { infinite })] : []),
    ...(spread < FAIR_SPREAD ? [notice("incomplete", patch)] : []),
  ];
}

/** `among` has the places of the columns that matter. The others are kept without a word. */
export async function removeMultipole(
  map: SkyMap,
  what: Multipole,
  options: RemovalOptions,
  among: readonly number[] = [...map.columns.keys()],
): Promise<SkyMap> {
  checkKeys(what === "dipole" ? "removeDipole" : "removeMonopole", options, KEYS);
  const all = map.parts.columns;
  const isChosen = options.column !== undefined;
  const places = isChosen
    ? chooseColumns(all, options.column).map(({ place }) => place)
    : usualPlaces(all, among, what);
  const sums = await sumsOf(map, places, options);
  const listing = listingOf(map.parts);
  const changes: Change[] = [];
  const [done, warnings]: [string[], Notice[]] = [[], []];
  for (const [k, place] of places.entries()) {
    const solution = solutionOf(sums[k], all[place], what);
    changes[place] = subtraction(solution, listing, map);
    done.push(removalWords(map, all[place], solution, what));
    warnings.push(...doubtsOf(all[place], sums[k], solution));
  }
  done.push(...scopeWords(map, options));
  const kept =
    isChosen || places.length === among.length ? [] : [`no ${what} is removed from ${keptWords(all, among)}`];
  const account = { history: done.map(historyCard), notes: [...done, ...kept], warnings };
  return new SkyMap(withAccount(await revalued(map.parts, changes), account));
}

/** The map less its mean, weighted by area. Its notes and HISTORY say what that was. */
export async function removeMonopole(map: SkyMap, options: RemovalOptions = {}): Promise<SkyMap> {
  checkMap(map);
  return removeMultipole(map, "monopole", options);
}

/** The map less the monopole and dipole of `fitDipole`. Its notes and HISTORY say what they were. */
export async function removeDipole(map: SkyMap, options: RemovalOptions = {}): Promise<SkyMap> {
  checkMap(map);
  return removeMultipole(map, "dipole", options);
}
