// A HiPS on a server, which cannot be listed. Its properties and its Moc.fits say what to ask for.

import type { Folder } from "../../bytes/folder.ts";
import { about, DataError } from "../../core/errors.ts";
import { notice } from "../../core/notice.ts";
import { shown } from "../../core/text.ts";
import { Coverage } from "../../map/coverage.ts";
import { statedDepth } from "./cube.ts";
import { readFootprint } from "./moc.ts";
import { frameOfProperties, isOurs, type Properties, readProperties } from "./properties.ts";
import { type LoadedTile, readTile } from "./read-tile.ts";
import { checkOrder, type Survey } from "./survey.ts";
import { EXTENSIONS, type NamedTile, TILE_FORMATS, type Tile, type TileFormat, tilePath } from "./tile.ts";
import { AT_ONCE } from "./tile-store.ts";

/** Older surveys have no order below this one, and do not say so. */
const OLD_LOWEST_ORDER = 3;
/** Every tile of that order. */
const MOST_TRIES = 768;
/** A map numbers its cells with doubles. */
const FINEST_NSIDE = 2 ** 24;

type Found = readonly [Tile, LoadedTile];

function statedOrder(key: string, text: Properties[string]): number {
  if (/^\d+$/.test(String(text)) && Number(text) <= 29) return Number(text);
  const got = text === undefined ? "but it has none" : `got ${shown(text)}`;
  throw new DataError(`the properties of a HiPS on a server need a ${key} from 0 to 29, ${got}`);
}

function statedFormats({ hips_tile_format, format }: Properties): string[] {
  const words = String(hips_tile_format ?? format ?? "jpeg").toLowerCase();
  return words.replace("jpg", "jpeg").split(/[\s,]+/);
}

function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, i) => first + i);
}

function named(tile: Tile, format: TileFormat): NamedTile {
  return { frame: 0, ...tile, format, path: `${tilePath(tile)}.${EXTENSIONS[format]}` };
}

/** The first try is made alone, since it nearly always succeeds. */
async function anyOf(tiles: readonly Tile[], load: Survey["load"]): Promise<Found | undefined> {
  for (let from = 0, to = 1; from < tiles.length; from = to, to += AT_ONCE) {
    const batch = tiles.slice(from, to);
    const loaded = await Promise.all(batch.map(load));
    const place = loaded.findIndex(Boolean);
    if (place >= 0) return [batch[place], loaded[place] as LoadedTile];
  }
  return undefined;
}

/** The first frame of a cube is often blank, and may then have no tiles. */
function tilesToTry(order: number, tiles: Coverage, frames: number): Tile[] {
  const indices = [...tiles.cells(0, Math.min(tiles.count, MOST_TRIES))];
  return [...new Set([0, frames >> 1])].flatMap((frame) => indices.map((index) => ({ order, index, frame })));
}

/** Undefined if the folder has no properties. */
export async function servedSurvey(
  folder: Folder,
  name: string,
  asked?: number,
): Promise<Survey | undefined> {
  const properties = await readProperties(folder);
  if (!properties) return undefined;
  const formats = statedFormats(properties);
  const readable = TILE_FORMATS.filter((each) => formats.includes(each));
  if (readable.length === 0)
    throw new DataError(
      `only FITS, PNG and JPEG tiles can be read, but these are ${shown(formats.join(" "))}`,
      {
        code: "unknown-format",
      },
    );
  const deepest = statedOrder("hips_order", properties.hips_order ?? properties.maxorder);
  const lowest = Math.min(statedOrder("hips_order_min", properties.hips_order_min ?? 0), deepest);
  if (asked !== undefined) checkOrder(asked, range(lowest, deepest));
  const frames = statedDepth(properties);
  const footprint = await readFootprint(folder, frameOfProperties(properties));
  const tilesAt = (order: number): Coverage =>
    footprint.tilesAt?.(order) ?? new Coverage(Float64Array.of(0), Float64Array.of(0, 12 * 4 ** order));
  const nameOf = (tile: Tile, format: TileFormat): string =>
    `${name.replace(/\/$/, "")}/${named(tile, format).path}`;
  const read = (tile: Tile, format: TileFormat, like?: LoadedTile): Promise<LoadedTile | undefined> =>
    about(nameOf(tile, format), () => readTile(folder, named(tile, format), like?.encoding));

  // Only the tiles of the order that is opened record our own map. In any other HiPS, the lowest order has fewest.
  const searched = [...new Set([lowest, Math.min(Math.max(lowest, OLD_LOWEST_ORDER), deepest)])];
  for (const format of readable) {
    const isRecorded = isOurs(properties) && format === "fits";
    for (const at of isRecorded ? [asked ?? deepest] : searched) {
      const found = await anyOf(tilesToTry(at, tilesAt(at), frames), (tile) => read(tile, format));
      if (!found) continue;
      const [place, first] = found;
      const orders = range(isRecorded ? lowest : at, deepest);
      const order = checkOrder(asked ?? Math.min(deepest, Math.log2(FINEST_NSIDE / first.width)), orders);
      const warnings = [...footprint.warnings];
      if (format !== readable[0])
        warnings.push(
          notice("incomplete", `no ${readable[0]} tile was found, so the ${format} tiles are read`),
        );
      if (asked === undefined && order < deepest)
        warnings.push(
          notice("detail-lost", `the orders past ${order} are finer than a map can be, and are left out`),
        );
      return {
        ...{ properties, orders, order, formats, format, frames, first, warnings },
        isRagged: frames > 1,
        skyFraction: footprint.skyFraction ?? (Number(properties.moc_sky_fraction) || undefined),
        isRemote: true,
        scratch: folder.scratch,
        tilesAt: async (each) => tilesAt(each),
        isWhole: async () => true,
        nameOf: (tile) => nameOf(tile, format),
        load: async (tile) => (tilePath(tile) === tilePath(place) ? first : read(tile, format, first)),
      };
    }
  }
  throw new DataError("the server has the properties of a HiPS, but none of its tiles was found", {
    code: "not-found",
  });
}
