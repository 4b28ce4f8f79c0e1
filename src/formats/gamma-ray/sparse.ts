// The SPARSE scheme: a row is one cell of one band. The other cells of the map's region are zero.

import { DataError } from "../../core/errors.ts";
import { notice } from "../../core/notice.ts";
import { shown } from "../../core/text.ts";
import { bytesPer } from "../../fits/encoding.ts";
import { encode } from "../../fits/values.ts";
import type { HealpixGrid } from "../../grid/healpix.ts";
import { withBand } from "../../map/bands.ts";
import { type Column, MAX_COLUMNS, type RangedColumn } from "../../map/column.ts";
import { bytesReader, numbersOf, pickedColumn } from "../../map/column-values.ts";
import { type Coverage, sortedOrder } from "../../map/coverage.ts";
import { GatherPlan } from "../../map/gather.ts";
import type { Band } from "../../map/meaning.ts";
import { multiOrderBody } from "../../map/multi-order.ts";
import type { MapBody } from "../../map/parts.ts";
import { rangedColumns } from "../../map/ranges.ts";
import { plainColumn, type ValueList, warnOfUnused } from "../fits-map/lists.ts";
import type { Stated } from "../fits-map/stated.ts";
import { checkRanges } from "../multi-order.ts";
import { gridOfBand, rangesOfRuns, regionCard } from "./band-cells.ts";
import { regionsOf } from "./region.ts";

/** The rows of one band and their NESTED cells, in the order of the cells. */
interface Listed {
  readonly nside: number;
  readonly rows: Float64Array;
  readonly cells: Float64Array;
}

/** Each row's cell and band. The Fermi tools' KEY counts the cells of one band after another. */
async function placesOf(
  index: ValueList,
  channel: ValueList | undefined,
  firstGrid: HealpixGrid,
): Promise<[cells: Float64Array, channels: Float64Array]> {
  const numbers = await numbersOf(index.asIndex, index.rows);
  if (channel) return [numbers, await numbersOf(channel.asIndex, index.rows)];
  if (!/^KEY$/i.test(index.name)) return [numbers, new Float64Array(index.rows)];
  return [numbers.map((key) => key % firstGrid.size), numbers.map((key) => Math.floor(key / firstGrid.size))];
}

function rowsOfBands(channels: Float64Array, bands: readonly Band[]): number[][] {
  const count = bands.length || channels.reduce((most, each) => (each >= most ? each + 1 : most), 1);
  const rows = Array.from({ length: Math.min(count, MAX_COLUMNS) }, (): number[] => []);
  for (const [row, channel] of channels.entries()) {
    if (!rows[channel])
      throw new DataError(`CHANNEL is ${channel} in row ${row + 1}, which is not one of the bands`);
    rows[channel].push(row);
  }
  return rows;
}

function listedOf(rows: readonly number[], numbers: Float64Array, grid: HealpixGrid, name: string): Listed {
  const cells = Float64Array.from(rows, (row) => grid.toNested(numbers[row]));
  const stray = rows[cells.findIndex((cell) => cell < 0)];
  if (stray !== undefined)
    throw new DataError(
      `${name} is ${numbers[stray]} in row ${stray + 1}, but the cells are 0 to ${grid.size - 1}`,
    );
  const order = sortedOrder(cells);
  const twice = order.findIndex((place, i) => i > 0 && cells[place] === cells[order[i - 1]]);
  if (twice >= 0)
    throw new DataError(
      `rows ${rows[order[twice - 1]] + 1} and ${rows[order[twice]] + 1} are duplicates: they give one cell of one band`,
    );
  return {
    nside: grid.nside,
    rows: Float64Array.from(order, (place) => rows[place]),
    cells: Float64Array.from(order, (place) => cells[place]),
  };
}

function countOutside({ cells }: Listed, region: Coverage): number {
  return cells.reduce((count, cell) => count + Number(region.placeOf(cell + 1) === region.placeOf(cell)), 0);
}

/** Each band's region, by the reading of the card that holds the most listed cells. Undefined if there is none. */
function regionsOfBands(listed: readonly Listed[], stated: Stated): Coverage[] | undefined {
  const card = regionCard(stated);
  const nsides = [...new Set(listed.map(({ nside }) => nside))];
  const readings = regionsOf(card).map((region) => {
    const distinct = nsides.map(region);
    const regions = listed.map(({ nside }) => distinct[nsides.indexOf(nside)]);
    return { regions, outside: listed.reduce((sum, band, i) => sum + countOutside(band, regions[i]), 0) };
  });
  const [best] = readings.sort((a, b) => a.outside - b.outside);
  if (best?.outside === 0) return best.regions;
  const problem = best
    ? `leaves out ${best.outside} of the cells that are listed, which keep their values`
    : "names no region that is known, so the cells that are not listed are blank, not zero";
  stated.warnings.push(notice("repaired", `HPX_REG = ${shown(card)} ${problem}`));
  return best?.regions;
}

/** The runs of a region's cells that are not listed. */
function gapsIn(region: Coverage | undefined, cells: Float64Array): [firsts: number[], ends: number[]] {
  const [firsts, ends]: number[][] = [[], []];
  const add = (first: number, end: number): void => {
    if (first === end) return;
    firsts.push(first);
    ends.push(end);
  };
  let next = 0;
  region?.eachRun(0, region.count, (start, _, count) => {
    let first = start;
    for (; cells[next] < start + count; next++) {
      if (cells[next] < start) continue;
      add(first, cells[next]);
      first = cells[next] + 1;
    }
    add(first, start + count);
  });
  return [firsts, ends];
}

async function withZeros(column: Column, listed: Listed, region?: Coverage): Promise<RangedColumn[]> {
  const { nside, rows, cells } = listed;
  const [firsts, ends] = gapsIn(region, cells);
  const size = bytesPer(column.encoding);
  const stored = new Uint8Array((rows.length + firsts.length) * size);
  const picked = await pickedColumn(column, new GatherPlan(rows), rows.length);
  await picked.read(0, stored.subarray(0, rows.length * size));
  encode(new Float64Array(firsts.length), column.encoding, stored.subarray(rows.length * size));
  const ranges = rangesOfRuns(nside, [...cells, ...firsts], [...cells.map((cell) => cell + 1), ...ends]);
  return rangedColumns(ranges, [{ ...column, read: bytesReader(stored, size) }]);
}

export async function readSparseCube(
  lists: readonly ValueList[],
  bands: readonly Band[],
  stated: Stated,
): Promise<MapBody> {
  const [index, channel, value] = [/^(PIX|PIXEL|KEY)$/i, /^CHANNEL$/i, /^VALUE$/i].map((name) =>
    lists.find((list) => name.test(list.name)),
  );
  if (!index || !value) throw new DataError("a SPARSE table needs the columns PIX and VALUE");
  const vector = [index, channel, value].find((list) => list && list.repeat > 1);
  if (vector)
    throw new DataError(`a SPARSE table has one value a row, but ${vector.name} has ${vector.repeat}`);
  warnOfUnused(lists, [index, channel, value], "a SPARSE table has only VALUE", stated);
  checkRanges(index.rows);
  const [cells, channels] = await placesOf(index, channel, gridOfBand(bands, 0, stated));
  const listed = rowsOfBands(channels, bands).map((rows, band) =>
    listedOf(rows, cells, gridOfBand(bands, band, stated), index.name),
  );
  const regions = regionsOfBands(listed, stated);
  checkRanges(regions?.reduce((total, { starts }) => total + starts.length, 0) ?? 0);
  const columns: RangedColumn[] = [];
  for (const [band, each] of listed.entries()) {
    const plane = {
      ...plainColumn(value),
      name: `CHANNEL${band}`,
      vector: listed.length > 1 ? value.name : undefined,
    };
    const column = bands[band] ? withBand(plane, bands[band], stated.header.string("BUNIT")) : plane;
    columns.push(...(await withZeros(column, each, regions?.[band])));
  }
  return multiOrderBody(columns, Math.max(...listed.map(({ nside }) => nside)));
}
