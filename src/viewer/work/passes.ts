// The values of a picture, first roughly and then in full.
import { pause } from "../../core/abort.ts";
import type { ArrayPair } from "../../core/batch.ts";
import type { Progress } from "../../core/progress.ts";
import type { Runs } from "../../region/runs.ts";
import { latticeOf, type Size } from "../view.ts";
import { Bins, type Merging, pixelsAt } from "./bins.ts";
import type { Cells, Sight } from "./cells.ts";
import { type Channels, countIn, everyCell, gathered, MANY_CELLS } from "./read.ts";

/** Values row by row from the top, one for each block of `pitch` pixels a side. */
export interface Pass extends Size {
  readonly pitch: number;
  readonly channels: Channels;
  /** 1 where a value could be, blank or not. */
  readonly sky: Uint8Array;
  /** Set if it is the last, though some cells have not counted. */
  readonly isSampled?: boolean;
}

export interface Work {
  readonly signal: AbortSignal;
  readonly progress: Progress;
  /** "sketch" ends with a rough pass, and "backdrop" with one value from under each pixel. */
  readonly depth: "sketch" | "backdrop" | "full";
}

/** The most cells that are read for one picture. */
export const MOST_MERGED = 2 ** 25;
/** A cell that is this many pixels wide cannot slip between their middles. */
const WIDE_CELL = 3;
const ROUGH_PITCH = 3;
/** The width in pixels of what one read stands for, pass by pass. */
const BLOCKS = [32, 16, 8, 4, 2, 1];
/** In milliseconds. The next pass would take up to four times as long. */
const LONGEST_PASS = 2000;

export interface Lattice extends Size {
  readonly pitch: number;
  readonly points: ArrayPair;
  /** Longitudes, which are NaN off the sky. Without them, the sky ends where the cells do. */
  readonly lons?: Float64Array;
}

export function latticeIn({ lens, globe }: Sight, pitch: number): Lattice {
  const { width, height, points } = latticeOf(lens, pitch);
  return { width, height, pitch, points: lens.toSky(...points), lons: globe?.toSky(...points)[0] };
}

export function passOf(
  { width, height, pitch, lons }: Lattice,
  indices: Float64Array,
  channels: Channels,
): Pass {
  const sky = new Uint8Array(indices.length);
  for (let i = 0; i < sky.length; i++) sky[i] = Number(lons ? !Number.isNaN(lons[i]) : indices[i] >= 0);
  return { width, height, pitch, channels, sky };
}

export function roughPitch({ depth }: Work): number {
  return depth === "backdrop" ? 1 : ROUGH_PITCH;
}

async function sampled(cells: Cells, sight: Sight, pitch: number, factor: number, work: Work): Promise<Pass> {
  const lattice = latticeIn(sight, pitch);
  const indices = cells.indicesAt(...lattice.points);
  return passOf(lattice, indices, await gathered(cells, cells.thinned(indices, factor), work.signal));
}

/** Ever finer, for as long as that stays quick. */
async function* thinnedPasses(cells: Cells, sight: Sight, finest: number, work: Work): AsyncGenerator<Pass> {
  const across = sight.step / cells.width;
  for (const block of BLOCKS.filter((each) => each >= finest)) {
    const start = performance.now();
    const factor = 2 ** Math.max(0, Math.round(Math.log2(block * across)));
    const pass = await sampled(cells, sight, finest === 1 && block <= 4 ? 1 : ROUGH_PITCH, factor, work);
    const isLast = block === finest || performance.now() - start > LONGEST_PASS;
    yield { ...pass, isSampled: isLast && finest === 1 };
    if (isLast) return;
  }
}

/** Every cell counts toward the pixel that holds its center. A pixel that gets none shows the cell under it. */
export async function merged(
  cells: Cells,
  sight: Sight,
  runs: Runs,
  merging: Merging,
  work: Work,
): Promise<Pass> {
  const { lens } = sight;
  const bins = cells.columns.map(() => new Bins(new Float64Array(lens.width * lens.height), merging));
  const isReached = new Uint8Array(lens.width * lens.height);
  const total = countIn(cells, runs);
  let done = 0;
  for await (const { indices, channels } of everyCell(cells, runs, work.signal)) {
    const pixels = pixelsAt(lens.toPicture(...cells.centersOf(indices)), lens);
    for (const [c, values] of channels.entries()) bins[c].add(pixels, values);
    for (let i = 0; i < pixels.length; i++) if (pixels[i] >= 0) isReached[pixels[i]] = 1;
    done += indices.length;
    work.progress(done / total);
  }
  await pause(work.signal);
  const lattice = latticeIn(sight, 1);
  const indices = cells.indicesAt(...lattice.points);
  const missed = new Float64Array(indices.length);
  for (let at = 0; at < missed.length; at++) missed[at] = isReached[at] ? -1 : indices[at];
  const channels = await gathered(cells, missed, work.signal);
  for (const [c, { values }] of bins.entries())
    for (let at = 0; at < values.length; at++) if (isReached[at]) channels[c][at] = values[at];
  return passOf(lattice, indices, channels);
}

export function isWide({ width }: Pick<Cells, "width">, { step }: Sight): boolean {
  return width >= WIDE_CELL * step;
}

/** A first look, from as few reads as will make a picture. */
export async function* roughPasses(cells: Cells, sight: Sight, work: Work): AsyncGenerator<Pass> {
  const inSight = sight.lens.width * sight.lens.height * (sight.step / cells.width) ** 2;
  if (Math.min(inSight, cells.count) < MANY_CELLS)
    yield await sampled(cells, sight, roughPitch(work), 1, work);
  else yield* thinnedPasses(cells, sight, 8, work);
}

export async function* passesOf(
  cells: Cells,
  sight: Sight,
  merging: Merging,
  work: Work,
): AsyncGenerator<Pass> {
  if (work.depth !== "full") return yield* roughPasses(cells, sight, work);
  if (isWide(cells, sight)) {
    yield* roughPasses(cells, sight, work);
    return yield await sampled(cells, sight, 1, 1, work);
  }
  const runs = cells.near(sight);
  if (countIn(cells, runs) > MOST_MERGED) return yield* thinnedPasses(cells, sight, 1, work);
  yield* roughPasses(cells, sight, work);
  yield await merged(cells, sight, runs, merging, work);
}
