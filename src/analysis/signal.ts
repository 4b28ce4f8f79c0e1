// Where a map's signal is: its cells that are not blank, or else those that differ from its floor.
import type { Pair } from "../core/batch.ts";
import type { Job } from "../core/progress.ts";
import { bytesPer } from "../fits/encoding.ts";
import { decode } from "../fits/values.ts";
import { holdsIntegers } from "../map/kind.ts";
import { rangedOf } from "../map/multi-order.ts";
import { type Listing, listingOf, scan } from "../map/scan.ts";
import { type SkyMap, withColumns } from "../map/sky-map.ts";
import { DEGREES } from "../sphere/angles.ts";
import { type Extent, Extents } from "./extent.ts";

/** Under this share of the peak, a value has the floor's color. */
const FAINT = 1e-3;
/** The share of the total that a field must hold. */
const HELD = 0.98;
/** A first look reads so many runs, of so many cells. */
const [RUNS, RUN] = [48, 64];

/** A few values from all over the map. */
async function glance({ count, columns: [{ read, encoding }] }: Listing): Promise<Float64Array> {
  const [length, size] = [Math.min(count, RUNS * RUN), bytesPer(encoding)];
  const stored = new Uint8Array(length * size);
  if (length === count) await read(0, stored);
  for (let run = 0; run < RUNS && length < count; run++) {
    const start = Math.floor(((run + 0.38) * (count - RUN)) / RUNS);
    await read(start, stored.subarray(run * RUN * size, (run + 1) * RUN * size));
  }
  return decode(stored, encoding, new Float64Array(length));
}

/** Cells that pass the test, unless they take more than `mostArea` steradians. */
async function extentOf(
  map: SkyMap,
  listing: Listing,
  isSignal: (value: number) => boolean,
  mostArea: number,
  job: Job,
): Promise<Extent | undefined> {
  const extents = new Extents();
  let area = 0;
  await scan(listing, job, ({ start, values: [values], areas }) => {
    const places: number[] = [];
    for (let i = 0; i < values.length && area <= mostArea; i++) {
      if (!isSignal(values[i])) continue;
      places.push(i);
      area += areas ? areas[i] : (listing.equalArea as number);
    }
    if (places.length === 0 || area > mostArea) return;
    const cells = listing.cellsAt?.(start, values.length);
    const centers = cells && map.grid.centerMany(places.map((i) => cells[i]));
    for (const [k, i] of places.entries()) {
      const [lon, lat]: Pair = centers ? [centers[0][k], centers[1][k]] : listing.centerAt(start + i);
      extents.add(lon, lat, Math.sqrt(areas ? areas[i] : (listing.equalArea as number)) * DEGREES);
    }
  });
  return area > mostArea ? undefined : extents.finish();
}

/** The value that most cells have, if there is one, and else 0. */
function floorOf(map: SkyMap, seen: Float64Array): number {
  if (map.parts.multiOrder) return 0;
  const set = seen.filter(Number.isFinite).sort();
  const median = set[set.length >> 1];
  return set.filter((value) => value === median).length > 0.7 * set.length ? median : 0;
}

/** How far from the floor a value must be to be signal. Undefined if those nearer it add up to much. */
async function thresholdOf(listing: Listing, floor: number, job: Job): Promise<number | undefined> {
  if (holdsIntegers(listing.columns[0].encoding)) return 0;
  let [peak, total, held] = [0, 0, 0];
  const eachSize = (visit: (size: number, area: number) => void): Promise<void> =>
    scan(listing, job, ({ values: [values], areas }) => {
      for (let i = 0; i < values.length; i++) {
        const size = Math.abs(values[i] - floor);
        if (size > 0 && size < Infinity) visit(size, areas ? areas[i] : 1);
      }
    });
  await eachSize((size, area) => {
    peak = Math.max(peak, size);
    total += size * area;
  });
  await eachSize((size, area) => {
    if (size > FAINT * peak) held += size * area;
  });
  return held >= HELD * total ? FAINT * peak : undefined;
}

/** Undefined if the column has no signal, or if it reaches more than `widest` degrees from its middle. */
export async function signalOf(
  whole: SkyMap,
  column: number,
  widest: number,
  job: Job,
): Promise<Extent | undefined> {
  const map = withColumns(whole, [whole.parts.columns[column]]);
  const { multiOrder, columns } = map.parts;
  const listing = listingOf(map.parts);
  const mostArea = 2 * Math.PI * (1 - Math.cos(widest / DEGREES));
  const within = async (isSignal: (value: number) => boolean): Promise<Extent | undefined> => {
    const extent = await extentOf(map, listing, isSignal, mostArea, job);
    return extent && extent.radius <= widest ? extent : undefined;
  };
  const isSet = (value: number): boolean => !Number.isNaN(value);
  if (multiOrder && rangedOf(columns)[0].outside === 0) return within((value) => value > 0);

  const seen = await glance(listing);
  const listedShare = multiOrder ? 0 : listing.count / map.grid.size;
  const shareOf = (test: (value: number) => boolean): number =>
    (listedShare * seen.filter(test).length) / seen.length;
  const mostShare = Math.min(0.9, 0.3 + mostArea / (4 * Math.PI));
  const patch = shareOf(isSet) < mostShare ? await within(isSet) : undefined;
  if (patch && patch.radius < 90) return patch;

  const floor = floorOf(map, seen);
  const brightest = Math.max(...seen.map((value) => Math.abs(value - floor)).filter(Number.isFinite));
  if (shareOf((value) => Math.abs(value - floor) > FAINT * brightest) > mostShare) return patch;
  const threshold = await thresholdOf(listing, floor, job);
  if (threshold === undefined) return patch;
  return (await within((value) => Math.abs(value - floor) > threshold)) ?? patch;
}
