// The cells that points are converted to or from.

import { ParameterError } from "../../core/errors.ts";
import type { Header } from "../../fits/header.ts";
import type { Grid } from "../../grid/grid.ts";
import type { HealpixOptions } from "../../grid/healpix-options.ts";
import { healpix64 } from "../../grid/healpix64.ts";
import { type CellTie, findCells } from "../../wcs/cells.ts";
import type { Wcs } from "../../wcs/wcs.ts";
import type { PointOptions } from "./options.ts";
import type { Space } from "./space.ts";

export interface Cells {
  readonly size: bigint;
  pixelAt(lon: number, lat: number): bigint;
  center(cell: bigint): number[];
  /** When the image's pixels are these cells. */
  readonly tie?: CellTie;
}

function cellsOfGrid(grid: Grid, tie?: CellTie): Cells {
  return {
    size: BigInt(grid.size),
    pixelAt: (lon, lat) => BigInt(grid.pixelAt(lon, lat)),
    center: (cell) => grid.center(Number(cell)),
    tie,
  };
}

function healpixCells(options: HealpixOptions, tie?: CellTie): Cells {
  const grid = healpix64(options);
  return { size: grid.size, pixelAt: grid.pixelAt.bind(grid), center: grid.center.bind(grid), tie };
}

function cellsOfMap(grid: Grid, { nside, ordering }: PointOptions): Cells {
  if (grid.name !== "healpix" && !nside) return cellsOfGrid(grid);
  const own = (grid.name === "healpix" ? grid.parameters : {}) as unknown as HealpixOptions;
  return healpixCells({ ...own, nside: nside ?? own.nside, ordering: ordering ?? own.ordering });
}

function needsNside(reason: string): ParameterError {
  return new ParameterError(
    (terms) => `${reason}; give ${terms.option("nside")} to find the cell under each point`,
    {
      code: "not-cells",
    },
  );
}

function cellsOfImage(header: Header, wcs: Wcs, options: PointOptions): Cells {
  const isHipsTile = header.has("ORDER") && header.has("NPIX");
  const isNested = isHipsTile || /ordering=nested/.test(header.string("HPXGRID") ?? "");
  const ordering = options.ordering ?? (isNested ? "nested" : "ring");
  if (options.nside) return healpixCells({ nside: options.nside, ordering });
  const hasOneOrdering = /^(double|cube)$/.test(header.string("HPXLAYOU") ?? "");
  const tie = findCells(wcs, { ordering: hasOneOrdering ? options.ordering : ordering });
  if (!tie.found) throw needsNside(`the pixels are not HEALPix cells: ${tie.message}`);
  return tie.name === "healpix"
    ? healpixCells({ nside: tie.nside, H: tie.H, K: tie.K, ordering }, tie)
    : cellsOfGrid(tie.grid, tie);
}

function inGeodetic(cells: Cells, { latitudes }: Space): Cells {
  return {
    ...cells,
    pixelAt: (lon, lat) => cells.pixelAt(lon, latitudes.toAuthalic(lat)),
    center(cell): number[] {
      const [lon, lat] = cells.center(cell);
      return [lon, latitudes.toGeodetic(lat)];
    },
  };
}

export function cellsOfSpace(space: Space, options: PointOptions): Cells {
  const { map, image, header = image?.header } = space.contents;
  if (map) return cellsOfMap(map.grid, options);
  if (header) return inGeodetic(cellsOfImage(header, space.wcs, options), space);
  if (!options.nside) throw needsNside("a catalogue has no cells");
  return healpixCells({ nside: options.nside, ordering: options.ordering });
}
