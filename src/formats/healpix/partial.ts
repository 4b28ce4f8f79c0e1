// A table with an index column.

import { DataError } from "../../core/errors.ts";
import { notice } from "../../core/notice.ts";
import { isFloat } from "../../fits/encoding.ts";
import type { Grid } from "../../grid/grid.ts";
import { numbersOf } from "../../map/column-values.ts";
import { checkListed } from "../../map/coverage.ts";
import type { MapBody } from "../../map/parts.ts";
import { listedBody } from "../../map/relist.ts";
import { INDEX_NAMES, isSkySized } from "../fits-map/find.ts";
import { columnsOf, presence, type ValueList, warnOfPadding } from "../fits-map/lists.ts";
import type { Stated } from "../fits-map/stated.ts";
import { fills, stretchOf } from "./full.ts";

/** How many values show that a column only counts the rows. */
const SAMPLE = 4096;
const LOOSE_INDEX_NAME = /^(HEALPIX|HPX?|H?PIX(EL)?|CELL)[_ ]?(INDEX|IDX|IDS?|NUMBER)$/i;

function namedAsIndex(lists: readonly ValueList[]): ValueList | undefined {
  return INDEX_NAMES.flatMap((pattern) => lists.filter(({ name }) => pattern.test(name)))[0];
}

/** Whether the rows can be cells in order, as IMPLICIT says. */
function canBeImplicit(lists: readonly ValueList[], stated: Stated, grid: Grid | undefined): boolean {
  const [{ rows, repeat }] = lists;
  const sizes = grid
    ? [grid.size]
    : stated.nside
      ? [12 * stated.nside ** 2]
      : [rows, rows * repeat].filter(isSkySized);
  return sizes.some((size) => fills(lists[0], size)) || stretchOf(lists, stated) !== undefined;
}

/** A name such as HPX_INDEX counts only in a table that says it has an index, or that is no map without one. */
function looseIndex(lists: readonly ValueList[], stated: Stated, grid?: Grid): ValueList | undefined {
  const [{ rows, repeat }] = lists;
  const isNeeded = !canBeImplicit(lists, stated, grid) && ![rows, rows * repeat].some(isSkySized);
  if (!isNeeded && stated.word("INDXSCHM") !== "EXPLICIT") return undefined;
  return lists.find(({ name }) => LOOSE_INDEX_NAME.test(name));
}

export function findIndex(lists: readonly ValueList[], stated: Stated, grid?: Grid): ValueList | undefined {
  const [first] = lists;
  const isFull =
    first.rows * first.repeat === 12 * (stated.nside ?? 0) ** 2 ||
    first.rows === 12 * (stated.nside ?? 0) ** 2;
  const named = namedAsIndex(lists) ?? looseIndex(lists, stated, grid);
  if (!named)
    return stated.word("INDXSCHM") === "EXPLICIT" && !isFull && !isFloat(first.encoding) ? first : undefined;
  // A full map whose only column is named PIXEL holds data.
  if (isFull && lists.length === 1) return undefined;
  if (stated.word("INDXSCHM") !== "IMPLICIT") return named;
  if (canBeImplicit(lists, stated, grid)) return undefined;
  stated.warnings.push(
    notice(
      "repaired",
      `INDXSCHM is IMPLICIT, but the rows do not fill the sky; ${named.name} is taken as their cells`,
    ),
  );
  return named;
}

/** A full map may begin with a column that only counts its rows, which is not the one to draw. */
export async function withRowNumbersLast(lists: readonly ValueList[]): Promise<readonly ValueList[]> {
  const named = namedAsIndex(lists);
  if (!named || lists.length === 1) return lists;
  const numbers = await numbersOf(named.asIndex, Math.min(SAMPLE, named.rows * named.repeat));
  const countsRows = numbers.every((number, row) => number === numbers[0] + row);
  return countsRows ? [...lists.filter((list) => list !== named), named] : lists;
}

/** A packed last row may end in padding. An OBS_NPIX that would leave out whole rows is stale. */
function listedCount({ rows, repeat }: ValueList, stated: Stated): number {
  const count = stated.loose("OBS_NPIX") ?? NaN;
  return Number.isInteger(count) && Math.ceil(count / repeat) === rows ? count : rows * repeat;
}

export async function readPartial(
  index: ValueList,
  lists: readonly ValueList[],
  stated: Stated,
  named: Grid | undefined,
): Promise<MapBody> {
  const count = listedCount(index, stated);
  warnOfPadding([index], count, stated);
  checkListed(count);
  const nside = stated.nside ?? (stated.word("OBJECT") === "FULLSKY" ? Math.sqrt(count / 12) : undefined);
  if (!named && !nside)
    throw new DataError(
      (terms) =>
        `a partial map needs an NSIDE card, since its indices do not give the nside; give ${terms.option("assumeNside")}`,
      { code: "nside-unknown" },
    );
  const others = lists.filter((list) => list !== index);
  const odd = others.find(({ repeat }) => index.repeat > 1 && repeat !== index.repeat);
  if (odd)
    throw new DataError(`${odd.name} has ${odd.repeat} values a row, but ${index.name} has ${index.repeat}`);
  const columns =
    others.length > 0
      ? others.flatMap((list) => columnsOf(list, index.repeat > 1 ? -1 : count))
      : [presence(count)];
  return listedBody(
    named ?? stated.grid(nside as number),
    await numbersOf(index.asIndex, count),
    columns,
    index.name,
  );
}
