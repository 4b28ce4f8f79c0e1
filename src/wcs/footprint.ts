import type { ArrayPair, Pair } from "../core/batch.ts";
import { asind, DEGREES, sind } from "../sphere/angles.ts";
import { separation } from "../sphere/matrix3.ts";
import { Rotation } from "../sphere/rotation.ts";
import type { Wcs } from "./wcs.ts";

export interface Footprint {
  readonly center: Pair;
  readonly corners: Pair[];
  /** In square degrees, to about 1%. */
  readonly area: number;
  readonly skyFraction: number;
}

/** In square degrees. */
export const SKY_AREA: number = 4 * Math.PI * DEGREES ** 2;
const SAMPLES = 20_000;

/** [longitudes, latitudes] of pixels on the celestial axes. The others are at their first pixel, but for `face`. */
export function skyOfPixels(wcs: Wcs, xs: Float64Array, ys: Float64Array, face = 0): ArrayPair {
  const [lon, lat] = wcs.celestialAxes ?? [0, 1];
  const fixed = (axis: number): Float64Array =>
    new Float64Array(xs.length).fill(axis === wcs.sky?.celestial.face ? face : 0);
  const world = wcs.pixelToWorldMany(
    wcs.axes.map((_, axis) =>
      axis === Math.min(lon, lat) ? xs : axis === Math.max(lon, lat) ? ys : fixed(axis),
    ),
  );
  return [world[lon], world[lat]];
}

/** The pixels of points of the sky, on the celestial axes; then the face, on a cube. */
export function pixelsOfSky(wcs: Wcs, lons: Float64Array, lats: Float64Array): Float64Array[] {
  const [lon, lat] = wcs.celestialAxes ?? [0, 1];
  const face = wcs.sky?.celestial.face;
  const pixels = wcs.worldToPixelMany(
    wcs.axes.map(({ crval }, axis) =>
      axis === lon ? lons : axis === lat ? lats : new Float64Array(lons.length).fill(crval),
    ),
  );
  return [
    pixels[Math.min(lon, lat)],
    pixels[Math.max(lon, lat)],
    ...(face === undefined ? [] : [pixels[face]]),
  ];
}

/** The share of evenly spread points, within `radius` of a place, that fall on the image. */
function coveredShare(wcs: Wcs, [width, height]: number[], [lon, lat]: Pair, radius: number): number {
  const lons = Float64Array.from({ length: SAMPLES }, (_, i) => i * 137.50776405);
  const lats = lons.map((_, i) => 90 - 2 * asind(sind(radius / 2) * Math.sqrt((i + 0.5) / SAMPLES)));
  new Rotation(lon, lat, 180).toCelestial(lons, lats);
  const [xs, ys] = pixelsOfSky(wcs, lons, lats);
  return (
    xs.filter((x, i) => x >= -0.5 && x <= width - 0.5 && ys[i] >= -0.5 && ys[i] <= height - 0.5).length /
    SAMPLES
  );
}

/** A circle on the sky that holds the image. Its radius is 180 when the image is too wide to tell. */
export function boundingCircle(
  wcs: Wcs,
  [width, height]: readonly number[],
): { center: Pair; radius: number } {
  const steps = Float64Array.from({ length: 81 }, (_, i) => i);
  const [lons, lats] = skyOfPixels(
    wcs,
    steps.map((i) => ((i % 9) / 8) * width - 0.5),
    steps.map((i) => (Math.floor(i / 9) / 8) * height - 0.5),
  );
  const radius = 1.05 * Math.max(...lons.map((lon, i) => separation(lon, lats[i], lons[40], lats[40])));
  return {
    center: [lons[40], lats[40]],
    radius: radius < 45 && wcs.sky?.celestial.face === undefined ? radius : 180,
  };
}

/** Undefined when the header gives no size. */
export function footprintOf(wcs: Wcs): Footprint | undefined {
  const size = [...(wcs.celestialAxes ?? [])].sort().map((axis) => wcs.description.shape?.[axis] ?? 0);
  if (!(size[0] > 0 && size[1] > 0)) return undefined;
  const [lons, lats] = skyOfPixels(
    wcs,
    Float64Array.of(0, 1, 1, 0).map((x) => x * size[0] - 0.5),
    Float64Array.of(0, 0, 1, 1).map((y) => y * size[1] - 0.5),
  );
  const { center, radius } = boundingCircle(wcs, size);
  const skyFraction =
    coveredShare(wcs, size, radius < 180 ? center : [0, 90], radius) * sind(radius / 2) ** 2;
  return {
    center,
    corners: Array.from(lons, (lon, i) => [lon, lats[i]]),
    area: SKY_AREA * skyFraction,
    skyFraction,
  };
}
