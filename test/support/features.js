import { createMap, healpix } from "fits-hpx";
import { toMap } from "fits-hpx/node";
import { indices } from "./fits.js";
import { toVector, zip } from "./sphere.js";

export const GRID_NAMES = [
  "healpix",
  "healpix:H=6",
  "double",
  "triangular",
  "hexagonal",
  "htm",
  "quadcube",
  "icosahedral",
  "igloo",
  "cylindrical",
  "glesp",
];

/** With about as many cells as HEALPix has at this nside. */
export async function gridNamed(name, nside = 8) {
  const grid = healpix({ nside });
  return (await toMap(createMap({ grid, values: new Float64Array(grid.size) }), { grid: name })).grid;
}

/** `field(x, y, z, cell)` at each center. */
export const valuesOn = (grid, field) =>
  Float64Array.from(zip(...grid.centerMany(indices(grid.size))), (point, cell) =>
    field(...toVector(point), cell),
  );
