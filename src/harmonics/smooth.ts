// A whole map through its coefficients, each column by its kind.

import { type AbortOptions, pause } from "../core/abort.ts";
import { checkKeys } from "../core/check.ts";
import { notice } from "../core/notice.ts";
import { stage } from "../core/progress.ts";
import { briefGrid, type Grid, sameGrid } from "../grid/grid.ts";
import { describeMeaning, distanceWarnings, hintWarnings, historyCard, namesByText } from "../map/account.ts";
import type { KindOptions } from "../map/choose-kinds.ts";
import { type Column, layoutOf, UNSEEN } from "../map/column.ts";
import { numbersOf } from "../map/column-values.ts";
import { keepingCompanions, withCompanions } from "../map/companions.ts";
import { columnOf } from "../map/create.ts";
import { isDensity, isProbability, kindOf } from "../map/kind.ts";
import { layersWith, ruleOf } from "../map/merge/rules.ts";
import type { Account } from "../map/parts.ts";
import { withKinds } from "../map/restate.ts";
import type { ColumnChoices } from "../map/select.ts";
import { checkMap, firstColumns, SkyMap } from "../map/sky-map.ts";
import { changedColumn, withAccount } from "../map/stale-cards.ts";
import { findStokes } from "../map/stokes.ts";
import { cardsInFrame } from "../resample/record.ts";
import { type Frame, type FrameName, frameFor } from "../sphere/frame.ts";
import type { FrameTransform } from "../sphere/frame-transform.ts";
import { WiderBeam } from "./beam.ts";
import { signOfU } from "./maps.ts";
import { accountOfRotation, turnCovariances, turnedLater } from "./smooth-frame.ts";
import {
  smoothedAmount,
  smoothedDistances,
  smoothedFraction,
  smoothedProbabilityDensity,
  smoothedVariance,
  smoothedWeight,
} from "./smooth-kinds.ts";
import { Smoother, type Smoothing } from "./smoother.ts";
import { gaussianBeam } from "./spectra.ts";
import { type AnalysisOptions, carriedLmax, checkAnalysis } from "./transform.ts";

export interface SmoothOptions extends AnalysisOptions, KindOptions, AbortOptions {
  /** The beam's full width at half maximum, in degrees. Default 0, which only changes the grid or the frame. */
  fwhm?: number;
  /** Default: the map's own. */
  grid?: Grid;
  /** Default: the map's own. The coefficients are rotated; with blanks, or if it is no rotation, it goes by area. */
  frame?: Frame | FrameName;
  /** Default: all. */
  column?: ColumnChoices;
}

/** Columns that are smoothed in one go. `run` gives a result for each. */
interface Task {
  readonly columns: readonly (Column | undefined)[];
  run(smoother: Smoother, values: Float64Array[]): Promise<Float64Array[]>;
}

/** How one column is smoothed, and the words for it. */
type Way = readonly [run: (smoother: Smoother, given: Float64Array) => Promise<Float64Array>, words: string];

const WAYS: Readonly<Record<string, Way>> = {
  amount: [smoothedAmount, "total kept"],
  variance: [smoothedVariance, "variance of the smoothed values"],
  weight: [smoothedWeight, "weight of the smoothed values"],
  fraction: [smoothedFraction, "unset cells count as 0"],
};

function wayOf(column: Column): Way | undefined {
  const isChanceDensity = kindOf(column) === "intensity" && isProbability(column) && isDensity(column);
  return isChanceDensity ? [smoothedProbabilityDensity, "integral kept"] : WAYS[kindOf(column)];
}

/** Flags and labels cannot be blended, and neither can distances that lack a layer. */
function isLeftAlone(column: Column, all: readonly Column[]): boolean {
  return ["or", "most"].includes(ruleOf(column, all, "area"));
}

/** Each Q and U pair with one other intensity, since T costs little beside them; and the rest one by one. */
function intensityTasks(map: SkyMap, columns: readonly Column[]): Task[] {
  const pairs = findStokes(columns);
  const others = columns.filter((column) => !pairs.flat().includes(column));
  const run = async (smoother: Smoother, given: Float64Array[]): Promise<Float64Array[]> => {
    const flips = given.length > 1 && signOfU(map) < 0;
    const inCosmo = (fields: Float64Array[]): Float64Array[] =>
      flips
        ? fields.with(
            2,
            fields[2].map((value) => -value),
          )
        : fields;
    return inCosmo(await smoother.apply(inCosmo(given))).map((field, i) =>
      smoother.withBlanks(field, given[i]),
    );
  };
  const groups = [...pairs.map((pair) => [others.shift(), ...pair]), ...others.map((column) => [column])];
  return groups.map((group) => ({ columns: group, run }));
}

function distanceTask(column: Column, all: readonly Column[]): Task[] {
  const { mu, sigma, norm, probability } = layersWith(column, all);
  if (all[mu] !== column || sigma < 0) return [];
  const run = (smoother: Smoother, [mus, sigmas, , given]: Float64Array[]): Promise<Float64Array[]> => {
    const isAmount = probability >= 0 && kindOf(all[probability]) === "amount";
    const chances = isAmount
      ? given
      : smoother.oldAreas().map((area, i) => area * (probability < 0 ? 1 : given[i]));
    return smoothedDistances(smoother, mus, sigmas, chances);
  };
  return [{ columns: [mu, sigma, norm, probability].map((place) => all[place]), run }];
}

function tasksOf(map: SkyMap, all: readonly Column[]): Task[] {
  const intensities = all.filter((column) => kindOf(column) === "intensity" && !wayOf(column));
  const others = all.flatMap((column): Task[] => {
    const way = wayOf(column);
    if (way)
      return [{ columns: [column], run: async (smoother, [given]) => [await way[0](smoother, given)] }];
    return kindOf(column) === "distance" ? distanceTask(column, all) : [];
  });
  return [...intensityTasks(map, intensities), ...others];
}

function resultColumn(column: Column, values: Float64Array, factor: number): Column {
  const stored = new (column.encoding.type === "float32" ? Float32Array : Float64Array)(values.length);
  for (let cell = 0; cell < values.length; cell++)
    stored[cell] = Number.isNaN(values[cell]) ? UNSEEN : factor * values[cell];
  const { encoding, read } = columnOf({ values: stored }, column.name, values.length);
  return changedColumn({ ...layoutOf(column), encoding, read }, column.encoding);
}

/** The columns that are not smoothed, on the new grid and in the new frame. */
async function carriedOver(
  map: SkyMap,
  columns: readonly Column[],
  { to: grid, transform, signal }: Smoothing,
): Promise<readonly Column[]> {
  const own = columns.map((column) => ({ ...layoutOf(column), read: column.read, listed: column.listed }));
  if (columns.length === 0 || (sameGrid(grid, map.grid) && !transform)) return own;
  const { regrid } = await import("../resample/regrid.ts");
  const alone = new SkyMap({ ...map.parts, columns: own, multiOrder: undefined, produce: undefined });
  return (await regrid(alone, { grid, frame: transform?.to, signal })).parts.columns;
}

function accountOf(
  { smoothing }: Smoother,
  beam: WiderBeam,
  chosen: readonly Column[],
  all: readonly Column[],
): Account {
  const { from, to, fwhm, kept } = smoothing;
  const wordsFor = (column: Column): string | undefined => {
    if (isLeftAlone(column, all)) return "not smoothed";
    return kindOf(column) === "distance" ? "mixed by moments" : wayOf(column)?.[1];
  };
  const done = namesByText(chosen, (_, place) => wordsFor(chosen[place]));
  const special = namesByText(chosen, (column, place) => {
    const words = wordsFor(chosen[place]);
    return words && `${describeMeaning(column)}: ${words}`;
  });
  const rescaled = namesByText(
    chosen,
    (column) => (beam.factorFor(column) ?? 1) !== 1 && "rescaled to the new beam",
  );
  const unscaled = namesByText(
    chosen,
    (column) =>
      beam.factorFor(column) === undefined &&
      "there is no BMAJ card, so the values are still per the old beam",
  );
  const grids = sameGrid(from, to) ? "" : `, ${briefGrid(from)} to ${briefGrid(to)}`;
  const what = `smoothed, FWHM ${Number(fwhm.toPrecision(9))} deg, lmax ${kept}${grids}`;
  const listed = special.map(([names, text]) => `${names} (${text})`).join("; ");
  return {
    history: [what, ...[...done, ...rescaled].map((parts) => parts.join(": "))].map(historyCard),
    notes: [...(listed ? [`not averaged: ${listed}`] : []), ...rescaled.map((parts) => parts.join(": "))],
    warnings: [
      ...unscaled.map((parts) => notice("beam-unknown", parts.join(": "))),
      ...hintWarnings(chosen, "smoothed"),
      ...distanceWarnings(chosen, all),
    ],
  };
}

/** Undefined if the frame stays. */
async function changeOfFrame(
  map: SkyMap,
  frame: SmoothOptions["frame"],
): Promise<FrameTransform | undefined> {
  if (frame === undefined) return undefined;
  const { frameChange } = await import("../resample/regrid.ts");
  const transform = frameChange(map.frame, frameFor(frame, map.frame));
  return transform.isIdentity ? undefined : transform;
}

/** Why the frame cannot be changed by rotating the coefficients, if it cannot. */
async function obstacleTo(
  transform: FrameTransform,
  map: SkyMap,
  options: SmoothOptions,
): Promise<string | undefined> {
  const { grid = map.grid, column = "all", signal } = options;
  // A turn of geodetic latitudes is no rotation of the authalic sphere, whose harmonics these are.
  if (!transform.isRotation || map.grid.ellipsoid || grid.ellipsoid)
    return "this is no exact rotation of the sphere";
  // Refuses a map that is too large to read.
  checkAnalysis(map.grid, { ...options, onWarning: () => {} });
  if (signal) await map.parts.prepare?.(signal);
  // New centers would fall on the slope between the values and the zeros that stand for blanks.
  const { columns } = withCompanions(map.parts.columns, column, true);
  for (const each of columns)
    if (!isLeftAlone(each, columns) && (await numbersOf(each, map.grid.size, signal)).includes(NaN))
      return `${each.name} has blanks`;
  return undefined;
}

async function smoothThenRegrid(map: SkyMap, options: SmoothOptions, obstacle: string): Promise<SkyMap> {
  const { regrid } = await import("../resample/regrid.ts");
  const { frame, column = "all", kind: _, ...rest } = options;
  const [needed, count] = keepingCompanions(map, column);
  const { parts } = await regrid(await smooth(needed, rest), { frame, signal: options.signal });
  const note = `${obstacle}, so the frame is changed by area, not through the coefficients`;
  return new SkyMap(firstColumns(withAccount(parts, { history: [], notes: [note], warnings: [] }), count));
}

/** The map through its coefficients: smoothed with a Gaussian beam, on another grid, in another frame. Blanks stay blank. */
export async function smooth(input: SkyMap, options: SmoothOptions): Promise<SkyMap> {
  checkMap(input);
  checkKeys(
    "smooth",
    options,
    "fwhm grid frame column kind lmax iterations onProgress onWarning signal".split(" "),
  );
  const map = await withKinds(input, options.kind);
  const { fwhm = 0, grid = map.grid, iterations, signal } = options;
  await pause(signal);
  const transform = await changeOfFrame(map, options.frame);
  const obstacle = transform && (await obstacleTo(transform, map, options));
  if (obstacle) return smoothThenRegrid(map, options, obstacle);
  const warnings = [...map.parts.warnings];
  const onWarning =
    options.onWarning ?? ((message: string): void => void warnings.push(notice("detail-lost", message)));
  const lmax = checkAnalysis(map.grid, { ...options, onWarning });
  // A coarser grid would alias what it cannot carry.
  const kept = options.lmax ?? Math.min(lmax, carriedLmax(grid));
  // Refuses a bad width before any work.
  gaussianBeam(fwhm, 0);
  const smoother = new Smoother({
    from: map.grid,
    to: grid,
    fwhm,
    transform,
    lmax,
    kept,
    iterations,
    signal,
  });
  const beam = new WiderBeam(map.parts.cards, fwhm);
  const { columns: all, count } = withCompanions(map.parts.columns, options.column ?? "all", true);
  const chosen = all.slice(0, count);
  const rotated = transform && accountOfRotation({ columns: all, count }, map.parts.cards, transform);

  const alone = chosen.filter((column) => isLeftAlone(column, all));
  const carried = await carriedOver(map, alone, smoother.smoothing);
  const made = new Map(alone.map((column, i) => [column, carried[i]]));
  if (signal) await map.parts.prepare?.(signal);
  const keep = (column: Column, values: Float64Array): void =>
    void made.set(column, resultColumn(column, values, beam.factorFor(column) ?? 1));
  const later = transform ? turnedLater(all) : [];
  const unturned = new Map<Column, Float64Array>();
  const tasks = tasksOf(map, all);
  for (const [t, { columns, run }] of tasks.entries()) {
    const given: Float64Array[] = [];
    for (const column of columns)
      given.push(column ? await numbersOf(column, map.grid.size, signal) : new Float64Array(map.grid.size));
    smoother.progress = stage(options.onProgress, t / tasks.length, (t + 1) / tasks.length);
    for (const [i, values] of (await run(smoother, given)).entries()) {
      await pause(signal);
      const column = columns[i];
      if (column && later.includes(column)) unturned.set(column, values);
      else if (column) keep(column, values);
    }
  }
  if (transform) turnCovariances(unturned, grid, map.parts.cards, transform);
  for (const [column, values] of unturned) keep(column, values);

  const { notes, scratch, close } = map.parts;
  const frame = transform?.to ?? map.parts.frame;
  const cards = transform ? cardsInFrame(beam.cards, frame, transform) : beam.cards;
  const columns = chosen.map((column) => made.get(column) as Column);
  const parts = { grid, frame, columns, cards, warnings, notes, scratch, close };
  const smoothed = withAccount(parts, accountOf(smoother, beam, chosen, all));
  return new SkyMap(rotated ? withAccount(smoothed, rotated) : smoothed);
}
