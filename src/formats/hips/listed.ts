// A HiPS whose files can be listed. They, and not its properties, say what it holds.

import type { Folder } from "../../bytes/folder.ts";
import type { Scratch } from "../../bytes/source.ts";
import { about, DataError } from "../../core/errors.ts";
import { notice } from "../../core/notice.ts";
import { Coverage } from "../../map/coverage.ts";
import type { SkyImage } from "../../map/sky-image.ts";
import { readProperties } from "./properties.ts";
import { type LoadedTile, readTile, tileOfImage } from "./read-tile.ts";
import { checkOrder, type Survey } from "./survey.ts";
import { type NamedTile, TILE_FORMATS, type Tile, tileNamed, tilePath } from "./tile.ts";

/** The tiles of one order and format, by rising index. */
type Listing = ReadonlyMap<number, NamedTile>;

function listingOf(tiles: readonly NamedTile[], order: number): Listing {
  const listing = new Map<number, NamedTile>();
  for (const tile of tiles.toSorted((a, b) => a.index - b.index)) {
    if (tile.order !== order || tile.index >= 12 * 4 ** order || listing.has(tile.index))
      throw new DataError(`${tile.path} is not a further tile of order ${order}`);
    listing.set(tile.index, tile);
  }
  return listing;
}

function coverageOf(listing: Listing): Coverage {
  const indices = [...listing.keys()];
  return Coverage.ofCells(indices.length, (i) => indices[i]);
}

async function namesIn(folder: Folder, path: string, pattern: RegExp): Promise<string[]> {
  return ((await folder.list?.(path)) ?? []).filter((name) => pattern.test(name));
}

async function tilesIn(folder: Folder, order: number): Promise<NamedTile[]> {
  const tiles: NamedTile[][] = [];
  for (const name of await namesIn(folder, `Norder${order}`, /^Dir\d+$/)) {
    const within = `Norder${order}/${name}`;
    tiles.push(
      (await namesIn(folder, within, /^Npix/)).flatMap((each) => tileNamed(`${within}/${each}`) ?? []),
    );
  }
  return tiles.flat();
}

/** Rising. A folder that holds only the Allsky files is no order. */
async function ordersIn(folder: Folder): Promise<number[]> {
  const orders: number[] = [];
  for (const name of await namesIn(folder, "", /^Norder\d+$/)) {
    const within = await namesIn(folder, name, /^(Dir\d+$|Allsky)/);
    const isAllskyAlone = within.length > 0 && within.every((each) => each.startsWith("Allsky"));
    if (!isAllskyAlone) orders.push(Number(name.slice("Norder".length)));
  }
  return orders.sort((a, b) => a - b);
}

/** Undefined if the folder has no Norder folders. */
export async function listedSurvey(
  folder: Folder,
  name: string,
  asked?: number,
): Promise<Survey | undefined> {
  const properties = (await readProperties(folder)) ?? {};
  const orders = await ordersIn(folder);
  if (orders.length === 0) return undefined;
  const order = checkOrder(asked ?? Math.max(...orders), orders);
  const files = await tilesIn(folder, order);
  const formats = TILE_FORMATS.filter((each) => files.some((file) => file.format === each));
  const [format] = formats;
  if (!format)
    throw new DataError(`order ${order} has no FITS, PNG or JPEG tiles`, { code: "unknown-format" });

  const inFormat = (tiles: NamedTile[]): NamedTile[] => tiles.filter((tile) => tile.format === format);
  const own = listingOf(inFormat(files), order);
  const listings = new Map([[order, own]]);
  const listingAt = async (at: number): Promise<Listing> => {
    if (!listings.has(at)) listings.set(at, listingOf(inFormat(await tilesIn(folder, at)), at));
    return listings.get(at) as Listing;
  };
  const read = (tile: NamedTile, like?: LoadedTile): Promise<LoadedTile> =>
    about(`${name}/${tile.path}`, async () => {
      const loaded = await readTile(folder, tile, like?.encoding);
      if (!loaded) throw new DataError("the tile is no longer there", { code: "source-changed" });
      return loaded;
    });
  const first = await read(own.values().next().value as NamedTile);
  const stopsShort = asked === undefined && Number(properties.hips_order) > order;
  const shortfall = `hips_order is ${properties.hips_order}, but the tiles stop at order ${order}`;
  return {
    ...{ properties, orders, order, formats, format, first },
    skyFraction: own.size / (12 * 4 ** order),
    isRemote: false,
    warnings: stopsShort ? [notice("incomplete", shortfall)] : [],
    scratch: folder.scratch,
    tilesAt: async (at) => coverageOf(await listingAt(at)),
    async isWhole(at): Promise<boolean> {
      const parents = await listingAt(at);
      return [...own.keys()].every((index) => parents.has(Math.floor(index / 4 ** (order - at))));
    },
    nameOf: (tile) => `${name}/${listings.get(tile.order)?.get(tile.index)?.path ?? tilePath(tile)}`,
    load: async (tile) => read((await listingAt(tile.order)).get(tile.index) as NamedTile, first),
  };
}

/** Open images of one order, each named as a tile. Undefined if some name is not a tile's. */
export async function looseSurvey(
  inputs: readonly { name: string; image: SkyImage }[],
  scratch: Scratch,
): Promise<Survey | undefined> {
  const tiles = inputs.flatMap(({ name }) => tileNamed(name) ?? []);
  if (tiles.length < inputs.length) return undefined;
  const [{ order }] = tiles;
  const listing = listingOf(tiles, order);
  const images = new Map(tiles.map(({ index }, i) => [index, inputs[i].image]));
  const nameOf = ({ index }: Tile): string => (listing.get(index) as NamedTile).path;
  const load = (tile: Tile): Promise<LoadedTile> =>
    about(nameOf(tile), () => tileOfImage(images.get(tile.index) as SkyImage));
  return {
    ...{ order, scratch, nameOf, load },
    properties: {},
    orders: [order],
    formats: ["fits"],
    format: "fits",
    first: await load(listing.values().next().value as NamedTile),
    skyFraction: listing.size / (12 * 4 ** order),
    isRemote: false,
    warnings: [],
    tilesAt: async () => coverageOf(listing),
    isWhole: async () => true,
  };
}
