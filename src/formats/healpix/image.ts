// A map that is stored as the pixels of image HDUs.

import { type Hdu, product } from "../../fits/hdu.ts";
import { MAX_COLUMNS } from "../../map/column.ts";
import type { MapBody } from "../../map/parts.ts";
import { couldBeMap } from "../fits-map/find.ts";
import { listOfImage, planesOf, type ValueList } from "../fits-map/lists.ts";
import type { MapHdu } from "../fits-map/open-with.ts";
import { readFull } from "./full.ts";
import { findIndex, readPartial } from "./partial.ts";

/** The first image, and the later ones that are further columns on the same cells. */
function imagesOfMap({ hdu, hdus, stated, isChosen }: MapHdu): Hdu[] {
  if (isChosen) return [hdu];
  const isAlike = (other: Hdu): boolean =>
    other.kind === "image" &&
    couldBeMap(other) &&
    String(other.shape) === String(hdu.shape) &&
    stated.agreesWith(other.header);
  return [hdu, ...hdus.slice(hdu.index + 1).filter(isAlike)];
}

/** A name that is taken gets the number of its HDU. */
function listsOfImages(images: readonly Hdu[], { hdus, stated }: MapHdu, repeat: number): ValueList[] {
  const taken = new Set<string>();
  return images.map((image) => {
    const list = listOfImage(image, stated.under(image.header, hdus[0].header), repeat);
    const name = taken.has(list.name.toUpperCase()) ? `${list.name}_HDU${image.index}` : list.name;
    taken.add(name.toUpperCase());
    return { ...list, name };
  });
}

/** Each image holds one column; or several, one a row. */
export async function readImageMap(found: MapHdu): Promise<MapBody> {
  const { hdu, stated, used } = found;
  const [length] = hdu.shape;
  const rows = product(hdu.shape) / length;
  const stacked = rows > 1 && length === 12 * (stated.nside ?? Math.round(Math.sqrt(length / 12))) ** 2;
  const images = imagesOfMap(found).slice(0, Math.max(1, MAX_COLUMNS / (stacked ? rows : 1)));
  for (const image of images) used.add(image);
  const lists = listsOfImages(images, found, stacked || rows === 1 ? 1 : length);
  if (!stacked) {
    const index = lists.length > 1 ? findIndex(lists, stated) : undefined;
    return index ? readPartial(index, lists, stated, undefined) : readFull(lists, stated, undefined);
  }
  const body = await readFull([{ ...lists[0], rows: length }], stated, undefined);
  const columns = lists.flatMap((list) =>
    planesOf(list, rows, (row) => (start, into) => list.read(row * length + start, into)),
  );
  return { ...body, columns };
}
