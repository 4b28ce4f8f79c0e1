// Cells as flat patches that can be divided at will, each part having its share of the area.

import { grown, type Pair } from "../../core/batch.ts";
import type { Facets } from "../../grid/facets.ts";
import type { Grid } from "../../grid/grid.ts";
import { HealpixGrid } from "../../grid/healpix.ts";
import { LatticeGrid } from "../../grid/lattice-grid.ts";
import type { GorePoint, LatticeRows } from "../../grid/lattice-rows.ts";
import { DEGREES } from "../../sphere/angles.ts";
import { fromVector, toVector, triangleArea } from "../../sphere/matrix3.ts";
import { resolutionOf } from "../plane.ts";

/** Patches in coordinates (u, v): the unit square if there are 4 corners, or its half u + v ≤ 1 if 3. */
export interface Mesh {
  readonly corners: 3 | 4;
  /** For each patch: the place of its cell in the list, its share of that cell, and about its width in degrees. */
  readonly owners: ArrayLike<number>;
  readonly shares: ArrayLike<number>;
  readonly widths: ArrayLike<number>;
  /** Changes points (u, v) of these patches to longitudes and latitudes, in place. */
  toSky(patches: Int32Array, us: Float64Array, vs: Float64Array): void;
}

const POSITION = new Float64Array(2);

/** For each cell: the middle of its facet, and the offset and depth of its center. */
function listCenters(
  grid: HealpixGrid,
  cells: Float64Array,
  owners: readonly number[],
  centers: Float64Array,
): void {
  for (let patch = 0; patch < owners.length; patch++) {
    const cell = grid.cellOf(cells[owners[patch]]);
    centers[3 * patch] = grid.facets.middleOf(cell);
    centers[3 * patch + 1] = cell.x - cell.y;
    centers[3 * patch + 2] = grid.facets.depthOf(cell);
  }
}

function squaresToSky(
  facets: Facets,
  centers: Float64Array,
  patches: Int32Array,
  us: Float64Array,
  vs: Float64Array,
): void {
  const position = POSITION;
  for (let k = 0; k < us.length; k++) {
    const at = 3 * patches[k];
    facets.position(
      centers[at],
      centers[at + 1] + (us[k] - vs[k]),
      centers[at + 2] + (1 - us[k] - vs[k]),
      position,
    );
    us[k] = position[0];
    vs[k] = position[1];
  }
}

function healpixMesh(grid: HealpixGrid, cells: Float64Array, owners: readonly number[]): Mesh {
  const centers = new Float64Array(3 * owners.length);
  listCenters(grid, cells, owners, centers);
  const stretch = Math.max(1, 4 / grid.H, grid.H / 4, grid.K / 3);
  return {
    corners: 4,
    owners,
    shares: new Float64Array(owners.length).fill(1),
    widths: new Float64Array(owners.length).fill(1.5 * stretch * resolutionOf(grid)),
    toSky: (patches, us, vs) => squaresToSky(grid.facets, centers, patches, us, vs),
  };
}

/** For each patch, `triangles` has its gore, the offset and depth of a corner, and the steps to the other two. */
function trianglesToSky(
  rows: LatticeRows,
  triangles: Float64Array,
  patches: Int32Array,
  us: Float64Array,
  vs: Float64Array,
): void {
  const position = POSITION;
  const point: GorePoint = { gore: 0, offset: 0, depth: 0 };
  for (let k = 0; k < us.length; k++) {
    const at = 7 * patches[k];
    point.gore = triangles[at] | 0;
    point.offset = triangles[at + 1] + us[k] * triangles[at + 3] + vs[k] * triangles[at + 5];
    point.depth = triangles[at + 2] + us[k] * triangles[at + 4] + vs[k] * triangles[at + 6];
    rows.settle(point);
    rows.position(2 * point.gore + 1, point.offset, point.depth, position);
    us[k] = position[0];
    vs[k] = position[1];
  }
}

function putTriangle(into: Float64Array, at: number, center: GorePoint, from: Pair, a: Pair, b: Pair): void {
  into[at] = center.gore;
  into[at + 1] = center.offset + from[0];
  into[at + 2] = center.depth + from[1];
  into[at + 3] = a[0] - from[0];
  into[at + 4] = a[1] - from[1];
  into[at + 5] = b[0] - from[0];
  into[at + 6] = b[1] - from[1];
}

/** A cell is a triangle of the HPX plane, or a fan of equal ones from its center. */
function goreMesh(grid: LatticeGrid, cells: Float64Array, places: readonly number[]): Mesh {
  const { rows } = grid;
  const owners: number[] = [];
  const shares: number[] = [];
  let triangles: Float64Array = new Float64Array(1024);
  const point: GorePoint = { gore: 0, offset: 0, depth: 0 };
  const center: Pair = [0, 0];
  for (const owner of places) {
    const corners = grid.corners(rows.centerOf(cells[owner], point));
    const sides = corners.length === 3 ? [corners.slice(1)] : grid.sides(point);
    const from = corners.length === 3 ? corners[0] : center;
    for (let k = 0; k < sides.length; k++) {
      if (7 * owners.length + 7 > triangles.length) triangles = grown(triangles);
      putTriangle(triangles, 7 * owners.length, point, from, sides[k][0], sides[k][1]);
      owners.push(owner);
      shares.push(1 / sides.length);
    }
  }
  const width = 2.5 * resolutionOf(grid);
  return {
    corners: 3,
    owners,
    shares,
    widths: shares.map((share) => Math.sqrt(share) * width),
    toSky: (patches, us, vs) => trianglesToSky(rows, triangles, patches, us, vs),
  };
}

/** Any cell is a fan of triangles from its center to its boundary. */
function fanMesh(grid: Grid, cells: Float64Array, places: readonly number[]): Mesh {
  const [owners, shares, widths]: number[][] = [[], [], []];
  let vertices: Float64Array = new Float64Array(1024);
  const [middle, first, here, next] = Array.from({ length: 4 }, () => new Float64Array(3));
  const chord = (to: Float64Array): number =>
    Math.sqrt((to[0] - middle[0]) ** 2 + (to[1] - middle[1]) ** 2 + (to[2] - middle[2]) ** 2);
  const resolution = resolutionOf(grid);
  const [lons, lats] = grid.centerMany(cells);
  for (const owner of places) {
    // Edges along parallels bend more the nearer they are to a pole.
    const bend = resolution / (90 - Math.abs(lats[owner]) + resolution / 16);
    const outline = grid.boundary(cells[owner], Math.min(16, Math.ceil(9 * Math.sqrt(bend))));
    toVector(lons[owner], lats[owner], middle);
    here.set(toVector(outline[0][0], outline[0][1], first));
    let total = 0;
    for (let k = 1; k <= outline.length; k++) {
      if (k < outline.length) toVector(outline[k][0], outline[k][1], next);
      else next.set(first);
      const at = 9 * owners.length;
      if (at + 9 > vertices.length) vertices = grown(vertices);
      for (let axis = 0; axis < 3; axis++) {
        vertices[at + axis] = middle[axis];
        vertices[at + 3 + axis] = here[axis];
        vertices[at + 6 + axis] = next[axis];
      }
      const area = Math.max(0, triangleArea(middle, here, next));
      owners.push(owner);
      shares.push(area);
      widths.push(1.6 * DEGREES * Math.max(chord(here), chord(next)));
      total += area;
      here.set(next);
    }
    for (let k = shares.length - outline.length; k < shares.length; k++) shares[k] /= total;
  }
  const [vector, point] = [new Float64Array(3), new Float64Array(2)];
  return {
    corners: 3,
    owners,
    shares,
    widths,
    toSky(patches, us, vs): void {
      for (let k = 0; k < us.length; k++) {
        for (let i = 0, at = 9 * patches[k]; i < 3; i++, at++)
          vector[i] =
            (1 - us[k] - vs[k]) * vertices[at] + us[k] * vertices[at + 3] + vs[k] * vertices[at + 6];
        fromVector(vector, point);
        us[k] = point[0];
        vs[k] = point[1];
      }
    },
  };
}

/** The cells at these places of a list. */
export function meshOf(grid: Grid, cells: Float64Array, places: readonly number[]): Mesh {
  if (grid instanceof HealpixGrid) return healpixMesh(grid, cells, places);
  return grid instanceof LatticeGrid ? goreMesh(grid, cells, places) : fanMesh(grid, cells, places);
}
