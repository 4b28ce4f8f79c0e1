// How fine a region's cells can be for the work that its border takes.
import { DEEPEST, nsideToResolution } from "../grid/orders.ts";
import { borderLength, type Outline } from "./outline.ts";
import type { Region } from "./region.ts";

/** With a border of so many cells, a disc's area is right to about 0.1%. */
const USUAL_BORDER = 2 ** 13;
const CELLS_AN_EDGE = 16;
const LONGEST_USUAL = 2 ** 19;
/** For a region with no border. */
const PLAIN_ORDER = 10;

function orderWithin(outline: Outline, finest: number, count: number): number {
  const length = borderLength(outline);
  let order = finest;
  while (order > 0 && length > count * nsideToResolution(2 ** order)) order--;
  return order;
}

/** The finest order, up to `finest`, at which a region's border is no more than `count` cells long. */
export function orderForBorder(region: Region, finest: number, count: number): number {
  return orderWithin(region.outline(), finest, count);
}

export function usualOrder(region: Region): number {
  const outline = region.outline();
  const count = Math.min(Math.max(USUAL_BORDER, CELLS_AN_EDGE * outline.edges.length), LONGEST_USUAL);
  return outline.edges.length > 0 ? orderWithin(outline, DEEPEST, count) : PLAIN_ORDER;
}
