// Any input to a map.

import { about } from "../core/errors.ts";
import { SORT_NAMES, wrongSort } from "../formats/open.ts";
import type { HealpixGrid } from "../grid/healpix.ts";
import { asPartial } from "../map/relist.ts";
import { type HealpixMap, SkyMap } from "../map/sky-map.ts";
import { watchedMap } from "../map/watched.ts";
import { changed, withAssumedFrame } from "./change-map.ts";
import { refuseOptions, withKindsChosen } from "./choices.ts";
import { fromImages, mapOfCells } from "./from-images.ts";
import { fromPoints } from "./from-points.ts";
import type { Data, Opened } from "./inputs.ts";
import { allOpened } from "./inputs.ts";
import type { MapOptions } from "./map-options.ts";
import { BINNING_KEYS, checkMapOptions } from "./map-options.ts";

function refuseBinning({ name, sort }: Opened, options: MapOptions): void {
  refuseOptions(
    options,
    BINNING_KEYS,
    () => `is for catalogues, but ${name || "the input"} is ${SORT_NAMES[sort]}`,
  );
}

function made(inputs: readonly Opened[], options: MapOptions): Promise<SkyMap> {
  const [first] = inputs;
  if (first.sort === "header") throw wrongSort("header", ["map", "image", "catalogue"]);
  if (first.sort === "catalogue")
    return fromPoints(
      inputs.filter((each) => each.sort === "catalogue"),
      options,
    );
  refuseBinning(first, options);
  if (first.sort === "map") return changed(first.map, options);
  return fromImages(
    inputs.filter((each) => each.sort === "image"),
    options,
  );
}

export function mapOfOpened(inputs: readonly Opened[], options: MapOptions): Promise<SkyMap> {
  const [{ name }] = inputs;
  return about(name && inputs.length > 1 ? `${name} and others` : name, async () => {
    const map = await made(inputs, options);
    if (options.partial) return asPartial(watchedMap(map, options.signal));
    return options.partial === false && map.parts.coverage
      ? new SkyMap({ ...map.parts, coverage: undefined })
      : map;
  });
}

/** A map from another map, a HiPS, or any number of images or catalogues. It is what `hpx map` writes. */
export function toMap(
  input: Data | readonly Data[],
  options: MapOptions & { grid: HealpixGrid },
): Promise<HealpixMap>;
export function toMap(input: Data | readonly Data[], options?: MapOptions): Promise<SkyMap>;
export async function toMap(input: Data | readonly Data[], options: MapOptions = {}): Promise<SkyMap> {
  checkMapOptions(options);
  return mapOfOpened(await allOpened(Array.isArray(input) ? input : [input], options), options);
}

/** For work that starts from a map: an input's own cells if it has any, or else a map at this nside and frame. */
export async function startingMap(input: Opened, options: MapOptions): Promise<SkyMap> {
  const { nside, frame, method, kind, assumeFrame, statistic, positions, value, error, weight, signal } =
    options;
  const own = input.sort === "image" ? await mapOfCells([input.image], {}) : input.map;
  if (!own)
    return mapOfOpened([input], {
      nside,
      frame,
      method,
      kind,
      assumeFrame,
      statistic,
      positions,
      value,
      error,
      weight,
      signal,
    });
  refuseBinning(input, options);
  return withKindsChosen(withAssumedFrame(own, options), options);
}
