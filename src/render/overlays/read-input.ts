// Any input of the `overlay` option as features.
import { ParameterError } from "../../core/errors.ts";
import { shown } from "../../core/text.ts";
import { Catalogue } from "../../map/catalogue.ts";
import { Region } from "../../region/region.ts";
import { isGeoJson, namesShape } from "../../region/text/recognize.ts";
import { shapeOfWords } from "../../region/text/words.ts";
import type { Frame } from "../../sphere/frame.ts";
import { Features, featuresOfRegion, pointsOf } from "./features.ts";
import type { OverlayInput, OverlayPoint } from "./options.ts";
import { featuresOfCatalogue } from "./read-catalogue.ts";
import { featuresOfGeoJson } from "./read-geojson.ts";

function checkPoint(point: OverlayPoint, place: number): OverlayPoint {
  if (Number.isFinite(point?.lon) && Number.isFinite(point.lat) && Math.abs(point.lat) <= 90) return point;
  throw new ParameterError(
    `point ${place} of an overlay needs a lon, and a lat from -90 to 90, got ${shown(point?.lon)} and ${shown(point?.lat)}`,
  );
}

/** `usual` is the frame that a shape in words is likely meant in. */
export async function featuresOf(input: OverlayInput, usual: Frame, signal?: AbortSignal): Promise<Features> {
  if (input instanceof Features) return input;
  if (input instanceof Region) return featuresOfRegion(input);
  if (input instanceof Catalogue) return featuresOfCatalogue(input, signal);
  if (namesShape(input))
    return new Features(featuresOfRegion(shapeOfWords(input, usual)).layers, [], input.trim());
  if (Array.isArray(input))
    return new Features([{ frame: undefined, points: pointsOf(input.map(checkPoint)) }]);
  if (isGeoJson(input)) return featuresOfGeoJson(input);
  throw new ParameterError(
    `an overlay must be a region, a shape such as disc:10,20,5, GeoJSON, a catalogue or a list of { lon, lat }, got ${shown(input)}; openOverlay opens a file`,
  );
}
