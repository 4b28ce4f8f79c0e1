// The areas of a plane's squares, as the cells of a grid measure them. Dividing by these keeps a total exactly.
import { checkMemory } from "../../bytes/source.ts";
import { pause } from "../../core/abort.ts";
import type { Job } from "../../core/progress.ts";
import type { Grid } from "../../grid/grid.ts";
import type { Coverage } from "../../map/coverage.ts";
import type { Frame } from "../../sphere/frame.ts";
import { FrameTransform } from "../../sphere/frame-transform.ts";
import { areasOf, cellsIn, movedCircle, skyShare } from "../cells-near.ts";
import type { Circle } from "../plane.ts";
import { OverlapFinder, type Surface } from "./overlap-finder.ts";
import type { Batch } from "./overlap-task.ts";
import { visitsOf } from "./push.ts";

export interface Measured extends Surface {
  /** Holds the squares that matter. */
  readonly circle: Circle;
  readonly coverage?: Coverage;
}

export class MeasuredSquares {
  private readonly areas: Float64Array;
  private readonly coverage: Coverage | undefined;

  private constructor({ plane, coverage }: Measured) {
    const size = coverage?.count ?? plane.size;
    checkMemory(8 * size, "use the average method");
    this.coverage = coverage;
    this.areas = new Float64Array(size + 1);
  }

  /** `frame` is the grid's. */
  static async measure(surface: Measured, grid: Grid, frame: Frame, job: Job): Promise<MeasuredSquares> {
    const measured = new MeasuredSquares(surface);
    const finder = new OverlapFinder(grid, frame, [surface]);
    const circle = movedCircle(surface.circle, new FrameTransform(surface.frame, frame));
    const visits = visitsOf(finder.partsNear(circle));
    for await (const [visit, batches] of finder.overlapsOf(
      visits,
      grid.size * skyShare(circle),
      job.signal,
    )) {
      const cellAreas = areasOf(grid, cellsIn(visit.stretches));
      for (const batch of batches) {
        await pause(job.signal);
        measured.add(batch, cellAreas);
      }
      job.progress?.(visit.done);
    }
    return measured;
  }

  areaOf(square: number): number {
    return this.areas[this.placeOf(square)];
  }

  private add({ count, owners, squares, shares }: Batch, cellAreas: Float64Array): void {
    for (let k = 0; k < count; k++) this.areas[this.placeOf(squares[k])] += shares[k] * cellAreas[owners[k]];
  }

  /** The squares that a partial map does not list share one last place. */
  private placeOf(square: number): number {
    const { coverage } = this;
    if (!coverage) return square;
    const place = coverage.placeOf(square);
    return coverage.placeOf(square + 1) > place ? place : coverage.count;
  }
}
