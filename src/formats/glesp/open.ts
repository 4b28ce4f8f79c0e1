// GLESP's table: the cosines of the rings, their lengths, and then the values, as three fields or three tables.

import { DataError } from "../../core/errors.ts";
import { makeGrid } from "../../grid/catalog.ts";
import { numbersOf } from "../../map/column-values.ts";
import type { MapBody } from "../../map/parts.ts";
import { sind } from "../../sphere/angles.ts";
import { isMarked } from "../fits-map/find.ts";
import { listsOfTable, plainColumn, type ValueList } from "../fits-map/lists.ts";
import { bandsBeside, type MapHdu, openMapWith, withBands } from "../fits-map/open-with.ts";
import type { Contents, Probe } from "../format.ts";

const MOST_RINGS = 2 ** 20;

function lengthOf({ rows, repeat }: ValueList): number {
  return rows * repeat;
}

/** Its columns are known by their order and sizes, whatever their names. Undefined for any other table. */
async function readGlesp({ hdu, hdus, stated, used }: MapHdu): Promise<MapBody | undefined> {
  const own = listsOfTable(hdu, stated);
  const tables = hdus.filter(({ kind }) => kind === "table");
  const isSpread =
    own.length === 1 && tables.length === 3 && tables.every(({ header }) => header.get("TFIELDS") === 1);
  const [cosines, lengths, ...values] = isSpread
    ? tables.flatMap((table) => listsOfTable(table, stated))
    : own;
  if (isSpread) for (const table of tables) used.add(table);
  const rings = lengthOf(cosines);
  if (
    values.length === 0 ||
    rings > MOST_RINGS ||
    lengthOf(lengths) !== rings ||
    lengthOf(values[0]) <= rings
  )
    return undefined;
  const [zs, counts] = [await numbersOf(cosines.asIndex, rings), await numbersOf(lengths.asIndex, rings)];
  if (!zs.every((z) => Math.abs(z) < 1) || !counts.every((count) => Number.isInteger(count) && count > 0))
    return undefined;
  const size = counts.reduce((total, count) => total + count);
  const odd = values.find((list) => lengthOf(list) !== size);
  if (odd)
    throw new DataError(`the GLESP rings hold ${size} cells, but ${odd.name} has ${lengthOf(odd)} values`);
  const grid = await makeGrid("glesp", { rings, lengths: counts.join(" ") }).catch((error) => {
    throw new DataError(`the GLESP table cannot be read: ${error.message}`);
  });
  const stray = zs.findIndex((z, ring) => Math.abs(z - sind(grid.ring(ring).latitude)) > 1e-6);
  if (stray >= 0)
    throw new DataError(
      `ring ${stray + 1} of the GLESP table has the cosine ${zs[stray]}, which is not that of the Gauss–Legendre node; the rings must cover the sky from north to south`,
    );
  return { grid, columns: values.map(plainColumn) };
}

export function open(probe: Probe): Promise<Contents | undefined> {
  return openMapWith(probe, async (found) => {
    const { hdu, stated } = found;
    const isNamed = stated.word("PIXTYPE") === "GLESP";
    if (hdu.kind !== "table" || (!isNamed && isMarked(hdu))) return undefined;
    const body = await readGlesp(found);
    if (!body && isNamed)
      throw new DataError("PIXTYPE is GLESP, but the table does not hold cosines, ring lengths and values");
    return body && { ...body, columns: withBands(body.columns, await bandsBeside(found), stated) };
  });
}
