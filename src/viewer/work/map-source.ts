// A map as a source. A HiPS and a multi-order map each have a way of their own to a picture.
import type { Pair } from "../../core/batch.ts";
import type { Grid } from "../../grid/grid.ts";
import { HealpixGrid } from "../../grid/healpix.ts";
import { pyramidOf } from "../../map/pyramid.ts";
import type { SkyMap } from "../../map/sky-map.ts";
import { resolutionOf } from "../../resample/plane.ts";
import type { Merging } from "./bins.ts";
import { type Cells, cellsOfGrid, type Sight } from "./cells.ts";
import { hipsPasses } from "./hips-passes.ts";
import { multiOrderSource } from "./multi-order-source.ts";
import { merged, type Pass, passesOf, roughPasses, type Work } from "./passes.ts";
import { MANY_CELLS } from "./read.ts";
import { type Cell, edgeSteps, type Source, unzipped } from "./source.ts";
import { Summary } from "./summary.ts";

/** The largest maps that are read whole for a wide view: nside 4096 on this machine, and 1024 from afar. */
const [MOST_SUMMARIZED, MOST_FETCHED] = [2 ** 28, 2 ** 24];

function cellOfGrid(grid: Grid, point: Pair): Cell | undefined {
  const index = grid.pixelAt(...point);
  const width = resolutionOf(grid);
  if (index < 0) return undefined;
  return {
    name: grid instanceof HealpixGrid ? `${index} ${grid.ordering.toUpperCase()}` : String(index),
    width,
    outline: () => unzipped(grid.boundary(index, edgeSteps(width))),
  };
}

async function* summarizedPasses(
  cells: Cells,
  summary: Summary,
  sight: Sight,
  merging: Merging,
  work: Work,
): AsyncGenerator<Pass> {
  yield* roughPasses(summary.levelFor(sight) ?? cells, sight, work);
  if (work.depth !== "full") return;
  await summary.build(work);
  const level = summary.levelFor(sight) as Cells;
  yield await merged(level, sight, level.near(sight), merging, work);
}

function plainPasses(
  { parts }: SkyMap,
  places: readonly number[],
  merging: Merging,
  isFar: boolean,
): Source["passes"] {
  const columns = places.map((place) => parts.columns[place]);
  const cells = cellsOfGrid(parts.grid, columns, parts.coverage);
  const isSummarized = cells.count >= MANY_CELLS && cells.count <= (isFar ? MOST_FETCHED : MOST_SUMMARIZED);
  const summary = isSummarized ? new Summary(parts.grid, cells, merging) : undefined;
  return (sight, work) =>
    summary?.suits(sight)
      ? summarizedPasses(cells, summary, sight, merging, work)
      : passesOf(cells, sight, merging, work);
}

/** `places` are those of the columns. */
export function mapSource(map: SkyMap, places: readonly number[], merging: Merging, isFar: boolean): Source {
  const { grid, parts } = map;
  const { ranged } = parts.columns[places[0]];
  if (ranged && parts.multiOrder)
    return multiOrderSource(ranged, parts.multiOrder, merging, parts.grid.ellipsoid);
  const pyramid = pyramidOf(parts);
  return {
    lies: "sky",
    cellWidths: [resolutionOf(grid), resolutionOf(grid)],
    passes: pyramid
      ? (sight, work) => hipsPasses(pyramid, places, sight, merging, work)
      : plainPasses(map, places, merging, isFar),
    cellAt: (point) => cellOfGrid(grid, point),
    valuesAt: (point, signal) =>
      Promise.all(places.map((column) => map.valueAt(...point, { column, signal }))),
  };
}
