// The LOCAL scheme: a column is a band, and PIX counts the cells of the map's region in the order of their numbers.
// Bands may differ in nside. The coarser ones then end before the table does.

import { cellRange } from "../../core/batch.ts";
import { DataError } from "../../core/errors.ts";
import { shown } from "../../core/text.ts";
import { type HealpixGrid, healpix } from "../../grid/healpix.ts";
import { withBand } from "../../map/bands.ts";
import type { Column, RangedColumn } from "../../map/column.ts";
import { numbersOf, pickedColumn } from "../../map/column-values.ts";
import { checkListed } from "../../map/coverage.ts";
import { GatherPlan } from "../../map/gather.ts";
import type { Band } from "../../map/meaning.ts";
import { multiOrderBody } from "../../map/multi-order.ts";
import type { MapBody } from "../../map/parts.ts";
import { rangedColumns } from "../../map/ranges.ts";
import { listedBody } from "../../map/relist.ts";
import { columnsOf, type ValueList } from "../fits-map/lists.ts";
import { withBands } from "../fits-map/open-with.ts";
import type { Stated } from "../fits-map/stated.ts";
import { checkRanges } from "../multi-order.ts";
import { gridOfBand, rangesOfRuns, regionCard } from "./band-cells.ts";
import { type Region, regionsOf } from "./region.ts";

/** One cell too many or too few would move all the later ones, so the region must have a cell for each row. */
function regionWith(rows: number, nside: number, stated: Stated): Region {
  const card = regionCard(stated);
  const readings = regionsOf(card);
  const region = readings.find((each) => each(nside).count === rows);
  if (region) return region;
  const name = card ? `HPX_REG = ${shown(card)}` : "with no HPX_REG, the whole sky";
  const problem = readings[0]
    ? `has ${readings[0](nside).count} cells at nside ${nside}, and the table ${rows} rows`
    : "is no region that is known";
  throw new DataError(
    `the rows count the cells of a region, but ${name} ${problem}; save the map as EXPLICIT`,
  );
}

/** In rising order, as the grid numbers them. */
function cellsOf(region: Region, grid: HealpixGrid): Float64Array {
  const nested = region(grid.nside).cells();
  if (grid.ordering === "nested") return nested;
  return healpix({ nside: grid.nside, ordering: "nested" }).toRingMany(nested).sort();
}

/** The row of each place in the region. */
async function rowsOfPlaces(index: ValueList | undefined, count: number): Promise<Float64Array> {
  if (!index) return cellRange(0, count);
  const rows = new Float64Array(count).fill(-1);
  for (const [row, place] of (await numbersOf(index.asIndex, count)).entries()) {
    if (rows[place] !== -1)
      throw new DataError(
        `${index.name} is ${place} in row ${row + 1}, but must give each of 0 to ${count - 1} once`,
      );
    rows[place] = row;
  }
  return rows;
}

async function rangedBand(
  column: Column,
  grid: HealpixGrid,
  region: Region,
  rows: Float64Array,
): Promise<RangedColumn[]> {
  const cells = grid.toNestedMany(cellsOf(region, grid));
  const picked = await pickedColumn(column, new GatherPlan(rows.subarray(0, cells.length)), cells.length);
  return rangedColumns(
    rangesOfRuns(
      grid.nside,
      cells,
      cells.map((cell) => cell + 1),
    ),
    [picked],
  );
}

export async function readLocalCube(
  lists: readonly ValueList[],
  bands: readonly Band[],
  stated: Stated,
): Promise<MapBody> {
  const index = lists.find(({ name }) => /^(PIX|PIXEL)$/i.test(name));
  const [{ rows: count }] = lists;
  const columns = lists.filter((list) => list !== index).flatMap((list) => columnsOf(list, count));
  if (columns.length === 0) throw new DataError("the table has no column of values");
  const grids = Array.from({ length: bands.length || 1 }, (_, band) => gridOfBand(bands, band, stated));
  const finest = Math.max(...grids.map(({ nside }) => nside));
  const region = regionWith(count, finest, stated);
  checkListed(count);
  const rows = await rowsOfPlaces(index, count);
  if (grids.every(({ nside }) => nside === finest)) {
    const cells = new Float64Array(count);
    for (const [place, cell] of cellsOf(region, grids[0]).entries()) cells[rows[place]] = cell;
    return listedBody(grids[0], cells, withBands(columns, bands, stated), "PIX");
  }
  if (columns.length !== bands.length)
    throw new DataError(
      `there are ${bands.length} bands that differ in NSIDE, but ${columns.length} columns`,
    );
  checkRanges(count);
  const ranged: RangedColumn[] = [];
  for (const [band, column] of columns.entries()) {
    const own = withBand(column, bands[band], stated.header.string("BUNIT"));
    ranged.push(...(await rangedBand(own, grids[band], region, rows)));
  }
  return multiOrderBody(ranged);
}
