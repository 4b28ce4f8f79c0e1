// Tissot's indicatrix: what a projection makes of a small circle.
import { asNumber, commonLength } from "../core/batch.ts";
import { ParameterError } from "../core/errors.ts";
import { clamp, cosd, DEGREES, RADIANS, sind, wrap180 } from "../sphere/angles.ts";
import type { Projection } from "./projection.ts";
import { SCALINGS } from "./rearranged.ts";

/** Scales are lengths in the plane over lengths on the sphere. All are NaN outside the projection. */
export interface Distortion<T = number> {
  /** The ratio of areas. */
  jacobian: T;
  /** The largest and the smallest scale: the semi-axes of Tissot's ellipse. */
  major: T;
  minor: T;
  /** The most that any angle is changed, in degrees. */
  angularError: T;
  meridianScale: T;
  parallelScale: T;
}

export interface ConformalLatitudes {
  /** The standard latitude of the equatorial zone's cylinder, even if it lies outside that zone. NaN if none. */
  standard: number;
  /** The latitudes, north and south, at which shapes are true along the middle of a polar facet. */
  latitudes: number[];
}

/** The images of unit steps east and north, as [x, y, x, y]. A turn of the plane does not matter. */
type Steps = [number, number, number, number];

/** The member of the HPX family that a projection is made from. */
function familyOf({ code, parameters }: Projection): { H: number; K: number; stretch: number } | undefined {
  if (!["HPX", "XPH", "rHEALPix"].includes(code) && !(code in SCALINGS)) return undefined;
  return { H: parameters.H ?? 4, K: parameters.K ?? 3, stretch: 1, ...(SCALINGS[code] as object) };
}

/** Calabretta 2004, eq. 9 and 10, with the shear off the middle of a polar facet. */
function hpxSteps(H: number, K: number, stretch: number, phi: number, theta: number): Steps {
  const area = (Math.PI * K * stretch) / (2 * H);
  const z = Math.abs(sind(theta));
  if (z <= (K - 1) / K) return [1 / cosd(theta), 0, 0, area * cosd(theta)];
  const east = Math.sqrt(K / (1 + z));
  const facets = ((wrap180(phi) + 180) * H) / 360 + (theta < 0 && K % 2 === 0 ? 0.5 : 0);
  const fromMiddle = (((facets % 1) - 0.5) * 360 * RADIANS) / H;
  return [east, 0, (-fromMiddle * K) / (2 * east), area / east];
}

/** By differences on either side. Where the two disagree, one has crossed a cut, and the shorter is used. */
function measuredSteps(projection: Projection, phi: number, latitude: number): Steps {
  const h = 1e-4;
  const theta = clamp(latitude, 2 * h - 90, 90 - 2 * h);
  const here = projection.forward(phi, theta);
  const slope = (dPhi: number, dTheta: number, length: number): number[] => {
    const [a, b] = [1, -1].map((side) =>
      projection
        .forward(phi + side * dPhi, theta + side * dTheta)
        .map((value, i) => (value - here[i]) / (side * length)),
    );
    const [sizeA, sizeB] = [Math.hypot(...a), Math.hypot(...b)];
    if (Math.hypot(a[0] - b[0], a[1] - b[1]) < 1e-3 * sizeA) return [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
    return sizeA < sizeB || Number.isNaN(sizeB) ? a : b;
  };
  return [...slope(h, 0, h * cosd(theta)), ...slope(0, h, h)] as Steps;
}

/** The distortion at native (φ, θ): exact for the HPX family, and good to about 1e-8 for the others. */
export function distortion(projection: Projection, lon: number, lat: number): Distortion {
  const [phi, theta] = [asNumber(lon), asNumber(lat)];
  const family = familyOf(projection);
  let steps: Steps = [NaN, NaN, NaN, NaN];
  if (!Number.isNaN(projection.forward(phi, theta)[0]))
    steps = family
      ? hpxSteps(family.H, family.K, family.stretch, phi, theta)
      : measuredSteps(projection, phi, theta);
  const [a, b, c, d] = steps;
  const [first, second] = [Math.hypot(a + d, b - c), Math.hypot(a - d, b + c)];
  const [sum, difference] = [Math.max(first, second), Math.min(first, second)];
  return {
    jacobian: Math.abs(a * d - b * c),
    major: (sum + difference) / 2,
    minor: (sum - difference) / 2,
    angularError: 2 * Math.asin(difference / sum) * DEGREES,
    meridianScale: Math.hypot(c, d),
    parallelScale: Math.hypot(a, b),
  };
}

export function distortionMany(
  projection: Projection,
  phis: ArrayLike<number>,
  thetas: ArrayLike<number>,
): Distortion<Float64Array> {
  const length = commonLength([phis, thetas]);
  const names = Object.keys(distortion(projection, 0, 0)) as (keyof Distortion)[];
  const result = Object.fromEntries(names.map((name) => [name, new Float64Array(length)]));
  for (let i = 0; i < length; i++) {
    const each = distortion(projection, phis[i], thetas[i]);
    for (const name of names) result[name][i] = each[name];
  }
  return result as unknown as Distortion<Float64Array>;
}

/** Calabretta 2004, eq. 11 and 14, for a projection of the HPX family. */
export function conformalLatitudes(projection: Projection): ConformalLatitudes {
  const family = familyOf(projection);
  if (!family)
    throw new ParameterError(`conformal latitudes are known for the HPX family, not for ${projection.code}`);
  const { H, K, stretch } = family;
  const transition = Math.asin((K - 1) / K) * DEGREES;
  const standard = Math.acos(Math.sqrt((2 * H) / (Math.PI * K * stretch))) * DEGREES;
  const polar = Math.asin((2 * H) / (Math.PI * stretch) - 1) * DEGREES;
  return {
    standard,
    latitudes: [...(standard <= transition ? [standard] : []), ...(polar > transition ? [polar] : [])],
  };
}
