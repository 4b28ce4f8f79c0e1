import type { ArrayPair, Pair } from "../core/batch.ts";
import type { Ellipsoid } from "../sphere/ellipsoid.ts";

/** Cells whose centers share one latitude. */
export interface Ring {
  readonly latitude: number;
  readonly count: number;
  /** Longitude of the center of the ring's cell 0. The others follow eastward. */
  readonly firstLongitude: number;
  /** Whether the centers are 360/count apart. */
  readonly evenlySpaced: boolean;
  /** The grid's index of the ring's cell `place`. */
  pixel(place: number): number;
}

/**
 * A division of the sphere into numbered cells. Angles are in degrees, as (longitude, latitude).
 * A point that is not on the sphere gives index -1; an index that is not a cell gives NaN or an empty list.
 */
export interface Grid {
  /** The kind of grid, such as "healpix". */
  readonly name: string;
  /** The options that make this grid again. */
  readonly parameters: Readonly<Record<string, number | string>>;
  /** Undefined on a sphere. On an ellipsoid latitudes are geodetic, and areas are on the sphere of equal area. */
  readonly ellipsoid?: Ellipsoid | undefined;
  /** The number of cells. */
  readonly size: number;
  /** The number of iso-latitude rings, or 0 if the centers do not lie on rings. */
  readonly ringCount: number;
  pixelAt(lon: number, lat: number): number;
  /** [lon, lat], with the longitude in [0, 360). */
  center(pixel: number): Pair;
  /** In steradians. */
  area(pixel: number): number;
  /** `steps` points an edge, counterclockwise as seen from outside. The first is not repeated. */
  boundary(pixel: number, steps?: number): Pair[];
  /** Every other cell that shares an edge or a corner, each once. */
  neighbors(pixel: number): number[];
  /** Ring `index`, counted from 0 at the north. */
  ring(index: number): Ring;
  /** [pixels, weights] that interpolate at a point. The weights sum to 1. */
  weights(lon: number, lat: number): [number[], number[]];
  pixelAtMany(lons: ArrayLike<number>, lats: ArrayLike<number>, out?: Float64Array): Float64Array;
  centerMany(pixels: ArrayLike<number>, out?: ArrayPair): ArrayPair;
  areaMany(pixels: ArrayLike<number>, out?: Float64Array): Float64Array;
  /** How many pixels and weights `weights` gives a point. */
  readonly stencilSize: number;
  /** [pixels, weights], with `stencilSize` entries a point. */
  weightsMany(lons: ArrayLike<number>, lats: ArrayLike<number>, out?: ArrayPair): ArrayPair;
}

export function sameBody(a: Grid, b: Grid): boolean {
  return a.parameters.ellipsoid === b.parameters.ellipsoid;
}

export function sameGrid(a: Grid, b: Grid): boolean {
  return (
    a.name === b.name &&
    sameBody(a, b) &&
    Object.entries(a.parameters).every(([key, value]) => b.parameters[key] === value)
  );
}

/** Such as "healpix (nside 64, ordering ring, H 4, K 3)". */
export function describeGrid({ name, parameters }: Grid): string {
  return `${name} (${Object.entries(parameters)
    .map((entry) => entry.join(" ").replace(/(?<=^.{40}).+/, "…"))
    .join(", ")})`;
}

/** Such as "healpix nside 64". */
export function briefGrid({ name, parameters }: Grid): string {
  const body = parameters.ellipsoid ? ["on", parameters.ellipsoid] : [];
  return [name, ...(Object.entries(parameters)[0] ?? []), ...body].join(" ");
}
