// Finding the stencils of some new cells or pixels, which any thread can do. It reads no values.
import { type ArrayPair, outputPair } from "../core/batch.ts";
import type { PartWorker, Task } from "../core/tasks.ts";
import type { Frame } from "../sphere/frame.ts";
import { FrameTransform } from "../sphere/frame-transform.ts";
import { skyOfPixels } from "../wcs/footprint.ts";
import { type Geometry, received, type SentGeometry } from "./geometry.ts";
import { ImageStencil } from "./image-stencil.ts";
import { gridLocator, type Locator } from "./locator.ts";
import type { Reads } from "./pages.ts";
import { imagePlane } from "./plane.ts";
import { findTurns, type OldNorth } from "./polarization.ts";
import { STEP, type StencilArrays, StencilFinder } from "./stencils.ts";
import { listStretches, type Stretches } from "./stretches.ts";

export interface StencilSetup {
  readonly from: Frame;
  readonly to: Frame;
  /** 0 for "nearest". */
  readonly stencilSize: number;
  /** Set if Q and U are turned. */
  readonly oldNorth: OldNorth | undefined;
}

export interface SentSetup extends StencilSetup {
  readonly source: SentGeometry;
  readonly target: SentGeometry;
}

export interface StencilPart {
  /** The new cells, or pixels counted along the rows. */
  readonly stretches: Stretches;
  /** To be filled. */
  readonly arrays: StencilArrays;
}

function centersOf(target: Geometry, cells: Float64Array, [xs, ys]: ArrayPair): ArrayPair {
  if ("grid" in target) return target.grid.centerMany(cells, [xs, ys]);
  const [width] = target.shape;
  for (let k = 0; k < cells.length; k++) {
    ys[k] = Math.floor(cells[k] / width);
    xs[k] = cells[k] - ys[k] * width;
  }
  return skyOfPixels(target.wcs, xs, ys);
}

export function stencilWorker(
  locator: Locator,
  target: Geometry,
  setup: StencilSetup,
): (part: StencilPart) => Reads {
  const { from, to, stencilSize, oldNorth } = setup;
  const transform = new FrameTransform(to, from);
  const finder = new StencilFinder(locator, stencilSize);
  const work = outputPair(STEP);
  let room = new Float64Array(0);
  return ({ stretches, arrays }) => {
    if (room.length < arrays.count) room = new Float64Array(2 * arrays.count);
    const cells = room.subarray(0, arrays.count);
    listStretches(stretches, cells);
    for (let first = 0; first < cells.length; first += STEP) {
      const end = Math.min(first + STEP, cells.length);
      const points = centersOf(target, cells.subarray(first, end), within(work, 0, end - first));
      if (oldNorth) findTurns(oldNorth, points, within(arrays.turns, first, end));
      if (!transform.isIdentity) transform.convertMany(...points, points);
      finder.add(points, first, arrays);
    }
    return finder.finish();
  };
}

function within([a, b]: ArrayPair, start: number, end: number): ArrayPair {
  return [a.subarray(start, end), b.subarray(start, end)];
}

function locatorOf(source: Geometry): Locator {
  if ("grid" in source) return gridLocator(source.grid);
  return new ImageStencil(source.wcs, imagePlane(source.wcs, source.shape));
}

/** An image is a task for each band, and its tables of rings or rows are worth keeping for the next. */
let last: { readonly key: string; readonly locator: Locator } | undefined;

export const STENCIL_TASK: Task<SentSetup, StencilPart, Reads> = {
  name: "stencils",
  async start(setup): Promise<PartWorker<StencilPart, Reads>> {
    const key = JSON.stringify(setup.source);
    if (last?.key !== key) last = { key, locator: locatorOf(await received(setup.source)) };
    return stencilWorker(last.locator, await received(setup.target), setup);
  },
};
