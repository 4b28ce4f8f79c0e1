// The figure of a body, and the authalic latitude that takes it to a sphere with every area kept.
import { asFloat64 } from "../core/batch.ts";
import { ParameterError } from "../core/errors.ts";
import { shown } from "../core/text.ts";
import { DEGREES, RADIANS } from "./angles.ts";

/** The equatorial and polar radii, in meters. */
export interface Ellipsoid {
  readonly a: number;
  readonly b: number;
}

/** A name in any letter case, the radii as "A/B", or the numbers. */
export type EllipsoidLike =
  | "WGS84"
  | "GRS80"
  | "sphere"
  | (string & {})
  | Ellipsoid
  | { readonly a: number; readonly inverseFlattening: number };

const EARTH_RADIUS = 6378137;
const POLAR_RADII: Record<string, number> = { WGS84: 6356752.314245179, GRS80: 6356752.314140356 };

/** Undefined for a sphere. */
export function toEllipsoid(given: EllipsoidLike = "sphere"): Ellipsoid | undefined {
  const word = typeof given === "string" ? given.toUpperCase() : "";
  if (word === "SPHERE") return undefined;
  const radii = word in POLAR_RADII ? [EARTH_RADIUS, POLAR_RADII[word]] : word.split("/").map(Number);
  const numbers = (word ? { a: radii[0], b: radii[1] } : { ...(given as object) }) as Record<string, number>;
  // An inverse flattening of 0 is how GIS files state a sphere.
  const { a, inverseFlattening, b = a - (inverseFlattening === 0 ? 0 : a / inverseFlattening) } = numbers;
  if (!(Number.isFinite(a + b) && a > 0 && b <= a && b >= 0.9 * a && radii.length < 3))
    throw new ParameterError(
      `ellipsoid must be WGS84, GRS80, sphere, or radii a/b with b from 0.9·a to a, got ${word ? shown(given) : JSON.stringify(given)}`,
    );
  return a === b ? undefined : { a, b };
}

/** One spelling for each figure, which `toEllipsoid` reads. Files round the Earth's polar radius to 0.1 mm. */
export function ellipsoidName({ a, b }: Ellipsoid): string {
  const isNamed = (name: string): boolean => a === EARTH_RADIUS && Math.abs(b - POLAR_RADII[name]) < 5e-5;
  return Object.keys(POLAR_RADII).find(isNamed) ?? `${a}/${b}`;
}

/** From degrees to degrees. */
export type LatitudeChange = (latitude: number) => number;

export interface Latitudes {
  readonly toAuthalic: LatitudeChange;
  readonly toGeodetic: LatitudeChange;
}

/** `exact` as latitude + Σ cₖ·sin(2k·latitude): quick, and with every digit at the poles. */
function sineSeries(exact: LatitudeChange, count: number): LatitudeChange {
  const terms = new Float64Array(count + 1);
  for (let node = 1; node < 16; node++) {
    const latitude = (90 * node) / 16;
    const shift = exact(latitude) - latitude;
    for (let k = 1; k <= count; k++) terms[k] += (shift * Math.sin(2 * k * latitude * RADIANS)) / 8;
  }
  return (latitude): number => {
    // Clenshaw's recurrence.
    const factor = 2 * Math.cos(2 * latitude * RADIANS);
    let sum = 0;
    let before = 0;
    for (let k = count; k > 0; k--) {
      const next = terms[k] + factor * sum - before;
      before = sum;
      sum = next;
    }
    return latitude + sum * Math.sin(2 * latitude * RADIANS);
  };
}

/** Snyder 1987, eq. 3-11 and 3-12. */
export function latitudesOf({ a, b }: Ellipsoid): Latitudes {
  const e = Math.sqrt((a - b) * (a + b)) / a;
  const q = (sine: number): number => sine / (1 - (e * sine) ** 2) + Math.atanh(e * sine) / e;
  // Each term is smaller than the last by the third flattening.
  const count = Math.ceil(-36 / Math.log((a - b) / (a + b)));
  const toAuthalic = sineSeries((lat) => Math.asin(q(Math.sin(lat * RADIANS)) / q(1)) * DEGREES, count);
  const toGeodetic = sineSeries((wanted): number => {
    let lat = wanted;
    for (let step = 0; step < 20; step++) lat += wanted - toAuthalic(lat);
    return lat;
  }, count);
  return { toAuthalic, toGeodetic };
}

const SAME: Latitudes = { toAuthalic: (latitude) => latitude, toGeodetic: (latitude) => latitude };

/** On a sphere, they change nothing. */
export function latitudesOn(ellipsoid: Ellipsoid | undefined): Latitudes {
  return ellipsoid ? latitudesOf(ellipsoid) : SAME;
}

/** Such as "WGS84" or "a sphere". Two bodies are the same if their names are. */
export function bodyName(ellipsoid: Ellipsoid | undefined): string {
  return ellipsoid ? ellipsoidName(ellipsoid) : "a sphere";
}

/** On a sphere, the latitudes are not copied. */
export function authalicMany(lats: ArrayLike<number>, ellipsoid: Ellipsoid | undefined): Float64Array {
  return ellipsoid ? asFloat64(lats).map(latitudesOf(ellipsoid).toAuthalic) : asFloat64(lats);
}
