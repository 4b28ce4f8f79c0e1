// Any input, as the map or the image that is shown of it.
import { Place, placeOf } from "../../bytes/place.ts";
import { hasCells, mapOfCells } from "../../convert/from-images.ts";
import { about, ParameterError } from "../../core/errors.ts";
import type { Contents, OpenMapOptions } from "../../formats/format.ts";
import { closeContents, openData, wrongSort } from "../../formats/open.ts";
import type { Ordering } from "../../grid/healpix-options.ts";
import { drawable, withHeaderWarnings } from "../../map/drawable.ts";
import { withSkyFirst } from "../../map/sky-first.ts";
import type { SkyImage } from "../../map/sky-image.ts";
import type { SkyMap } from "../../map/sky-map.ts";
import type { Offer } from "../calls.ts";
import { numberOf, type Settings } from "../settings.ts";
import { ScatteredSource } from "./scattered-source.ts";

/** An image whose pixels are cells has both. */
export interface Input {
  readonly name: string;
  /** As it was opened. */
  readonly contents: Contents;
  readonly map?: SkyMap;
  readonly image?: SkyImage;
  /** Whether it is on another machine. */
  readonly isFar: boolean;
}

/** A smaller file is soon fetched whole. */
const SCATTERED_FROM = 2 ** 25;

export function urlOf(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol === "http:" || url?.protocol === "https:") return url;
  throw new ParameterError("an address must start with http:// or https://");
}

async function placeOfOffer({ name, source }: Offer, signal: AbortSignal): Promise<Place> {
  if (typeof source !== "string") return placeOf(source);
  const place = await placeOf(urlOf(source), { signal });
  const plain = place.source;
  if (!plain) return place;
  return new Place(name, plain.size >= SCATTERED_FROM ? new ScatteredSource(source, plain) : plain);
}

function optionsOf(settings: Settings, signal: AbortSignal): OpenMapOptions {
  const { hdu, assumeOrdering, assumeFrame, assumeNside, assumeEllipsoid, select, distortion } = settings;
  return {
    hdu: /^\d+$/.test(hdu) ? Number(hdu) : hdu || undefined,
    assumeOrdering: (assumeOrdering as Ordering) || undefined,
    assumeFrame: assumeFrame || undefined,
    assumeNside: numberOf(assumeNside),
    assumeEllipsoid: assumeEllipsoid || undefined,
    select: select || undefined,
    distortion: distortion === "0" ? false : undefined,
    signal,
  };
}

async function shownOf(contents: Contents, options: OpenMapOptions): Promise<Pick<Input, "map" | "image">> {
  if (contents.sort === "map") return { map: contents.map };
  if (contents.sort === "header") throw wrongSort("header", ["map", "image", "catalogue"]);
  if (contents.sort === "catalogue") {
    const { toMap } = await import("../../convert/to-map.ts");
    return { map: await toMap(contents.catalogue, { signal: options.signal }) };
  }
  const image = withSkyFirst(drawable(withHeaderWarnings(contents.image)));
  const map = image.wcs.sky && hasCells(image) ? await mapOfCells([image], {}) : undefined;
  return { image, map };
}

export async function openInput(offer: Offer, settings: Settings, signal: AbortSignal): Promise<Input> {
  const { name, source } = offer;
  const options = optionsOf(settings, signal);
  const contents = await openData(await placeOfOffer(offer, signal), options);
  const isFar =
    typeof source === "string" && !/^(127\.0\.0\.1|localhost|\[::1\])$/.test(urlOf(source).hostname);
  try {
    return { name, contents, isFar, ...(await about(name, () => shownOf(contents, options))) };
  } catch (error) {
    closeContents(contents);
    throw error;
  }
}
