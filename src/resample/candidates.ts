// The cells of a grid that some fields may give a value.

import type { Steps } from "../core/abort.ts";
import { cellRange, joined } from "../core/batch.ts";
import type { Grid } from "../grid/grid.ts";
import { checkListed } from "../map/coverage.ts";
import { cosd, RADIANS } from "../sphere/angles.ts";
import type { Frame } from "../sphere/frame.ts";
import { FrameTransform } from "../sphere/frame-transform.ts";
import { type Arc, cellsNear, movedCircle, reachOf } from "./cells-near.ts";
import type { Field, ImageField } from "./field.ts";
import { inFrameOf } from "./sample.ts";

/** How many times larger than at its reference point a projection may draw a cell. */
const MOST_STRETCH = 4;
/** So many cells of a ring are judged by the point in their middle. */
const PROBED = 8;

/** A patch in a projection with no seam, where a cell lies close to its center. */
function isSeamless(field: Field): field is ImageField {
  const { wcs, circle } = field as Partial<ImageField>;
  return circle !== undefined && circle.radius < 180 && ["TAN", "SIN"].includes(wcs?.projection?.code ?? "");
}

/** No less than the part of the sky whose cells are listed for a field. */
export function listedShareOf(field: Field): number {
  const round = (1 - cosd(field.circle.radius)) / 2;
  if (!isSeamless(field)) return round;
  return Math.min(round, (1.1 * field.size * (field.plane.resolution * RADIANS) ** 2) / (4 * Math.PI));
}

/** Leaves out the cells that are within an image's circle but clear of its edges, a few at a time. */
function withinEdges(field: ImageField, grid: Grid, frame: Frame, arc: Arc): Arc[] {
  const { plane } = field;
  const { ring, west, count } = arc;
  const lons = cellRange(0, Math.ceil(count / PROBED)).map(
    (k) => ring.firstLongitude + (360 * (west + (k + 0.5) * PROBED - 0.5)) / ring.count,
  );
  const [xs, ys] = plane.place(...inFrameOf(field, [lons, lons.slice().fill(ring.latitude)], frame));
  const reach = reachOf(grid) + (180 * PROBED * cosd(ring.latitude)) / ring.count;
  const margin = 1 + (MOST_STRETCH * reach) / plane.resolution;
  const [left, right, bottom, top] = plane.bounds;
  const isClear = (k: number): boolean =>
    Math.max(left - xs[k], xs[k] - right, bottom - ys[k], ys[k] - top) > margin;
  const arcs: Arc[] = [];
  for (let k = 0; k < xs.length; k++) {
    const first = k * PROBED;
    while (k < xs.length && !isClear(k)) k++;
    if (k * PROBED > first)
      arcs.push({ ...arc, west: west + first, count: Math.min(count, k * PROBED) - first });
  }
  return arcs;
}

function rises(cells: Float64Array): boolean {
  for (let k = 1; k < cells.length; k++) if (cells[k] < cells[k - 1]) return false;
  return true;
}

function union(a: Float64Array, b: Float64Array): Float64Array {
  const all = new Float64Array(a.length + b.length);
  let count = 0;
  for (let i = 0, j = 0; i < a.length || j < b.length; ) {
    const cell = j === b.length || (i < a.length && a[i] < b[j]) ? a[i++] : b[j++];
    if (count === 0 || cell !== all[count - 1]) all[count++] = cell;
  }
  return all.subarray(0, count);
}

/** In rising order, each once. Short lists are merged, since one long sort could not be stopped. */
export function* candidateCells(fields: readonly Field[], grid: Grid, frame: Frame): Steps<Float64Array> {
  checkListed(Math.round(fields.reduce((total, field) => total + grid.size * listedShareOf(field), 0)));
  /** Each holds chunks that follow one another. */
  const runs: Float64Array[][] = [];
  let last = Infinity;
  for (const field of fields) {
    const circle = movedCircle(field.circle, new FrameTransform(field.frame, frame));
    const trimmed = (arc: Arc): Arc[] =>
      isSeamless(field) && arc.ring.evenlySpaced ? withinEdges(field, grid, frame, arc) : [arc];
    for (const [cells] of cellsNear(grid, circle, trimmed)) {
      if (!rises(cells)) cells.sort();
      if (cells[0] <= last) runs.push([]);
      runs[runs.length - 1].push(cells);
      last = cells[cells.length - 1];
      yield;
    }
  }
  const lists = runs.splice(0).map((chunks) => joined(chunks));
  while (lists.length > 1) {
    const [a, b] = lists.splice(0, 2);
    lists.push(union(a, b));
    yield;
  }
  return lists[0] ?? new Float64Array(0);
}
