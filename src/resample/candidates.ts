// The cells of a grid that some fields may give a value.
import type { Steps } from "../core/abort.ts";
import type { Grid } from "../grid/grid.ts";
import { checkListed } from "../map/coverage.ts";
import { cosd, RADIANS } from "../sphere/angles.ts";
import type { Frame } from "../sphere/frame.ts";
import { FrameTransform } from "../sphere/frame-transform.ts";
import { cellsNear, movedCircle, reachOf } from "./cells-near.ts";
import type { Field, ImageField } from "./field.ts";
import { inFrameOf } from "./sample.ts";

/** How many times larger than at its reference point a projection may draw a cell. */
const MOST_STRETCH = 4;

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

/** Leaves out the cells that are within an image's circle but clear of its edges. `cells` is overwritten. */
function withinEdges(field: ImageField, grid: Grid, frame: Frame, cells: Float64Array): Float64Array {
  const { plane } = field;
  const [xs, ys] = plane.place(...inFrameOf(field, grid.centerMany(cells), frame));
  const margin = 1 + (MOST_STRETCH * reachOf(grid)) / plane.resolution;
  const [left, right, bottom, top] = plane.bounds;
  let count = 0;
  for (let k = 0; k < cells.length; k++)
    if (!(Math.max(left - xs[k], xs[k] - right, bottom - ys[k], ys[k] - top) > margin))
      cells[count++] = cells[k];
  return cells.slice(0, count);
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
  const lists: Float64Array[] = [new Float64Array(0)];
  for (const field of fields) {
    const circle = movedCircle(field.circle, new FrameTransform(field.frame, frame));
    for (const [cells] of cellsNear(grid, circle)) {
      lists.push((isSeamless(field) ? withinEdges(field, grid, frame, cells) : cells).sort());
      yield;
    }
  }
  while (lists.length > 1) {
    const [a, b] = lists.splice(0, 2);
    lists.push(union(a, b));
    yield;
  }
  return lists[0];
}
