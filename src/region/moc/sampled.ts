// The cells of a region whose border is not known, from tests of points alone.
import type { Pair } from "../../core/batch.ts";
import type { Outline } from "../outline.ts";
import { RunList, type Runs } from "../runs.ts";
import { addKeys, eachBlockIn, IN, type Judge, MIXED, OUT } from "../select/blocks.ts";
import { CORNERS, FACETS } from "./border.ts";

/** A part of the region that fits between the corners of cells of this order is missed. */
const FIRST_ORDER = 5;

/** The cells with a corner or their center in the region. */
export function sampledKeys(region: Outline["region"], order: number): Runs {
  const point: Pair = [0, 0];
  const judge: Judge = (corner, side) => {
    if (side > 1 && side > 2 ** (order - FIRST_ORDER)) return MIXED;
    let found = 0;
    for (const [x, y] of [...CORNERS, [0.5, 0.5]]) {
      FACETS[order].pointIn(corner, x * side, y * side, point);
      found |= region.holds(...point) ? IN : OUT;
    }
    return found === MIXED && side === 1 ? IN : found;
  };
  const list = new RunList();
  const add = addKeys(order);
  eachBlockIn(FACETS[order], judge, (corner, side) => add(list, corner, side));
  return list.finish();
}
