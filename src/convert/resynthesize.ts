// A file of coefficients goes to any grid and frame through them, with no resampling.

import type { Grid } from "../grid/grid.ts";
import { glesp } from "../grid/schemes/glesp.ts";
import { checkLmax } from "../harmonics/alm.ts";
import type { MapAlm } from "../harmonics/map-alm.ts";
import { almInFrame } from "../harmonics/maps.ts";
import { synthesizedMap, usualGrid } from "../harmonics/synthesized-map.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { frameChange } from "../resample/regrid.ts";
import { frameFor, sameFrame } from "../sphere/frame.ts";
import type { MapOptions } from "./map-options.ts";

/** A grid from which smoothing finds the coefficients again, to rounding. */
function exactGrid(source: MapAlm, { lmax = 0 }: MapOptions): Grid {
  if (source.ellipsoid) return usualGrid(source);
  return glesp({ rings: Math.max(source.alms[0].lmax, checkLmax(lmax), 2) + 1, lengths: "full" });
}

export async function resynthesized(
  map: SkyMap,
  source: MapAlm,
  grid: Grid,
  options: MapOptions,
): Promise<SkyMap> {
  const { onProgress, signal } = options;
  const frame = map.frame.name === "unknown" ? map.frame : frameFor(options.frame, map.frame);
  // Any other change of frame is left to resampling.
  const turns = !source.ellipsoid && !sameFrame(map.frame, frame) && frameChange(map.frame, frame).isRotation;
  const turned = turns ? await almInFrame(source, frame, { onProgress, signal }) : source;
  return synthesizedMap(turned, options.smooth === undefined ? grid : exactGrid(source, options), map.parts);
}
