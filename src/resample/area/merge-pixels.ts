// Merging by area from one image to some rows of another. Old pixels are pushed, so totals are kept.
import type { Window } from "../../fits/raster.ts";
import type { NewCells } from "../../map/merge/merger.ts";
import type { Numbers } from "../../map/merge/numbers.ts";
import { type Group, keepsTotal, Merge, type MergePlan } from "../../map/merge/plan.ts";
import type { Frame } from "../../sphere/frame.ts";
import { FrameTransform } from "../../sphere/frame-transform.ts";
import { skyOfPixels } from "../../wcs/footprint.ts";
import type { Wcs } from "../../wcs/wcs.ts";
import { gatherNumbers, type ImageField } from "../field.ts";
import { imagePlane, inRows, type Plane } from "../plane.ts";
import { Overlaps } from "./clip.ts";
import { blocksNear, type Crossing } from "./pixel-blocks.ts";
import { areasWithin, BlockOverlaps, cornersOf } from "./pixel-overlaps.ts";

/** Pieces fill a pixel to within this much of the area that its corners give. */
const SLACK = 1e-3;

/** The window's pixels alone, numbered from its corner. */
function windowPlane(whole: Plane, { x, y, width, height }: Window): Plane {
  return {
    ...whole,
    size: width * height,
    bounds: [x, x + width - 1, y, y + height - 1],
    ...inRows(width, -(y * width + x)),
  };
}

/** Only the rules that count what is missing as 0 ask for the sizes of the new pixels. */
function newPixels(wcs: Wcs, window: Window): NewCells {
  let areas: Float64Array | undefined;
  return {
    slack: SLACK,
    areExact: false,
    sizeOf(pixel): number {
      areas ??= areasWithin(skyOfPixels(wcs, ...cornersOf(window)), window.width, window.height);
      return areas[pixel] || 0;
    },
  };
}

/** A pixel that the outline cuts may hold a part of a total, or flags, though its center is off the sky. */
export function usesCutPixels(group: Group): boolean {
  return keepsTotal(group) || group.rule === "or";
}

/** Each pixel's number in the image. With `borrows`, one whose center is off the sky gives way to a neighbor. */
function indicesOf(field: ImageField, overlaps: BlockOverlaps, borrows: boolean): Float64Array {
  const indices = overlaps.areas.map((_, pixel) => overlaps.indexOf(pixel));
  if (borrows) for (const pixel of overlaps.cut) indices[pixel] = field.stencil.onSkyNear(indices[pixel]);
  return indices;
}

/** The results of these groups in a window of the new image, by the columns' places. */
export async function mergePixels(
  field: ImageField,
  plan: MergePlan,
  groups: readonly Group[],
  wcs: Wcs,
  window: Window,
): Promise<Numbers[]> {
  const whole = imagePlane(wcs, wcs.description.shape as number[]);
  const crossing: Crossing = {
    wcs: field.wcs,
    from: field.plane,
    to: windowPlane(whole, window),
    transform: new FrameTransform(field.frame, wcs.frame as Frame),
  };
  const merges = [true, false]
    .map((borrows) => ({ borrows, own: groups.filter((group) => usesCutPixels(group) !== borrows) }))
    .filter(({ own }) => own.length > 0)
    .map(({ borrows, own }) => ({ borrows, merge: new Merge(plan, own, crossing.to.size) }));
  const buffer = new Overlaps();
  for (const block of blocksNear(crossing)) {
    const overlaps = new BlockOverlaps(crossing, block, groups.some(keepsTotal) ? whole : undefined);
    const inputs: Numbers[][] = [];
    for (const { count, owners, squares, shares } of overlaps.batches(buffer)) {
      const [areas, sizes] = [new Float64Array(count), new Float64Array(count)];
      for (let k = 0; k < count; k++) {
        sizes[k] = overlaps.areas[owners[k]];
        areas[k] = shares[k] * sizes[k];
      }
      for (const [i, { borrows, merge }] of merges.entries()) {
        inputs[i] ??= await gatherNumbers(
          field,
          plan.rules,
          merge.inputs,
          indicesOf(field, overlaps, borrows),
        );
        merge.add({ count, to: squares, from: owners, areas, sizes, shares }, inputs[i]);
      }
    }
  }
  const sizes = newPixels(wcs, window);
  return Object.assign([], ...merges.map(({ merge }) => merge.finish(sizes)));
}
