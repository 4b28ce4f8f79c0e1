// Makes the tiles and the Allsky files that one job owes. Other threads encode the pictures.

import { pause } from "../../core/abort.ts";
import type { Job } from "../../core/progress.ts";
import { resultsOf } from "../../core/tasks.ts";
import type { Card } from "../../fits/card.ts";
import { allskyPixels, allskyShape } from "./allsky.ts";
import { statesPositions } from "./cube.ts";
import { PICTURE_TASK, type Picture, secondsToEncode } from "./picture-task.ts";
import type { Tiling } from "./plan.ts";
import { allskyPath, EXTENSIONS, tilePath } from "./tile.ts";
import type { Tiler } from "./tiler.ts";
import { fitsFile, tileCards } from "./write-tile.ts";

/** Where the files go. Paths are within the HiPS. */
export interface HipsStore {
  has(path: string): boolean;
  write(path: string, bytes: Uint8Array): void;
}

/** A tile or an Allsky, of one frame and in no format yet. */
interface Piece {
  /** Without the extension. */
  readonly path: string;
  readonly frame: number;
  readonly shape: readonly number[];
  cards(): Card[];
  pixels(tiler: Tiler, place: number): Promise<Uint8Array>;
}

/** The job that has the first tile also makes the Allsky files. */
function makesAllsky({ tiles, chosen }: Tiling): boolean {
  return chosen.length > 0 && chosen[0] === tiles[0];
}

function* piecesOf(tiling: Tiling): Generator<Piece> {
  const { tiler, tiles, chosen, frames } = tiling;
  const facets = tiles.filter(({ order }) => order === 0).map(({ index }) => index);
  const hasAxis = statesPositions(tiler.parts.columns.slice(0, frames));
  for (let frame = 0; frame < frames; frame++) {
    if (makesAllsky(tiling))
      yield {
        ...{ frame, path: allskyPath(frame), shape: allskyShape(tiler.width) },
        cards: () => [],
        pixels: (maker, place) => allskyPixels(maker, facets, place),
      };
    for (const tile of chosen)
      yield {
        ...{ frame, path: tilePath({ ...tile, frame }), shape: [tiler.width, tiler.width] },
        cards: () => tileCards(tiler, { ...tile, frame }, hasAxis),
        pixels: (maker, place) => maker.pixels(tile, place),
      };
  }
}

/** Writes the piece's FITS file if that is missing, and gives what its missing pictures need. */
async function pictureOf(piece: Piece, tiling: Tiling, store: HipsStore): Promise<Picture | undefined> {
  const { tiler, shown, style } = tiling;
  const { path, frame, shape } = piece;
  const missing = tiling.formats.filter((format) => !store.has(`${path}.${EXTENSIONS[format]}`));
  const stored = missing.includes("fits") ? await piece.pixels(tiler, frame) : undefined;
  if (stored) store.write(`${path}.fits`, fitsFile(shape, tiler.encoding, piece.cards(), stored));
  const formats = missing.filter((format) => format !== "fits");
  if (formats.length === 0) return undefined;
  const planes: Uint8Array[] = [];
  for (const place of style.isColor ? [0, 1, 2] : [frame])
    planes.push(stored && shown === tiler ? stored : await piece.pixels(shown, place));
  return { path, formats, planes, width: shape[0], encoding: shown.encoding };
}

/** Files that the store has already are left as they are. */
export async function writeTiles(tiling: Tiling, store: HipsStore, { progress, signal }: Job): Promise<void> {
  const { tiler, chosen, frames, formats, style } = tiling;
  const total = frames * (chosen.length + (makesAllsky(tiling) ? 1 : 0));
  async function* pictures(): AsyncGenerator<Picture> {
    let done = 0;
    for (const piece of piecesOf(tiling)) {
      await pause(signal);
      const picture = await pictureOf(piece, tiling, store);
      if (picture) yield picture;
      progress?.(++done / total);
    }
  }
  const options = { seconds: total * secondsToEncode(formats, tiler.width ** 2), signal };
  for await (const files of resultsOf(PICTURE_TASK, style, pictures(), options))
    for (const { path, bytes } of files) store.write(path, bytes);
}
