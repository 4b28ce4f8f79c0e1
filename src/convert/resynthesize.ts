// A file of coefficients goes to any grid and frame through them, with no resampling.
import type { Grid } from "../grid/grid.ts";
import type { MapAlm } from "../harmonics/map-alm.ts";
import { almInFrame } from "../harmonics/maps.ts";
import { synthesizedMap } from "../harmonics/synthesized-map.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { frameChange } from "../resample/regrid.ts";
import { frameFor, sameFrame } from "../sphere/frame.ts";
import type { MapOptions } from "./map-options.ts";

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
  return synthesizedMap(turned, grid, map.parts);
}
