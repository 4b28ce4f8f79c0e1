// Cells whose corners are the points of a lattice, so that a corner is placed once for all the cells that share it.
import type { ArrayPair, Pair } from "../../core/batch.ts";
import type { FacetCell, Facets } from "../../grid/facets.ts";
import type { Grid } from "../../grid/grid.ts";
import { HealpixGrid } from "../../grid/healpix.ts";
import { LatticeGrid } from "../../grid/lattice-grid.ts";
import type { LatticePlane } from "../../grid/lattice-plane.ts";
import type { GorePoint } from "../../grid/lattice-rows.ts";
import { evenBits } from "../../grid/morton.ts";

/** Each facet or gore has a lattice of its own, which goes on a little past its edges. */
export interface Pattern {
  /** The steps from a cell's first corner to each corner, as [i, j, i, j, …]. All have one length. */
  readonly outlines: readonly (readonly number[])[];
  /** The step to a cell's center, if that is a point of the lattice. A kink may run through it and miss the corners. */
  readonly middle: readonly number[] | undefined;
  /** Into how many parts a side a cell can be cut, on a finer lattice of the same form. */
  readonly mostParts: number;
  /** Writes the longitudes and latitudes of a row's points. */
  fillRow(row: Row, out: ArrayPair): void;
}

/** Points (first, j), (first + 1, j), … of a lattice that is `parts` times finer than the cells' own. */
export interface Row {
  facet: number;
  parts: number;
  j: number;
  first: number;
  /** Where they start and end in a list of points. */
  at: number;
  end: number;
}

/** Some cells on a lattice. */
export class Lattice {
  readonly pattern: Pattern;
  /** For each cell: its facet or gore, its first corner (i, j), and which of the outlines it has. */
  readonly facets: Int32Array;
  readonly is: Int32Array;
  readonly js: Int32Array;
  readonly shapes: Uint8Array;
  /** If the cells have been cut: into how many parts a side, and the place of each part's cell. */
  readonly parts: number;
  readonly owners: Int32Array;

  constructor(pattern: Pattern, count: number, parts = 1) {
    this.pattern = pattern;
    this.facets = new Int32Array(count);
    this.is = new Int32Array(count);
    this.js = new Int32Array(count);
    this.shapes = new Uint8Array(count);
    this.parts = parts;
    this.owners = new Int32Array(parts > 1 ? count : 0);
  }
}

/** Points 2 apart along a parallel, from `offset` in the gore whose middle is `middle` half facets east. */
function fillParallel(
  plane: LatticePlane,
  middle: number,
  offset: number,
  depth: number,
  unit: number,
  { at, end }: Row,
  out: ArrayPair,
): void {
  const halfWidth = plane.halfWidth(depth * unit);
  const halfFacet = 180 / plane.H;
  const perUnit = halfWidth > 0 ? (unit * halfFacet) / halfWidth : 0;
  const lon = plane.originLongitude + middle * halfFacet;
  const lons = out[0];
  for (let k = at; k < end; k++) lons[k] = lon + (offset + 2 * (k - at)) * perUnit;
  out[1].fill(plane.latitude(depth * unit), at, end);
}

/** Where the cells from `from` stop being consecutive, if before `end`. */
function endOfRun(cells: Float64Array, from: number, end: number): number {
  let k = from + 1;
  while (k < end && cells[k] === cells[k - 1] + 1) k++;
  return k;
}

/** Each cell from `from` to `end` is like the one `back` places before it, and `step` further along its row. */
function continueRow(
  { facets, is, js, shapes }: Lattice,
  from: number,
  end: number,
  back: number,
  step: number,
): void {
  for (let first = from; first < from + back; first++) {
    const facet = facets[first - back];
    const j = js[first - back];
    const shape = shapes[first - back];
    for (let k = first, i = is[first - back] + step; k < end; k += back, i += step) {
      facets[k] = facet;
      is[k] = i;
      js[k] = j;
      shapes[k] = shape;
    }
  }
}

function placeCell(grid: HealpixGrid, cell: FacetCell, lattice: Lattice, k: number): void {
  lattice.facets[k] = cell.row * grid.H + cell.column;
  lattice.is[k] = cell.x;
  lattice.js[k] = cell.x + cell.y;
}

/** The cells of a ring are found one from another, as far as the edge of their facet. Returns the next place. */
function placeAlongRing(grid: HealpixGrid, cells: Float64Array, from: number, lattice: Lattice): number {
  const cell = grid.cellOf(cells[from]);
  const inRing = grid.ringStart(grid.facets.depthOf(cell) + 1) - cells[from];
  const most = Math.min(grid.nside - cell.x, cell.y + 1, inRing, cells.length - from) | 0;
  const end = endOfRun(cells, from, from + most);
  placeCell(grid, cell, lattice, from);
  continueRow(lattice, from + 1, end, 1, 1);
  return end;
}

/** The cells of a block of 256 differ in their last 8 bits alone. Returns the next place. */
function placeInBlock(grid: HealpixGrid, cells: Float64Array, from: number, lattice: Lattice): number {
  const block = Math.min(256, grid.nside ** 2);
  const first = block * Math.floor(cells[from] / block);
  placeCell(grid, grid.cellOf(first), lattice, from);
  const { facets, is, js } = lattice;
  const facet = facets[from];
  const i = is[from];
  const j = js[from];
  let k = from;
  for (; k < cells.length && cells[k] >= first && cells[k] < first + block; k++) {
    const within = (cells[k] - first) | 0;
    const x = evenBits(within);
    facets[k] = facet;
    is[k] = i + x;
    js[k] = j + x + evenBits(within >> 1);
  }
  return k;
}

/** Point (i, j) of a facet is x = i, x + y = j, so that a row is a parallel. */
class FacetPattern implements Pattern {
  readonly outlines: readonly number[][] = [[0, 0, 1, 1, 1, 2, 0, 1]];
  readonly middle: undefined = undefined;
  readonly mostParts: number = 8;
  private readonly plane: Facets;

  constructor({ facets }: HealpixGrid) {
    this.plane = facets;
  }

  fillRow(row: Row, out: ArrayPair): void {
    const { plane } = this;
    const { facet, parts, j, first } = row;
    const facetRow = Math.floor(facet / plane.H);
    const middle = plane.middleOf({ row: facetRow, column: facet % plane.H, x: 0, y: 0 });
    fillParallel(plane, middle, 2 * first - j, (facetRow + 2) * plane.nside * parts - j, 1 / parts, row, out);
  }
}

export function healpixLattice(grid: HealpixGrid, cells: Float64Array): Lattice {
  const lattice = new Lattice(new FacetPattern(grid), cells.length);
  const place = grid.ordering === "ring" ? placeAlongRing : placeInBlock;
  for (let k = 0; k < cells.length; ) k = place(grid, cells, k, lattice);
  return lattice;
}

/** Point (i, j) of a gore is at depth j·unit, and offset (2i − j + stagger)·unit. */
class GorePattern implements Pattern {
  readonly outlines: readonly number[][];
  readonly middle: readonly number[] | undefined;
  readonly mostParts: number = 1;
  private readonly grid: LatticeGrid;
  private readonly firstShape: readonly Pair[];
  private readonly unit: number;
  private readonly stagger: number;
  private readonly point: GorePoint = { gore: 0, offset: 0, depth: 0 };
  private readonly position: Float64Array = new Float64Array(2);

  constructor(grid: LatticeGrid) {
    const { rows } = grid;
    // Two neighbors in a row have all the shapes that there are.
    const { gore, offset, depth } = rows.centerOf(0, this.point);
    const polygons = [0, rows.pattern.spacing].map((east) =>
      grid.corners({ gore, offset: offset + east, depth }),
    );
    const [[east, down]] = polygons[0];
    const unit = Number.isInteger(east) ? 1 : 0.5;
    const stepBetween = ([x, y]: Pair, [toX, toY]: Pair): number[] => [
      (toX - x + toY - y) / (2 * unit),
      (toY - y) / unit,
    ];
    this.outlines = polygons.map((corners) => corners.flatMap((corner) => stepBetween(corners[0], corner)));
    this.middle = polygons[0].length > 3 ? stepBetween(polygons[0][0], [0, 0]) : undefined;
    this.grid = grid;
    this.firstShape = polygons[0];
    this.unit = unit;
    this.stagger = ((offset + east + depth + down) / unit) & 1;
  }

  /** A cell has the shape of the second before it, as far as the edge of their gore. Returns the next place. */
  placeAlongRow(cells: Float64Array, from: number, lattice: Lattice): number {
    const { point } = this;
    const { rows } = this.grid;
    const { spacing } = rows.pattern;
    this.placeCell(cells[from], lattice, from);
    const inGore = Math.ceil((rows.halfWidth(point.depth) - point.offset) / spacing);
    const end = endOfRun(cells, from, Math.min(cells.length, from + inGore) | 0);
    if (end > from + 1) this.placeCell(cells[from + 1], lattice, from + 1);
    if (end > from + 2) continueRow(lattice, from + 2, end, 2, (spacing / this.unit) | 0);
    return end;
  }

  fillRow(row: Row, out: ArrayPair): void {
    const { unit, point, position } = this;
    const { rows } = this.grid;
    const { facet, j, at, end } = row;
    const start = 2 * row.first - j + this.stagger;
    fillParallel(rows, 2 * facet + 1, start, j, unit, row, out);
    const reach = rows.halfWidth(j * unit) / unit;
    if (Math.max(-start, start + 2 * (end - at - 1)) <= reach) return;
    for (let k = at, along = start; k < end; k++, along += 2) {
      if (Math.abs(along) <= reach) continue;
      point.gore = facet;
      point.offset = along * unit;
      point.depth = j * unit;
      rows.settle(point);
      rows.position(2 * point.gore + 1, point.offset, point.depth, position);
      out[0][k] = position[0];
      out[1][k] = position[1];
    }
  }

  private placeCell(cell: number, { facets, is, js, shapes }: Lattice, k: number): void {
    const { grid, point, unit } = this;
    const corners = grid.corners(grid.rows.centerOf(cell, point));
    facets[k] = point.gore;
    js[k] = (point.depth + corners[0][1]) / unit;
    is[k] = ((point.offset + corners[0][0]) / unit + js[k]) >> 1;
    shapes[k] = corners === this.firstShape ? 0 : 1;
  }
}

function goreLattice(grid: LatticeGrid, cells: Float64Array): Lattice {
  const pattern = new GorePattern(grid);
  const lattice = new Lattice(pattern, cells.length);
  for (let k = 0; k < cells.length; ) k = pattern.placeAlongRow(cells, k, lattice);
  return lattice;
}

export function hasLattice(grid: Grid): boolean {
  return grid instanceof HealpixGrid || grid instanceof LatticeGrid;
}

/** Undefined for a grid that is not of the HPX family. */
export function latticeOf(grid: Grid, cells: Float64Array): Lattice | undefined {
  if (grid instanceof HealpixGrid) return healpixLattice(grid, cells);
  return grid instanceof LatticeGrid ? goreLattice(grid, cells) : undefined;
}
