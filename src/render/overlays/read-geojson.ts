// All that a GeoJSON object holds, as lines and points. A polygon need not be valid to be drawn.
import type { Pair } from "../../core/batch.ts";
import { DataError } from "../../core/errors.ts";
import { shown } from "../../core/text.ts";
import {
  badGeoJson,
  eachGeometry,
  goesLongWay,
  LONG_WAY,
  listOf,
  statedFrame,
} from "../../region/text/geojson.ts";
import type { SkyLine } from "../lens.ts";
import { Features, pointsOf } from "./features.ts";
import type { OverlayPoint } from "./options.ts";

/** A side is straight in longitude and latitude. Arcs of so many degrees follow it to half an arcsecond. */
const LONGEST_ARC = 0.25;
const SHORT_SIDE = 5;
const CORNERS_OF_A_BOX = 5;
const MOST_POINTS = 2 ** 23;
const NAME_KEYS = ["name", "title", "label"];

function positionOf(given: unknown): Pair {
  const [lon, lat] = Array.isArray(given) ? given : [];
  if (typeof lon === "number" && typeof lat === "number" && Math.abs(lon) <= 720 && Math.abs(lat) < 90.00001)
    return [lon, Math.max(-90, Math.min(90, lat))];
  throw badGeoJson(
    `a position of GeoJSON must be [longitude, latitude] in degrees, got ${shown(JSON.stringify(given))}`,
  );
}

function nameIn(properties: unknown): string | undefined {
  const entries = Object.entries(properties ?? {}).filter(([, value]) => /string|number/.test(typeof value));
  const found = NAME_KEYS.flatMap((wanted) => entries.filter(([key]) => key.toLowerCase() === wanted));
  return found.length > 0 ? String(found[0][1]) : undefined;
}

function isOnFarMeridian(a: Pair, b: Pair): boolean {
  return Math.abs(a[0]) === 180 && a[0] === b[0];
}

/** Rings without the sides that only close them: along a pole, or where a polygon is cut in two at ±180. */
function withoutCuts(rings: readonly Pair[][]): Pair[][] {
  const cuts = rings.flatMap((ring) =>
    ring.flatMap((b, i) => (i > 0 && isOnFarMeridian(ring[i - 1], b) ? [[ring[i - 1], b]] : [])),
  );
  const isCut = (a: Pair, b: Pair): boolean => {
    if (Math.abs(a[1]) === 90 && a[1] === b[1]) return true;
    const lat = (a[1] + b[1]) / 2;
    return isOnFarMeridian(a, b) && cuts.some(([c, d]) => c[0] === -a[0] && (c[1] - lat) * (d[1] - lat) <= 0);
  };
  return rings.flatMap((ring) => {
    const parts = [[ring[0]]];
    for (let i = 1; i < ring.length; i++) {
      if (isCut(ring[i - 1], ring[i])) parts.push([]);
      parts[parts.length - 1].push(ring[i]);
    }
    return parts;
  });
}

/** Files made for a globe, as d3's are, step over ±180 amid short sides. Their longitudes are made to run on. */
function unwrapped(line: readonly Pair[]): Pair[] {
  const span = (i: number): number => (line[i] && line[i - 1] ? line[i][0] - line[i - 1][0] : 0);
  let turns = 0;
  return line.map(([lon, lat], i) => {
    const isAmidShort =
      line.length > CORNERS_OF_A_BOX && [i - 1, i + 1].every((k) => Math.abs(span(k)) < SHORT_SIDE);
    if (isAmidShort && Math.abs(span(i)) > 360 - SHORT_SIDE) turns -= Math.sign(span(i));
    return [lon + 360 * turns, lat];
  });
}

function stepsBetween(a: Pair, b: Pair): number {
  return Math.ceil(Math.max(Math.abs(b[0] - a[0]), Math.abs(b[1] - a[1])) / LONGEST_ARC);
}

function skyLineOf(corners: readonly Pair[]): SkyLine {
  const [lons, lats] = [[corners[0][0]], [corners[0][1]]];
  for (let i = 1; i < corners.length; i++) {
    const [a, b] = [corners[i - 1], corners[i]];
    const steps = stepsBetween(a, b);
    for (let left = steps - 1; left >= 0; left--) {
      lons.push(b[0] + (left / steps) * (a[0] - b[0]));
      lats.push(b[1] + (left / steps) * (a[1] - b[1]));
    }
  }
  return { lons, lats };
}

function checkLength(lines: readonly Pair[][]): void {
  let count = 0;
  for (const line of lines) for (let i = 1; i < line.length; i++) count += stepsBetween(line[i - 1], line[i]);
  if (count > MOST_POINTS)
    throw new DataError(
      `the lines of GeoJSON may take at most ${MOST_POINTS} points to draw, but these take ${count}`,
      {
        code: "too-large",
      },
    );
}

export function featuresOfGeoJson(root: object): Features {
  const points: OverlayPoint[] = [];
  const open: Pair[][] = [];
  const rings: Pair[][] = [];
  eachGeometry(root, (type, coordinates, properties) => {
    if (type === "none") return;
    for (const part of type.startsWith("Multi") ? listOf(coordinates, "coordinates") : [coordinates]) {
      if (type.endsWith("Point")) {
        const [lon, lat] = positionOf(part);
        points.push({ lon, lat, name: nameIn(properties) });
      } else if (type.endsWith("LineString")) open.push(listOf(part, "coordinates").map(positionOf));
      else {
        for (const ring of listOf(part, "rings")) {
          const corners = listOf(ring, "ring").map(positionOf);
          if (corners.length > 0) rings.push([...corners, corners[0]]);
        }
      }
    }
  });
  const lines = [...open, ...withoutCuts(rings)].filter((line) => line.length > 1).map(unwrapped);
  checkLength(lines);
  const isDoubtful = lines.some((line) => line.some((b, i) => i > 0 && goesLongWay([line[i - 1], b])));
  const layer = {
    frame: statedFrame(root),
    lines: lines.length > 0 ? lines.map(skyLineOf) : undefined,
    points: pointsOf(points),
  };
  return new Features([layer], isDoubtful ? [LONG_WAY] : []);
}
