import type { Card } from "../fits/card.ts";
import type { Projection } from "../projection/projection.ts";
import type { Frame } from "../sphere/frame.ts";
import type { PlanePolynomial } from "./polynomial.ts";

export type Matrix = readonly (readonly number[])[];

export interface Axis {
  /** CTYPE, such as "RA---HPX". */
  readonly type: string;
  /** CUNIT. Celestial axes are always "deg". */
  readonly unit: string;
  /** CRPIX, which counts from 1. */
  readonly crpix: number;
  readonly crval: number;
  /** False for an axis that this library cannot compute, whose values are NaN. */
  readonly computable: boolean;
}

/** SIP acts on pixels, and the others on the plane of projection. */
export interface Distortion {
  readonly name: "SIP" | "TPV" | "TNX" | "ZPX";
  readonly polynomial: PlanePolynomial;
  /** The point of the plane that the polynomial is written about, if not (0, 0). */
  readonly origin?: readonly [number, number];
  readonly cards: readonly Card[];
}

/** What moves pixels before the matrix takes them. Both directions work in place, on one array an axis. */
export interface PixelDistortion {
  apply(pixels: readonly Float64Array[]): void;
  undo(pixels: readonly Float64Array[]): void;
}

/** Distortions of the first two axes that are tabulated in other HDUs. */
export interface LookupTables {
  /** The cards that name the tables. */
  readonly cards: readonly Card[];
  /** The extensions that hold them, ready to be written. */
  readonly hdus: readonly Uint8Array[];
  /** The tables and SIP together. */
  around(sip: PixelDistortion | undefined): PixelDistortion;
}

/** The celestial pair of a header. Axis indices count from 0. */
export interface Celestial {
  readonly lon: number;
  readonly lat: number;
  /** The CUBEFACE axis, if there is one. */
  readonly face: number | undefined;
  readonly projection: Projection;
  readonly distortion: Distortion | undefined;
  readonly lookup?: LookupTables;
  readonly frame: Frame;
  /** Native coordinates of the reference point. */
  readonly phi0: number;
  readonly theta0: number;
  /** Whether the plane is shifted to put (φ0, θ0) at its origin: PVi_0 of the longitude axis. */
  readonly shifted: boolean;
  readonly lonpole: number;
  readonly latpole: number;
}

/** A header's world coordinate cards, with defaults filled in and old forms brought up to date. */
export interface Description {
  readonly axes: readonly Axis[];
  /** CDi_j, however the header gave it. */
  readonly matrix: Matrix;
  readonly celestial: Celestial | undefined;
  /** NAXISn, if the header has them. */
  readonly shape: readonly number[] | undefined;
  /** Cards that are written back as they came. */
  readonly carried: readonly Card[];
  readonly warnings: readonly string[];
}
