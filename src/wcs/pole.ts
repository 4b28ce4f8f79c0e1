import { DataError } from "../core/errors.ts";
import { atan2d, clamp, cosd, sind, wrap180 } from "../sphere/angles.ts";
import { Rotation } from "../sphere/rotation.ts";
import type { Celestial } from "./description.ts";

const TOLERANCE = 1e-10;

/** δp by Calabretta & Greisen 2002, eq. 8: one root, or the southern and then the northern. */
function poleLatitudes({ phi0, theta0, lonpole, latpole }: Celestial, delta0: number): number[] {
  const along = cosd(theta0) * cosd(lonpole - phi0);
  const across = cosd(theta0) * sind(lonpole - phi0);
  if (along === 0 && theta0 === 0 && delta0 === 0) return [clamp(latpole, -90, 90)];
  const square = (cosd(delta0) - across) * (cosd(delta0) + across);
  const middle = atan2d(sind(theta0), along);
  const spread = square < -TOLERANCE ? NaN : atan2d(Math.sqrt(Math.max(square, 0)), sind(delta0));
  return [middle - spread, middle + spread]
    .map(wrap180)
    .filter((root) => Math.abs(root) < 90 + TOLERANCE)
    .sort((a, b) => a - b);
}

/** Whether LATPOLE lies midway between two poles, so that rounding would choose. */
export function isPoleTied(celestial: Celestial, delta0: number): boolean {
  const [south, north] = poleLatitudes(celestial, delta0);
  return north - south > 1e-6 && Math.abs(north + south - 2 * celestial.latpole) < TOLERANCE;
}

/** The root that is nearer LATPOLE. */
function poleLatitude(celestial: Celestial, delta0: number): number {
  const { lonpole, latpole } = celestial;
  const [south, north = south] = poleLatitudes(celestial, delta0);
  if (south === undefined) {
    throw new DataError(
      `LONPOLE = ${lonpole} cannot go with a CRVAL latitude of ${delta0}: no pole satisfies both`,
    );
  }
  const nearer = north + south > 2 * latpole ? south : north;
  return 90 - Math.abs(nearer) < 1e-13 ? Math.sign(nearer) * 90 : nearer;
}

/** The rotation that takes the native reference point to (α0, δ0): section 2.4. */
export function nativeRotation(celestial: Celestial, alpha0: number, delta0: number): Rotation {
  const { phi0, theta0, lonpole } = celestial;
  if (theta0 === 90) return new Rotation(alpha0, delta0, lonpole);
  const deltaP = poleLatitude(celestial, delta0);
  // The equations jump at the pole, so a CRVAL that rounding has moved off it still counts, as in wcslib.
  if (cosd(delta0) < TOLERANCE) return new Rotation(alpha0, deltaP, lonpole);
  // Eq. 9 and 10 say that eq. 2 must land on α0.
  const trial = Float64Array.of(phi0);
  new Rotation(0, deltaP, lonpole).toCelestial(trial, Float64Array.of(theta0));
  return new Rotation(alpha0 - trial[0], deltaP, lonpole);
}
