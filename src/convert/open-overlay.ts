// Anything that a user can name, as something to draw over a picture.
import { type Input, type Place, placeOf } from "../bytes/place.ts";
import { readBytes } from "../bytes/source.ts";
import { checkKeys } from "../core/check.ts";
import { about } from "../core/errors.ts";
import { decodeText } from "../core/text.ts";
import { Header } from "../fits/header.ts";
import { OPEN_KEYS, type OpenMapOptions } from "../formats/format.ts";
import { closeContents, openContents } from "../formats/open.ts";
import { lookAt } from "../formats/probe.ts";
import { checkRegionText } from "../formats/region-text.ts";
import { Catalogue } from "../map/catalogue.ts";
import { SkyImage } from "../map/sky-image.ts";
import { SkyMap } from "../map/sky-map.ts";
import { Region } from "../region/region.ts";
import { parsedJson } from "../region/text/parse.ts";
import { isGeoJson, looksLikeDs9, looksLikeGeoJson, namesShape } from "../region/text/recognize.ts";
import { Features, featuresOfRegion } from "../render/overlays/features.ts";
import type { OverlayInput } from "../render/overlays/options.ts";
import { featuresOfCatalogue } from "../render/overlays/read-catalogue.ts";
import { featuresOfDs9 } from "../render/overlays/read-ds9.ts";
import { featuresOfGeoJson } from "../render/overlays/read-geojson.ts";
import type { Data } from "./inputs.ts";
import { regionOf } from "./region-of.ts";

/** A DS9 file that has no heading and no area is no region, but can be drawn. */
const DS9_WITHOUT_AREA =
  /^[ \t]*(fk[45]|icrs|galactic|ecliptic|j2000|b1950)\s*[;\r\n][\s#]*(\w* ?point|text|line|vector)\b/im;

/** Text is read here, since its points and lines would be lost on the way to a region. */
async function featuresOfText(place: Place): Promise<Features | undefined> {
  const { start, source } = await lookAt(place, () => undefined);
  const first = decodeText(start);
  const isJson = looksLikeGeoJson(first);
  if (!source || !(isJson || looksLikeDs9(first) || DS9_WITHOUT_AREA.test(first))) return undefined;
  checkRegionText(source);
  const text = decodeText(await readBytes(source, 0, source.size));
  source.close?.();
  return isJson ? featuresOfGeoJson(parsedJson(text)) : featuresOfDs9(text);
}

async function featuresOfPlace(place: Place, options: OpenMapOptions): Promise<Features> {
  const text = await featuresOfText(place);
  if (text) return text;
  const contents = await openContents(place, options);
  try {
    if (contents.catalogue) return await featuresOfCatalogue(contents.catalogue, options.signal);
    return featuresOfRegion(
      await regionOf(contents.map ?? contents.image ?? contents.header, undefined, options),
    );
  } finally {
    closeContents(contents);
  }
}

function isReady(input: unknown): input is OverlayInput {
  const isOwn = [Features, Region, Catalogue].some((type) => input instanceof type);
  return isOwn || namesShape(input) || Array.isArray(input) || isGeoJson(input);
}

/** Reads a catalogue, DS9 regions, GeoJSON or a MOC; of a map, what it covers; of an image, its footprint. */
export async function openOverlay(
  input: Data | OverlayInput,
  options: OpenMapOptions = {},
): Promise<OverlayInput> {
  checkKeys("openOverlay", options, OPEN_KEYS);
  if (isReady(input)) return input;
  if ([SkyMap, SkyImage, Header].some((type) => (input as unknown) instanceof type))
    return regionOf(input, undefined, options);
  const place = await placeOf(input as Input, options);
  const { layers, warningDetails } = await about(place.name, () => featuresOfPlace(place, options));
  return new Features(layers, warningDetails, place.name);
}
