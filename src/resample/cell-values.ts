// The values of any cells of a grid, from one map or from several images.

import { pause, SharedWork } from "../core/abort.ts";
import { cellRange } from "../core/batch.ts";
import { type Job, stage } from "../core/progress.ts";
import { lastAtMost } from "../map/coverage.ts";
import { wholeCells } from "../map/merge/merger.ts";
import { mapNumbers, type Numbers } from "../map/merge/numbers.ts";
import { fitsMemory, type Group, keepsTotal, Merge } from "../map/merge/plan.ts";
import { PULLED_CELLS, Puller } from "./area/pull.ts";
import { CLIPPING_SLACK, pushCells } from "./area/push.ts";
import { CHUNK, cellsIn, skyShare } from "./cells-near.ts";
import { isSampling } from "./methods.ts";
import { gridPlane, type Plane } from "./plane.ts";
import { nearCells, type Resampling } from "./resampling.ts";
import { sampleField } from "./sample.ts";
import { countOf, endToEnd, type Stretches } from "./stretches.ts";

export type { Resampling };

/** The most values in a band, over all its columns. */
const BAND_VALUES = 2 ** 23;

function pushedGroupsOf({ fields: [first], grid, method, plan, listed }: Resampling): readonly Group[] {
  if (!first.grid || isSampling(method) || !gridPlane(grid)) return [];
  if (!first.plane) return plan.groups;
  const totals = plan.groups.filter(keepsTotal);
  return fitsMemory(totals, listed?.length ?? grid.size) ? totals : [];
}

export function picked(all: Float64Array, places: Float64Array): Float64Array {
  const values = new Float64Array(places.length);
  for (let k = 0; k < places.length; k++) values[k] = all[places[k]];
  return values;
}

/**
 * Pushing keeps totals exactly, and pulling keeps constants. A map on a grid that is not a plane can only be
 * pushed, and an image only pulled. Where images overlap, their pieces are merged like any others.
 */
export class CellValues {
  private readonly job: Resampling;
  private readonly pushedGroups: readonly Group[];
  private readonly puller: Puller | undefined;
  private readonly pushing: SharedWork<Numbers[]> = new SharedWork();

  constructor(job: Resampling) {
    this.job = job;
    this.pushedGroups = pushedGroupsOf(job);
    const pulled = job.plan.groups.filter((group) => !this.pushedGroups.includes(group));
    this.puller = pulled.length > 0 && !isSampling(job.method) ? new Puller(job, pulled) : undefined;
  }

  /** The most cells that a part should have. */
  get partSize(): number {
    return this.puller?.finder.partSize ?? CHUNK;
  }

  /** How many cells are best cut into parts at once. */
  get bandSize(): number {
    const most = Math.ceil(BAND_VALUES / this.job.plan.layouts.length);
    return Math.min(this.puller?.finder.bandSize ?? CHUNK, most);
  }

  partsOf(band: Stretches): Stretches[] {
    return this.puller?.finder.partsOf(band) ?? endToEnd(band, CHUNK);
  }

  /** Each part with its values. Together the parts are the listed cells, or else the whole grid. */
  async *valuesOf(parts: Iterable<Stretches>, job: Job): AsyncGenerator<[Stretches, Numbers[]]> {
    const { progress, signal } = job;
    const { puller, pushedGroups } = this;
    const { grid, listed, polarization } = this.job;
    // Each pass over the cells takes about as long as another.
    const passes = [pushedGroups.length > 0, puller?.measures, puller || pushedGroups.length === 0];
    const [pushedAt, measuredAt] = [1, 2].map(
      (end) => passes.slice(0, end).filter(Boolean).length / passes.filter(Boolean).length,
    );
    const pushed = await this.pushing.result(
      () => this.push({ progress: stage(progress, 0, pushedAt), signal }),
      signal,
    );
    await puller?.measure({ progress: stage(progress, pushedAt, measuredAt), signal });
    let done = 0;
    for await (const [part, results] of this.unpushed(parts, signal)) {
      const cells = pushed.length > 0 || polarization.turns ? cellsIn(part) : new Float64Array(0);
      const places = listed ? cells.map((cell) => lastAtMost(listed, cell)) : cells;
      pushed.forEach((numbers, column) => {
        results[column] = mapNumbers(numbers, (all) => picked(all, places));
      });
      if (polarization.turns) polarization.turn(results, grid.centerMany(cells));
      yield [part, results];
      done += countOf(part);
      stage(progress, measuredAt, 1)?.(done / (listed?.length ?? grid.size));
    }
  }

  private async *unpushed(
    parts: Iterable<Stretches>,
    signal?: AbortSignal,
  ): AsyncGenerator<[Stretches, Numbers[]]> {
    const { fields, grid, listed, method } = this.job;
    const near =
      listed?.length ?? fields.reduce((total, { circle }) => total + grid.size * skyShare(circle), 0);
    if (this.puller) return yield* this.puller.valuesOf(parts, near, signal);
    for (const part of parts) {
      await pause(signal);
      yield [part, isSampling(method) ? await this.sample(part) : []];
    }
  }

  private async push(job: Job): Promise<Numbers[]> {
    if (this.pushedGroups.length === 0) return [];
    const { fields, grid, frame, plan, listed } = this.job;
    const merge = new Merge(plan, this.pushedGroups, listed?.length ?? grid.size);
    const surface = { plane: gridPlane(grid) as Plane, geometry: { grid }, frame };
    await pushCells(fields[0], { ...surface, merge, rules: plan.rules, listed }, job);
    const area = grid.area(0);
    return merge.finish({ sizeOf: () => area, slack: CLIPPING_SLACK, areExact: true });
  }

  private async sample(part: Stretches): Promise<Numbers[]> {
    const { fields, grid, frame, method, plan } = this.job;
    const merge = new Merge(plan, plan.groups, countOf(part));
    for (const [i, { stretches, places }] of nearCells(this.job, part).entries()) {
      if (stretches.starts.length === 0) continue;
      const centers = grid.centerMany(cellsIn(stretches));
      const sampled = await sampleField(fields[i], centers, frame, method === "bilinear");
      merge.add(
        wholeCells(places ?? cellRange(0, countOf(part))),
        sampled.map((values) => ({ values })),
      );
    }
    return merge.finish(PULLED_CELLS);
  }
}
