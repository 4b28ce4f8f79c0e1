import { DataError, ParameterError } from "../../core/errors.ts";
import { shown } from "../../core/text.ts";
import { Moc } from "../moc/moc.ts";
import { frameOf, type Region, type RegionOptions } from "../region.ts";
import { shapesOfDs9 } from "./ds9.ts";
import { shapesOfGeoJson, statedFrame } from "./geojson.ts";
import { looksLikeDs9, looksLikeGeoJson, looksLikeMoc, namesShape } from "./recognize.ts";
import { shapeOfWords } from "./words.ts";

/** A GeoJSON geometry, feature or collection. Its sides are straight in longitude and latitude. */
export function fromGeoJson(geoJson: object, options: RegionOptions = {}): Region {
  return shapesOfGeoJson(geoJson, statedFrame(geoJson) ?? frameOf("fromGeoJson", options)).region();
}

export function parsedJson(text: string): object {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new DataError(`the GeoJSON is not valid: ${(error as Error).message}`, { code: "bad-shape" });
  }
}

/** A shape such as "disc:10,20,5", or the text of a GeoJSON, DS9 or MOC file. `frame` is for one that states none. */
export function parseRegion(given: string, options: RegionOptions = {}): Region {
  const frame = frameOf("parseRegion", options);
  const text = String(given).replace(/^\uFEFF/, "");
  if (namesShape(given)) return shapeOfWords(given, frame).assuming(frame);
  if (looksLikeMoc(text.slice(0, 2880))) return Moc.parse(text, { frame });
  if (looksLikeGeoJson(text)) return fromGeoJson(parsedJson(text), { frame });
  if (looksLikeDs9(text)) return shapesOfDs9(text).region();
  throw new ParameterError(
    `expected a shape such as disc:LON,LAT,RADIUS, or GeoJSON, DS9 or a MOC, got ${shown(text)}`,
    {
      code: "bad-shape",
    },
  );
}
