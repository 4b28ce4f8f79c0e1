// The cells of any grid in a region, found with nothing but `pixelAt`, `center` and `neighbors`.

import { cellRange } from "../../core/batch.ts";
import { ParameterError } from "../../core/errors.ts";
import type { Grid } from "../../grid/grid.ts";
import { widthOfCells } from "../../grid/orders.ts";
import { RADIANS } from "../../sphere/angles.ts";
import { across, along, distance, dot, pointOf, type Vector3, vectorOf } from "../../sphere/vector.ts";
import { type Edge, isSeam, type Outline } from "../outline.ts";
import type { RegionMode } from "../region.ts";
import { RunList, type Runs, runsOfCells } from "../runs.ts";
import { checkBorder, runsByMode, type Sample, type Tracer, trace } from "./trace.ts";

/** Past this many cells, it is quicker to test them all than to spread from the border. */
const MOST_SPREAD = 2 ** 22;
const MOST_TESTED = 2 ** 30;
const CHUNK = 2 ** 14;

interface Point extends Sample {
  readonly vector: Vector3;
}

/** A piece is in a cell if the corners of a box around it are. The box allows for the bend of both. */
class BoxTracer implements Tracer<Point> {
  /** The cells that the border cuts, and those that it comes near. */
  readonly cut: Set<number> = new Set();
  readonly near: Set<number> = new Set();
  private readonly grid: Grid;
  private readonly isReal: (edge: Edge, from: number, to: number) => boolean;
  /** A border that keeps within so many radians of a cell's own only touches it. */
  private readonly touch: number;

  constructor(grid: Grid, isReal: BoxTracer["isReal"]) {
    this.grid = grid;
    this.isReal = isReal;
    this.touch = Math.max(1e-9 * widthOfCells(grid.size) * RADIANS, 1e-13);
  }

  sample(edge: Edge, t: number): Point {
    const point = edge.pointAt(t);
    this.near.add(this.grid.pixelAt(...point));
    return { t, vector: vectorOf(...point) };
  }

  settle(edge: Edge, start: Point, middle: Point, end: Point): boolean {
    const [a, m, b] = [start.vector, middle.vector, end.vector];
    const length = distance(a, b);
    if (!(length > this.touch)) return true;
    const left = across(a, b);
    const sag = Math.abs(dot(left, along(m, a, -1)));
    // No cell's edge bends more than a parallel does.
    const cellSag = (length * length) / Math.max(Math.hypot(m[0], m[1]), length);
    const width = 2 * sag + cellSag + this.touch;
    const cell = this.cellBeside([a, b], left, width);
    if (cell >= 0 && cell === this.cellBeside([a, b], left, -width)) {
      if (!this.cut.has(cell) && this.isReal(edge, start.t, end.t)) this.cut.add(cell);
      return true;
    }
    const onLeft = cell < 0 ? -1 : this.cellBeside([a, m, b], left, this.touch);
    const onRight = onLeft < 0 ? -1 : this.cellBeside([a, m, b], left, -this.touch);
    return onRight >= 0 && onRight !== onLeft;
  }

  /** The one cell that holds all the points, once they are moved; or −1. */
  private cellBeside(points: readonly Vector3[], direction: Vector3, step: number): number {
    const cells = points.map((point) => this.grid.pixelAt(...pointOf(along(point, direction, step))));
    return cells.every((cell) => cell === cells[0]) ? cells[0] : -1;
  }
}

function testEveryCenter(grid: Grid, { region }: Outline): Runs {
  if (grid.size > MOST_TESTED)
    throw new ParameterError(
      `on so fine a ${grid.name} grid, a region may hold at most ${MOST_SPREAD} cells`,
      {
        code: "too-large",
      },
    );
  const list = new RunList();
  for (let first = 0; first < grid.size; first += CHUNK) {
    const cells = cellRange(first, Math.min(CHUNK, grid.size - first));
    const [lons, lats] = grid.centerMany(cells);
    for (let i = 0; i < cells.length; i++)
      if (region.holds(lons[i], lats[i])) list.add(cells[i], cells[i] + 1);
  }
  return list.finish();
}

/** Spreads from the border through the cells whose centers are in. Cell 0 stands for a sphere with no border. */
function centersIn(grid: Grid, outline: Outline, near: ReadonlySet<number>): Runs {
  const most = Math.min(grid.size / 8, MOST_SPREAD);
  const met = new Set([0, ...near]);
  const list = new RunList();
  for (const cell of met) {
    if (met.size > most) return testEveryCenter(grid, outline);
    const isIn = outline.region.holds(...grid.center(cell));
    if (isIn) list.add(cell, cell + 1);
    if (isIn || near.has(cell)) for (const neighbor of grid.neighbors(cell)) met.add(neighbor);
  }
  return list.finish();
}

export function selectOnGrid(grid: Grid, outline: Outline, mode: RegionMode): Runs {
  const cellWidth = widthOfCells(grid.size);
  checkBorder(outline, cellWidth);
  const tracer = new BoxTracer(
    grid,
    (edge, from, to) => mode !== "inside" || !isSeam(outline, edge, from, to),
  );
  const settle = mode === "center" ? (): boolean => true : tracer.settle.bind(tracer);
  trace(outline, cellWidth, { sample: tracer.sample.bind(tracer), settle });
  const centers = centersIn(grid, outline, tracer.near);
  if (mode === "center") return centers;
  const runs = runsByMode(mode, centers, runsOfCells(tracer.cut));
  // A region too thin to cut any cell is still somewhere.
  return mode === "overlap" && runs.length === 0 ? runsOfCells(tracer.near) : runs;
}
