// A HiPS whose files can be listed. They, and not its properties, say what it holds.

import type { Folder } from "../../bytes/folder.ts";
import type { Scratch } from "../../bytes/source.ts";
import { about, DataError } from "../../core/errors.ts";
import { notice } from "../../core/notice.ts";
import { Coverage } from "../../map/coverage.ts";
import type { SkyImage } from "../../map/sky-image.ts";
import { statedDepth } from "./cube.ts";
import { readProperties } from "./properties.ts";
import { type LoadedTile, readTile, tileOfImage } from "./read-tile.ts";
import { checkOrder, type Survey } from "./survey.ts";
import { type NamedTile, TILE_FORMATS, type Tile, tileNamed, tilePath } from "./tile.ts";

/** The tiles of one order and format: by rising index, and then by frame. */
type Listing = ReadonlyMap<number, ReadonlyMap<number, NamedTile>>;

function listingOf(tiles: readonly NamedTile[], order: number): Listing {
  const listing = new Map<number, Map<number, NamedTile>>();
  for (const tile of tiles.toSorted((a, b) => a.index - b.index || a.frame - b.frame)) {
    const frames = listing.get(tile.index) ?? new Map<number, NamedTile>();
    if (tile.order !== order || tile.index >= 12 * 4 ** order || frames.has(tile.frame))
      throw new DataError(`${tile.path} is not a further tile of order ${order}`);
    listing.set(tile.index, frames.set(tile.frame, tile));
  }
  return listing;
}

function filesOf(listing: Listing): NamedTile[] {
  return [...listing.values()].flatMap((frames) => [...frames.values()]);
}

function fileOf(listing: Listing | undefined, { index, frame = 0 }: Tile): NamedTile | undefined {
  return listing?.get(index)?.get(frame);
}

/** What a listing says of a cube that has at least `stated` frames. */
function framesOf(listing: Listing, stated: number): Pick<Survey, "frames" | "isRagged" | "warnings"> {
  const files = filesOf(listing);
  const frames = files.reduce((most, { frame }) => Math.max(most, frame + 1), stated);
  const missing = listing.size * frames - files.length;
  const wording = `the ${frames} frames of the cube lack ${missing} of their ${listing.size * frames} tiles, whose cells are blank`;
  return { frames, isRagged: missing > 0, warnings: missing > 0 ? [notice("incomplete", wording)] : [] };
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
  const first = await read(filesOf(own)[0]);
  const cube = framesOf(own, statedDepth(properties));
  const stopsShort = asked === undefined && Number(properties.hips_order) > order;
  const shortfall = `hips_order is ${properties.hips_order}, but the tiles stop at order ${order}`;
  return {
    ...{ properties, orders, order, formats, format, first, ...cube },
    skyFraction: own.size / (12 * 4 ** order),
    isRemote: false,
    warnings: [...cube.warnings, ...(stopsShort ? [notice("incomplete", shortfall)] : [])],
    scratch: folder.scratch,
    tilesAt: async (at) => coverageOf(await listingAt(at)),
    async isWhole(at): Promise<boolean> {
      const parents = await listingAt(at);
      return filesOf(own).every((tile) =>
        fileOf(parents, { ...tile, index: Math.floor(tile.index / 4 ** (order - at)) }),
      );
    },
    nameOf: (tile) => `${name}/${fileOf(listings.get(tile.order), tile)?.path ?? tilePath(tile)}`,
    async load(tile): Promise<LoadedTile | undefined> {
      const file = fileOf(await listingAt(tile.order), tile);
      return file && read(file, first);
    },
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
  const images = new Map(tiles.map((tile, i) => [tile, inputs[i].image]));
  const read = (file: NamedTile): Promise<LoadedTile> =>
    about(file.path, () => tileOfImage(images.get(file) as SkyImage));
  return {
    ...{ order, scratch, ...framesOf(listing, 1) },
    properties: {},
    orders: [order],
    formats: ["fits"],
    format: "fits",
    first: await read(filesOf(listing)[0]),
    skyFraction: listing.size / (12 * 4 ** order),
    isRemote: false,
    tilesAt: async () => coverageOf(listing),
    isWhole: async () => true,
    nameOf: (tile) => fileOf(listing, tile)?.path ?? tilePath(tile),
    async load(tile): Promise<LoadedTile | undefined> {
      const file = fileOf(listing, tile);
      return file && read(file);
    },
  };
}
