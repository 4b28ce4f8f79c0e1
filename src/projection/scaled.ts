// HPX with y stretched, so that the facets' halves are regular.
import type { ProjectionDefinition, RawProjection } from "./definition.ts";
import { createHpx } from "./hpx.ts";
import { SCALINGS } from "./rearranged.ts";

function createScaled(H: number, stretch: number): RawProjection {
  const { forward, inverse, forwardMany, inverseMany } = createHpx(H, 3);
  return {
    forward(phi, theta, out): void {
      forward(phi, theta, out);
      out[1] *= stretch;
    },
    inverse: (x, y, out): void => inverse(x, y / stretch, out),
    forwardMany:
      forwardMany &&
      ((a, b, outA, outB): void => {
        forwardMany(a, b, outA, outB);
        for (let i = 0; i < outB.length; i++) outB[i] *= stretch;
      }),
    inverseMany:
      inverseMany &&
      ((a, b, outA, outB): void => {
        for (let i = 0; i < outB.length; i++) {
          const x = a[i];
          outB[i] = b[i] / stretch;
          outA[i] = x;
        }
        inverseMany(outA, outB, outA, outB);
      }),
  };
}

export const SCALED: readonly ProjectionDefinition[] = Object.entries(SCALINGS).map(
  ([code, { H, stretch }]) => ({
    code,
    name: `${code} HEALPix, H = ${H}`,
    parameters: [],
    origin: [0, 0],
    create: (): RawProjection => createScaled(H, stretch),
  }),
);
