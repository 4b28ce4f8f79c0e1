// The twin of `RingStencil` in src/grid/rings.ts, between the rings of tables that src/resample/ring-weights.ts makes.
// A vector's lanes are the rings north and south of one point, which lie side by side in each table.
import { add, div, mul, sub, zero } from "./lanes";

// The addresses of the points, their cells and weights, and the tables, as in ring-weights.ts.
const CHUNK: usize = 8 * 512;
const LONS: usize = 0;
const LATS: usize = CHUNK;
const CELLS: usize = 2 * CHUNK;
const WEIGHTS: usize = 6 * CHUNK;
/** For each point, the offset of its northern ring in a table. */
const NORTHS: usize = 10 * CHUNK;
const CONSTANTS: usize = 11 * CHUNK;
const TABLE: usize = 8 * (65536 + 64);
const LATITUDES: usize = 12 * CHUNK;
const SIZES: usize = LATITUDES + TABLE;
const FIRST_LONGITUDES: usize = LATITUDES + 2 * TABLE;
const FIRST_CELLS: usize = LATITUDES + 3 * TABLE;
/** For equal steps of colatitude, the offset of a ring that is north of the step, or of the first. */
const STEPS: usize = LATITUDES + 4 * TABLE;

/** Stores west and east of the northern lane, then of the southern. */
function storeFour(at: usize, west: v128, east: v128): void {
  v128.store(at, v128.shuffle<f64>(west, east, 0, 2));
  v128.store(at, v128.shuffle<f64>(west, east, 1, 3), 16);
}

function isBetweenRings(at: usize, outermost: f64): bool {
  const lon = load<f64>(at, LONS);
  const lat = load<f64>(at, LATS);
  return lat <= outermost && lat > -outermost && lon >= 0 && lon < 360;
}

/** False if any point is not between two rings. Those get the first. */
function findRings(bytes: usize, stepsADegree: f64, outermost: f64): bool {
  let foundAll = true;
  for (let i: usize = 0; i < bytes; i += 8) {
    let north: usize = 0;
    if (isBetweenRings(i, outermost)) {
      const lat = load<f64>(i, LATS);
      north = load<usize>(4 * usize(i32((90 - lat) * stepsADegree)), STEPS);
      // A step is narrower than the gap between two rings.
      north += 8 * usize(load<f64>(north, LATITUDES + 8) >= lat);
    } else foundAll = false;
    store<usize>(i, north, NORTHS);
  }
  return foundAll;
}

/** Writes the weights, and leaves in CELLS how many whole cells each point is along its two rings. */
function share(bytes: usize): void {
  const one = v128.load(CONSTANTS);
  const turn = v128.load(CONSTANTS + 16);
  for (let i: usize = 0; i < bytes; i += 8) {
    const north = load<usize>(i, NORTHS);
    const top = load<f64>(north, LATITUDES);
    store<f64>(4 * i, (top - load<f64>(i, LATS)) / (top - load<f64>(north, LATITUDES + 8)), WEIGHTS);
    const east = sub(v128.load64_splat(i, LONS), v128.load(north, FIRST_LONGITUDES));
    v128.store(4 * i, div(mul(east, v128.load(north, SIZES)), turn), CELLS);
  }
  for (let i: usize = 0; i < 4 * bytes; i += 32) {
    const south = v128.load64_splat(i, WEIGHTS);
    const shares = v128.shuffle<f64>(sub(one, south), south, 0, 2);
    const place = v128.load(i, CELLS);
    const floor = f64x2.floor(place);
    const part = sub(place, floor);
    v128.store(i, floor, CELLS);
    storeFour(WEIGHTS + i, mul(shares, sub(one, part)), mul(shares, part));
  }
}

function number(bytes: usize): void {
  const one = v128.load(CONSTANTS);
  for (let i: usize = 0; i < bytes; i += 8) {
    const north = load<usize>(i, NORTHS);
    const size = v128.load(north, SIZES);
    const first = v128.load(north, FIRST_CELLS);
    const floor = v128.load(4 * i, CELLS);
    const raised = add(floor, v128.and(f64x2.lt(floor, zero()), size));
    const west = sub(raised, v128.and(f64x2.ge(raised, size), size));
    const east = v128.and(add(west, one), f64x2.lt(add(west, one), size));
    storeFour(CELLS + 4 * i, add(first, west), add(first, east));
  }
}

/**
 * Four cells and weights for each point. A point that is not between two rings, or not within a turn of their
 * start, gets −1 and NaN. Returns how many of those are on the sphere.
 */
export function weigh(count: usize, stepsADegree: f64, outermost: f64): i32 {
  const bytes: usize = count * 8;
  // V8 would rebuild literal vectors inside the loops.
  v128.store(CONSTANTS, f64x2.splat(1));
  v128.store(CONSTANTS + 16, f64x2.splat(360));
  const foundAll = findRings(bytes, stepsADegree, outermost);
  share(bytes);
  number(bytes);
  let left = 0;
  for (let i: usize = 0; !foundAll && i < bytes; i += 8) {
    if (isBetweenRings(i, outermost)) continue;
    storeFour(CELLS + 4 * i, f64x2.splat(-1), f64x2.splat(-1));
    storeFour(WEIGHTS + 4 * i, f64x2.splat(NaN), f64x2.splat(NaN));
    left += i32(abs(load<f64>(i, LATS)) <= 90);
  }
  return left;
}
