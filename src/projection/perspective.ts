// Calabretta & Greisen 2002, sections 5.1.1, 5.1.2 and 5.1.5: the zenithal views from a point.
import type { Pair } from "../core/batch.ts";
import { asind, atan2d, cosd, DEGREES, RADIANS, sind, tand } from "../sphere/angles.ts";
import type { CodedProjection } from "./definition.ts";
import { arctan, type Passes, sinCos, spare } from "./passes.ts";
import { define, demand, slots } from "./standard.ts";

/**
 * Where the ray through (a, b) of the plane first meets the unit sphere, if it moves by (−slantX, −slantY) for
 * each unit of depth. Solved for the depth 1 − sin θ, which does not cancel near the pole.
 */
function meetSphere(a: Float64Array, b: Float64Array, slantX: Float64Array, slantY: Float64Array): void {
  for (let i = 0; i < a.length; i++) {
    const x = a[i];
    const y = b[i];
    const square = x * x + y * y;
    const half = 1 + x * slantX[i] + y * slantY[i];
    const rest = half * half - (1 + slantX[i] * slantX[i] + slantY[i] * slantY[i]) * square;
    const depth = square / (half + Math.sqrt(rest < 0 && rest >= -1e-14 ? 0 : rest));
    const u = x - slantX[i] * depth;
    const v = y - slantY[i] * depth;
    a[i] = u;
    b[i] = 1 - depth;
    slantX[i] = -v;
    slantY[i] = Math.sqrt(u * u + v * v);
  }
  arctan(a, slantX);
  arctan(b, slantY);
}

/** Replaces each point with its place under the plane, and gives its depth 1 − sin θ, by the half angle. */
function placeOnSphere(a: Float64Array, b: Float64Array): Float64Array {
  const [sin, cos] = sinCos(0, a);
  const [depth, cosHalf] = sinCos(1, b, 90, -0.5);
  for (let i = 0; i < a.length; i++) {
    const radius = 2 * depth[i] * cosHalf[i];
    a[i] = radius * sin[i];
    b[i] = -radius * cos[i];
    depth[i] = 2 * depth[i] * depth[i];
  }
  return depth;
}

function createOrthographic(xi: number, eta: number): Passes {
  return {
    forward(a, b): void {
      const depth = placeOnSphere(a, b);
      for (let i = 0; i < a.length; i++) {
        const hidden = 1 - depth[i] + xi * a[i] + eta * b[i] < -1e-15;
        a[i] = hidden ? NaN : (a[i] + xi * depth[i]) * DEGREES;
        b[i] = (b[i] + eta * depth[i]) * DEGREES;
      }
    },
    inverse(a, b): void {
      for (let i = 0; i < a.length; i++) {
        a[i] *= RADIANS;
        b[i] *= RADIANS;
      }
      meetSphere(a, b, spare(0, a).fill(xi), spare(1, a).fill(eta));
    },
  };
}

/** The point of projection is `zP` below the plane, and (xP, yP) from its origin. */
function createSlant(mu: number, phiC: number, thetaC: number): Passes {
  const xP = -mu * cosd(thetaC) * sind(phiC);
  const yP = mu * cosd(thetaC) * cosd(phiC);
  const zP = mu * sind(thetaC) + 1;
  demand(zP !== 0, "mu and thetaC put the point of projection in the plane");
  return {
    forward(a, b): void {
      const depth = placeOnSphere(a, b);
      for (let i = 0; i < a.length; i++) {
        // Of the two points on a ray, only the one nearer the plane is mapped: there the ray enters the sphere.
        const outward = 1 - (a[i] * xP + b[i] * yP + (1 - depth[i]) * (1 - zP));
        const scale = DEGREES / (zP - depth[i]);
        a[i] = outward * scale < 0 ? NaN : (zP * a[i] - xP * depth[i]) * scale;
        b[i] = (zP * b[i] - yP * depth[i]) * scale;
      }
    },
    inverse(a, b): void {
      const [slantX, slantY] = [spare(0, a), spare(1, a)];
      for (let i = 0; i < a.length; i++) {
        a[i] *= RADIANS;
        b[i] *= RADIANS;
        slantX[i] = (a[i] - xP) / zP;
        slantY[i] = (b[i] - yP) / zP;
      }
      meetSphere(a, b, slantX, slantY);
    },
  };
}

/** A view from the axis onto a plane that is tilted by γ. */
function createTilted(mu: number, gamma: number): Passes {
  demand(mu !== -1, "mu must not be -1");
  demand(cosd(gamma) !== 0, "gamma must not be 90 or -90");
  const [tilt, cosGamma, sinGamma] = [tand(gamma), cosd(gamma), sind(gamma)];
  const reach = DEGREES * (mu + 1);
  return {
    forward(a, b): void {
      const [sinPhi, cosPhi] = sinCos(0, a);
      const [sin, cos] = sinCos(1, b);
      for (let i = 0; i < a.length; i++) {
        const below = mu + sin[i] + cos[i] * cosPhi[i] * tilt;
        const hidden = Math.abs(mu) > 1 && sin[i] < -1 / mu;
        const r =
          hidden || (Math.abs(mu * cosGamma) < 1 && below * (mu + 1) < 0) ? NaN : (reach * cos[i]) / below;
        a[i] = r * sinPhi[i];
        b[i] = (-r * cosPhi[i]) / cosGamma;
      }
    },
    inverse(a, b): void {
      const [slantX, slantY] = [spare(0, a), spare(1, a)];
      const far: [number, Pair][] = [];
      for (let i = 0; i < a.length; i++) {
        // The same ray meets the untilted plane here.
        const height = reach + b[i] * sinGamma;
        if (height * (mu + 1) <= 0) far.push([i, meetFarSide(mu, a[i], b[i] * cosGamma, height)]);
        slantX[i] = a[i] / height;
        slantY[i] = (b[i] * cosGamma) / height;
        a[i] = slantX[i] * (mu + 1);
        b[i] = slantY[i] * (mu + 1);
      }
      meetSphere(a, b, slantX, slantY);
      for (const [i, point] of far) [a[i], b[i]] = point;
    },
  };
}

/** A ray that leaves the point of projection away from the pole. */
function meetFarSide(mu: number, x: number, y: number, height: number): Pair {
  const r = Math.sqrt(x * x + y * y);
  const psi = atan2d(height * Math.sign(mu + 1), r);
  return [atan2d(x, -y), psi - asind((mu * r) / Math.sqrt(r * r + height * height))];
}

export const PERSPECTIVE: readonly CodedProjection[] = [
  define("AZP", [0, 90], slots({ mu: 0, gamma: 0 }), ({ mu, gamma }) => createTilted(mu, gamma)),
  define("SZP", [0, 90], slots({ mu: 0, phiC: 0, thetaC: 90 }), ({ mu, phiC, thetaC }) =>
    createSlant(mu, phiC, thetaC),
  ),
  define("SIN", [0, 90], slots({ xi: 0, eta: 0 }), ({ xi, eta }) => createOrthographic(xi, eta)),
];
