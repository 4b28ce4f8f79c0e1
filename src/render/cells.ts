// A map's values in the pixels of a picture. Each cell counts toward the pixel that holds its center, and a pixel
// that holds no center has the value under its own.

import { pause } from "../core/abort.ts";
import type { ArrayPair } from "../core/batch.ts";
import type { Job } from "../core/progress.ts";
import { bytesPer } from "../fits/encoding.ts";
import { decode } from "../fits/values.ts";
import type { Column } from "../map/column.ts";
import { Coverage } from "../map/coverage.ts";
import { listingOf, scan } from "../map/scan.ts";
import { type SkyMap, withColumns } from "../map/sky-map.ts";
import { rangesIn } from "../region/cells-in.ts";
import { disc } from "../region/shapes/disc.ts";
import { reachOf as reachOfCell } from "../resample/cells-near.ts";
import { resolutionOf } from "../resample/plane.ts";
import { frameChange } from "../resample/regrid.ts";
import { DEGREES } from "../sphere/angles.ts";
import { pointOf } from "../sphere/vector.ts";
import { type Locate, placeBlocks } from "./block-places.ts";
import { type Blocker, type BlockSink, blockerFor } from "./blocks.ts";
import type { Lens } from "./lens.ts";
import { reachOf } from "./lens-reach.ts";
import { pixelRuleOf, Tallies } from "./tallies.ts";

/** In pixels: a block's side, and that of a cell which is sure to lie under some pixel's center. */
const BLOCK_SIDE = 0.9;
const LARGE_CELL = 4;
/** Past so many cells in view, they are only sampled. */
const MOST_CELLS = 2 ** 32;
const READ = 2 ** 16;
/** One read costs about as much as so many cells. */
const GAP = 256;

/** −1 outside the picture. */
function pixelsAt(
  xs: Float64Array,
  ys: Float64Array,
  width: number,
  height: number,
  into: Int32Array,
): Int32Array {
  for (let i = 0; i < into.length; i++) {
    const isIn = xs[i] >= 0 && xs[i] < width && ys[i] >= 0 && ys[i] < height;
    into[i] = isIn ? (ys[i] | 0) * width + (xs[i] | 0) : -1;
  }
  return into;
}

function pixelSink(lens: Lens, { frame }: SkyMap, pixels: Tallies): BlockSink {
  const transform = frameChange(frame, lens.frame);
  const { width, height } = lens;
  let [xs, ys, room] = [new Float64Array(0), new Float64Array(0), new Int32Array(0)];
  return ({ numbers, numbering, tallies, centersOf }) => {
    const { length } = numbers;
    if (room.length < length)
      [xs, ys, room] = [new Float64Array(length), new Float64Array(length), new Int32Array(length)];
    const locate: Locate = (some) => {
      const centers = centersOf(some);
      return lens.toPicture(...(transform.isIdentity ? centers : transform.convertMany(...centers)));
    };
    placeBlocks(numbers, numbering, locate, [xs, ys]);
    pixels.addGroups(pixelsAt(xs, ys, width, height, room.subarray(0, length)), tallies);
  };
}

/** Runs that hold every cell in the picture. */
function cellsInView({ grid, frame }: SkyMap, lens: Lens): Coverage {
  const { center, radius } = reachOf(lens);
  if (radius > 1.4) return Coverage.ofRuns(Float64Array.of(0, grid.size));
  const [lon, lat] = frameChange(lens.frame, frame).convert(...pointOf(center));
  const reach = Math.min(2 * Math.asin(radius / 2) * DEGREES + reachOfCell(grid), 180);
  const runs = rangesIn(grid, disc(lon, lat, reach));
  const isInSmallGap = (i: number): boolean => (i % 2 ? runs[i + 1] - runs[i] : runs[i] - runs[i - 1]) < GAP;
  return Coverage.ofRuns(runs.filter((_, i) => !isInSmallGap(i)));
}

/** `read` takes places among the cells of `runs`. */
async function addRuns(
  runs: Coverage,
  read: (from: number, to: number, into: Uint8Array) => Promise<void> | void,
  { encoding }: Column,
  blocker: Blocker,
  job: Job,
): Promise<void> {
  const size = bytesPer(encoding);
  const [stored, numbers] = [new Uint8Array(READ * size), new Float64Array(READ)];
  for (let from = 0; from < runs.count; from += READ) {
    const to = Math.min(from + READ, runs.count);
    await pause(job.signal);
    await read(from, to, stored.subarray(0, (to - from) * size));
    const values = decode(stored, encoding, numbers.subarray(0, to - from));
    // As integers, the places make a loop that is twice as fast.
    runs.eachRun(from, to, (cell, place, count) =>
      blocker.add(cell, values, (place - from) | 0, (place - from + count) | 0),
    );
    job.progress?.(to / runs.count);
  }
  blocker.finish();
}

/** A partial map is read by its list, unless the picture shows only a little of that. */
async function addCells(map: SkyMap, lens: Lens, blocker: Blocker, job: Job): Promise<void> {
  const { coverage, columns } = map.parts;
  const [column] = columns;
  const inView = cellsInView(map, lens);
  if (coverage && coverage.count <= inView.count) {
    const [listed] = listingOf(map.parts).columns;
    return addRuns(coverage, (from, _, into) => listed.read(from, into), listed, blocker, job);
  }
  if (inView.count > MOST_CELLS) return;
  const size = bytesPer(column.encoding);
  const read = async (from: number, to: number, into: Uint8Array): Promise<void> => {
    const pieces: [number, Uint8Array][] = [];
    inView.eachRun(from, to, (cell, place, count) => {
      pieces.push([cell, into.subarray((place - from) * size, (place - from + count) * size)]);
    });
    for (const [cell, bytes] of pieces) await column.read(cell, bytes);
  };
  return addRuns(inView, read, column, blocker, job);
}

/** The small cells of a multi-order map, each weighted by its area. */
function addOwnCells(map: SkyMap, pixel: number, tallies: Tallies, sink: BlockSink, job: Job): Promise<void> {
  const listing = listingOf(map.parts);
  const pixelArea = (pixel / DEGREES) ** 2;
  return scan(listing, job, ({ start, values: [values], areas = values }) => {
    const small = [...values.keys()].filter(
      (i) => areas[i] < LARGE_CELL ** 2 * pixelArea && Number.isFinite(values[i]),
    );
    const blocks = new Tallies(small.length, tallies.rule);
    for (const [k, i] of small.entries()) {
      const weight = tallies.rule === "mean" ? areas[i] / pixelArea : 1;
      blocks.add(k, weight * values[i], weight, values[i] === 0 ? 0 : weight);
    }
    const centersOf = (some: Float64Array): ArrayPair => {
      const centers = Array.from(some, (i) => listing.centerAt(start + i));
      return [Float64Array.from(centers, ([lon]) => lon), Float64Array.from(centers, ([, lat]) => lat)];
    };
    sink({ numbers: Float64Array.from(small), numbering: "any", tallies: blocks, centersOf });
  });
}

/** Gives the pixels that are still NaN the value under their centers. */
async function sampleTheRest(map: SkyMap, lens: Lens, values: Float64Array, { signal }: Job): Promise<void> {
  const transform = frameChange(lens.frame, map.frame);
  const [places, xs, ys] = [new Int32Array(READ), new Float64Array(READ), new Float64Array(READ)];
  for (let at = 0; at < values.length; ) {
    let count = 0;
    for (; at < values.length && count < READ; at++) {
      if (!Number.isNaN(values[at])) continue;
      places[count] = at;
      xs[count] = (at % lens.width) + 0.5;
      ys[count++] = Math.floor(at / lens.width) + 0.5;
    }
    const points = lens.toSky(xs.subarray(0, count), ys.subarray(0, count));
    if (points[0].every(Number.isNaN)) continue;
    const found = await map.valueAtMany(...transform.convertMany(...points), { signal });
    for (let i = 0; i < count; i++) values[places[i]] = found[i];
  }
}

/**
 * Where a projection stretches the sky, a pixel is narrower than a block and may hold no center. It is then more like
 * its neighbors than like one cell.
 */
function fillBetweenBlocks(values: Float64Array, { counts }: Tallies, width: number): void {
  const steps = [-1, 1, -width, width, -2, 2, -3, 3, -4, 4];
  for (let at = 0; at < values.length; at++) {
    if (counts[at] > 0 || !Number.isFinite(values[at])) continue;
    const step = steps.find((each) => counts[at + each] > 0);
    if (step !== undefined) values[at] = values[at + step];
  }
}

/** Row by row from the top, with NaN for blanks and off the sky. */
export async function meansOfCells(
  whole: SkyMap,
  place: number,
  lens: Lens,
  job: Job,
): Promise<Float64Array> {
  const map = withColumns(whole, [whole.parts.columns[place]]);
  if (job.signal) await map.parts.prepare?.(job.signal);
  const pixel = reachOf(lens).pixel * DEGREES;
  const pixels = new Tallies(lens.width * lens.height, pixelRuleOf(map, map.parts.columns[0]));
  const sink = pixelSink(lens, map, pixels);
  if (map.parts.multiOrder) await addOwnCells(map, pixel, pixels, sink, job);
  else if (resolutionOf(map.grid) < LARGE_CELL * pixel)
    await addCells(map, lens, blockerFor(map.grid, BLOCK_SIDE * pixel, pixels.rule, sink), job);
  const values = pixels.values();
  await sampleTheRest(map, lens, values, job);
  if (!map.parts.multiOrder && 3 * resolutionOf(map.grid) < pixel)
    fillBetweenBlocks(values, pixels, lens.width);
  return values;
}
