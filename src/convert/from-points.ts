// Catalogues to a map, by binning.

import { ParameterError } from "../core/errors.ts";
import { distinct, notice } from "../core/notice.ts";
import { stage } from "../core/progress.ts";
import { briefGrid, type Grid } from "../grid/grid.ts";
import { widthOfCells } from "../grid/orders.ts";
import type { PointBatch } from "../map/catalogue.ts";
import { SkyMap } from "../map/sky-map.ts";
import { angle } from "../report/map-report.ts";
import { Binner, type Statistic } from "../resample/bin.ts";
import { Spread } from "../resample/spread.ts";
import { finished } from "./change-map.ts";
import { withKindsChosen } from "./choices.ts";
import type { MapOptions } from "./map-options.ts";
import { type Found, type NamedCatalogue, readPoints } from "./read-points.ts";
import { givesResolution, targetGrid } from "./target-grid.ts";

/** So many points are held while the resolution is chosen. More are read a second time. */
const MOST_HELD = 2 ** 21;
/** The most that is chosen for a map that is not a partial HEALPix one. */
const FINEST_WHOLE = 512;

function statisticOf({ statistic: named, method, value, error, weight, noise }: MapOptions): Statistic {
  if (method === "nearest" || method === "bilinear")
    throw new ParameterError(
      (terms) =>
        `points are binned, not sampled by ${method}; set ${terms.option("statistic")} to count, sum or mean`,
      { code: "options-clash" },
    );
  const averages = (method && method !== "area") || value || error || weight || noise;
  const statistic = named ?? (method === "conserve" ? "sum" : averages ? "mean" : "count");
  if ((error ?? weight) && statistic !== "mean")
    throw new ParameterError(
      (terms) =>
        `${terms.option("error")} and ${terms.option("weight")} are for ${terms.option("statistic", "mean")}, not ${statistic}`,
      { code: "options-clash" },
    );
  if (noise && (statistic !== "mean" || error || (weight && weight !== "none")))
    throw new ParameterError(
      (terms) =>
        `${terms.option("noise")} gives a mean with weights of its own, so it cannot go with a count, a sum, ${terms.option("error")} or ${terms.option("weight")}`,
      { code: "options-clash" },
    );
  return statistic;
}

interface Plan {
  readonly grid: Grid;
  readonly isPartial: boolean;
  readonly notes: readonly string[];
  /** The points, if they have been read and were few enough to hold. */
  readonly held?: { batches: readonly PointBatch[]; found: Found };
}

/** Reads the points, to find the grid that suits them. */
async function surveyed(
  inputs: readonly NamedCatalogue[],
  options: MapOptions,
  statistic: Statistic,
): Promise<Plan> {
  const spread = new Spread();
  const batches: PointBatch[] = [];
  let count = 0;
  let hasAngles = false;
  const found = await readPoints(inputs, options, statistic, (batch) => {
    spread.add(batch.lons, batch.lats);
    hasAngles ||= batch.angles !== undefined;
    count += batch.lons.length;
    if (count <= MOST_HELD) batches.push(batch);
    else batches.length = 0;
  });
  const { nside: suited, points, isPatch } = spread.resolution();
  // I, Q and U need several times as many samples a cell.
  const nside = hasAngles ? Math.ceil(suited / 2) : suited;
  const needsWholeSky = options.partial === false || options.smooth !== undefined;
  const mayBeFine = !needsWholeSky && /^healpix\b/i.test(String(options.grid ?? "healpix"));
  const grid = await targetGrid(options, 12 * (mayBeFine ? nside : Math.min(nside, FINEST_WHOLE)) ** 2);
  const width = angle(widthOfCells(grid.size));
  const note = `${briefGrid(grid)}, with cells ${width} across, suits the number and spread of the ${points === 1 ? "point" : `${points} points`}`;
  return {
    grid,
    isPartial: mayBeFine && isPatch,
    notes: [note],
    held: count <= MOST_HELD ? { batches, found } : undefined,
  };
}

const FRAME_UNKNOWN = notice(
  "frame-unknown",
  (terms) =>
    `the frame is unknown, since the columns' names do not say; ${terms.option("assumeFrame")} names it`,
);

async function binnedMap(
  inputs: readonly NamedCatalogue[],
  { grid, isPartial, held }: Omit<Plan, "notes">,
  options: MapOptions,
): Promise<[SkyMap, Found]> {
  const statistic = statisticOf(options);
  const binner = new Binner({ grid, statistic }, isPartial);
  for (const batch of held?.batches ?? []) binner.add(batch);
  const found = held?.found ?? (await readPoints(inputs, options, statistic, (batch) => binner.add(batch)));
  const { frame, value, weight } = found;
  const { parts } = await binner.mapWith({ frame, unit: value?.unit });
  const isWeightFound = weight && !options.error && !options.weight;
  const notes = isWeightFound ? [`the mean of ${value?.name} is weighted by way of ${weight.name}`] : [];
  return [new SkyMap({ ...parts, notes }), found];
}

export async function fromPoints(inputs: readonly NamedCatalogue[], options: MapOptions): Promise<SkyMap> {
  const statistic = statisticOf(options);
  const isGiven = givesResolution(options);
  const during = (from: number, to: number): MapOptions => ({
    ...options,
    onProgress: stage(options.onProgress, from, to),
  });
  const binned = options.smooth === undefined ? 1 : 0.5;
  const planned = isGiven ? 0 : (options.noise ? 0.1 : 0.7) * binned;
  const { grid, isPartial, notes, held }: Plan = isGiven
    ? { grid: await targetGrid(options, 0), isPartial: false, notes: [] }
    : await surveyed(inputs, during(0, planned), statistic);
  const listsHits = isPartial || (options.partial === true && options.smooth === undefined);
  const make = options.noise ? (await import("./from-streams.ts")).fromStreams : binnedMap;
  const [{ parts }, { frame, warnings }] = await make(
    inputs,
    { grid, isPartial: listsHits, held },
    during(planned, binned),
  );
  options.onProgress?.(binned);
  const map = new SkyMap({
    ...parts,
    notes: [...notes, ...(parts.notes ?? [])],
    warnings: distinct([
      ...warnings,
      ...parts.warnings,
      ...(frame.name === "unknown" ? [FRAME_UNKNOWN] : []),
    ]),
  });
  return finished(await withKindsChosen(map, options), during(binned, 1));
}
