import * as browser from "fits-hpx/browser";
import { cellsToGeoJson, geoHpx } from "fits-hpx/d3";
import { wcsFromFitsjs } from "fits-hpx/fitsjs";
import { type GlespOptions, glesp } from "fits-hpx/grids";
import { type Alm, analyze, type SmoothOptions, smooth } from "fits-hpx/harmonics";
import {
  type HipsOptions,
  healpix,
  openMap,
  type SaveOptions,
  save,
  saveHips,
  saveViewer,
  serveViewer,
  toMap,
} from "fits-hpx/node";
import { register } from "fits-hpx/proj4";

export async function used(
  signal: AbortSignal,
  options: [GlespOptions, SmoothOptions, SaveOptions, HipsOptions],
) {
  const map = await smooth(await openMap("map.fits", { signal }), options[1]);
  const now: Alm = analyze(glesp(options[0]), await map.values());
  const later: Promise<Alm> = analyze(map.grid, await map.values(), { signal });
  const nside: number = (await toMap("image.fits", { grid: healpix({ nside: 4 }) })).grid.nside;
  await save("out.fits", map, { ...options[2], signal });
  await saveHips("hips", map, { ...options[3], signal });
  await saveViewer("site", ["map.fits"], { overlays: ["stars.csv"], signal });
  await (await serveViewer("map.fits", { port: 0, column: "Q" })).close();
  const features = cellsToGeoJson(browser.healpix({ nside }));
  return [now, later, features, geoHpx("XPH").clipAngle(null), register, wcsFromFitsjs];
}
