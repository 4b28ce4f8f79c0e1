// Cells as flat patches that can be divided at will, each part having its share of the area.

import type { PairOutput } from "../../core/batch.ts";
import { grown } from "../../core/batch.ts";
import { type FacetCell, newCell } from "../../grid/facets.ts";
import type { Grid } from "../../grid/grid.ts";
import { HealpixGrid } from "../../grid/healpix.ts";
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
  point(patch: number, u: number, v: number, out: PairOutput): void;
  /** If `point` gives pixel coordinates: changes many of them to longitudes and latitudes. */
  toSky?(xs: Float64Array, ys: Float64Array): void;
}

function healpixMesh(grid: HealpixGrid, cells: Float64Array): Mesh {
  const places = new Int32Array(4 * cells.length);
  for (let i = 0; i < cells.length; i++) {
    const { row, column, x, y } = grid.cellOf(cells[i]);
    places[4 * i] = row;
    places[4 * i + 1] = column;
    places[4 * i + 2] = x;
    places[4 * i + 3] = y;
  }
  const cell: FacetCell = newCell();
  const stretch = Math.max(1, 4 / grid.H, grid.H / 4, grid.K / 3);
  return {
    corners: 4,
    owners: cells.map((_, i) => i),
    shares: cells.map(() => 1),
    widths: cells.map(() => 1).fill(1.5 * stretch * resolutionOf(grid)),
    point(patch, u, v, out): void {
      cell.row = places[4 * patch];
      cell.column = places[4 * patch + 1];
      cell.x = places[4 * patch + 2];
      cell.y = places[4 * patch + 3];
      grid.facets.pointIn(cell, u, v, out);
    },
  };
}

/** Any cell is a fan of triangles from its center to its boundary. */
function fanMesh(grid: Grid, cells: Float64Array): Mesh {
  const [owners, shares, widths]: number[][] = [[], [], []];
  let vertices: Float64Array = new Float64Array(1024);
  const [middle, first, here, next] = Array.from({ length: 4 }, () => new Float64Array(3));
  const chord = (to: Float64Array): number =>
    Math.sqrt((to[0] - middle[0]) ** 2 + (to[1] - middle[1]) ** 2 + (to[2] - middle[2]) ** 2);
  const resolution = resolutionOf(grid);
  const [lons, lats] = grid.centerMany(cells);
  for (let owner = 0; owner < cells.length; owner++) {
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
  const vector = new Float64Array(3);
  return {
    corners: 3,
    owners,
    shares,
    widths,
    point(patch, u, v, out): void {
      for (let i = 0, at = 9 * patch; i < 3; i++, at++)
        vector[i] = (1 - u - v) * vertices[at] + u * vertices[at + 3] + v * vertices[at + 6];
      fromVector(vector, out);
    },
  };
}

export function meshOf(grid: Grid, cells: Float64Array): Mesh {
  return grid instanceof HealpixGrid ? healpixMesh(grid, cells) : fanMesh(grid, cells);
}
