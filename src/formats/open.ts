import { type BytesLike, toSource } from "../bytes/source.ts";
import { checkKeys } from "../core/check.ts";
import type { Hdu } from "../fits/hdu.ts";
import { openHdus } from "../fits/open.ts";
import { imageOfHdus, type SkyImage } from "../map/sky-image.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { holdsMap, mapOfHdus } from "./fits-map/find.ts";
import type { OpenMapOptions } from "./fits-map/stated.ts";

export type FitsContents = { map: SkyMap; image?: undefined } | { map?: undefined; image: SkyImage };

export async function mapOrImage(hdus: readonly Hdu[], options: OpenMapOptions): Promise<FitsContents> {
  return holdsMap(hdus, options.hdu)
    ? { map: await mapOfHdus(hdus, options) }
    : { image: await imageOfHdus(hdus, options) };
}

/** For a file that may hold either: gives `{ map }` or `{ image }`. */
export async function openFits(input: BytesLike, options: OpenMapOptions = {}): Promise<FitsContents> {
  checkKeys("openFits", options, ["hdu", "assumeOrdering", "assumeFrame", "assumeNside"]);
  return mapOrImage(await openHdus(toSource(input)), options);
}
