// Cells whose corners are the points of a lattice, so that a corner is placed once for all the cells that share it.
import type { ArrayPair, Pair } from "../../core/batch.ts";
import type { Grid } from "../../grid/grid.ts";
import { HealpixGrid } from "../../grid/healpix.ts";
import { LatticeGrid } from "../../grid/lattice-grid.ts";
import type { LatticePlane } from "../../grid/lattice-plane.ts";
import type { GorePoint } from "../../grid/lattice-rows.ts";
import { evenBits } from "../../grid/morton.ts";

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
  /** `fillRow` with this many steps for each of the cells' own, if the cells are squares that can be cut so. */
  finerRows?(parts: number): Lattice["fillRow"];
  /** If the cells have been cut: into how many parts a side, and the place of each part's cell. */
  readonly parts?: number;
  readonly owners?: Int32Array;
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

/** The cells of a ring are found one from another, as far as the edge of their facet. */
function ringPlaces(grid: HealpixGrid, cells: Float64Array, { facets, is, js }: Places): void {
  for (let k = 0; k < cells.length; ) {
    const first = cells[k];
    const cell = grid.cellOf(first);
    const inRing = grid.ringStart(grid.facets.depthOf(cell) + 1) - first;
    const most = Math.min(grid.nside - cell.x, cell.y + 1, inRing, cells.length - k) | 0;
    const [facet, i, j] = [(cell.row * grid.H + cell.column) | 0, cell.x | 0, (cell.x + cell.y) | 0];
    for (let step = 0; step < most && cells[k] === first + step; step++, k++) {
      facets[k] = facet;
      is[k] = i + step;
      js[k] = j;
    }
  }
}

/** The cells of a block of 256 differ in their last 8 bits alone. */
function nestedPlaces(grid: HealpixGrid, cells: Float64Array, { facets, is, js }: Places): void {
  const block = Math.min(256, grid.nside ** 2);
  for (let k = 0; k < cells.length; ) {
    const first = block * Math.floor(cells[k] / block);
    const cell = grid.cellOf(first);
    const [facet, i, j] = [(cell.row * grid.H + cell.column) | 0, cell.x | 0, (cell.x + cell.y) | 0];
    for (; k < cells.length && cells[k] >= first && cells[k] < first + block; k++) {
      const within = (cells[k] - first) | 0;
      const x = evenBits(within);
      facets[k] = facet;
      is[k] = i + x;
      js[k] = j + x + evenBits(within >> 1);
    }
  }
}

/** Point (i, j) of a facet is x = i, x + y = j, so that a row is a parallel. */
function healpixLattice(grid: HealpixGrid, cells: Float64Array): Lattice {
  const { facets: plane, nside, H } = grid;
  const places = newPlaces(cells.length);
  (grid.ordering === "ring" ? ringPlaces : nestedPlaces)(grid, cells, places);
  const finerRows =
    (parts: number): Lattice["fillRow"] =>
    (facet, j, first, out, at, end): void => {
      const row = Math.floor(facet / H);
      const middle = plane.middleOf({ row, column: facet % H, x: 0, y: 0 });
      const depth = (row + 2) * nside - j / parts;
      fillParallel(plane, [middle, (2 * first - j) / parts, depth, 2 / parts], out, at, end);
    };
  return { ...places, outlines: [[0, 0, 1, 1, 1, 2, 0, 1]], fillRow: finerRows(1), finerRows };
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
  // The cells of a row are found from the second before, which has the same shape, as far as the edge of their gore.
  const stepOfTwo = (spacing / unit) | 0;
  for (let k = 0, found = 0, left = 0; k < cells.length; k++) {
    if (left-- > 0 && cells[k] === cells[k - 1] + 1) found++;
    else found = 0;
    if (found >= 2) {
      facets[k] = facets[k - 2];
      js[k] = js[k - 2];
      is[k] = is[k - 2] + stepOfTwo;
      shapes[k] = shapes[k - 2];
      continue;
    }
    const corners = grid.corners(rows.centerOf(cells[k], point));
    left = (Math.ceil((rows.halfWidth(point.depth) - point.offset) / spacing) - 1) | 0;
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
      if (Math.max(-start, start + 2 * unit * (end - at - 1)) <= reach) return;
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
