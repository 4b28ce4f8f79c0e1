// The Allsky file (HiPS 1.0 §4.3.2): every tile of order 3 at a small size, side by side from the top left.

import { bytesPer } from "../../fits/encoding.ts";
import { cellsOf, copyValue, newCells } from "../../fits/moves.ts";
import { blankBytes, fillWith } from "../../fits/values.ts";
import { interleave } from "../../grid/morton.ts";
import { ALLSKY_ORDER, allskyTileWidth } from "./tile.ts";
import type { Tiler } from "./tiler.ts";

/** Tiles along a facet's side. */
const ACROSS = 2 ** ALLSKY_ORDER;
const TILES = 12 * ACROSS ** 2;
const COLUMNS = Math.floor(Math.sqrt(TILES));
const ROWS = Math.ceil(TILES / COLUMNS);

export function allskyShape(tileWidth: number): [width: number, height: number] {
  return [COLUMNS * allskyTileWidth(tileWidth), ROWS * allskyTileWidth(tileWidth)];
}

/** Bottom row first, and blank outside the `facets`. A map that is coarser than the file has its cells repeated. */
export async function allskyPixels(
  tiler: Tiler,
  facets: readonly number[],
  place: number,
): Promise<Uint8Array> {
  const small = allskyTileWidth(tiler.width);
  const [width, height] = allskyShape(tiler.width);
  const size = bytesPer(tiler.encoding);
  const sheet = newCells(width * height, size);
  fillWith(sheet.bytes, blankBytes(tiler.encoding));
  const side = Math.min(ACROSS * small, tiler.grid.nside);
  const shift = Math.log2((ACROSS * small) / side);
  for (const facet of facets) {
    const cells = cellsOf(await tiler.pixels({ order: 0, index: facet }, place, side), size);
    for (let x = 0; x < ACROSS * small; x++) {
      const from = (side - 1 - (x >> shift)) * side;
      for (let across = 0; across < ACROSS; across++) {
        const tile = facet * ACROSS ** 2 + interleave(Math.floor(x / small), across);
        const row = height - 1 - Math.floor(tile / COLUMNS) * small - (x % small);
        const at = row * width + (tile % COLUMNS) * small;
        for (let y = 0; y < small; y++)
          copyValue(sheet, at + y, cells, from + ((across * small + y) >> shift));
      }
    }
  }
  return sheet.bytes;
}
