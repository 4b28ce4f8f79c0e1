import { ParameterError } from "../core/errors.ts";
import type { Grid } from "../grid/grid.ts";
import type { SkyMap } from "../map/sky-map.ts";
import type { MapFlags } from "./map-options.ts";
import { withProgress } from "./messages.ts";

export function checkSmoothing(flags: MapFlags): void {
  const stray = (["lmax", "iterations"] as const).find((name) => flags[name] !== undefined);
  if (stray && flags.smooth === undefined) throw new ParameterError(`--${stray} needs --smooth`);
}

export async function smoothed(
  map: SkyMap,
  { smooth: fwhm, lmax, iterations }: MapFlags,
  grid?: Grid,
): Promise<SkyMap> {
  if (fwhm === undefined) return map;
  const { smooth } = await import("../harmonics/smooth.ts");
  return withProgress("smooth", (onProgress) => smooth(map, { fwhm, grid, lmax, iterations, onProgress }));
}
