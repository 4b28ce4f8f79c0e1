import { gaussianSky } from "fits-hpx/harmonics";

/** T, E and B with the same power at every l. */
export function whiteSky(lmax, seed = 1) {
  const flat = Array(lmax + 1).fill(1);
  return gaussianSky({ TT: flat, EE: flat, BB: flat }, { seed });
}

/** Every real and imaginary part of one set or several. */
export const numbersIn = (alms) => [alms].flat().flatMap(({ real, imaginary }) => [...real, ...imaginary]);
