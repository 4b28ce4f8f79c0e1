// Any input to a map.
import type { HealpixGrid } from "../grid/healpix.ts";
import type { HealpixMap, SkyMap } from "../map/sky-map.ts";
import { allOpened, type Data } from "./inputs.ts";
import { forInput, mapOfOpened } from "./make-map.ts";
import { checkMapOptions, type MapOptions } from "./map-options.ts";
import { withinOf } from "./within-option.ts";

/** A map from another map, a HiPS, or any number of images or catalogues. It is what `hpx map` writes. */
export function toMap(
  input: Data | readonly Data[],
  options: MapOptions & { grid: HealpixGrid },
): Promise<HealpixMap>;
export function toMap(input: Data | readonly Data[], options?: MapOptions): Promise<SkyMap>;
export async function toMap(input: Data | readonly Data[], options: MapOptions = {}): Promise<SkyMap> {
  checkMapOptions(options);
  const inputs = await allOpened(Array.isArray(input) ? input : [input], forInput(options));
  const within = await withinOf(inputs[0], options);
  const fitWithin = await withinOf(inputs[0], { ...options, within: options.fitWithin });
  return mapOfOpened(inputs, { ...options, within, fitWithin });
}
