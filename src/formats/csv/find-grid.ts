// A table that gives both a cell's number and its center leaves only one HEALPix grid that it can be on.

import { type HealpixGrid, healpix } from "../../grid/healpix.ts";
import { type Ellipsoid, latitudesOn, toEllipsoid } from "../../sphere/ellipsoid.ts";

export interface Centers {
  readonly cells: Float64Array;
  readonly lons: Float64Array;
  readonly lats: Float64Array;
}

const MAX_ORDER = 24;
/** Of a cell's width. It allows for the digits that a spreadsheet drops. */
const TOLERANCE = 1e-3;

/** Whether each row is not a center of the grid. */
function offCenter(grid: HealpixGrid, { cells, lons, lats }: Centers): boolean[] {
  const [centerLons, centerLats] = grid.centerMany(cells);
  const tolerance = (TOLERANCE * 60) / grid.nside;
  return Array.from(cells, (_, i) => {
    const turn = Math.abs(centerLons[i] - lons[i]) % 360;
    return !(Math.min(turn, 360 - turn) <= tolerance && Math.abs(centerLats[i] - lats[i]) <= tolerance);
  });
}

/** The place of the first row that is not a center of the grid, or -1. */
export function firstOffCenter(grid: HealpixGrid, centers: Centers): number {
  return offCenter(grid, centers).indexOf(true);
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

function gridsThrough(cell: number, lat: number): HealpixGrid[] {
  if (!Number.isInteger(cell) || cell < 0 || cell >= 12 * 4 ** MAX_ORDER) return [];
  const nside = ringNside(cell, lat);
  return [
    // A rounded latitude may lie on either side of the true one.
    ...[nside, nside + 1, nside - 1]
      .filter((each) => each >= 1 && each <= 2 ** MAX_ORDER)
      .map((each) => healpix({ nside: each })),
    ...Array.from({ length: MAX_ORDER + 1 }, (_, order) =>
      healpix({ nside: 2 ** order, ordering: "nested" }),
    ),
  ];
}

/** The grid of every row; or else of nearly all, so that a damaged map does not pass for a list of objects. */
export function gridOfCenters(centers: Centers): HealpixGrid | undefined {
  const { cells, lats } = centers;
  const candidatesOn = (ellipsoid: Ellipsoid | undefined): HealpixGrid[] =>
    [0, cells.length - 1]
      .flatMap((row) => gridsThrough(cells[row], latitudesOn(ellipsoid).toAuthalic(lats[row])))
      .map((grid) => healpix({ ...grid.parameters, ellipsoid }));
  const candidates = [...candidatesOn(undefined), ...candidatesOn(toEllipsoid("WGS84"))];
  const isNearlyAll = (grid: HealpixGrid): boolean =>
    offCenter(grid, centers).filter(Boolean).length <= cells.length / 4;
  return candidates.find((grid) => firstOffCenter(grid, centers) < 0) ?? candidates.find(isNearlyAll);
}
