// Between the places of a map's listing and the sky.

import { cellRange } from "../core/batch.ts";
import { ParameterError } from "../core/errors.ts";
import { briefGrid, type Grid } from "../grid/grid.ts";
import { healpix } from "../grid/healpix.ts";
import { nsideToOrder, resolutionToNside, widthOfCells } from "../grid/orders.ts";
import { lastAtMost } from "../map/coverage.ts";
import type { Listing } from "../map/scan.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { keysOfNumbers, keysOfRuns } from "../region/keys.ts";
import { eachKeyChunk } from "../region/moc/lists.ts";
import { Moc } from "../region/moc/moc.ts";
import { hasOrder, keysOnGrid } from "../region/moc/on-grid.ts";
import { isInRuns, RunList, type Runs } from "../region/runs.ts";
import { authalicMany } from "../sphere/ellipsoid.ts";

/** The finest at which another grid's cells are sampled. */
const SAMPLED_ORDER = 12;
const CHUNK = 2 ** 14;

/** The place of the cell that holds each point: −1 if it is not listed, and NaN if the point is not on the sphere. */
export function placesOf(
  { grid, parts }: SkyMap,
  { ranges }: Listing,
  lons: Float64Array,
  lats: Float64Array,
): Float64Array {
  if (!ranges)
    return grid.pixelAtMany(lons, lats).map((cell) => {
      if (cell < 0) return NaN;
      const place = parts.coverage?.placeOf(cell) ?? cell;
      return parts.coverage?.placeOf(cell + 1) === place ? -1 : place;
    });
  const [starts, ends] = [ranges.starts, ranges.ends].map(keysOfNumbers);
  const places = new Float64Array(lons.length);
  eachKeyChunk(lons, authalicMany(lats, grid.ellipsoid), (keys, first) => {
    for (const [i, key] of keys.entries()) {
      const row = lastAtMost(starts, key);
      places[first + i] = Number.isNaN(key) ? NaN : key < ends[row] ? row : -1;
    }
  });
  return places;
}

/** The HEALPix cells, of a quarter the size, whose centers are in some cells of another grid. */
function sampledKeys(grid: Grid, cells: Runs): [Runs, number] {
  const order = nsideToOrder(resolutionToNside(widthOfCells(grid.size) / 4));
  if (order > SAMPLED_ORDER + 1)
    throw new ParameterError(
      (terms) =>
        `${briefGrid(grid)} is too fine to be made a MOC; ${terms.call("toMap")} can move it to a HEALPix nside that is a power of two`,
      { code: "too-large" },
    );
  const fine = healpix({
    nside: 2 ** Math.min(order, SAMPLED_ORDER),
    ordering: "nested",
    ellipsoid: grid.ellipsoid,
  });
  const list = new RunList();
  for (let first = 0; first < fine.size; first += CHUNK) {
    const own = cellRange(first, Math.min(CHUNK, fine.size - first));
    const holders = grid.pixelAtMany(...fine.centerMany(own));
    for (let i = 0; i < own.length; i++) if (isInRuns(cells, holders[i])) list.add(own[i], own[i] + 1);
  }
  return [keysOfRuns(list.finish(), nsideToOrder(fine.nside)), nsideToOrder(fine.nside)];
}

function keysOfPlaces({ grid, parts }: SkyMap, { ranges }: Listing, places: Runs): [Runs, number] {
  const list = new RunList();
  if (ranges) {
    const [starts, ends] = [ranges.starts, ranges.ends].map(keysOfNumbers);
    for (let i = 0; i < places.length; i += 2)
      for (let row = places[i]; row < places[i + 1]; row++) list.add(starts[row], ends[row]);
    return [list.finish(), nsideToOrder(parts.multiOrder?.finestNside ?? 1)];
  }
  for (let i = 0; i < places.length; i += 2)
    parts.coverage?.eachRun(places[i], places[i + 1], (cell, _, count) => list.add(cell, cell + count));
  const cells = parts.coverage ? list.finish() : places;
  return hasOrder(grid) ? [keysOnGrid(grid, cells), nsideToOrder(grid.nside)] : sampledKeys(grid, cells);
}

export function mocOfPlaces(map: SkyMap, listing: Listing, places: Runs): Moc {
  return new Moc(
    ...keysOfPlaces(map, listing, places),
    map.frame.name === "unknown" ? undefined : map.frame,
    map.grid.ellipsoid,
  );
}
