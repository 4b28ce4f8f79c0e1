// A table whose rows give the cells in order.

import { DataError } from "../../core/errors.ts";
import { notice } from "../../core/notice.ts";
import { describeGrid, type Grid } from "../../grid/grid.ts";
import { Coverage } from "../../map/coverage.ts";
import { partialColumn } from "../../map/partial.ts";
import type { MapBody } from "../../map/parts.ts";
import { columnsOf, type ValueList, warnOfPadding } from "../fits-map/lists.ts";
import type { Stated } from "../fits-map/stated.ts";

/** Whether a list has a row for each cell, or a value for each with less than a row to spare. */
export function fills({ rows, repeat }: ValueList, cells: number): boolean {
  // One row that would hold the sky several times over is not padded: it is several maps, or a finer one.
  const isMultiple = repeat > cells && repeat % cells === 0 && cells % 12 === 0;
  return rows === cells || (rows === Math.ceil(cells / repeat) && !isMultiple);
}

/** The nside that the table's size allows. */
function nsideBySize(lists: readonly ValueList[], stated: Stated): number | undefined {
  const [{ rows, repeat }] = lists;
  const allowed = [...new Set([rows * repeat, rows])].filter(
    (cells) =>
      cells > 0 && Number.isInteger(Math.sqrt(cells / 12)) && lists.every((list) => fills(list, cells)),
  );
  const cells = allowed.find((each) => each === (stated.loose("LASTPIX") ?? NaN) + 1) ?? allowed[0];
  if (allowed.length < 2 || repeat === 1024 || stated.loose("LASTPIX") === cells - 1)
    return cells && Math.sqrt(cells / 12);
  throw new DataError(
    (terms) =>
      `${rows} rows of ${repeat} values are either one map of nside ${Math.sqrt(allowed[0] / 12)} or ${repeat} of nside ` +
      `${Math.sqrt(rows / 12)}, and no card says which; give ${terms.option("assumeNside")}`,
    { code: "nside-unknown" },
  );
}

function readNside(lists: readonly ValueList[], stated: Stated): number {
  const { nside } = stated;
  if (nside && lists.every((list) => fills(list, 12 * nside ** 2))) return nside;
  const { rows, repeat } = lists.find((list) => nside && !fills(list, 12 * nside ** 2)) ?? lists[0];
  const held = `${rows * repeat} values${repeat > 1 ? ` in ${rows} rows` : ""}`;
  const found = nsideBySize(lists, stated);
  if (!nside && found) return found;
  if (!nside)
    throw new DataError(`there is no NSIDE card, and the table's ${held} are not 12·nside² for any nside`, {
      code: "nside-unknown",
    });
  // When a second card backs NSIDE up, it is the table that has been cut.
  if (!found || stated.loose("LASTPIX") === 12 * nside ** 2 - 1)
    throw new DataError(`NSIDE = ${nside} needs ${12 * nside ** 2} values, but the table holds ${held}`);
  stated.warnings.push(
    notice("repaired", `NSIDE = ${nside} does not fit the table's ${held}; read as nside ${found}`),
  );
  return found;
}

/** FIRSTPIX and LASTPIX may give a stretch of the sky. */
export function stretchOf(lists: readonly ValueList[], stated: Stated): Coverage | undefined {
  const [first = 0, last = -1] = [stated.loose("FIRSTPIX"), stated.loose("LASTPIX")];
  const count = last - first + 1;
  const { nside = 0 } = stated;
  const meant = first > 1 || stated.word("OBJECT") === "PARTIAL";
  if (
    !meant ||
    !Number.isInteger(first) ||
    first < 0 ||
    count < 1 ||
    count >= 12 * nside ** 2 ||
    last >= 12 * nside ** 2 ||
    !lists.every((list) => fills(list, count))
  )
    return undefined;
  return new Coverage(Float64Array.of(first), Float64Array.of(0, count));
}

async function readStretch(lists: readonly ValueList[], stated: Stated): Promise<MapBody | undefined> {
  const coverage = stretchOf(lists, stated);
  if (!coverage) return undefined;
  warnOfPadding(lists, coverage.count, stated);
  const columns = await Promise.all(
    lists.flatMap((list) => columnsOf(list, coverage.count)).map((column) => partialColumn(column, coverage)),
  );
  return { grid: stated.grid(stated.nside as number), columns, coverage };
}

export async function readFull(
  lists: readonly ValueList[],
  stated: Stated,
  named: Grid | undefined,
): Promise<MapBody> {
  const stretch = named ? undefined : await readStretch(lists, stated);
  if (stretch) return stretch;
  const grid = named ?? stated.grid(readNside(lists, stated));
  const odd = lists.find((list) => !fills(list, grid.size));
  if (odd)
    throw new DataError(
      `${describeGrid(grid)} needs ${grid.size} values, but the table holds ${odd.rows * odd.repeat}`,
    );
  warnOfPadding(lists, grid.size, stated);
  const [first = 0, last = grid.size - 1] = [stated.loose("FIRSTPIX"), stated.loose("LASTPIX")];
  if (first !== 0 || last !== grid.size - 1)
    stated.warnings.push(
      notice(
        "repaired",
        `FIRSTPIX = ${first} and LASTPIX = ${last} do not fit the table's ${grid.size} cells, and are passed over`,
      ),
    );
  if (stated.word("INDXSCHM") === "EXPLICIT")
    stated.warnings.push(
      notice("repaired", "INDXSCHM is EXPLICIT, but there is no index column; read as a full map"),
    );
  return { grid, columns: lists.flatMap((list) => columnsOf(list, grid.size)) };
}
