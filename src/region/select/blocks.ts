// A block is a square of one facet's cells whose side is a power of two: a node of the NESTED tree.
import type { FacetCell, Facets } from "../../grid/facets.ts";
import type { HealpixGrid } from "../../grid/healpix.ts";
import { DEEPEST } from "../../grid/orders.ts";
import { endOfCell, keyOf } from "../keys.ts";
import type { RunList } from "../runs.ts";

/** What a block holds, as bits. */
export const IN = 1;
export const OUT = 2;
export const MIXED: number = IN | OUT;

/** A block is given by its southern cell and its side. At an odd nside it may pass the facet's edge. */
export type Judge = (corner: FacetCell, side: number) => number;
export type AddBlock = (list: RunList, corner: FacetCell, side: number) => void;

/** The side of the block that covers a facet. */
function topSide({ nside }: Facets): number {
  return 2 ** (32 - Math.clz32(nside - 1));
}

/** Visits the largest blocks that are wholly in, in NESTED order. */
export function eachBlockIn(
  facets: Facets,
  judge: Judge,
  visit: (corner: FacetCell, side: number) => void,
): void {
  const { nside, H, K } = facets;
  const corner: FacetCell = { row: 0, column: 0, x: 0, y: 0 };
  const descend = (x: number, y: number, side: number): void => {
    if (x >= nside || y >= nside) return;
    corner.x = x;
    corner.y = y;
    const holds = x + side > nside || y + side > nside ? MIXED : judge(corner, side);
    if (holds === IN) visit(corner, side);
    if (holds !== MIXED) return;
    const half = side >> 1;
    descend(x, y, half);
    descend(x + half, y, half);
    descend(x, y + half, half);
    descend(x + half, y + half, half);
  };
  for (corner.row = 0; corner.row < K; corner.row++)
    for (corner.column = 0; corner.column < H; corner.column++) descend(0, 0, topSide(facets));
}

export function addKeys(order: number): AddBlock {
  const shift = DEEPEST - order;
  return (list, { row, column, x, y }, side): void => {
    const start = keyOf(4 * row + column, x << shift, y << shift);
    list.add(start, endOfCell(start, order - (31 - Math.clz32(side))));
  };
}

export function addNested(grid: HealpixGrid): AddBlock {
  return (list, corner, side): void => {
    const start = grid.indexOf(corner);
    list.add(start, start + side * side);
  };
}

/** A block is a diamond, which has one stretch of each ring that crosses it. */
export function addRings(grid: HealpixGrid): AddBlock {
  const { facets } = grid;
  return (list, corner, side): void => {
    const bottom = facets.depthOf(corner);
    for (let step = 0; step < 2 * side - 1; step++) {
      const depth = bottom - step;
      const reach = Math.min(step, 2 * side - 2 - step);
      const halfWidth = facets.halfWidth(depth);
      const first = Math.floor((facets.middleOf(corner) * halfWidth + corner.x - corner.y - reach) / 2);
      addPlaces(list, grid.ringStart(depth), facets.H * halfWidth, first, first + reach + 1);
    }
  };
}

/** Adds places `first` up to `end` of a ring of `size` cells, which may pass either end of it. */
export function addPlaces(list: RunList, start: number, size: number, first: number, end: number): void {
  const count = Math.min(end - first, size);
  const from = first - size * Math.floor(first / size);
  if (from + count > size) list.add(start, start + from + count - size);
  list.add(start + from, start + Math.min(from + count, size));
}
