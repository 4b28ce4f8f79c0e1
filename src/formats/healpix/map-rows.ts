// A table of one row, as IDL saves a structure: each column is an array, and TDIM gives its axes.

import { bytesPer } from "../../fits/encoding.ts";
import { type Hdu, product } from "../../fits/hdu.ts";
import type { NumericField } from "../../fits/table.ts";
import { isSkySized } from "../fits-map/find.ts";
import { listOf, type ValueList } from "../fits-map/lists.ts";
import type { Stated } from "../fits-map/stated.ts";

/** An array whose first or last axis runs over the cells holds several maps, and reads as a row for each cell. */
export function listOfArray(hdu: Hdu, field: NumericField, stated: Stated): ValueList {
  const list = listOf(hdu, field, stated);
  const axes = (hdu.header.string(`TDIM${field.number}`)?.match(/\d+/g) ?? []).map(Number);
  const { nside } = stated;
  const isCells = (length: number): boolean => (nside ? length === 12 * nside ** 2 : isSkySized(length));
  const cells = Math.max(0, ...[axes[0], axes[axes.length - 1]].filter(isCells));
  if (list.rows !== 1 || product(axes) !== list.repeat || cells === 0) return list;
  const repeat = list.repeat / cells;
  const byCell = listOf(
    { ...hdu, dataOffset: hdu.dataOffset + field.offset, shape: [repeat * bytesPer(field.encoding), cells] },
    { ...field, repeat, offset: 0 },
    stated,
  );
  if (axes[0] !== cells) return byCell;
  return { ...byCell, across: (plane) => (start, into) => list.read(plane * cells + start, into) };
}
