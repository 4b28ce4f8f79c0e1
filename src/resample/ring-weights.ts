// The bilinear weights of many points on a HEALPix grid, from a table of its rings.
import type { ArrayPair } from "../core/batch.ts";
import type { Grid } from "../grid/grid.ts";
import { HealpixGrid, healpix } from "../grid/healpix.ts";
import { WASM } from "../simd/generated/weights-kernel.ts";
import { instantiate } from "../simd/kernel.ts";

/** The same as the grid's `weightsMany`. */
export type Weigher = (lons: Float64Array, lats: Float64Array, out: ArrayPair) => void;

/** See simd/assembly/weights-kernel.ts. */
interface WeightsKernel {
  readonly memory: WebAssembly.Memory;
  weigh(count: number, stepsADegree: number, outermost: number): number;
}

/** As many as the kernel's memory holds. */
const MOST_RINGS = 2 ** 16;
const CHUNK = 512;
/** Where the kernel's arrays start, counted in floats. */
const [LONS, LATS, CELLS, WEIGHTS, TABLES] = [0, 1, 2, 6, 12].map((chunks) => chunks * CHUNK);
/** The padding keeps the tables from contending for the same lines of the cache. */
const [LATITUDES, SIZES, FIRST_LONGITUDES, FIRST_CELLS, STEPS] = [0, 1, 2, 3, 4].map(
  (table) => TABLES + table * (MOST_RINGS + 64),
);
/** Rings are at least 2/3 of their mean distance apart. */
const STEPS_A_RING = 2;

function fillTables(grid: HealpixGrid, floats: Float64Array, steps: Int32Array): void {
  const { facets } = grid;
  for (let ring = 0; ring < facets.count; ring++) {
    floats[LATITUDES + ring] = facets.ringLatitude(ring);
    floats[SIZES + ring] = facets.size(ring);
    floats[FIRST_LONGITUDES + ring] = facets.firstLongitude(ring);
    floats[FIRST_CELLS + ring] = grid.ringStart(ring + 1);
  }
  for (let step = 0, ring = 0; step < steps.length; step++) {
    // A little north of the step, since a point's step is rounded.
    const lat = 90 - (180 * step) / steps.length + 1e-9;
    while (ring + 1 < facets.count && floats[LATITUDES + ring + 1] > lat) ring++;
    steps[step] = 8 * ring;
  }
}

/** Undefined for any grid but standard HEALPix, or without WebAssembly. */
export function ringWeigher(grid: Grid): Weigher | undefined {
  if (!(grid instanceof HealpixGrid && grid.H === 4 && grid.K === 3 && grid.ringCount <= MOST_RINGS))
    return undefined;
  const kernel = instantiate(WASM) as WeightsKernel | undefined;
  if (!kernel) return undefined;
  const stepCount = STEPS_A_RING * (grid.ringCount + 1);
  const floats = new Float64Array(kernel.memory.buffer, 0, STEPS);
  const steps = new Int32Array(kernel.memory.buffer, floats.byteLength, stepCount);
  fillTables(grid, floats, steps);
  const inRings = healpix({ ...grid.parameters, ordering: "ring" });
  const outermost = grid.facets.ringLatitude(0);

  return (lons, lats, [cells, weights]) => {
    for (let start = 0; start < lons.length; start += CHUNK) {
      const count = Math.min(CHUNK, lons.length - start);
      floats.set(lons.subarray(start, start + count), LONS);
      floats.set(lats.subarray(start, start + count), LATS);
      const left = kernel.weigh(count, stepCount / 180, outermost);
      for (let k = 0; left > 0 && k < count; k++) {
        if (floats[CELLS + 4 * k] >= 0 || Number.isNaN(lats[start + k])) continue;
        const [around, shares] = inRings.weights(lons[start + k], lats[start + k]);
        floats.set(around, CELLS + 4 * k);
        floats.set(shares, WEIGHTS + 4 * k);
      }
      cells.set(floats.subarray(CELLS, CELLS + 4 * count), 4 * start);
      weights.set(floats.subarray(WEIGHTS, WEIGHTS + 4 * count), 4 * start);
    }
    if (grid.ordering === "nested") inRings.toNestedMany(cells, cells);
  };
}
