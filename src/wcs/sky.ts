import type { Pair } from "../core/batch.ts";
import { DataError } from "../core/errors.ts";
import { withParameters } from "../projection/coded.ts";
import type { Projection } from "../projection/projection.ts";
import { RHEALPIX } from "../projection/rearranged.ts";
import type { Rotation } from "../sphere/rotation.ts";
import type { Celestial, Description, Distortion } from "./description.ts";
import { stackFaces, unstackFaces } from "./faces.ts";
import { nativeRotation } from "./pole.ts";
import { seamRule, type Unwrap, wrapPastSeam } from "./seam.ts";

/** The celestial pair between the plane of projection and the sky. Both directions work in place. */
export class SkyTransform {
  readonly celestial: Celestial;
  readonly rotation: Rotation;
  /** Plane coordinates of the reference pixel. */
  readonly offset: Pair;
  /** The header's, except that HPX on a cube is rHEALPix. */
  private readonly projection: Projection;
  private readonly plate: Distortion | undefined;
  private readonly unwrap: Unwrap | undefined;

  constructor(description: Description, celestial: Celestial) {
    const { projection, lon, lat, phi0, theta0, shifted } = celestial;
    this.celestial = celestial;
    this.rotation = nativeRotation(celestial, description.axes[lon].crval, description.axes[lat].crval);
    this.offset = shifted ? projection.forward(phi0, theta0) : [0, 0];
    if (Number.isNaN(this.offset[0])) {
      throw new DataError(
        `PV${lon + 1}_1 and PV${lon + 1}_2 put the reference point outside ${projection.code}`,
      );
    }
    this.plate = celestial.distortion?.name === "SIP" ? undefined : celestial.distortion;
    const folded = celestial.face !== undefined && projection.code === "HPX";
    this.projection = folded ? withParameters(RHEALPIX, { northSquare: 2, southSquare: 2 }) : projection;
    this.unwrap = celestial.face !== undefined ? undefined : seamRule(description);
  }

  planeToSky(world: readonly Float64Array[]): void {
    const { lon, lat, face } = this.celestial;
    const [a, b] = [world[lon], world[lat]];
    this.plate?.polynomial.apply(a, b, this.plate.origin);
    if (face !== undefined) unstackFaces(a, b, world[face]);
    if (this.unwrap && this.projection.code === "HPX") wrapPastSeam(a);
    if (this.projection.code === "TAN") this.rotation.fromVectors.fromTangentPlane(a, b);
    else this.rotation.toCelestial(...this.projection.inverseMany(a, b, [a, b]));
  }

  skyToPlane(world: readonly Float64Array[]): void {
    const { projection, lon, lat, face } = this.celestial;
    const [a, b] = [world[lon], world[lat]];
    if (projection.code === "TAN") this.rotation.toVectors.toTangentPlane(a, b);
    else {
      this.rotation.toNative(a, b);
      this.projection.forwardMany(a, b, [a, b]);
    }
    if (face !== undefined) stackFaces(a, b, world[face], projection.code === "HPX" ? 0 : -45);
    this.unwrap?.(a, b);
    this.plate?.polynomial.undo(a, b, this.plate.origin);
  }
}
