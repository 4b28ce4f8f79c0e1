// Where a polygon's great circles cross each parallel.
import { atan2d, tand, wrap360 } from "../../sphere/angles.ts";
import { across, cross, pointOf, type Vector3 } from "../../sphere/vector.ts";
import { BORDER, type Outline, type Sweep } from "../outline.ts";

/** A part of an arc that only rises or only falls. On it, cos(lon − poleLon) = −tilt · tan(lat). */
interface Slope {
  readonly north: number;
  readonly south: number;
  /** The longitude of the great circle's pole. */
  readonly poleLon: number;
  readonly tilt: number;
  readonly rises: boolean;
}

function slopesOf([from, to]: readonly Vector3[]): Slope[] {
  const pole = across(from, to);
  const [poleLon, poleLat] = pointOf(pole);
  const tilt = pole[2] / Math.hypot(pole[0], pole[1]);
  const lats = [pointOf(from)[1], pointOf(to)[1]];
  const [firstRise, lastRise] = [cross(pole, from)[2], cross(pole, to)[2]];
  if (firstRise * lastRise < 0) lats.splice(1, 0, Math.sign(firstRise) * (90 - Math.abs(poleLat)));
  return lats.slice(1).map((end, i) => ({
    north: Math.max(lats[i], end),
    south: Math.min(lats[i], end),
    poleLon,
    tilt,
    rises: end > lats[i],
  }));
}

function crossingOf({ poleLon, tilt, rises }: Slope, tangent: number): number {
  const cos = -tilt * tangent;
  const turn = atan2d(Math.sqrt(Math.max(0, (1 - cos) * (1 + cos))), cos);
  return wrap360(rises ? poleLon + turn : poleLon - turn);
}

function insertSorted(sorted: number[], value: number): void {
  let at = sorted.length;
  for (; at > 0 && sorted[at - 1] > value; at--) sorted[at] = sorted[at - 1];
  sorted[at] = value;
}

type Visit = (west: number, east: number) => void;

function visitSpans(slopes: readonly Slope[], region: Outline["region"], lat: number, visit: Visit): void {
  const tangent = tand(lat);
  const lons: number[] = [];
  for (const slope of slopes)
    if (slope.south <= lat && lat < slope.north) insertSorted(lons, crossingOf(slope, tangent));
  if (lons.length === 0) {
    if (region.holds(0, lat)) visit(0, 360);
    return;
  }
  lons.push(lons[0] + 360);
  // Stretches are in and out by turns. The widest is the safest to test.
  let widest = 1;
  for (let i = 2; i < lons.length; i++)
    if (lons[i] - lons[i - 1] > lons[widest] - lons[widest - 1]) widest = i;
  const isIn = region.holds((lons[widest - 1] + lons[widest]) / 2, lat);
  for (let i = (widest % 2 === 1) === isIn ? 1 : 2; i < lons.length; i += 2)
    visit(lons[i - 1] - BORDER, lons[i] + BORDER);
}

/** So far from a corner's latitude, a parallel is clear of the border. */
const CLEAR = 4 * BORDER;

export function polygonSweep(arcs: readonly Vector3[][], region: Outline["region"]): Sweep {
  const waiting = arcs.flatMap(slopesOf).sort((a, b) => a.north - b.north);
  const nextStart = (): number => waiting.at(-1)?.north ?? -Infinity;
  let active: Slope[] = [];
  /** The next latitude at which a slope begins or ends. */
  let nextEnd = Infinity;
  /** Whether a slope begins or ends on this parallel. */
  const advanceTo = (lat: number): boolean => {
    while (nextStart() >= lat - CLEAR) active.push(waiting.pop() as Slope);
    active = active.filter(({ south }) => south <= lat + CLEAR);
    nextEnd = active.reduce((most, { south }) => Math.max(most, south), nextStart());
    return active.some(
      ({ north, south }) => Math.abs(north - lat) <= BORDER || Math.abs(south - lat) <= BORDER,
    );
  };
  return {
    north: nextStart(),
    south: waiting.reduce((least, { south }) => Math.min(least, south), 90),
    spansAt(lat, visit): void {
      if (lat <= nextEnd + BORDER && advanceTo(lat)) {
        // A parallel that runs along the border has what lies just north of it and just south.
        visitSpans(active, region, lat + CLEAR, visit);
        visitSpans(active, region, lat - CLEAR, visit);
      } else visitSpans(active, region, lat, visit);
    },
  };
}
