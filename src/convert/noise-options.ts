import type { Input } from "../bytes/place.ts";
import type { Noise } from "../harmonics/map-making/noise.ts";
import type { SolverOptions } from "../harmonics/map-making/solve.ts";
import type { StreamChoices } from "../map/catalogue.ts";

export interface NoiseOptions extends StreamChoices, SolverOptions {
  /** Takes each catalogue as samples in time order, with this noise. `spectrum` is a text table of Hz and power. */
  noise?: Noise | { spectrum: Input; rate?: number };
}

/** The options that need `noise`. */
export const SOLVING_KEYS: readonly (keyof NoiseOptions)[] = [
  "angle",
  "time",
  "flag",
  "tolerance",
  "maxIterations",
];
