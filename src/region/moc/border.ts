// The sides of a MOC's cells that have nothing of it beyond them.

import type { Pair } from "../../core/batch.ts";
import { ParameterError } from "../../core/errors.ts";
import { settle } from "../../grid/facet-neighbors.ts";
import { type FacetCell, Facets } from "../../grid/facets.ts";
import { DEEPEST, nsideToResolution } from "../../grid/orders.ts";
import type { LatitudeChange } from "../../sphere/ellipsoid.ts";
import { cellOfKey, eachCellOf, endOfCell, keyOf } from "../keys.ts";
import type { Edge } from "../outline.ts";
import { boundsPassed, type Runs } from "../runs.ts";

const MAX_SIDES: number = 2 ** 22;
export const FACETS: readonly Facets[] = Array.from(
  { length: DEEPEST + 1 },
  (_, order) => new Facets(2 ** order, 4, 3),
);
/** A cell's corners, counterclockwise from the northern one. */
export const CORNERS: readonly Pair[] = [
  [1, 1],
  [0, 1],
  [0, 0],
  [1, 0],
];
/** The step across the side that starts at each corner. */
const OUTWARD: readonly Pair[] = [
  [0, 1],
  [-1, 0],
  [0, -1],
  [1, 0],
];

/** It runs from a corner of its cell to the next, with the MOC on its left. */
export interface Side {
  readonly cell: FacetCell;
  readonly order: number;
  readonly corner: number;
}

function shareOf(keys: Runs, { row, column, x, y }: FacetCell, order: number): "all" | "some" | "none" {
  const start = keyOf(4 * row + column, x << (DEEPEST - order), y << (DEEPEST - order));
  const passed = boundsPassed(keys, start);
  if (keys[passed] < endOfCell(start, order)) return "some";
  return passed % 2 === 1 ? "all" : "none";
}

export function borderSides(keys: Runs): Side[] {
  const sides: Side[] = [];
  const look = (cell: FacetCell, order: number, corner: number): void => {
    const [dx, dy] = OUTWARD[corner];
    const beyond = shareOf(keys, settle(FACETS[order], { ...cell, x: cell.x + dx, y: cell.y + dy }), order);
    if (beyond === "none") sides.push({ cell, order, corner });
    if (beyond !== "some") return;
    for (const [x, y] of [CORNERS[corner], CORNERS[(corner + 1) % 4]])
      look({ ...cell, x: 2 * cell.x + x, y: 2 * cell.y + y }, order + 1, corner);
  };
  eachCellOf(keys, (start, order) => {
    const cell = cellOfKey(start, order);
    for (let corner = 0; corner < 4; corner++) look(cell, order, corner);
    if (sides.length > MAX_SIDES)
      throw new ParameterError(
        `the outline of a MOC may have at most ${MAX_SIDES} sides; use a lower order`,
        {
          code: "too-large",
        },
      );
  });
  return sides;
}

/** For t from 0 to 1. */
export function pointOnSide({ cell, order, corner }: Side, t: number): Pair {
  const [from, to] = [CORNERS[corner], CORNERS[(corner + 1) % 4]];
  const point: Pair = [0, 0];
  FACETS[order].pointIn(cell, from[0] + t * (to[0] - from[0]), from[1] + t * (to[1] - from[1]), point);
  return point;
}

export function borderEdges(keys: Runs, toGeodetic: LatitudeChange): Edge[] {
  return borderSides(keys).map((side) => ({
    length: nsideToResolution(2 ** side.order),
    isPlain: true,
    pointAt(t): Pair {
      const point = pointOnSide(side, t);
      point[1] = toGeodetic(point[1]);
      return point;
    },
  }));
}
