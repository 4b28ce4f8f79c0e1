// What a conversion is given: inputs to open, or data that is open already.

import type { Input } from "../bytes/place.ts";
import { placeOf } from "../bytes/place.ts";
import { ParameterError } from "../core/errors.ts";
import { Header } from "../fits/header.ts";
import type { Contents, OpenMapOptions, Sort } from "../formats/format.ts";
import { openContents, SORT_NAMES } from "../formats/open.ts";
import { almBehind, withAlmBehind } from "../harmonics/map-alm.ts";
import { Catalogue } from "../map/catalogue.ts";
import { SkyImage } from "../map/sky-image.ts";
import { SkyMap } from "../map/sky-map.ts";
import { readUndistorted } from "../map/undistorted.ts";
import { watchedImage, watchedMap } from "../map/watched.ts";
import type { Region } from "../region/region.ts";
import { withoutDistortion } from "../wcs/file-header.ts";
import { BINNING_KEYS, type BinningOptions } from "./binning-options.ts";
import { refuseOptions } from "./choices.ts";
import type { NoiseOptions } from "./noise-options.ts";

/** Anything that can be opened, or that has been. */
export type Data = Input | SkyMap | SkyImage | Catalogue | Header;

/** A region; a shape in words, such as "disc:10,20,5"; a GeoJSON object; or any data, for what it covers. */
export type RegionInput = Region | Data | { readonly type: string };

export type Opened = Contents & {
  /** For messages. Empty if the input has none. */
  readonly name: string;
};

/** A file that is both a map and a table of points is binned if the options ask for that. */
function wantedSort(options: BinningOptions & NoiseOptions): Sort | undefined {
  return options.noise || BINNING_KEYS.some((key) => options[key] !== undefined) ? "catalogue" : undefined;
}

async function contentsOf(data: Data, options: OpenMapOptions & BinningOptions): Promise<Opened> {
  if (data instanceof SkyMap) return { sort: "map", map: data, name: "" };
  const isPlain = options.distortion === false;
  if (data instanceof SkyImage)
    return { sort: "image", image: isPlain ? readUndistorted(data) : data, name: "" };
  if (data instanceof Catalogue) return { sort: "catalogue", catalogue: data, name: "" };
  if (data instanceof Header)
    return { sort: "header", header: isPlain ? withoutDistortion(data) : data, name: "" };
  const place = await placeOf(data, options);
  return {
    ...(await openContents(place.source === data ? data : place, options, wantedSort(options))),
    name: place.name,
  };
}

export async function opened(data: Data, options: OpenMapOptions & BinningOptions): Promise<Opened> {
  const input = await contentsOf(data, options);
  if (input.sort === "map")
    return { ...input, map: withAlmBehind(watchedMap(input.map, options.signal), almBehind(input.map)) };
  return input.sort === "image" ? { ...input, image: watchedImage(input.image, options.signal) } : input;
}

/** Several inputs make one map only if all are images, or all catalogues. */
export async function allOpened(
  inputs: readonly Data[],
  options: OpenMapOptions & BinningOptions & NoiseOptions,
): Promise<Opened[]> {
  if (inputs.length === 0) throw new ParameterError("give at least one input");
  const all: Opened[] = [];
  for (const input of inputs) all.push(await opened(input, options));
  const [{ name, sort }] = all;
  if (sort !== "catalogue")
    refuseOptions(
      options,
      ["noise"],
      () => `is for tables of samples, but ${name || "the input"} is ${SORT_NAMES[sort]}`,
    );
  const odd = all.findIndex(({ sort }, i) => i > 0 && (sort !== all[0].sort || sort === "map"));
  if (odd < 0) return all;
  const described = (i: number): string => `${all[i].name || `input ${i + 1}`} is ${SORT_NAMES[all[i].sort]}`;
  throw new ParameterError(`${described(odd)} and ${described(0)}; give images, catalogues, or one map`, {
    code: "inputs-differ",
    facts: { sorts: all.map(({ sort }) => sort) },
  });
}
