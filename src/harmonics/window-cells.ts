// Quadrature over the cells of a grid, from their outlines alone.
import type { Grid } from "../grid/grid.ts";
import { type GaussLegendre, gaussLegendre } from "../grid/schemes/gauss-legendre.ts";
import { asind } from "../sphere/angles.ts";
import { latitudesOn } from "../sphere/ellipsoid.ts";
import { along, cross, distance, dot, type Vector3, vectorOf } from "../sphere/vector.ts";

const GOLDEN_ANGLE = 180 * (3 - Math.sqrt(5));

/** Points in one cell. */
export interface CellNodes {
  /** x, y and z of each in turn. */
  readonly vectors: Float64Array;
  /** They sum to 1. */
  readonly weights: Float64Array;
  readonly center: Vector3;
  /** The longest chord from the center to the outline. */
  readonly radius: number;
}

/** Cells, each with the share of the sky that it stands for: all, or those under a Fibonacci lattice of `most` points. */
export function typicalCells(grid: Grid, most: number): Map<number, number> {
  const shares = new Map<number, number>();
  if (grid.size <= most) {
    for (let cell = 0; cell < grid.size; cell++) shares.set(cell, grid.area(cell) / (4 * Math.PI));
    return shares;
  }
  const { toGeodetic } = latitudesOn(grid.ellipsoid);
  for (let i = 0; i < most; i++) {
    const cell = grid.pixelAt((i + 0.5) * GOLDEN_ANGLE, toGeodetic(asind(1 - (2 * i + 1) / most)));
    shares.set(cell, (shares.get(cell) ?? 0) + 1 / most);
  }
  return shares;
}

/** The point `place` steps along an edge, and its rate of change, by the parabola through the nearest three. */
function onEdge(edge: readonly Vector3[], place: number): [Vector3, Vector3] {
  const middle = Math.min(Math.max(Math.round(place), 1), edge.length - 2);
  const [before, at, after] = [edge[middle - 1], edge[middle], edge[middle + 1]];
  const across = along(after, before, -1);
  const bend = along(along(after, before, 1), at, -2);
  const t = place - middle;
  return [along(along(at, across, t / 2), bend, (t * t) / 2), along(across, bend, 2 * t)];
}

/** Takes a cell as a fan of sectors from its center, one an edge, with a Gauss rule along and across each. */
export class CellQuadrature {
  private readonly grid: Grid;
  private readonly lmax: number;
  /** Points an edge. Small cells have all but straight ones. */
  private readonly steps: number;
  private readonly rules = new Map<number, GaussLegendre>();

  constructor(grid: Grid, lmax: number) {
    this.grid = grid;
    this.lmax = lmax;
    this.steps = grid.size < 1000 ? 96 : grid.size < 20_000 ? 12 : 4;
  }

  /** A rule that follows the waves of lmax over this length. */
  private ruleFor(length: number): GaussLegendre {
    const count = Math.ceil(0.35 * this.lmax * length) + (this.grid.size < 400 ? 7 : 3);
    if (!this.rules.has(count)) this.rules.set(count, gaussLegendre(count));
    return this.rules.get(count) as GaussLegendre;
  }

  nodesOf(cell: number): CellNodes {
    const { grid, steps } = this;
    const { toAuthalic } = latitudesOn(grid.ellipsoid);
    const toVector = ([lon, lat]: readonly number[]): Vector3 => vectorOf(lon, toAuthalic(lat));
    const center = toVector(grid.center(cell));
    const outline = grid.boundary(cell, steps).map(toVector);
    outline.push(outline[0]);
    const radius = Math.max(...outline.map((point) => distance(point, center)));
    const outward = this.ruleFor(radius);
    const vectors: number[] = [];
    const areas: number[] = [];
    for (let start = 0; start + steps < outline.length; start += steps) {
      const edge = outline.slice(start, start + steps + 1);
      const around = this.ruleFor(2 * distance(edge[0], edge[steps >> 1]));
      for (let i = 0; i < around.nodes.length; i++) {
        const [point, rate] = onEdge(edge, (steps * (1 + around.nodes[i])) / 2);
        const spoke = along(point, center, -1);
        const swept = around.weights[i] * dot(center, cross(spoke, rate));
        for (let j = 0; j < outward.nodes.length; j++) {
          const reach = (1 + outward.nodes[j]) / 2;
          const inside = along(center, spoke, reach);
          const length = Math.sqrt(dot(inside, inside));
          vectors.push(inside[0] / length, inside[1] / length, inside[2] / length);
          areas.push((swept * outward.weights[j] * reach) / (length * length * length));
        }
      }
    }
    const total = areas.reduce((sum, area) => sum + area, 0);
    const weights = new Float64Array(areas.map((area) => area / total));
    return { vectors: new Float64Array(vectors), weights, center, radius };
  }
}
