// The tie between an image's pixels and the cells of a grid.
import { asNumber, commonLength, outputArray } from "../core/batch.ts";
import { checkChoice, checkKeys } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import { doubleHealpix } from "../grid/double.ts";
import type { Grid } from "../grid/grid.ts";
import { healpix } from "../grid/healpix.ts";
import { ORDERINGS, type Ordering } from "../grid/healpix-options.ts";
import { type Healpix64Grid, healpix64 } from "../grid/healpix64.ts";
import { hexagonal } from "../grid/hexagonal.ts";
import type { LatticeCells } from "../grid/lattice.ts";
import { triangular } from "../grid/triangular.ts";
import { type Chart, chartOf, type NotCells } from "./chart.ts";
import { cellOfPixel, pixelFinder } from "./chart-points.ts";
import type { Wcs } from "./wcs.ts";

/** An image whose pixels are cells. Pixels count from 0, as [x, y], or [x, y, face] on a cube. */
export class CellTie {
  readonly found: true = true;
  /** The kind of grid: "healpix", "double", "triangular" or "hexagonal". */
  readonly name: string;
  readonly nside: number;
  readonly H: number;
  readonly K: number;
  readonly ordering: Ordering;
  private readonly chart: Chart;
  private readonly shape: readonly number[] | undefined;
  private readonly wide: Healpix64Grid | undefined;
  private narrow: (Grid & LatticeCells) | undefined;

  /** @internal */
  constructor(chart: Chart, wcs: Wcs, ordering: Ordering) {
    const { nside, H, K } = chart.plane;
    this.chart = chart;
    this.name = chart.kind.name;
    this.nside = nside;
    this.H = H;
    this.K = K;
    this.ordering = ordering;

    this.shape = wcs.description.shape;
    this.wide = this.name === "healpix" ? healpix64({ nside, H, K, ordering }) : undefined;
    if (!this.wide && ordering === "nested")
      throw new ParameterError(`the ${this.name} grid has no NESTED ordering`);
  }

  /** Past 2^53 cells there is none: use `cellAt64`, with `healpix64`. */
  get grid(): Grid {
    return this.cells;
  }

  private get cells(): Grid & LatticeCells {
    const other = { double: doubleHealpix, triangular, hexagonal }[this.name];
    this.narrow ??= other ? other({ nside: this.nside }) : healpix((this.wide as Healpix64Grid).parameters);
    return this.narrow;
  }

  /** The cell of the nearest pixel, or -1 off the sky. */
  cellAt([x, y, face = 0]: readonly number[]): number {
    return this.lookUp(x, y, face, this.cells.cellAtPoint.bind(this.cells));
  }

  cellAtMany([xs, ys, faces]: readonly ArrayLike<number>[], out?: Float64Array): Float64Array {
    const result = outputArray(Float64Array, commonLength([xs, ys, faces ?? xs]), out);
    const cellAtPoint = this.cells.cellAtPoint.bind(this.cells);
    for (let i = 0; i < result.length; i++)
      result[i] = this.lookUp(xs[i], ys[i], faces ? faces[i] : 0, cellAtPoint);
    return result;
  }

  cellAt64(pixel: readonly number[]): bigint {
    const { wide } = this;
    if (!wide) return BigInt(this.cellAt(pixel));
    let cell = -1n;
    this.lookUp(pixel[0], pixel[1], 0, (east, depth) => {
      cell = wide.cellAtPoint(east, depth);
      return Number(cell);
    });
    return cell;
  }

  /** Every pixel of the image that is this cell: none, one, or on a seam several. */
  pixelsOf(cell: number | bigint): number[][] {
    const pixels = new Map<string, number[]>();
    const find = pixelFinder(this.chart, this.shape, (...pixel) =>
      pixels.set(String(pixel), pixel.slice(0, this.isCube ? 3 : 2)),
    );
    if (typeof cell === "number" && !Number.isSafeInteger(cell)) return [];
    if (this.wide) this.wide.eachCenter(BigInt(cell), find);
    else if (cell >= 0 && cell < this.cells.size) this.cells.eachCenter(Number(cell), find);
    return [...pixels.values()];
  }

  private get isCube(): boolean {
    return this.chart.pieces[0].face > 0;
  }

  private lookUp(
    column: number,
    row: number,
    face: number,
    cellAtPoint: (east: number, depth: number) => number,
  ): number {
    const x = asNumber(column);
    const y = asNumber(row);
    if (!Number.isFinite(x + y)) return -1;
    return cellOfPixel(
      this.chart,
      Math.round(x),
      Math.round(y),
      this.isCube ? Math.round(face) : 0,
      cellAtPoint,
    );
  }
}

export interface NoTie extends NotCells {
  readonly found: false;
}

/** Whether the pixels are cells of a grid, from CTYPE, PV and the matrix alone; or why they are not. */
export function findCells(wcs: Wcs, options: { ordering?: Ordering } = {}): CellTie | NoTie {
  checkKeys("findCells", options, ["ordering"]);
  const ordering = checkChoice("ordering", options.ordering ?? "ring", ORDERINGS);
  const chart = chartOf(wcs);
  return "reason" in chart ? { found: false, ...chart } : new CellTie(chart, wcs, ordering);
}
