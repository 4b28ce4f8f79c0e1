// Finds whether an image's pixels are the cells of a grid, and states how in whole numbers.
import { isPowerOfTwo } from "../core/check.ts";
import { LATTICES, type LatticeKind } from "../grid/lattice.ts";
import { LatticePlane } from "../grid/lattice-plane.ts";
import { modulo } from "../sphere/angles.ts";
import { type Affine, planeParts } from "./plane-parts.ts";
import type { Wcs } from "./wcs.ts";

/** A part of one image plane in which lattice coordinates are a whole-number affine function of the pixel. */
export interface Piece {
  readonly face: number;
  /** east = [0]·x + [1]·y + [2], in lattice units from the grid's origin; depth likewise. */
  readonly east: Affine;
  readonly depth: Affine;
  /** The closed ranges that the piece covers. */
  readonly eastRange: readonly [number, number];
  readonly depthRange: readonly [number, number];
}

export interface Chart {
  readonly kind: LatticeKind;
  readonly plane: LatticePlane;
  readonly pieces: readonly Piece[];
  /** The east coordinate of native longitude 0. */
  readonly meridian: number;
}

export interface NotCells {
  readonly reason: "projection" | "oblique" | "scale" | "offset";
  readonly message: string;
}

/** Cards written in single precision are good to about this, relatively. */
const PRECISION = 2e-6;
const ANGLE_TOLERANCE = 1e-4;
/** In lattice units. */
const OFFSET_TOLERANCE = 0.01;
/** Much farther out, a double no longer tells one lattice point from the next. */
const FARTHEST = 2 ** 48;

function wholeNside(nside: number): number | undefined {
  const power = 2 ** Math.round(Math.log2(nside));
  const whole = Math.abs(nside / power - 1) < PRECISION ? power : Math.round(nside);
  const tolerance = isPowerOfTwo(whole) ? PRECISION * whole : Math.min(PRECISION * whole, 0.02);
  return whole >= 1 && whole <= 2 ** 29 && Math.abs(nside - whole) < tolerance ? whole : undefined;
}

function snap(value: number, step: number, tolerance: number): number {
  const nearest = Math.round(value / step) * step;
  return Math.abs(value - nearest) <= tolerance ? nearest + 0 : NaN;
}

function startsAtCenter({ east, depth }: Piece, kind: LatticeKind, nside: number): boolean {
  return Math.hypot(east[2], depth[2]) < FARTHEST && kind.isCenter(east[2], depth[2], nside);
}

export function chartOf(wcs: Wcs): Chart | NotCells {
  const found = planeParts(wcs);
  if (typeof found === "string" || !wcs.sky) return { reason: "projection", message: String(found) };
  const { H, K, parts } = found;
  const { alphaP, deltaP, phiP } = wcs.sky.rotation;
  if (90 - Math.abs(deltaP) > 1e-9) {
    const tilt = Number((90 - Math.abs(deltaP)).toPrecision(6));
    return { reason: "oblique", message: `the projection is oblique: its pole is ${tilt}° from the frame's` };
  }
  // lon = sign·φ + turn, and lat = sign·θ. Upside down, even K has its shifted facets in the north.
  const sign = Math.sign(deltaP);
  const turn = modulo(sign > 0 ? alphaP - phiP + 180 : alphaP + phiP, 360);
  const stagger = sign < 0 && K % 2 === 0 ? 180 / H : 0;
  const steps = snap(turn - stagger, 360 / H, ANGLE_TOLERANCE) + stagger;

  const [a, b, c, d] = [...parts[0].x.slice(0, 2), ...parts[0].y.slice(0, 2)];
  const area = Math.abs(a * d - b * c);
  let failure: NotCells = {
    reason: "scale",
    message: `the scale is wrong: pixels of this area make nside ${Number((180 / H / Math.sqrt(area / 2)).toPrecision(8))}, not a whole number`,
  };
  for (const kind of LATTICES.filter((each) => each.fits(H, K))) {
    const nside = wholeNside(180 / H / Math.sqrt(area / kind.cellArea));
    if (nside === undefined) continue;
    const plane = new LatticePlane(nside, H, K);
    const perDegree = (H * nside) / 180;
    const meridian = Math.round((steps - plane.originLongitude) * perDegree);
    const toLattice = ([p, q, rest]: Affine, factor: number, origin: number): Affine => {
      const [perX, perY] = [p, q].map((step) => snap(step * factor, 1, 10 * PRECISION));
      const atReference = origin + rest * factor;
      return [
        perX,
        perY,
        snap(
          atReference + perX * (1 - wcs.axes[0].crpix) + perY * (1 - wcs.axes[1].crpix),
          0.5,
          OFFSET_TOLERANCE,
        ),
      ];
    };
    const range = (ends: readonly number[], factor: number, origin: number): [number, number] => {
      const [first, second] = ends.map((end) => Math.round(2 * (origin + end * factor)) / 2);
      return [Math.min(first, second), Math.max(first, second)];
    };
    const pieces = parts.map(
      (part): Piece => ({
        face: part.face,
        east: toLattice(part.x, sign * perDegree, meridian),
        depth: toLattice(part.y, -sign * perDegree, plane.height / 2),
        eastRange: range(part.xRange, sign * perDegree, meridian),
        depthRange: range(part.yRange, -sign * perDegree, plane.height / 2),
      }),
    );
    if (!pieces.every(({ east, depth }) => [0, 1].every((axis) => kind.isStep(east[axis], depth[axis])))) {
      failure = {
        reason: "scale",
        message: `the pixels have the area of ${kind.name} cells at nside ${nside}, but the matrix gives them the wrong scale or angle`,
      };
    } else if (Number.isNaN(steps)) {
      return {
        reason: "offset",
        message: `the facets are offset in longitude: ${Number(turn.toPrecision(9))}° is not a multiple of ${360 / H}°`,
      };
    } else if (!pieces.every((piece) => startsAtCenter(piece, kind, nside))) {
      return {
        reason: "offset",
        message: `CRPIX offsets the pixels from the ${kind.name} cells of nside ${nside}`,
      };
    } else {
      return { kind, plane, pieces, meridian };
    }
  }
  return failure;
}

/** One coordinate of a piece's pixel at a lattice point. It is fractional when the point is not a center. */
export function pixelOfPiece(
  { east, depth }: Piece,
  eastward: number,
  downward: number,
  axis: 0 | 1,
): number {
  const other = 1 - axis;
  const determinant = east[axis] * depth[other] - east[other] * depth[axis];
  return ((eastward - east[2]) * depth[other] - (downward - depth[2]) * east[other]) / determinant + 0;
}
