// A map that is stored as the pixels of an image HDU.

import type { Hdu } from "../../fits/hdu.ts";
import { product } from "../../fits/hdu.ts";
import type { MapBody } from "../../map/parts.ts";
import { listOfImage, planesOf } from "../fits-map/lists.ts";
import type { Stated } from "../fits-map/stated.ts";
import { readFull } from "./full.ts";

/** One map; or several, one a row. */
export async function readImageMap(hdu: Hdu, stated: Stated): Promise<MapBody> {
  const [length] = hdu.shape;
  const stacked =
    product(hdu.shape) > length && length === 12 * (stated.nside ?? Math.round(Math.sqrt(length / 12))) ** 2;
  const list = listOfImage(
    hdu,
    stated,
    stacked || hdu.shape.length === 1 || product(hdu.shape) === length ? 1 : length,
  );
  if (!stacked) return readFull([list], stated, undefined);
  const body = await readFull([{ ...list, rows: length }], stated, undefined);
  return {
    ...body,
    columns: planesOf(
      list,
      product(hdu.shape) / length,
      (row) => (start, into) => list.read(row * length + start, into),
    ),
  };
}
