// A table that gives both a cell's number and its center leaves only one HEALPix grid that it can be on.

import { type HealpixGrid, healpix } from "../../grid/healpix.ts";

export interface Centers {
  readonly cells: Float64Array;
  readonly lons: Float64Array;
  readonly lats: Float64Array;
}

const MAX_ORDER = 24;
/** Of a cell's width. It allows for the digits that a spreadsheet drops. */
const TOLERANCE = 1e-3;

/** The place of the first row that is not a center of the grid, or -1. */
export function firstOffCenter(grid: HealpixGrid, { cells, lons, lats }: Centers): number {
  const [centerLons, centerLats] = grid.centerMany(cells);
  const tolerance = (TOLERANCE * 60) / grid.nside;
  return cells.findIndex((_, i) => {
    const turn = Math.abs(centerLons[i] - lons[i]) % 360;
    return !(Math.min(turn, 360 - turn) <= tolerance && Math.abs(centerLats[i] - lats[i]) <= tolerance);
  });
}

/** In RING order, the cell of a given number moves north as nside grows. */
function ringNside(cell: number, lat: number): number {
  let [low, high] = [Math.ceil(Math.sqrt((cell + 1) / 12)), 2 ** MAX_ORDER];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (healpix({ nside: middle }).center(cell)[1] < lat) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function gridOfCenters(centers: Centers): HealpixGrid | undefined {
  const [cell, lat] = [centers.cells[0], centers.lats[0]];
  if (!Number.isInteger(cell) || cell < 0 || cell >= 12 * 4 ** MAX_ORDER) return undefined;
  const nside = ringNside(cell, lat);
  const candidates = [
    // A rounded latitude may lie on either side of the true one.
    ...[nside, nside + 1, nside - 1]
      .filter((each) => each >= 1 && each <= 2 ** MAX_ORDER)
      .map((each) => healpix({ nside: each })),
    ...Array.from({ length: MAX_ORDER + 1 }, (_, order) =>
      healpix({ nside: 2 ** order, ordering: "nested" }),
    ),
  ];
  return candidates.find((grid) => firstOffCenter(grid, centers) < 0);
}
