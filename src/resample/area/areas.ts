// Merging by area, from the overlaps of cells and squares. Cells are pushed onto a plane, or pull from one.

import { checkMemory } from "../../bytes/source.ts";
import { pause, type Steps } from "../../core/abort.ts";
import type { Progress } from "../../core/progress.ts";
import type { Grid } from "../../grid/grid.ts";
import { lastAtMost } from "../../map/coverage.ts";
import type { Merge } from "../../map/merge/plan.ts";
import type { Rule } from "../../map/merge/rules.ts";
import type { Frame } from "../../sphere/frame.ts";
import { FrameTransform } from "../../sphere/frame-transform.ts";
import { CHUNK, cellsNear, movedCircle } from "../cells-near.ts";
import { type Field, gatherNumbers } from "../field.ts";
import type { Circle, Plane } from "../plane.ts";
import { Overlaps } from "./clip.ts";
import { overlapsOf } from "./overlaps.ts";

/** Pieces have straightened sides, so those that fill a cell or pixel miss its area by up to this much. */
export const CLIPPING_SLACK = 0.01;

/** What the pieces are added to. */
export interface Target {
  readonly frame: Frame;
  readonly merge: Merge;
  readonly rules: readonly Rule[];
  readonly signal?: AbortSignal;
}

function* sourceCells(
  { grid, coverage, frame }: Field,
  plane: Plane,
  planeFrame: Frame,
): Generator<[Float64Array, number]> {
  const circle = movedCircle(plane.circle, new FrameTransform(planeFrame, frame));
  const source = grid as Grid;
  if (!coverage || coverage.count > source.size * (circle.radius / 90) ** 2) yield* cellsNear(source, circle);
  else
    for (let from = 0; from < coverage.count; from += CHUNK)
      yield [coverage.cells(from, Math.min(from + CHUNK, coverage.count)), from / coverage.count];
}

/** Numbers the squares by their places in a rising list, and drops the overlaps with any others. */
function keepListed(overlaps: Overlaps, listed: Float64Array): void {
  const { owners, squares, shares } = overlaps;
  let kept = 0;
  for (let k = 0; k < overlaps.count; k++) {
    const place = lastAtMost(listed, squares[k]);
    if (listed[place] !== squares[k]) continue;
    owners[kept] = owners[k];
    squares[kept] = place;
    shares[kept++] = shares[k];
  }
  overlaps.count = kept;
}

/** Spreads a map's cells over a plane, or over its `listed` squares. Areas are in steradians. */
export async function pushCells(
  field: Field,
  plane: Plane,
  { frame, merge, rules, signal }: Target,
  progress?: Progress,
  listed?: Float64Array,
): Promise<void> {
  const grid = field.grid as Grid;
  const transform = new FrameTransform(field.frame, frame);
  for (const [cells, done] of sourceCells(field, plane, frame)) {
    const inputs = await gatherNumbers(field, rules, merge.inputs, cells);
    const cellAreas = grid.areaMany(cells);
    for (const overlaps of overlapsOf(grid, cells, { plane, transform, out: new Overlaps() })) {
      await pause(signal);
      if (listed) keepListed(overlaps, listed);
      const { count, owners, squares, shares } = overlaps;
      const [areas, sizes] = [new Float64Array(count), new Float64Array(count)];
      for (let k = 0; k < count; k++) {
        sizes[k] = cellAreas[owners[k]];
        areas[k] = shares[k] * sizes[k];
      }
      merge.add({ count, to: squares, from: owners, areas, sizes, shares }, inputs);
    }
    progress?.(done);
  }
}

/** The areas of a plane's squares, as the cells of a grid measure them. Dividing by these keeps a total exactly. */
export class MeasuredSquares {
  private readonly areas: Float64Array;
  private readonly placeOf: (square: number) => number;

  private constructor(plane: Plane, coverage: Field["coverage"]) {
    const size = coverage?.count ?? plane.size;
    checkMemory(8 * size, "use the average method");
    // The squares that a partial map does not list share one last place.
    this.placeOf = (square): number => {
      if (!coverage) return square;
      const place = coverage.placeOf(square);
      return coverage.placeOf(square + 1) > place ? place : size;
    };
    this.areas = new Float64Array(size + 1);
  }

  /** `circle` holds the squares that matter. `frame` is the grid's. */
  static *measure(
    field: Pick<Field, "plane" | "frame" | "coverage">,
    circle: Circle,
    grid: Grid,
    frame: Frame,
  ): Steps<MeasuredSquares> {
    const plane = field.plane as Plane;
    const measured = new MeasuredSquares(plane, field.coverage);
    const transform = new FrameTransform(frame, field.frame);
    for (const [cells] of cellsNear(grid, movedCircle(circle, new FrameTransform(field.frame, frame)))) {
      const areas = grid.areaMany(cells);
      for (const { count, owners, squares, shares } of overlapsOf(grid, cells, {
        plane,
        transform,
        out: new Overlaps(),
      })) {
        for (let k = 0; k < count; k++)
          measured.areas[measured.placeOf(squares[k])] += shares[k] * areas[owners[k]];
        yield;
      }
    }
    return measured;
  }

  areaOf(square: number): number {
    return this.areas[this.placeOf(square)];
  }
}

/** The straightened sides of very large cells measure a whole pixel a few hundredths too small or too large. */
const LEAST_WHOLE = 0.95;

/** A pixel that measures well short of its formula is cut by the sky's outline, and only the rest counts. */
function pixelArea({ areaOf }: Plane, pixel: number, asMeasured: number): number {
  const exact = areaOf ? areaOf(pixel) : NaN;
  return asMeasured > LEAST_WHOLE * exact ? exact : asMeasured;
}

/** Adds, at `places`, what each of these cells covers of a plane. Areas are in units of the cell. */
export async function pullCells(
  field: Field,
  grid: Grid,
  [cells, places]: readonly Float64Array[],
  { frame, merge, rules, signal }: Target,
  measured?: MeasuredSquares,
): Promise<void> {
  const cellAreas = grid.areaMany(cells);
  const transform = new FrameTransform(frame, field.frame);
  // A map's plane is HEALPix, whose cells all have one area.
  const oldArea = field.grid?.area(0);
  for (const { count, owners, squares, shares: areas } of overlapsOf(grid, cells, {
    plane: field.plane as Plane,
    transform,
    out: new Overlaps(),
  })) {
    await pause(signal);
    const [sizes, shares] = [new Float64Array(count), new Float64Array(count)];
    for (let k = 0; k < count; k++) {
      const asMeasured = measured ? measured.areaOf(squares[k]) : NaN;
      sizes[k] = (oldArea ?? pixelArea(field.plane as Plane, squares[k], asMeasured)) / cellAreas[owners[k]];
      shares[k] = areas[k] * (cellAreas[owners[k]] / asMeasured);
      owners[k] = places[owners[k]];
    }
    const inputs = await gatherNumbers(field, rules, merge.inputs, squares.subarray(0, count));
    merge.add({ count, to: owners, areas, sizes, shares }, inputs);
  }
}
