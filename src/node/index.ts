// Everything in "fits-hpx", with paths accepted wherever bytes are.

import type { Input } from "../bytes/place.ts";
import type {
  CalcOptions,
  Catalogue,
  Contents,
  CredibleOptions,
  Data,
  FitsContents,
  HealpixGrid,
  HealpixMap,
  ImageOptions,
  MapOptions,
  MocOptions,
  OpenHipsOptions,
  OpenImageOptions,
  OpenMapOptions,
  OverlayInput,
  PointList,
  PointOptions,
  PointTable,
  RegionInput,
  SkyImage,
  SkyMap,
  Stats,
  StatsOptions,
} from "../index.ts";
import * as anywhere from "../index.ts";
import type { Moc } from "../region/moc/moc.ts";
import { allReached, reached, regionReached, withRegionReached } from "./input.ts";
import { lendThreads } from "./pool.ts";
import type { SavedViewer, SaveViewerOptions } from "./view/save.ts";
import type { ServeViewerOptions, ViewerServer } from "./view/serve.ts";

export * from "../index.ts";
export { setThreads } from "./pool.ts";
export { type SaveOptions, save } from "./save.ts";
export { type HipsOptions, saveHips } from "./write-hips.ts";
export type { SavedViewer, SaveViewerOptions, ServeViewerOptions, ViewerServer };

lendThreads();

export async function openData(input: Input, options?: OpenMapOptions): Promise<Contents> {
  return anywhere.openData(await reached(input, options), options);
}

export async function openMap(input: Input, options?: OpenMapOptions): Promise<SkyMap> {
  return anywhere.openMap(await reached(input, options), options);
}

export async function openImage(input: Input, options?: OpenImageOptions): Promise<SkyImage> {
  return anywhere.openImage(await reached(input, options), options);
}

export async function openCatalogue(input: Input, options?: OpenMapOptions): Promise<Catalogue> {
  return anywhere.openCatalogue(await reached(input, options), options);
}

export async function openOverlay(
  input: Data | OverlayInput,
  options?: OpenMapOptions,
): Promise<OverlayInput> {
  return anywhere.openOverlay(await regionReached(input, options), options);
}

export async function openFits(input: Input, options?: OpenMapOptions): Promise<FitsContents> {
  return anywhere.openFits(await reached(input, options), options);
}

export async function openHips(input: Input, options?: OpenHipsOptions): Promise<SkyMap> {
  return anywhere.openHips(await reached(input, options), options);
}

export function toMap(
  input: Data | readonly Data[],
  options: MapOptions & { grid: HealpixGrid },
): Promise<HealpixMap>;
export function toMap(input: Data | readonly Data[], options?: MapOptions): Promise<SkyMap>;
export async function toMap(input: Data | readonly Data[], options?: MapOptions): Promise<SkyMap> {
  return anywhere.toMap(await allReached(input, options), await withRegionReached(options));
}

export async function toImage(input: Data, options?: ImageOptions): Promise<SkyImage> {
  return anywhere.toImage(await reached(input, options), await withRegionReached(options));
}

export async function convertPoints(
  input: Data,
  points: PointList,
  options?: PointOptions,
): Promise<PointTable> {
  return anywhere.convertPoints(await reached(input, options), await reached(points, options), options);
}

export async function toMoc(input: RegionInput | readonly RegionInput[], options?: MocOptions): Promise<Moc> {
  const inputs: RegionInput[] = [];
  for (const each of Array.isArray(input) ? input : [input]) inputs.push(await regionReached(each, options));
  return anywhere.toMoc(inputs, options);
}

export async function stats(input: Data, options?: StatsOptions): Promise<Stats> {
  const place = await reached(input, options);
  return anywhere.stats(place, {
    ...(await withRegionReached(options)),
    versus: await reached(options?.versus, options),
  });
}

export async function credibleLevels(
  input: Data,
  lons: ArrayLike<number>,
  lats: ArrayLike<number>,
  options?: CredibleOptions,
): Promise<Float64Array> {
  return anywhere.credibleLevels(await reached(input, options), lons, lats, options);
}

export async function calc(
  expression: string,
  inputs: Readonly<Record<string, Data>> = {},
  options?: CalcOptions,
): Promise<SkyMap> {
  const places = await allReached(Object.values(inputs), options);
  return anywhere.calc(
    expression,
    Object.fromEntries(Object.keys(inputs).map((name, i) => [name, places[i]])),
    options,
  );
}

/** Serves the viewer and these inputs on 127.0.0.1, until it is closed. The inputs are checked first. */
export async function serveViewer(
  inputs: Input | readonly Input[] = [],
  options: ServeViewerOptions = {},
): Promise<ViewerServer> {
  return (await import("./view/serve.ts")).serveViewer(inputs, options);
}

/** Writes the viewer as a static site, with copies of these inputs, whole or not at all. */
export async function saveViewer(
  folder: string,
  inputs: Input | readonly Input[] = [],
  options: SaveViewerOptions = {},
): Promise<SavedViewer> {
  return (await import("./view/save.ts")).saveViewer(folder, inputs, options);
}
