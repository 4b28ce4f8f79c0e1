// A picture of a HiPS: from a low order first, then from the order that suits it, as its tiles come.
import { pause } from "../../core/abort.ts";
import { healpix } from "../../grid/healpix.ts";
import type { Pyramid } from "../../map/pyramid.ts";
import { runsOfCells } from "../../region/runs.ts";
import { gatherValues } from "../../resample/field.ts";
import { resolutionOf } from "../../resample/plane.ts";
import type { Merging } from "./bins.ts";
import { type Cells, cellsOfGrid, type Sight, SURVEY_PITCH } from "./cells.ts";
import { isWide, latticeIn, merged, type Pass, passOf, roughPitch, type Work } from "./passes.ts";
import type { Channels } from "./read.ts";

/** A cell may be this many pixels wide before the next order is fetched. */
const WIDEST_CELL = 1.3;
const TILES_AT_ONCE = 12;
const ROUGH_TILES = 32;
/** More would not stay in memory for a second look, and are too many to fetch for a backdrop. */
const MOST_TILES = 64;
/** In milliseconds. */
const BETWEEN_PICTURES = 500;

function gridAt({ facts }: Pyramid, order: number): ReturnType<typeof healpix> {
  return healpix({ nside: facts.tileWidth * 2 ** order, ordering: "nested" });
}

function orderFor(pyramid: Pyramid, step: number): number {
  return (
    pyramid.usable.find((order) => resolutionOf(gridAt(pyramid, order)) <= WIDEST_CELL * step) ??
    pyramid.order
  );
}

/** Any other tile reads as blank, and is not fetched. */
async function cellsOfTiles(
  pyramid: Pyramid,
  places: readonly number[],
  order: number,
  tiles: number[],
): Promise<Cells> {
  const needed = new Set(tiles);
  const { grid, columns } = await pyramid.at(order, { likely: tiles, isNeeded: (tile) => needed.has(tile) });
  const chosen = places.map((place) => columns[place]);
  return { ...cellsOfGrid(grid, chosen), count: tiles.length * pyramid.facts.tileWidth ** 2 };
}

/** Those that exist, from the middle of the picture outward. */
async function tilesUnder(
  pyramid: Pyramid,
  order: number,
  indices: Float64Array,
  width: number,
): Promise<number[]> {
  const area = pyramid.facts.tileWidth ** 2;
  const distances = new Map<number, number>();
  for (let at = 0, last = -1; at < indices.length; at++) {
    const tile = Math.floor(indices[at] / area);
    if (tile === last || tile < 0) continue;
    last = tile;
    const distance = Math.hypot((at % width) - width / 2, (at - indices.length / 2) / width);
    distances.set(tile, Math.min(distance, distances.get(tile) ?? Infinity));
  }
  const present = await pyramid.tilesAt(order);
  return [...distances]
    .filter(([tile]) => present.placeOf(tile + 1) > present.placeOf(tile))
    .sort((a, b) => a[1] - b[1])
    .map(([tile]) => tile);
}

/** A first look takes few tiles, even where they are small. */
async function roughOrder(pyramid: Pyramid, sight: Sight): Promise<number> {
  const { points, width } = latticeIn(sight, SURVEY_PITCH);
  const suited = orderFor(pyramid, 3 * sight.step);
  for (const order of pyramid.usable.filter((each) => each <= suited).reverse()) {
    const tiles = await tilesUnder(pyramid, order, gridAt(pyramid, order).pixelAtMany(...points), width);
    if (tiles.length <= ROUGH_TILES) return order;
  }
  return pyramid.usable[0];
}

/** An earlier pass at a finer pitch, to stand in for the tiles that are on their way. */
function spread(earlier: Pass, { width, height, pitch }: Omit<Pass, "channels" | "sky">): Channels {
  const ratio = pitch / earlier.pitch;
  return earlier.channels.map((given) => {
    const values = new Float64Array(width * height);
    for (let y = 0; y < height; y++) {
      const row = Math.floor(y * ratio) * earlier.width;
      for (let x = 0; x < width; x++) values[y * width + x] = given[row + Math.floor(x * ratio)];
    }
    return values;
  });
}

function withStandIns(pass: Pass, earlier: Pass | undefined): Pass {
  if (!earlier) return pass;
  const standIns = spread(earlier, pass);
  const channels = pass.channels.map((values, c) =>
    values.map((value, at) => (Number.isNaN(value) && pass.sky[at] ? standIns[c][at] : value)),
  );
  return { ...pass, channels };
}

interface Level {
  readonly pyramid: Pyramid;
  readonly places: readonly number[];
  readonly order: number;
}

/** For each group of the tiles, the pixels that lie on it. */
function pixelsByGroup(indices: Float64Array, tiles: readonly number[], { facts }: Pyramid): number[][] {
  const groups = Array.from({ length: Math.ceil(tiles.length / TILES_AT_ONCE) }, (): number[] => []);
  const groupOf = new Map(tiles.map((tile, turn) => [tile, groups[Math.floor(turn / TILES_AT_ONCE)]]));
  let [last, group]: [number, number[] | undefined] = [-1, undefined];
  for (let at = 0; at < indices.length; at++) {
    const tile = Math.floor(indices[at] / facts.tileWidth ** 2);
    if (tile !== last) [last, group] = [tile, groupOf.get(tile)];
    group?.push(at);
  }
  return groups;
}

/** Yields what has come so far, now and then. Its result is the whole pass, and the tiles in it. */
async function* sampledByTiles(
  { pyramid, places, order }: Level,
  sight: Sight,
  pitch: number,
  work: Work,
  earlier?: Pass,
): AsyncGenerator<Pass, [Pass, number[]]> {
  const lattice = latticeIn(sight, pitch);
  const indices = gridAt(pyramid, order).pixelAtMany(...lattice.points);
  const tiles = await tilesUnder(pyramid, order, indices, lattice.width);
  const channels = places.map(() => new Float64Array(indices.length).fill(NaN));
  const pass = passOf(lattice, indices, channels);
  if (work.depth !== "full" && tiles.length > MOST_TILES) return [pass, []];
  let lastShown = performance.now();
  for (const [turn, pixels] of pixelsByGroup(indices, tiles, pyramid).entries()) {
    const from = turn * TILES_AT_ONCE;
    await pause(work.signal);
    const group = tiles.slice(from, from + TILES_AT_ONCE).sort((a, b) => a - b);
    const { columns } = await cellsOfTiles(pyramid, places, order, group);
    const found = await gatherValues(
      { columns },
      new Float64Array(pixels).map((at) => indices[at]),
    );
    for (const [c, values] of found.entries())
      for (let i = 0; i < values.length; i++) channels[c][pixels[i]] = values[i];
    work.progress((from + group.length) / tiles.length);
    if (performance.now() - lastShown < BETWEEN_PICTURES || from + group.length === tiles.length) continue;
    yield withStandIns(pass, earlier);
    lastShown = performance.now();
  }
  return [pass, tiles];
}

export async function* hipsPasses(
  pyramid: Pyramid,
  places: readonly number[],
  sight: Sight,
  merging: Merging,
  work: Work,
): AsyncGenerator<Pass> {
  const pitch = roughPitch(work);
  const low = { pyramid, places, order: await roughOrder(pyramid, sight) };
  const [rough] = yield* sampledByTiles(low, sight, pitch, work);
  yield rough;
  if (work.depth !== "full") return;
  const order = orderFor(pyramid, sight.step);
  const [fine, tiles] = yield* sampledByTiles({ pyramid, places, order }, sight, 1, work, rough);
  yield fine;
  const cells = await cellsOfTiles(pyramid, places, order, tiles);
  // Colors are a picture already, and hold no lone value that could be lost.
  if (isWide(cells, sight) || tiles.length > MOST_TILES || places.length > 1) return;
  const runs = runsOfCells(tiles).map((tile) => tile * pyramid.facts.tileWidth ** 2);
  yield await merged(cells, sight, runs, merging, work);
}
