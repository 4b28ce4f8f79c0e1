// A table with an index column.

import { DataError } from "../../core/errors.ts";
import { isFloat } from "../../fits/encoding.ts";
import type { Grid } from "../../grid/grid.ts";
import { numbersOf } from "../../map/column-values.ts";
import { checkListed } from "../../map/coverage.ts";
import type { MapBody } from "../../map/parts.ts";
import { listedBody } from "../../map/relist.ts";
import { columnsOf, presence, type ValueList } from "../fits-map/lists.ts";
import type { Stated } from "../fits-map/stated.ts";

export function findIndex(lists: readonly ValueList[], stated: Stated): ValueList | undefined {
  const [first] = lists;
  const isFull =
    first.rows * first.repeat === 12 * (stated.nside ?? 0) ** 2 ||
    first.rows === 12 * (stated.nside ?? 0) ** 2;
  const named = lists.find(({ name }) => /^(PIXEL|PIX|HPIX|IPIX|HEALPIX)$/i.test(name));
  // A full map whose only column is named PIXEL holds data.
  if (named) return isFull && lists.length === 1 ? undefined : named;
  return stated.word("INDXSCHM") === "EXPLICIT" && !isFull && !isFloat(first.encoding) ? first : undefined;
}

export async function readPartial(
  index: ValueList,
  lists: readonly ValueList[],
  stated: Stated,
  named: Grid | undefined,
): Promise<MapBody> {
  const rows = index.rows * index.repeat;
  // Packed rows may end in padding.
  const count = index.repeat > 1 ? Math.min(rows, stated.loose("OBS_NPIX") ?? rows) : rows;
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
    await numbersOf(index, count),
    columns,
    index.name,
  );
}
