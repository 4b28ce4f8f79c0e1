// Projections that cut, turn or stretch the HPX plane.
import { type PairOutput, type PointFunction, setInvalid } from "../core/batch.ts";
import { checkWhole } from "../core/check.ts";
import { clamp } from "../sphere/angles.ts";
import type { ProjectionDefinition, RawProjection } from "./definition.ts";
import { createHpx } from "./hpx.ts";
import { EDGE } from "./hpx-constants.ts";

/** `move` takes a point of the HPX plane to its new place, and `moveBack` returns it, or gives NaN. */
function rearranged(hpx: RawProjection, move: PointFunction, moveBack: PointFunction): RawProjection {
  const { forward, inverse } = hpx;
  return {
    ...hpx,
    forward(phi, theta, out): void {
      forward(phi, theta, out);
      move(out[0], out[1], out);
    },
    inverse(x, y, out): void {
      moveBack(x, y, out);
      if (!Number.isNaN(out[0])) inverse(out[0], out[1], out);
    },
  };
}

/** Which of the four gores holds x, from 0 at −180. */
function goreOf(x: number): number {
  return clamp(Math.floor((x + 180) / 90), 0, 3);
}

/** Calabretta & Lowe 2013: each gore is turned about the pole until its middle points along its longitude. */
function spreadWings(x: number, y: number, out: PairOutput): void {
  const gore = goreOf(x);
  const across = x - (90 * gore - 135);
  const sin = gore < 2 ? -Math.SQRT1_2 : Math.SQRT1_2;
  const cos = gore === 1 || gore === 2 ? Math.SQRT1_2 : -Math.SQRT1_2;
  out[0] = (90 - y) * sin + across * cos;
  out[1] = across * sin - (90 - y) * cos;
}

function foldWings(x: number, y: number, out: PairOutput): void {
  const sin = x < 0 ? -Math.SQRT1_2 : Math.SQRT1_2;
  const cos = y > 0 ? -Math.SQRT1_2 : Math.SQRT1_2;
  const across = x * cos + y * sin;
  const middle = (y > 0 ? 135 : 45) * (x < 0 ? -1 : 1);
  out[0] = middle + clamp(across, -45, 45);
  out[1] = 90 - (x * sin - y * cos);
  if (!(Math.abs(across) <= 45 + EDGE)) setInvalid(out);
}

export const XPH: ProjectionDefinition = {
  code: "XPH",
  name: "HEALPix polar, or butterfly",
  parameters: [],
  origin: [0, 90],
  create: (): RawProjection => rearranged(createHpx(4, 3, "Wings"), spreadWings, foldWings),
};

/** Cosines of whole quarter turns. */
const QUARTERS = [1, 0, -1, 0];

/** Turns (x, y) about the pole of gore `from`, and puts that pole on gore `to`. The south is a mirror image. */
function turnCap(x: number, y: number, quarters: number, from: number, to: number, out: PairOutput): void {
  const u = x - (90 * from - 135);
  const v = Math.abs(y) - 90;
  const cos = QUARTERS[quarters & 3];
  const sin = QUARTERS[(quarters + 3) & 3];
  out[0] = 90 * to - 135 + (u * cos - v * sin);
  out[1] = Math.sign(y) * (90 + (u * sin + v * cos));
}

function createRhealpix(north: number, south: number): RawProjection {
  function join(x: number, y: number, out: PairOutput): void {
    out[0] = x;
    out[1] = y;
    const square = y > 0 ? north : south;
    if (Math.abs(y) > 45) turnCap(x, y, goreOf(x) - square, goreOf(x), square, out);
  }
  function part(x: number, y: number, out: PairOutput): void {
    out[0] = x;
    out[1] = Math.abs(y) <= 45 + EDGE ? clamp(y, -45, 45) : NaN;
    if (Math.abs(y) <= 45 + EDGE) return;
    const square = y > 0 ? north : south;
    const u = x - (90 * square - 135);
    const v = Math.abs(y) - 90;
    const quarters = Math.abs(u) > Math.abs(v) ? (u > 0 ? 1 : 3) : v > 0 ? 2 : 0;
    if (Math.max(Math.abs(u), Math.abs(v)) <= 45 + EDGE)
      turnCap(x, y, -quarters, square, (square + quarters) & 3, out);
    else setInvalid(out);
  }
  return rearranged(createHpx(4, 3, "Caps", [90 * north - 135, 90 * south - 135]), join, part);
}

export const RHEALPIX: ProjectionDefinition = {
  code: "rHEALPix",
  name: "rearranged HEALPix, or pseudo-quadcube",
  parameters: [
    { name: "northSquare", default: 0 },
    { name: "southSquare", default: 0 },
  ],
  origin: [0, 0],
  create: ({ northSquare, southSquare }): RawProjection =>
    createRhealpix(
      checkWhole("northSquare", northSquare, 0, 3),
      checkWhole("southSquare", southSquare, 0, 3),
    ),
};

/** Calabretta 2004, section 2.3: H and the stretch of y that make the facets' halves regular. */
export const SCALINGS: Readonly<Record<string, { H: number; stretch: number }>> = {
  triangular: { H: 6, stretch: Math.sqrt(3) },
  hexagonal: { H: 3, stretch: 1 / Math.sqrt(3) },
};
