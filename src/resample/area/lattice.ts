// Cells whose corners are the points of a lattice, so that a corner is placed once for all the cells that share it.
import type { ArrayPair, Pair } from "../../core/batch.ts";
import type { Grid } from "../../grid/grid.ts";
import { HealpixGrid } from "../../grid/healpix.ts";
import { LatticeGrid } from "../../grid/lattice-grid.ts";
import type { LatticePlane } from "../../grid/lattice-plane.ts";
import type { GorePoint } from "../../grid/lattice-rows.ts";

/** Some cells on a lattice. Each facet or gore has a lattice of its own, which goes on a little past its edges. */
export interface Lattice {
  /** For each cell: its facet or gore, its first corner (i, j), and which of the outlines it has. */
  readonly facets: Int32Array;
  readonly is: Int32Array;
  readonly js: Int32Array;
  readonly shapes: Uint8Array;
  /** The steps from a cell's first corner to each corner, as [i, j, i, j, …]. All have one length. */
  readonly outlines: readonly (readonly number[])[];
  /** The step to a cell's center, if that is a point of the lattice. A kink may run through it and miss the corners. */
  readonly middle?: readonly number[];
  /** Writes the longitudes and latitudes of points (first, j), (first + 1, j), … from `at` up to `end`. */
  fillRow(facet: number, j: number, first: number, out: ArrayPair, at: number, end: number): void;
}

type Places = Pick<Lattice, "facets" | "is" | "js" | "shapes">;

export function newPlaces(count: number): Places {
  const [facets, is, js] = [new Int32Array(count), new Int32Array(count), new Int32Array(count)];
  return { facets, is, js, shapes: new Uint8Array(count) };
}

/** Points `step` apart along a parallel, from `offset` in the gore whose middle is `middle` half facets east. */
function fillParallel(
  plane: LatticePlane,
  [middle, offset, depth, step]: readonly number[],
  [lons, lats]: ArrayPair,
  at: number,
  end: number,
): void {
  const halfWidth = plane.halfWidth(depth);
  const halfFacet = 180 / plane.H;
  const perUnit = halfWidth > 0 ? halfFacet / halfWidth : 0;
  const lon = plane.originLongitude + middle * halfFacet;
  for (let k = at; k < end; k++) lons[k] = lon + (offset + (k - at) * step) * perUnit;
  lats.fill(plane.latitude(depth), at, end);
}

/** Point (i, j) of a facet is x = i, x + y = j, so that a row is a parallel. */
function healpixLattice(grid: HealpixGrid, cells: Float64Array): Lattice {
  const { facets: plane, nside, H } = grid;
  const places = newPlaces(cells.length);
  const { facets, is, js } = places;
  // The cells of a ring are found one from another, as far as the edge of their facet.
  let following = 0;
  for (let k = 0; k < cells.length; k++) {
    if (following-- > 0 && cells[k] === cells[k - 1] + 1) {
      facets[k] = facets[k - 1];
      is[k] = is[k - 1] + 1;
      js[k] = js[k - 1];
      continue;
    }
    const cell = grid.cellOf(cells[k]);
    facets[k] = cell.row * H + cell.column;
    is[k] = cell.x;
    js[k] = cell.x + cell.y;
    if (grid.ordering === "ring")
      following = Math.min(
        nside - 1 - cell.x,
        cell.y,
        grid.ringStart(plane.depthOf(cell) + 1) - cells[k] - 1,
      );
  }
  return {
    ...places,
    outlines: [[0, 0, 1, 1, 1, 2, 0, 1]],
    fillRow(facet, j, first, out, at, end): void {
      const row = Math.floor(facet / H);
      const middle = plane.middleOf({ row, column: facet % H, x: 0, y: 0 });
      fillParallel(plane, [middle, 2 * first - j, (row + 2) * nside - j, 2], out, at, end);
    },
  };
}

/** Point (i, j) of a gore is at depth j·unit, and offset (2i − j + stagger)·unit. */
function goreLattice(grid: LatticeGrid, cells: Float64Array): Lattice {
  const { rows } = grid;
  const { spacing } = rows.pattern;
  const point: GorePoint = { gore: 0, offset: 0, depth: 0 };
  // Two neighbors in a row have all the shapes that there are.
  rows.centerOf(0, point);
  const { offset, depth } = point;
  const polygons = [grid.corners(point), grid.corners({ ...point, offset: offset + spacing })];
  const [[east, down]] = polygons[0];
  const unit = Number.isInteger(east) ? 1 : 0.5;
  const stagger = ((offset + east + depth + down) / unit) & 1;
  const places = newPlaces(cells.length);
  const { facets, is, js, shapes } = places;
  let halfWidth = 0;
  for (let k = 0; k < cells.length; k++) {
    if (point.offset + spacing < halfWidth && cells[k] === cells[k - 1] + 1) point.offset += spacing;
    else halfWidth = rows.halfWidth(rows.centerOf(cells[k], point).depth);
    const corners = grid.corners(point);
    facets[k] = point.gore;
    js[k] = (point.depth + corners[0][1]) / unit;
    is[k] = ((point.offset + corners[0][0]) / unit + js[k]) >> 1;
    shapes[k] = corners === polygons[0] ? 0 : 1;
  }
  const stepBetween = ([x, y]: Pair, [toX, toY]: Pair): number[] => [
    (toX - x + toY - y) / (2 * unit),
    (toY - y) / unit,
  ];
  const position = new Float64Array(2);
  return {
    ...places,
    outlines: polygons.map((corners) => corners.flatMap((corner) => stepBetween(corners[0], corner))),
    middle: polygons[0].length > 3 ? stepBetween(polygons[0][0], [0, 0]) : undefined,
    fillRow(gore, j, first, out, at, end): void {
      const start = (2 * first - j + stagger) * unit;
      fillParallel(rows, [2 * gore + 1, start, j * unit, 2 * unit], out, at, end);
      const reach = rows.halfWidth(j * unit);
      for (let k = at, along = start; k < end; k++, along += 2 * unit) {
        if (Math.abs(along) <= reach) continue;
        const settled = rows.settle({ gore, offset: along, depth: j * unit });
        rows.position(2 * settled.gore + 1, settled.offset, settled.depth, position);
        [out[0][k], out[1][k]] = position;
      }
    },
  };
}

export function hasLattice(grid: Grid): boolean {
  return grid instanceof HealpixGrid || grid instanceof LatticeGrid;
}

/** Undefined for a grid that is not of the HPX family. */
export function latticeOf(grid: Grid, cells: Float64Array): Lattice | undefined {
  if (grid instanceof HealpixGrid) return healpixLattice(grid, cells);
  return grid instanceof LatticeGrid ? goreLattice(grid, cells) : undefined;
}
