import type { PairOutput } from "../core/batch.ts";
import { latitudeOfSine, modulo, RADIANS, wrap360 } from "../sphere/angles.ts";
import type { Latitudes } from "../sphere/ellipsoid.ts";
import { sine } from "../sphere/series.ts";

export const HALF_PI: number = Math.PI / 2;
/** π/2 − HALF_PI. */
export const HALF_PI_REST: number = 6.123233995736766e-17;

/**
 * The HPX plane in lattice units of 180/(H·nside) degrees, where the centers of every grid of the family
 * are whole or half numbers. `depth` runs from 0 at the north pole to (K + 1)·nside at the south pole.
 */
export class LatticePlane {
  readonly nside: number;
  readonly H: number;
  readonly K: number;
  /** The depth of the south pole. */
  readonly height: number;
  /** Longitude of the western edge of polar facet 0. For odd H, FITS centers that facet on longitude 0. */
  readonly originLongitude: number;
  readonly facetsPerRadian: number;
  readonly originShift: number;
  readonly capColatitude: number;
  readonly capScale: number;
  /** On an ellipsoid, for code that works out latitudes without the functions below. */
  declare readonly latitudes?: Latitudes;

  constructor(nside: number, H: number, K: number) {
    this.nside = nside;
    this.H = H;
    this.K = K;
    this.height = (K + 1) * nside;
    this.originShift = (H % 2) / 2;
    this.originLongitude = H % 2 === 0 ? 0 : -180 / H;
    this.facetsPerRadian = H / (2 * Math.PI);
    this.capColatitude = Math.acos((K - 1) / K);
    this.capScale = nside * Math.sqrt(2 * K);
  }

  // Points are taken through radians and colatitude, as HEALPix software takes them. The rounding then
  // sends a point on an edge, such as (0, 0), to the same cell as in existing catalogues.

  /** Longitude in facet widths from the origin, in [0, H). */
  facetsEast(lon: number): number {
    return modulo(lon * RADIANS * this.facetsPerRadian + this.originShift, this.H);
  }

  /** The distance from the nearer pole in lattice units, σ·nside, or Infinity outside the polar zones. */
  polarDepth(lat: number): number {
    const fromPole = (90 - Math.abs(lat)) * RADIANS;
    return fromPole < this.capColatitude ? this.capScale * sine(0.5 * fromPole) : Infinity;
  }

  /** The cosine of the rounded colatitude. */
  sineOf(lat: number): number {
    const x = HALF_PI - (HALF_PI - lat * RADIANS);
    return sine(x) + HALF_PI_REST * (1 - 0.5 * x * x);
  }

  depthAt(lat: number): number {
    const polar = this.polarDepth(lat);
    if (polar === Infinity) return (this.height - this.K * this.nside * this.sineOf(lat)) / 2;
    return lat > 0 ? polar : this.height - polar;
  }

  /** Half the width of a facet's gore at this depth: nside between the polar zones, and 0 at a pole. */
  halfWidth(depth: number): number {
    return Math.min(depth, this.height - depth, this.nside);
  }

  /** Górski's eq. 4 and 8, for any K. */
  latitude(depth: number): number {
    const { nside, K, height } = this;
    const fromPole = Math.min(depth, height - depth);
    const within = Math.min(fromPole, nside);
    // The areas from the pole to here and to the equator, whose ratio is 1 − z.
    const gap = within * (2 * fromPole - within);
    const hemisphere = K * nside * nside;
    const size = latitudeOfSine((hemisphere - gap) / hemisphere, (gap / hemisphere) * 0.5);
    return 2 * depth > height ? -size : size;
  }

  /** The point `offset` units east of the middle of a gore, which is `middle` half facets from the origin. */
  position(middle: number, offset: number, depth: number, out: PairOutput): void {
    const halfWidth = this.halfWidth(depth);
    const width = halfWidth > 0 ? halfWidth : 1;
    const east = middle * width + (halfWidth > 0 ? offset : 0);
    out[0] = wrap360(
      this.originLongitude + ((east < 0 ? east + 2 * this.H * width : east) * 180) / (this.H * width),
    );
    out[1] = this.latitude(depth);
  }
}
