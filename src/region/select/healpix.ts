// The HEALPix cells in a region, for any nside, H and K.

import { grown, type Pair } from "../../core/batch.ts";
import type { FacetCell, Facets } from "../../grid/facets.ts";
import { facetsOn } from "../../grid/geodetic-facets.ts";
import type { HealpixGrid } from "../../grid/healpix.ts";
import { widthOfCells } from "../../grid/orders.ts";
import type { Ellipsoid } from "../../sphere/ellipsoid.ts";
import { keyOf } from "../keys.ts";
import { isSeam, type Outline } from "../outline.ts";
import type { RegionMode } from "../region.ts";
import { RunList, type Runs } from "../runs.ts";
import {
  type AddBlock,
  addKeys,
  addNested,
  addRings,
  eachBlockIn,
  IN,
  type Judge,
  MIXED,
  OUT,
} from "./blocks.ts";
import { FacetTracer } from "./facet-tracer.ts";
import { sweptCenters } from "./sweep.ts";
import { checkBorder, runsByMode, trace } from "./trace.ts";

/** The cells beside a border, each by its key within its facet. */
class NearCells {
  private readonly facets: Facets;
  private readonly lists: Map<number, { keys: Float64Array; count: number }> = new Map();

  constructor(facets: Facets) {
    this.facets = facets;
  }

  add({ row, column, x, y }: FacetCell): void {
    const facet = row * this.facets.H + column;
    const list = this.lists.get(facet) ?? { keys: new Float64Array(8), count: 0 };
    if (list.count === 0) this.lists.set(facet, list);
    const key = keyOf(0, x, y);
    if (list.count > 0 && list.keys[list.count - 1] === key) return;
    if (list.count === list.keys.length) list.keys = grown(list.keys);
    list.keys[list.count++] = key;
  }

  /** Whether a block holds any of them. Blocks are asked about in NESTED order. */
  finder(): (corner: FacetCell, side: number) => boolean {
    let facet = -1;
    let keys: Float64Array = new Float64Array(0);
    let next = 0;
    return ({ row, column, x, y }, side): boolean => {
      if (row * this.facets.H + column !== facet) {
        facet = row * this.facets.H + column;
        const list = this.lists.get(facet);
        keys = list ? list.keys.subarray(0, list.count).sort() : keys.subarray(0, 0);
        next = 0;
      }
      const first = keyOf(0, x, y);
      while (next < keys.length && keys[next] < first) next++;
      return next < keys.length && keys[next] <= keyOf(0, x + side - 1, y + side - 1);
    };
  }
}

/** A block that is clear of the border is wholly on the side of any one of its points. */
function judgeByBorder(facets: Facets, { region }: Outline, near: NearCells): Judge {
  const isNear = near.finder();
  const point: Pair = [0, 0];
  return (corner, side): number => {
    if (side > 1 && isNear(corner, side)) return MIXED;
    facets.pointIn(corner, side / 2, side / 2, point);
    return region.holds(point[0], point[1]) ? IN : OUT;
  };
}

function select(facets: Facets, add: AddBlock, outline: Outline, mode: RegionMode, sweep?: () => Runs): Runs {
  const cellWidth = widthOfCells(facets.H * facets.K * facets.nside ** 2);
  checkBorder(outline, cellWidth);
  if (sweep && mode === "center") return sweep();
  const near = new NearCells(facets);
  const cut = new RunList();
  const touched = new RunList();
  const last: FacetCell = { row: -1, column: 0, x: 0, y: 0 };
  let isTouching = false;
  const tracer = new FacetTracer(facets, {
    near(cell): void {
      if (!isTouching) add(touched, cell, 1);
      isTouching = true;
      if (!sweep) near.add(cell);
    },
    cut(cell, edge, from, to): void {
      const isLast =
        cell.x === last.x && cell.y === last.y && cell.row === last.row && cell.column === last.column;
      if (mode === "center" || isLast || (mode === "inside" && isSeam(outline, edge, from, to))) return;
      add(cut, Object.assign(last, cell), 1);
    },
  });
  trace(outline, cellWidth, tracer);
  const centers = new RunList();
  if (sweep) centers.addAll(sweep());
  else
    eachBlockIn(facets, judgeByBorder(facets, outline, near), (corner, side) => add(centers, corner, side));
  const runs = runsByMode(mode, centers.finish(), cut.finish());
  // A region too thin to cut any cell is still somewhere.
  return mode === "overlap" && runs.length === 0 ? touched.finish() : runs;
}

export function selectOnHealpix(grid: HealpixGrid, outline: Outline, mode: RegionMode): Runs {
  const add = grid.ordering === "ring" ? addRings(grid) : addNested(grid);
  const { sweep } = outline;
  return select(grid.facets, add, outline, mode, sweep && (() => sweptCenters(grid, outline, sweep())));
}

/** As runs of keys. */
export function selectAtOrder(
  order: number,
  outline: Outline,
  mode: RegionMode,
  ellipsoid: Ellipsoid | undefined,
): Runs {
  return select(facetsOn(2 ** order, 4, 3, ellipsoid), addKeys(order), outline, mode);
}
