// The polygons of a GeoJSON object (RFC 7946).
import { DataError, ParameterError } from "../../core/errors.ts";
import { type Notice, notice } from "../../core/notice.ts";
import { shown } from "../../core/text.ts";
import { type Frame, frameNamed } from "../../sphere/frame.ts";
import type { Corners } from "../shapes/corners.ts";
import { flatPolygon } from "../shapes/flat-polygon.ts";
import { ShapeList } from "./shape-list.ts";

interface GeoJson {
  type?: unknown;
  crs?: { properties?: { name?: unknown } };
  coordinates?: unknown;
  geometry?: unknown;
  geometries?: unknown;
  features?: unknown;
  properties?: unknown;
}

const DEEPEST_NESTING = 32;
export const LONG_WAY: Notice = notice(
  "bad-shape",
  "a side spans more than 180° of longitude, and GeoJSON takes it the long way round; cut the polygon at ±180 if it should cross there",
);

export function badGeoJson(message: string): DataError {
  return new DataError(message, { code: "bad-shape" });
}

export function listOf(value: unknown, name: string): unknown[] {
  if (Array.isArray(value)) return value;
  throw badGeoJson(`the ${name} of GeoJSON must be a list, got ${shown(value)}`);
}

/** Rounding leaves such rings of small islands. */
function isSpeck(ring: Corners): boolean {
  return Array.isArray(ring) && ring.every(Array.isArray) && new Set(ring.map(String)).size < 3;
}

/** A side from −180 to 180, or along a pole, is meant as it is. */
export function goesLongWay(ring: Corners): boolean {
  return ring.some(([lon, lat], i) => {
    const span = Math.abs(lon - ring[(i + 1) % ring.length][0]);
    return span > 180 && span < 360 && Math.abs(lat) < 90;
  });
}

/** Visits each geometry with the properties of its feature. A feature with no geometry has the type "none". */
export function eachGeometry(
  root: unknown,
  take: (type: string, coordinates: unknown, properties: unknown) => void,
): void {
  const visit = (given: unknown, depth: number, owned?: unknown): void => {
    const { type, crs, coordinates, geometry, geometries, features, properties } = (given ?? {}) as GeoJson;
    const system = crs?.properties?.name;
    if (system && !/(CRS84|:4326)$/.test(String(system)))
      throw badGeoJson(
        `the coordinates are in ${shown(system)}, but must be longitudes and latitudes (EPSG:4326)`,
      );
    if (depth > DEEPEST_NESTING) throw badGeoJson(`GeoJSON may be nested at most ${DEEPEST_NESTING} deep`);
    if (/^(Multi)?(Point|LineString|Polygon)$/.test(String(type))) take(String(type), coordinates, owned);
    else if (type === "Feature" && geometry === null) take("none", undefined, properties);
    else if (type === "Feature") visit(geometry, depth + 1, properties);
    else if (type === "FeatureCollection")
      for (const each of listOf(features, "features")) visit(each, depth + 1);
    else if (type === "GeometryCollection")
      for (const each of listOf(geometries, "geometries")) visit(each, depth + 1, owned);
    else throw badGeoJson(`${shown(type)} is not a type of GeoJSON`);
  };
  visit(root, 0);
}

export function shapesOfGeoJson(root: unknown, frame: Frame | undefined): ShapeList {
  const shapes = new ShapeList();
  let count = 0;
  const addPolygon = (rings: unknown): void => {
    const [outer, ...holes] = listOf(rings, "rings") as Corners[];
    count++;
    if (!outer || isSpeck(outer)) {
      shapes.passOver("Polygon of under three corners");
      return;
    }
    try {
      shapes.add(flatPolygon(outer, { holes: holes.filter((hole) => !isSpeck(hole)), frame }));
    } catch (error) {
      if (!(error instanceof ParameterError)) throw error;
      const mend =
        error.code === "bad-shape" && goesLongWay(outer) ? ", and cut it where it passes ±180" : "";
      throw new DataError(`polygon ${count}: ${error.message}${mend}`, {
        code: error.code === "too-large" ? error.code : "bad-shape",
        facts: { ...error.facts, polygon: count },
      });
    }
    if (goesLongWay(outer) && !shapes.doubts.includes(LONG_WAY)) shapes.doubts.push(LONG_WAY);
  };
  eachGeometry(root, (type, coordinates) => {
    if (type === "Polygon") addPolygon(coordinates);
    else if (type === "MultiPolygon") listOf(coordinates, "coordinates").forEach(addPolygon);
    else shapes.passOver(type === "none" ? "Feature with no geometry" : type);
  });
  return shapes;
}

/** As the outline of a MOC states it. */
export function statedFrame(root: { properties?: { hpx_frame?: unknown } } | null): Frame | undefined {
  const word = root?.properties?.hpx_frame;
  return typeof word === "string" ? frameNamed(word) : undefined;
}
