// Inputs that are open already, to a map.

import { about } from "../core/errors.ts";
import { SORT_NAMES, wrongSort } from "../formats/open.ts";
import { asPartial } from "../map/relist.ts";
import { SkyMap } from "../map/sky-map.ts";
import { watchedMap } from "../map/watched.ts";
import { Region } from "../region/region.ts";
import { BINNING_KEYS } from "./binning-options.ts";
import { changed, withAssumedFrame } from "./change-map.ts";
import { refuseOptions, withKindsChosen } from "./choices.ts";
import { fromImages, mapOfCells } from "./from-images.ts";
import { fromPoints } from "./from-points.ts";
import type { Opened } from "./inputs.ts";
import type { MapOptions } from "./map-options.ts";

function refuseBinning({ name, sort }: Opened, options: MapOptions): void {
  refuseOptions(
    options,
    BINNING_KEYS,
    () => `is for catalogues, but ${name || "the input"} is ${SORT_NAMES[sort]}`,
  );
}

const NO_COLUMNS: MapOptions = { value: undefined, positions: undefined };

/** `value` and `positions` are for the sources to add, unless the input is a catalogue too. */
export function forInput(options: MapOptions): MapOptions {
  return options.addSources === undefined ? options : { ...options, ...NO_COLUMNS };
}

async function madeWithSources(inputs: readonly Opened[], options: MapOptions): Promise<SkyMap> {
  const map = await made(inputs, options);
  if (options.addSources === undefined) return map;
  const { withSources } = await import("./sources-option.ts");
  return withSources(
    map,
    options.addSources,
    inputs[0].sort === "catalogue" ? { ...options, ...NO_COLUMNS } : options,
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
  refuseBinning(first, forInput(options));
  if (first.sort === "map") return changed(first.map, options);
  return fromImages(
    inputs.filter((each) => each.sort === "image"),
    options,
  );
}

/** What is cut out is a partial map if it is small, and else a full one with blanks. */
async function confined(map: SkyMap, { within, multiOrder, partial, signal }: MapOptions): Promise<SkyMap> {
  if (!(within instanceof Region) && !multiOrder) return map;
  const [{ cutMap }, { asMultiOrder }] = await Promise.all([
    import("../map/cut.ts"),
    import("../map/to-multi-order.ts"),
  ]);
  const source = multiOrder ? map : new SkyMap({ ...map.parts, multiOrder: undefined });
  const cut = within instanceof Region ? await cutMap(source, within) : source;
  if (multiOrder) return asMultiOrder(cut, signal);
  const isLarge = 3 * (cut.parts.coverage?.count ?? 0) > cut.grid.size;
  return isLarge && !partial && !map.parts.coverage ? new SkyMap({ ...cut.parts, coverage: undefined }) : cut;
}

export function mapOfOpened(inputs: readonly Opened[], options: MapOptions): Promise<SkyMap> {
  const [{ name }] = inputs;
  return about(name && inputs.length > 1 ? `${name} and others` : name, async () => {
    const map = await confined(await madeWithSources(inputs, options), options);
    if (options.partial) return asPartial(watchedMap(map, options.signal));
    return options.partial === false && map.parts.coverage
      ? new SkyMap({ ...map.parts, coverage: undefined })
      : map;
  });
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
