// What it takes to give a grid's cells their values, and which cells each field may touch.

import type { ArrayPair } from "../core/batch.ts";
import { cellRange } from "../core/batch.ts";
import type { Grid } from "../grid/grid.ts";
import type { MergePlan } from "../map/merge/plan.ts";
import type { Frame } from "../sphere/frame.ts";
import { FrameTransform } from "../sphere/frame-transform.ts";
import { separation } from "../sphere/matrix3.ts";
import { cellsIn, movedCircle, reachOf } from "./cells-near.ts";
import type { Field } from "./field.ts";
import type { Method } from "./methods.ts";
import type { Polarization } from "./polarization.ts";
import { type Stretches, stretchesOf } from "./stretches.ts";

export interface Resampling {
  readonly fields: readonly Field[];
  readonly grid: Grid;
  readonly frame: Frame;
  readonly method: Method;
  readonly plan: MergePlan;
  readonly polarization: Polarization;
  /** The only cells that are asked for, in rising order. Each is near one of the fields. */
  readonly listed?: Float64Array;
}

/** Some of a part's cells. */
export interface NearCells {
  readonly stretches: Stretches;
  /** Where they are in the part. Undefined if they are all of it. */
  readonly places?: Float64Array;
}

function placesNear({ grid, frame }: Resampling, field: Field, [lons, lats]: ArrayPair): Float64Array {
  const { center, radius } = movedCircle(field.circle, new FrameTransform(field.frame, frame));
  const reach = radius + reachOf(grid);
  return cellRange(0, lons.length).filter(
    (i) => Math.abs(lats[i] - center[1]) <= reach && separation(lons[i], lats[i], ...center) <= reach,
  );
}

/** For each field, the cells of a part that may touch it. */
export function nearCells(job: Resampling, part: Stretches): NearCells[] {
  const { fields, grid, listed } = job;
  const reachesAll = ({ circle }: Field): boolean =>
    circle.radius === 180 || (listed !== undefined && fields.length === 1);
  if (fields.every(reachesAll)) return fields.map(() => ({ stretches: part }));
  const cells = cellsIn(part);
  const centers = grid.centerMany(cells);
  return fields.map((field): NearCells => {
    if (reachesAll(field)) return { stretches: part };
    const places = placesNear(job, field, centers);
    return { stretches: stretchesOf(places.map((place) => cells[place])), places };
  });
}
