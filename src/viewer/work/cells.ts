// Values that lie somewhere: the cells of a map, or the pixels of an image.
import type { ArrayPair, Pair } from "../../core/batch.ts";
import type { Grid } from "../../grid/grid.ts";
import { HealpixGrid } from "../../grid/healpix.ts";
import type { Column } from "../../map/column.ts";
import type { Coverage } from "../../map/coverage.ts";
import { rangesIn } from "../../region/cells-in.ts";
import type { Runs } from "../../region/runs.ts";
import { disc } from "../../region/shapes/disc.ts";
import type { Lens } from "../../render/lens.ts";
import { resolutionOf } from "../../resample/plane.ts";
import { separation } from "../../sphere/matrix3.ts";
import { latticeOf, through } from "../view.ts";

/** A picture, in the coordinates of what it shows: a map's own frame, or an image's own pixels. */
export interface Sight {
  readonly lens: Lens;
  /** The width of a pixel, in those coordinates. */
  readonly step: number;
  /** For an image on a globe: the globe, whose sky goes on past the image. */
  readonly globe?: Lens;
}

export interface Cells {
  /** One, or three for colors. */
  readonly columns: readonly Column[];
  /** How many have values. */
  readonly count: number;
  readonly coverage?: Coverage;
  /** The width of one. */
  readonly width: number;
  /** -1 where there is none. */
  indicesAt(xs: Float64Array, ys: Float64Array): Float64Array;
  centersOf(indices: Float64Array): ArrayPair;
  /** At least those that the picture shows. */
  near(sight: Sight): Runs;
  /** Stand-ins for cells, at most `factor` cells away, that take few reads. The factor is a power of 2. */
  thinned(indices: Float64Array, factor: number): Float64Array;
}

/** In pixels. */
export const SURVEY_PITCH = 16;
/** A wider disc is not worth its search. */
const WIDEST_DISC = 100;

function runsNear(grid: Grid, { lens, step }: Sight): Runs {
  const whole = Float64Array.of(0, grid.size);
  if (!(grid instanceof HealpixGrid)) return whole;
  const middle: Pair = through(lens.toSky, [lens.width / 2, lens.height / 2]);
  const [lons, lats] = lens.toSky(...latticeOf(lens, SURVEY_PITCH).points);
  const farthest = lons.reduce((most, lon, i) => Math.max(most, separation(lon, lats[i], ...middle)), 0);
  const radius = 1.05 * farthest + SURVEY_PITCH * step;
  // It is NaN if the sky's edge is in sight.
  return radius < WIDEST_DISC ? rangesIn(grid, disc(...middle, radius)) : whole;
}

/** The cell in the middle of each block of a NESTED map. */
function middleCells(indices: Float64Array, factor: number): Float64Array {
  const block = factor ** 2;
  return indices.map((index) =>
    index < 0 ? -1 : Math.floor(index / block) * block + Math.floor(0.75 * block),
  );
}

/** A RING map is cheap to read along its rings, so only some of those are used. */
function onFewRings(grid: HealpixGrid, indices: Float64Array, factor: number): Float64Array {
  const [lons, lats] = grid.centerMany(indices);
  const spacing = factor * resolutionOf(grid);
  const snapped = lats.map((lat) => Math.max(-90, Math.min(90, (Math.floor(lat / spacing) + 0.5) * spacing)));
  // A parallel runs between two rings. The center of one cell on it is on a ring.
  const ringLats = grid.centerMany(grid.pixelAtMany(new Float64Array(lats.length), snapped))[1];
  return grid.pixelAtMany(lons, ringLats);
}

export function cellsOfGrid(grid: Grid, columns: readonly Column[], coverage?: Coverage): Cells {
  return {
    columns,
    coverage,
    count: coverage?.count ?? grid.size,
    width: resolutionOf(grid),
    indicesAt: (lons, lats) => grid.pixelAtMany(lons, lats),
    centersOf: (indices) => grid.centerMany(indices),
    near: (sight) => runsNear(grid, sight),
    thinned(indices, factor): Float64Array {
      if (!(grid instanceof HealpixGrid) || factor === 1) return indices;
      return grid.ordering === "nested" ? middleCells(indices, factor) : onFewRings(grid, indices, factor);
    },
  };
}
