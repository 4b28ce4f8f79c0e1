// The twin of `RingStencil` in src/grid/rings.ts, between the rings of a table that src/resample/ring-weights.ts makes.

// The bytes of one ring in the table, whose four floats come in this order.
const LATITUDE: usize = 0;
const SIZE: usize = 8;
const FIRST_LONGITUDE: usize = 16;
const FIRST_CELL: usize = 24;
const RING: usize = 32;

/** One entry of this ring and of the next. */
function pair(ring: usize, entry: usize): v128 {
  return v128.load64_lane(ring + entry + RING, v128.load64_zero(ring + entry), 1);
}

/** Stores west and east of the northern lane, then of the southern. */
function storeFour(at: usize, west: v128, east: v128): void {
  v128.store(at, v128.shuffle<f64>(west, east, 0, 2));
  v128.store(at, v128.shuffle<f64>(west, east, 1, 3), 16);
}

/**
 * Four cells and weights for each point. `steps` holds, for equal steps of colatitude, the address of a ring that
 * is north of the step, or of the first. A point that is not between two rings, or not within a turn of their
 * start, gets −1 and NaN. Returns how many of those are on the sphere.
 */
export function weigh(
  lons: usize,
  lats: usize,
  count: usize,
  cells: usize,
  weights: usize,
  steps: usize,
  stepsADegree: f64,
  outermost: f64,
): i32 {
  const turn = f64x2.splat(360);
  const one = f64x2.splat(1);
  let left = 0;
  for (let k: usize = 0; k < count; k++) {
    const lon = load<f64>(lons + 8 * k);
    const lat = load<f64>(lats + 8 * k);
    if (!(lat <= outermost && lat > -outermost && lon >= 0 && lon < 360)) {
      storeFour(cells + 32 * k, f64x2.splat(-1), f64x2.splat(-1));
      storeFour(weights + 32 * k, f64x2.splat(NaN), f64x2.splat(NaN));
      left += i32(abs(lat) <= 90);
      continue;
    }
    let north = load<usize>(steps + 4 * usize(i32((90 - lat) * stepsADegree)));
    // A step is narrower than the gap between two rings.
    north += RING * usize(load<f64>(north + RING + LATITUDE) >= lat);
    const top = load<f64>(north + LATITUDE);
    const southShare = (top - lat) / (top - load<f64>(north + RING + LATITUDE));
    const share = f64x2(1 - southShare, southShare);
    const size = pair(north, SIZE);
    const place = f64x2.div(f64x2.mul(f64x2.sub(f64x2.splat(lon), pair(north, FIRST_LONGITUDE)), size), turn);
    const floor = f64x2.floor(place);
    const raised = f64x2.add(floor, v128.and(f64x2.lt(floor, f64x2.splat(0)), size));
    const west = f64x2.sub(raised, v128.and(f64x2.ge(raised, size), size));
    const east = v128.and(f64x2.add(west, one), f64x2.lt(f64x2.add(west, one), size));
    const first = pair(north, FIRST_CELL);
    storeFour(cells + 32 * k, f64x2.add(first, west), f64x2.add(first, east));
    const part = f64x2.sub(place, floor);
    storeFour(weights + 32 * k, f64x2.mul(share, f64x2.sub(one, part)), f64x2.mul(share, part));
  }
  return left;
}
