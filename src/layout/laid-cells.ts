// The cells that a layout lays out: the map's own, or those of its double grid.
import type { Encoding } from "../fits/encoding.ts";
import type { Raster } from "../fits/raster.ts";
import { DoubleHealpixGrid } from "../grid/double.ts";
import { HealpixGrid } from "../grid/healpix.ts";
import type { LatticeGrid } from "../grid/lattice-grid.ts";
import { RingLattice } from "../grid/ring-lattice.ts";
import { doubledColumn } from "../map/double.ts";
import { DoubleArcs } from "../map/double-arcs.ts";
import { listedColumns } from "../map/partial.ts";
import type { MapBody } from "../map/parts.ts";
import { commonEncoding, recodedColumn } from "../map/recode.ts";
import type { Chart } from "../wcs/chart.ts";
import { facetPixels } from "./facet-pixels.ts";
import { type ArcReader, latticePixels } from "./lattice-pixels.ts";
import { placementsToWrite } from "./placement.ts";
import type { Sheet } from "./sheet.ts";

export interface LaidCells extends MapBody {
  /** Of the image, whose planes share it. */
  readonly encoding: Encoding;
  pixels(chart: Chart, sheet: Sheet): Pick<Raster, "bandRows" | "read" | "scan">;
}

export async function ownCells({ grid, columns, coverage }: MapBody): Promise<LaidCells> {
  const encoding = await commonEncoding(
    coverage ? listedColumns(columns) : columns,
    coverage?.count ?? grid.size,
  );
  const planes = columns.map((column) => recodedColumn(column, encoding));
  const pixels: LaidCells["pixels"] = (chart, { shape, seam }) => {
    if (grid instanceof HealpixGrid)
      return facetPixels(grid, planes, encoding, placementsToWrite(chart, shape, seam), shape[0]);
    const readerOf =
      (column: number): ArcReader =>
      () =>
        planes[column].read;
    return latticePixels(new RingLattice(grid as LatticeGrid), chart, readerOf, encoding, shape, false);
  };
  return { grid, columns, coverage, encoding, pixels };
}

export async function doubledCells(map: MapBody): Promise<LaidCells> {
  const source = map.grid as HealpixGrid;
  const grid = new DoubleHealpixGrid({ nside: source.nside });
  const columns = map.columns.map((column) => doubledColumn(grid, source, column));
  const encoding = await commonEncoding(columns, grid.size);
  const readerOf = (column: number): ArcReader => {
    const doubled = new DoubleArcs(grid, source, map.columns[column]);
    const { read } = recodedColumn({ ...columns[column], read: doubled.read.bind(doubled) }, encoding);
    return async (arcs) => {
      await doubled.load(arcs);
      return read;
    };
  };
  const pixels: LaidCells["pixels"] = (chart, { shape }) =>
    latticePixels(new RingLattice(grid), chart, readerOf, encoding, shape, source.ordering === "nested");
  return { grid, columns, encoding, pixels };
}
