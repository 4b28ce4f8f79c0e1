import { type BytesLike, toSource } from "../bytes/source.ts";
import { checkKeys } from "../core/check.ts";
import type { Hdu } from "../fits/hdu.ts";
import { openHdus } from "../fits/open.ts";
import type { SkyImage } from "../map/sky-image.ts";
import type { SkyMap } from "../map/sky-map.ts";
import type { OpenImageOptions } from "./fits-image.ts";
import { imageOfHdus } from "./fits-image.ts";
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

/** Opens the first image of a FITS file. Only its headers are read. */
export async function openImage(input: BytesLike, options: OpenImageOptions = {}): Promise<SkyImage> {
  checkKeys("openImage", options, ["hdu"]);
  return imageOfHdus(await openHdus(toSource(input)), options);
}

/** Opens a HEALPix FITS file of any usual kind. Values stay in the file until they are asked for. */
export async function openMap(input: BytesLike, options: OpenMapOptions = {}): Promise<SkyMap> {
  checkKeys("openMap", options, ["hdu", "assumeOrdering", "assumeFrame", "assumeNside"]);
  return mapOfHdus(await openHdus(toSource(input)), options);
}
