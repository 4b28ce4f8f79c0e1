// A tile as a FITS file.

import type { Card } from "../../fits/card.ts";
import type { Encoding } from "../../fits/encoding.ts";
import { padded } from "../../fits/hdu.ts";
import { headerBytes, imageCards, isStructural } from "../../fits/write.ts";
import { gridSpec } from "../../grid/catalog.ts";
import { briefGrid } from "../../grid/grid.ts";
import { accountOf } from "../../map/account.ts";
import { recordCards } from "../../map/image-cards.ts";
import { changedCards, changedColumn } from "../../map/stale-cards.ts";
import { type Tile, tileWcs } from "./tile.ts";
import type { Tiler } from "./tiler.ts";

/** What a tile records of the map, so that it can be read back. */
function record(tiler: Tiler, { order, frame = 0 }: Tile, hasAxis: boolean): Card[] {
  const { parts, grid, rule, encoding } = tiler;
  const own = parts.columns[frame];
  if (order === tiler.deepest) return recordCards([own], parts.cards, hasAxis);
  const what = `${briefGrid(grid)} to nside ${tiler.width * 2 ** order}`;
  const { history } = accountOf({
    what,
    named: undefined,
    columns: parts.columns.slice(frame),
    treatments: [rule],
  });
  const merged = changedColumn(rule === "mean" ? own : { ...own, encoding }, own.encoding, rule);
  return recordCards([merged], changedCards(parts.cards, history), hasAxis);
}

/** `hasAxis` is whether `properties` says where each frame of a cube lies. */
export function tileCards(tiler: Tiler, tile: Tile, hasAxis: boolean): Card[] {
  return [
    ...tileWcs(tile, tiler.width, tiler.parts.frame).toHeader().cards,
    { key: "ORDER", value: tile.order },
    { key: "NPIX", value: tile.index },
    { key: "HPXGRID", value: gridSpec(tiler.recordedGrid), comment: "the map's grid" },
    ...record(tiler, tile, hasAxis),
  ];
}

export function fitsFile(
  shape: readonly number[],
  encoding: Encoding,
  cards: readonly Card[],
  pixels: Uint8Array,
): Uint8Array {
  const header = headerBytes([
    ...imageCards(shape, encoding),
    ...cards.filter(({ key }) => !isStructural(key)),
  ]);
  const file = new Uint8Array(header.length + padded(pixels.length));
  file.set(header);
  file.set(pixels, header.length);
  return file;
}
