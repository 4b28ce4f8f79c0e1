// A table whose rows hold whole maps, as IDL saves structures: each column is an array, and TDIM gives its axes.

import { bytesPer } from "../../fits/encoding.ts";
import { type Hdu, product } from "../../fits/hdu.ts";
import { isSkySized } from "../fits-map/find.ts";
import { listOf, type ValueList, warnOfUnused } from "../fits-map/lists.ts";
import type { Stated } from "../fits-map/stated.ts";
import { fills } from "./full.ts";

function axesOf({ field, repeat }: ValueList, { header }: Hdu): number[] {
  const axes = (header.string(`TDIM${field.number}`)?.match(/\d+/g) ?? []).map(Number);
  return axes.length > 0 && product(axes) === repeat ? axes : [repeat];
}

/** Maps that lie one after another. */
function mapAfterMap(list: ValueList, cells: number): ValueList {
  return {
    ...list,
    rows: cells,
    repeat: (list.rows * list.repeat) / cells,
    across: (plane) => (start, into) => list.read(plane * cells + start, into),
  };
}

/** Maps in a lone row that has each cell's values together. */
function cellAfterCell({ field }: ValueList, cells: number, hdu: Hdu, stated: Stated): ValueList {
  const repeat = field.repeat / cells;
  return listOf(
    { ...hdu, dataOffset: hdu.dataOffset + field.offset, shape: [repeat * bytesPer(field.encoding), cells] },
    { ...field, repeat, offset: 0 },
    stated,
  );
}

/** The list with a row for each cell, if an axis of its arrays runs over the cells. */
function asMaps(list: ValueList, hdu: Hdu, stated: Stated): ValueList | undefined {
  const { nside } = stated;
  const isLone = list.rows === 1;
  // Without an NSIDE, several rows may as well be the parts of one map.
  const isCells = (length: number): boolean =>
    nside ? length === 12 * nside ** 2 : isLone && isSkySized(length);
  const axes = axesOf(list, hdu);
  const cells = Math.max(0, ...[axes[0], ...(isLone ? axes.slice(-1) : [])].filter(isCells));
  if (cells === 0) return isLone && nside && fills(list, 12 * nside ** 2) ? list : undefined;
  if (list.rows === 0 || list.rows === cells) return undefined;
  return axes[0] === cells ? mapAfterMap(list, cells) : cellAfterCell(list, cells, hdu, stated);
}

/** Each map in the rows becomes a plane. Columns beside them describe the rows, and have no place in the map. */
export function withMapsInRows(lists: readonly ValueList[], hdu: Hdu, stated: Stated): readonly ValueList[] {
  const maps = lists.map((list) => asMaps(list, hdu, stated));
  const used = lists.filter((_, i) => maps[i]);
  if (used.length === 0) return lists;
  warnOfUnused(lists, used, "a row holds a whole map", stated);
  return maps.filter((map) => map !== undefined);
}
