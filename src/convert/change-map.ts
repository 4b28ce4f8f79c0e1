// The steps that every map goes through, whatever it was made from.

import type { OpenMapOptions } from "../formats/format.ts";
import type { Grid } from "../grid/grid.ts";
import { almBehind } from "../harmonics/map-alm.ts";
import { keepingCompanions } from "../map/companions.ts";
import { withFrameCards } from "../map/map-cards.ts";
import { firstColumns, SkyMap } from "../map/sky-map.ts";
import { Region } from "../region/region.ts";
import { atOrderForGrid } from "../resample/choose-order.ts";
import { checkMethod } from "../resample/methods.ts";
import { regrid } from "../resample/regrid.ts";
import { frameFor, toFrame } from "../sphere/frame.ts";
import { chosen, withKindsChosen } from "./choices.ts";
import type { MapOptions } from "./map-options.ts";
import { targetGrid } from "./target-grid.ts";

async function smoothed(map: SkyMap, fwhm: number, grid: Grid, options: MapOptions): Promise<SkyMap> {
  const { frame, method, lmax, iterations, onProgress, signal } = options;
  const { smooth } = await import("../harmonics/smooth.ts");
  // With a beam, the frame is changed afterwards, so that such results stay as they were released.
  if (fwhm === 0 && frame !== undefined && !method)
    return smooth(map, { grid, frame, lmax, iterations, onProgress, signal });
  // Unless a method is named, the coefficients take the map straight to its new grid.
  const smoothMap = await smooth(map, {
    fwhm,
    grid: method ? undefined : grid,
    lmax,
    iterations,
    onProgress,
    signal,
  });
  return regrid(smoothMap, { grid, frame, method, signal });
}

/** Q keeps its U, and a distance its layers, until the last step. */
export async function finished(given: SkyMap, options: MapOptions, grid: Grid = given.grid): Promise<SkyMap> {
  const { frame, method, perCell, polcconv, onProgress, signal } = options;
  // A dipole goes first, before a beam or a new grid spreads it into the edges of the blanks.
  const level =
    options.remove === undefined
      ? given
      : await (await import("./remove-option.ts")).withoutMultipole(given, options);
  const restated = await regrid(level, { polcconv, perCell });
  const column = chosen(options.column, restated.columns);
  if (options.smooth === undefined)
    return regrid(restated, { grid, frame, method, column, onProgress, signal });
  const [map, count] = keepingCompanions(restated, column ?? "all");
  const { parts } = await smoothed(map, options.smooth, grid, options);
  return new SkyMap(firstColumns(parts, count));
}

export function withAssumedFrame(map: SkyMap, { assumeFrame }: OpenMapOptions): SkyMap {
  if (map.frame.name !== "unknown" || assumeFrame === undefined) return map;
  const frame = toFrame(assumeFrame, "assumeFrame");
  return new SkyMap({ ...map.parts, frame, cards: withFrameCards(map.parts.cards, frame) });
}

/** For a map that is already on some grid. */
export async function changed(given: SkyMap, options: MapOptions): Promise<SkyMap> {
  const grid = await targetGrid(options, given.grid);
  const alm = options.method ? undefined : almBehind(given);
  const start = alm
    ? await (await import("./resynthesize.ts")).resynthesized(given, alm, grid, options)
    : given;
  const map = await withKindsChosen(withAssumedFrame(start, options), options);
  const frame = frameFor(options.frame, map.frame);
  const method = options.method && checkMethod(options.method);
  const use = { frame, method, isSmoothed: options.smooth !== undefined };
  const isFitWider = options.fitWithin !== undefined || options.fitCut !== undefined;
  const source = await (options.within instanceof Region && !isFitWider
    ? (await import("./within.ts")).partNear(map, options.within, grid, use)
    : atOrderForGrid(map, grid, use));
  return finished(source, options, grid);
}

export function withNote(map: SkyMap, note: string): SkyMap {
  return new SkyMap({ ...map.parts, notes: [note, ...map.notes] });
}
