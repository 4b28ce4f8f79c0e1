// Gamma-ray cubes in the "gamma-astro-data-formats" convention: a table of bands beside the map.

import { isPowerOfTwo } from "../../core/check.ts";
import { DataError } from "../../core/errors.ts";
import { nsideOf, withBand } from "../../map/bands.ts";
import type { RangedColumn } from "../../map/column.ts";
import { MAX_COLUMNS } from "../../map/column.ts";
import { numbersOf, pickedColumn } from "../../map/column-values.ts";
import { GatherPlan } from "../../map/gather.ts";
import type { Band } from "../../map/meaning.ts";
import { multiOrderBody } from "../../map/multi-order.ts";
import type { MapBody } from "../../map/parts.ts";
import { rangedColumns, rangesOfCells } from "../../map/ranges.ts";
import { listsOfTable, plainColumn, type ValueList } from "../fits-map/lists.ts";
import { bandsBeside, openMapWith } from "../fits-map/open-with.ts";
import type { Stated } from "../fits-map/stated.ts";
import type { Contents, Probe } from "../format.ts";
import { checkRanges } from "../multi-order.ts";

/** Rows of PIX, CHANNEL and VALUE, where each band may have its own nside. */
async function readSparseCube(
  lists: readonly ValueList[],
  bands: readonly Band[],
  stated: Stated,
): Promise<MapBody> {
  const [index, channel, value] = [/^(PIX|PIXEL)$/i, /^CHANNEL$/i, /^VALUE$/i].map((name) =>
    lists.find((list) => name.test(list.name)),
  );
  if (!index || !value) throw new DataError("a SPARSE table needs the columns PIX and VALUE");
  checkRanges(index.rows);
  const cells = await numbersOf(index, index.rows);
  const channels = channel ? await numbersOf(channel, index.rows) : new Float64Array(index.rows);
  const count = bands.length || channels.reduce((most, each) => Math.max(most, each + 1), 1);
  const stray = channels.findIndex(
    (each) => !(each >= 0 && each < Math.min(count, MAX_COLUMNS) && Number.isInteger(each)),
  );
  if (stray >= 0)
    throw new DataError(`CHANNEL is ${channels[stray]} in row ${stray + 1}, which is not one of the bands`);
  const columns: RangedColumn[] = [];
  for (let band = 0; band < count; band++) {
    const nside = (bands[band] && nsideOf(bands[band])) ?? stated.nside ?? 0;
    if (!isPowerOfTwo(nside))
      throw new DataError(`band ${band} needs an NSIDE that is a power of two, got ${nside || "none"}`);
    const grid = stated.grid(nside);
    const rows = cells.map((_, row) => row).filter((row) => channels[row] === band);
    const outside = rows.find((row) => grid.toNested(cells[row]) < 0);
    if (outside !== undefined)
      throw new DataError(
        `${index.name} is ${cells[outside]} in row ${outside + 1}, but the cells are 0 to ${grid.size - 1}`,
      );
    const ranges = rangesOfCells(rows.length, (i) => [
      Math.log2(nside),
      BigInt(grid.toNested(cells[rows[i]])),
    ]);
    const plane = {
      ...plainColumn(value),
      name: `CHANNEL${band}`,
      vector: count > 1 ? value.name : undefined,
    };
    const column = bands[band] ? withBand(plane, bands[band], stated.header.string("BUNIT")) : plane;
    columns.push(
      ...(await rangedColumns(ranges, [await pickedColumn(column, new GatherPlan(rows), rows.length)])),
    );
  }
  return multiOrderBody(columns);
}

export function open(probe: Probe): Promise<Contents | undefined> {
  return openMapWith(probe, async (found) => {
    const { hdu, stated } = found;
    if (hdu.kind !== "table" || stated.word("INDXSCHM") !== "SPARSE") return undefined;
    return readSparseCube(listsOfTable(hdu, stated), await bandsBeside(found), stated);
  });
}
