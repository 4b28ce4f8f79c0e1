import type { SolveMapOptions } from "../harmonics/map-making/solved-map.ts";
import type { Samples } from "../harmonics/map-making/timeline.ts";
import type { SkyMap } from "../map/sky-map.ts";

/** The generalized least-squares map of samples in time order, or of several streams with independent noise. */
export async function solveMap(
  samples: Samples | readonly Samples[],
  options: SolveMapOptions,
): Promise<SkyMap> {
  const { mapOfArrays } = await import("../harmonics/map-making/solved-map.ts");
  return mapOfArrays([samples].flat(), options);
}
