import type { BatchFunction, Pair, PointFunction } from "../core/batch.ts";

export type ProjectionParameters = Readonly<Record<string, number>>;

export interface ProjectionParameter {
  readonly name: string;
  /** The m of the latitude axis's `PVi_m` card that holds it, if FITS has one. */
  readonly pv?: number;
  /** Left out when the parameter is required. */
  readonly default?: number;
}

/** A projection's arithmetic, in degrees. Each function writes NaN to both slots for a point outside. */
export interface RawProjection {
  /** (φ, θ) to (x, y). It is given φ in [-180, 180] and θ in [-90, 90]. */
  readonly forward: PointFunction;
  /** (x, y) to (φ, θ). It is given finite numbers. */
  readonly inverse: PointFunction;
  /** Optional fast paths, which are given the caller's numbers unchecked. */
  readonly forwardMany?: BatchFunction;
  readonly inverseMany?: BatchFunction;
}

/** An entry of the projection registry. */
export interface ProjectionDefinition {
  /** Three characters if FITS headers are to name it in CTYPE. */
  readonly code: string;
  readonly name: string;
  readonly parameters: readonly ProjectionParameter[];
  /** Native (φ0, θ0) of the reference point. */
  readonly origin: Pair | ((parameters: ProjectionParameters) => Pair);
  /** Checks the parameters, and works out the constants once. */
  readonly create: (parameters: ProjectionParameters) => RawProjection;
}

/** All that a header needs of a projection. */
export type CodedProjection = Omit<ProjectionDefinition, "name">;
