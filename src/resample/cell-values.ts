// The values of any cells of a grid, from one map or from several images.
import { runPausing, SharedWork } from "../core/abort.ts";
import type { ArrayPair } from "../core/batch.ts";
import type { Progress } from "../core/progress.ts";
import type { Grid } from "../grid/grid.ts";
import { lastAtMost } from "../map/coverage.ts";
import { type NewCells, wholeCells } from "../map/merge/merger.ts";
import { mapNumbers, type Numbers } from "../map/merge/numbers.ts";
import { fitsMemory, type Group, keepsTotal, Merge, type MergePlan } from "../map/merge/plan.ts";
import type { Frame } from "../sphere/frame.ts";
import { FrameTransform } from "../sphere/frame-transform.ts";
import { separation } from "../sphere/matrix3.ts";
import { CLIPPING_SLACK, MeasuredSquares, pullCells, pushCells, type Target } from "./area/areas.ts";
import { cellRange, movedCircle, reachOf } from "./cells-near.ts";
import type { Field } from "./field.ts";
import { isSampling, type Method } from "./methods.ts";
import { gridPlane, type Plane } from "./plane.ts";
import type { Polarization } from "./polarization.ts";
import { sampleField } from "./sample.ts";

export interface Resampling {
  readonly fields: readonly Field[];
  readonly grid: Grid;
  readonly frame: Frame;
  readonly method: Method;
  readonly plan: MergePlan;
  readonly polarization: Polarization;
}

const PULLED_CELLS: NewCells = { sizeOf: () => 1, slack: 1e-6, areExact: true };

/**
 * Pushing keeps totals exactly, and pulling keeps constants. A map on a grid that is not a plane can only be
 * pushed, and an image only pulled. Where images overlap, their pieces are merged like any others.
 */
export class CellValues {
  private readonly job: Resampling;
  /** The only cells that are asked for, in rising order. */
  private readonly listed: Float64Array | undefined;
  private readonly pushedGroups: readonly Group[];
  private readonly pulledGroups: readonly Group[];
  private readonly measured: Map<Field, MeasuredSquares> = new Map();
  private readonly pushing: SharedWork<Numbers[]> = new SharedWork();

  constructor(job: Resampling, listed?: Float64Array) {
    const [first] = job.fields;
    const { groups } = job.plan;
    const totals = groups.filter(keepsTotal);
    const canPush = first.grid && !isSampling(job.method) && gridPlane(job.grid);
    this.job = job;
    this.listed = listed;
    if (!canPush) this.pushedGroups = [];
    else if (!first.plane) this.pushedGroups = groups;
    else this.pushedGroups = fitsMemory(totals, listed?.length ?? job.grid.size) ? totals : [];
    this.pulledGroups = groups.filter((group) => !this.pushedGroups.includes(group));
  }

  /** The share of the work that `valuesOf` reports as it begins. */
  get firstShare(): number {
    return this.pushedGroups.length === 0 ? 0 : this.pulledGroups.length === 0 ? 1 : 0.5;
  }

  async valuesOf(cells: Float64Array, progress?: Progress, signal?: AbortSignal): Promise<Numbers[]> {
    const { listed, job } = this;
    const centers = job.grid.centerMany(cells);
    const results = this.pulledGroups.length > 0 ? await this.pull(cells, centers, signal) : [];
    if (this.pushedGroups.length > 0) {
      const pushed = await this.pushing.result(() => this.push(progress, signal), signal);
      const places = listed ? cells.map((cell) => lastAtMost(listed, cell)) : cells;
      pushed.forEach((numbers, column) => {
        results[column] = mapNumbers(numbers, (all) => places.map((place) => all[place]));
      });
    }
    job.polarization.turn(results, centers);
    return results;
  }

  private needsMeasuring(field: Field): boolean {
    return this.pulledGroups.some((group) => keepsTotal(group) || (group.rule === "variance" && !field.grid));
  }

  private async push(progress?: Progress, signal?: AbortSignal): Promise<Numbers[]> {
    const { listed } = this;
    const { fields, grid, frame, plan } = this.job;
    const merge = new Merge(plan, this.pushedGroups, listed?.length ?? grid.size);
    await pushCells(
      fields[0],
      gridPlane(grid) as Plane,
      { frame, merge, rules: plan.rules, signal },
      progress,
      listed,
    );
    const area = grid.area(0);
    return merge.finish({ sizeOf: () => area, slack: CLIPPING_SLACK, areExact: true });
  }

  /** The places of the cells that may touch a field. */
  private placesNear(field: Field, [lons, lats]: ArrayPair): Float64Array {
    // The cells that are listed for one field are all near it.
    if (this.listed && this.job.fields.length === 1) return cellRange(0, lons.length);
    const { center, radius } = movedCircle(field.circle, new FrameTransform(field.frame, this.job.frame));
    const reach = radius + reachOf(this.job.grid);
    const isNear = (i: number): boolean =>
      Math.abs(lats[i] - center[1]) <= reach && separation(lons[i], lats[i], ...center) <= reach;
    return radius < 180 ? cellRange(0, lons.length).filter(isNear) : cellRange(0, lons.length);
  }

  private async pull(cells: Float64Array, centers: ArrayPair, signal?: AbortSignal): Promise<Numbers[]> {
    const { fields, grid, frame, method, plan } = this.job;
    const target: Target = {
      frame,
      merge: new Merge(plan, this.pulledGroups, cells.length),
      rules: plan.rules,
      signal,
    };
    for (const field of fields) {
      const places = this.placesNear(field, centers);
      const near = (all: Float64Array): Float64Array =>
        places.length === all.length ? all : places.map((i) => all[i]);
      if (places.length === 0) continue;
      if (isSampling(method)) {
        const sampled = await sampleField(
          field,
          [near(centers[0]), near(centers[1])],
          frame,
          method === "bilinear",
        );
        target.merge.add(
          wholeCells(places),
          sampled.map((values) => ({ values })),
        );
        continue;
      }
      if (this.needsMeasuring(field) && !this.measured.has(field))
        this.measured.set(
          field,
          await runPausing(MeasuredSquares.measure(field, field.circle, grid, frame), signal),
        );
      await pullCells(field, grid, [near(cells), places], target, this.measured.get(field));
    }
    return target.merge.finish(PULLED_CELLS);
  }
}
