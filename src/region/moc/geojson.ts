// A MOC's outline as RFC 7946 polygons. They are worked out in the rectangle of longitude and latitude.

import type { Pair } from "../../core/batch.ts";
import { DEEPEST, nsideToResolution } from "../../grid/orders.ts";
import { wrap180 } from "../../sphere/angles.ts";
import type { LatitudeChange } from "../../sphere/ellipsoid.ts";
import { type Frame, frameWord } from "../../sphere/frame.ts";
import { isInRuns, type Runs } from "../runs.ts";
import { borderSides, pointOnSide, type Side } from "./border.ts";
import { keyAtPoint } from "./lists.ts";
import { linkedPolygons } from "./polygons.ts";

export interface MocFeature {
  type: "Feature";
  properties: { order: number; hpx_frame?: string };
  geometry: { type: "MultiPolygon"; coordinates: number[][][][] };
}

/** A side is drawn in pieces no longer than those of this order, and in at least `POLAR_PIECES` where it bends most. */
const DRAWN_ORDER = 8;
const POLAR_PIECES = 16;
/** In degrees: a hundredth of a cell of order 29. Ends that are rounded to it are equal. */
const GRAIN = 2 ** -30;

function rounded(angle: number): number {
  return Math.round(angle / GRAIN) * GRAIN + 0;
}

/** No side crosses ±180, but one may end on it or run along it, and at a pole any longitude is right. */
function lineOf(side: Side): Pair[] {
  const [middleLon, middleLat] = pointOnSide(side, 0.5);
  const cellsFromPole = (90 - Math.abs(middleLat)) / nsideToResolution(2 ** side.order);
  const pieces = Math.max(2 ** (DRAWN_ORDER - side.order), Math.ceil(POLAR_PIECES / cellsFromPole));
  const points = Array.from({ length: pieces + 1 }, (_, i) => pointOnSide(side, i / pieces));
  // The MOC is on the left, so west of a side that runs north.
  const isWest = middleLon === 180 ? points[pieces][1] > points[0][1] : middleLon < 180;
  return points.map(([lon, lat]): Pair => {
    const east = rounded(Math.abs(lat) === 90 ? middleLon : lon);
    return [east === 180 ? (isWest ? 180 : -180) : wrap180(east) + 0, rounded(lat)];
  });
}

/** The stretches of the rectangle's own border that have the MOC beside them, counterclockwise. */
function frameLines(keys: Runs, lines: readonly Pair[][]): Pair[][] {
  const ends = lines.flatMap((line) => [line[0], line[line.length - 1]]);
  const nudge = nsideToResolution(2 ** DEEPEST) / 8;
  const isIn = (lon: number, lat: number): boolean =>
    isInRuns(keys, keyAtPoint(lon - Math.sign(lon) * nudge, lat - Math.sign(lat) * nudge));
  return [1, -1].flatMap((sign) => {
    const [edgeLon, poleLat] = [180 * sign, 90 * sign];
    const alongCut = lines.filter((line) => line.every(([lon]) => lon === edgeLon));
    const drawn = new Set(alongCut.map(([[, lat]]) => lat));
    const lats = [-90, 90, ...ends.filter(([lon]) => lon === edgeLon).map(([, lat]) => lat)];
    const lons = [-180, 180, ...ends.filter(([, lat]) => lat === poleLat).map(([lon]) => lon)];
    const meridian = stretchesOf(lats, sign)
      .filter(([from, to]) => !drawn.has(from) && isIn(edgeLon, (from + to) / 2))
      .map((pair) => pair.map((lat): Pair => [edgeLon, lat]));
    const pole = stretchesOf(lons, -sign)
      .filter(([from, to]) => isIn((from + to) / 2, poleLat))
      .map((pair) => pair.map((lon): Pair => [lon, poleLat]));
    return [...meridian, ...pole];
  });
}

/** Each distinct stop with the next, rising if `direction` is 1 and falling if it is −1. */
function stretchesOf(stops: readonly number[], direction: number): Pair[] {
  const sorted = [...new Set(stops)].sort((a, b) => direction * (a - b));
  return sorted.slice(1).map((to, i) => [sorted[i], to]);
}

export function mocToGeoJson(
  keys: Runs,
  order: number,
  frame: Frame | undefined,
  toGeodetic: LatitudeChange,
): MocFeature {
  const lines = borderSides(keys).map(lineOf);
  const coordinates = linkedPolygons(lines.concat(frameLines(keys, lines))).map((polygon) =>
    polygon.map((ring) => ring.map(([lon, lat]) => [lon, rounded(toGeodetic(lat))])),
  );
  return {
    type: "Feature",
    properties: { order, ...(frame && { hpx_frame: frameWord(frame) }) },
    geometry: { type: "MultiPolygon", coordinates },
  };
}
