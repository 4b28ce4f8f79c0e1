// Merging by area, with the old cells clipped in the plane of the new ones. Totals are kept exactly.
import { pause } from "../../core/abort.ts";
import type { Job } from "../../core/progress.ts";
import type { Grid } from "../../grid/grid.ts";
import { lastAtMost } from "../../map/coverage.ts";
import type { Merge } from "../../map/merge/plan.ts";
import type { Rule } from "../../map/merge/rules.ts";
import { FrameTransform } from "../../sphere/frame-transform.ts";
import { areasOf, movedCircle, skyShare } from "../cells-near.ts";
import { type Field, gatherNumbers } from "../field.ts";
import type { Circle } from "../plane.ts";
import { Room } from "../room.ts";
import { countOf, listStretches, type Stretches, stretchesOf } from "../stretches.ts";
import { OverlapFinder, type Surface, type Visit } from "./overlap-finder.ts";
import type { Batch } from "./overlap-task.ts";

/** Pieces have straightened sides, so those that fill a cell or pixel miss its area by up to this much. */
export const CLIPPING_SLACK = 0.01;

/** What the pieces are added to. */
export interface PushTarget extends Surface {
  readonly merge: Merge;
  readonly rules: readonly Rule[];
  /** The only squares that are merged, in rising order. */
  readonly listed?: Float64Array;
}

function* sourceParts(
  { grid, coverage }: Field,
  finder: OverlapFinder,
  circle: Circle,
): Generator<[Stretches, number]> {
  if (!coverage || coverage.count > (grid as Grid).size * (circle.radius / 90) ** 2)
    return yield* finder.partsNear(circle);
  for (let from = 0; from < coverage.count; from += finder.partSize) {
    const end = Math.min(from + finder.partSize, coverage.count);
    yield [stretchesOf(coverage.cells(from, end)), end / coverage.count];
  }
}

/** Parts that go to a finder's one surface. */
export function* visitsOf(parts: Iterable<[Stretches, number]>): Generator<Visit & { done: number }> {
  for (const [stretches, done] of parts) yield { stretches, plane: 0, done };
}

/** Numbers the squares by their places in a rising list, and drops the overlaps with any others. Returns how many stay. */
function keepListed({ count, owners, squares, shares }: Batch, listed: Float64Array): number {
  let kept = 0;
  for (let k = 0; k < count; k++) {
    const place = lastAtMost(listed, squares[k]);
    if (listed[place] !== squares[k]) continue;
    owners[kept] = owners[k];
    squares[kept] = place;
    shares[kept++] = shares[k];
  }
  return kept;
}

function findAreas(
  { owners, shares }: Batch,
  cellAreas: Float64Array,
  areas: Float64Array,
  sizes: Float64Array,
): void {
  for (let k = 0; k < areas.length; k++) {
    sizes[k] = cellAreas[owners[k]];
    areas[k] = shares[k] * sizes[k];
  }
}

/** Spreads a map's cells over a plane. Areas are in steradians. */
export async function pushCells(field: Field, target: PushTarget, { progress, signal }: Job): Promise<void> {
  const { merge, rules, listed } = target;
  const grid = field.grid as Grid;
  const finder = new OverlapFinder(grid, field.frame, [target]);
  const circle = movedCircle(target.plane.circle, new FrameTransform(target.frame, field.frame));
  const visits = visitsOf(sourceParts(field, finder, circle));
  const work = Math.min(field.coverage?.count ?? Infinity, grid.size * skyShare(circle));
  const [cellRoom, areaRoom, sizeRoom] = [new Room(), new Room(), new Room()];
  for await (const [{ stretches, done }, batches] of finder.overlapsOf(visits, work, signal)) {
    const cells = cellRoom.numbers(countOf(stretches));
    listStretches(stretches, cells);
    const inputs = await gatherNumbers(field, rules, merge.inputs, cells);
    const cellAreas = areasOf(grid, cells);
    for (const batch of batches) {
      await pause(signal);
      const count = listed ? keepListed(batch, listed) : batch.count;
      const [areas, sizes] = [areaRoom.numbers(count), sizeRoom.numbers(count)];
      findAreas(batch, cellAreas, areas, sizes);
      merge.add({ count, to: batch.squares, from: batch.owners, areas, sizes, shares: batch.shares }, inputs);
    }
    progress?.(done);
  }
}
