// Calabretta 2004, eq. 16–27, with the K of the FITS convention. The twin is simd/assembly/hpx-kernel.ts.
import { type Pair, type PairOutput, setInvalid } from "../core/batch.ts";
import { checkWhole } from "../core/check.ts";
import { WASM } from "../simd/generated/hpx-kernel.ts";
import { inSlots, lazyKernel } from "../simd/kernel.ts";
import { clamp, latitudeOfSine, RADIANS } from "../sphere/angles.ts";
import { sine } from "../sphere/series.ts";
import type { ProjectionDefinition, RawProjection } from "./definition.ts";
import { EDGE, hpxConstants } from "./hpx-constants.ts";

const hpxKernel = lazyKernel(WASM);

/** With `move`, the batch forms also make that move of simd/assembly/moves.ts. */
export function createHpx(
  H: number,
  K: number,
  move: "" | "Wings" | "Caps" = "",
  capMiddles?: Pair,
): RawProjection {
  const constants = hpxConstants(H, K, capMiddles);
  const { HALF_FACET, SOUTH_SHIFT, THETA_X, Y_SCALE, Y_X, Y_POLE } = constants;
  const { ROOT_2K, PER_2K, PER_HALF_FACET, PER_Y_SCALE } = constants;

  /** φc of eq. 21. For even K the southern facets are shifted by half their width. */
  function facetMiddle(phi: number, south: boolean): number {
    const shift = south ? SOUTH_SHIFT : 0;
    const column = clamp(Math.floor(((phi + 180) * H) / 360 + shift), 0, H - 1 + 2 * shift);
    return 2 * (column - shift) * HALF_FACET + (HALF_FACET - 180);
  }

  function forward(phi: number, theta: number, out: PairOutput): void {
    const size = Math.abs(theta);
    if (size <= THETA_X) {
      out[0] = phi;
      out[1] = Y_SCALE * sine(theta * RADIANS);
      return;
    }
    // Eq. 20 by the half angle, which does not cancel near the pole.
    const sigma = ROOT_2K * sine((90 - size) * 0.5 * RADIANS);
    const middle = facetMiddle(phi, theta < 0);
    out[0] = middle + (phi - middle) * sigma;
    out[1] = Math.sign(theta) * (Y_POLE - HALF_FACET * sigma);
  }

  function inverse(x: number, y: number, out: PairOutput): void {
    const size = Math.abs(y);
    const depth = Y_POLE - size;
    const middle = facetMiddle(x, y < 0);
    if (Math.abs(x) > 180 + EDGE || (size > Y_X && Math.abs(x - middle) > depth + EDGE)) {
      setInvalid(out);
    } else if (size <= Y_X) {
      const z = size * PER_Y_SCALE;
      out[0] = clamp(x, -180, 180);
      out[1] = Math.sign(y) * latitudeOfSine(z, (1 - z) * 0.5);
    } else {
      const sigma = Math.max(depth, 0) * PER_HALF_FACET;
      const halfGap = sigma * sigma * PER_2K;
      out[0] = clamp(
        middle + clamp(sigma > 0 ? (x - middle) / sigma : 0, -HALF_FACET, HALF_FACET),
        -180,
        180,
      );
      out[1] = Math.sign(y) * latitudeOfSine(1 - 2 * halfGap, halfGap);
    }
  }

  const kernel = hpxKernel();
  if (!kernel) return { forward, inverse };
  const slots = inSlots(constants);
  return {
    forward,
    inverse,
    forwardMany: kernel.run.bind(kernel, `forward${move}`, slots),
    inverseMany: kernel.run.bind(kernel, `inverse${move}`, slots),
  };
}

export const HPX: ProjectionDefinition = {
  code: "HPX",
  name: "HEALPix",
  parameters: [
    { name: "H", pv: 1, default: 4 },
    { name: "K", pv: 2, default: 3 },
  ],
  origin: [0, 0],
  create: ({ H, K }): RawProjection => createHpx(checkWhole("H", H, 1), checkWhole("K", K, 1)),
};
