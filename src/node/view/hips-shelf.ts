// The files of a HiPS, and nothing else that lies in or beyond its folder.

import { readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Folder } from "../../bytes/folder.ts";
import { DataError } from "../../core/errors.ts";
import { type Notice, notice } from "../../core/notice.ts";
import { mocFile } from "../../formats/hips/moc.ts";
import {
  formatProperties,
  frameOfProperties,
  type Properties,
  readProperties,
} from "../../formats/hips/properties.ts";
import { EXTENSIONS, type NamedTile, TILE_FORMATS, tileNamed, tilePath } from "../../formats/hips/tile.ts";
import { attempt, uniqueName } from "../file.ts";
import { diskFolder } from "../folder.ts";
import { confined, isInside, linksOut } from "./confined.ts";
import { inMemory, type Opener, type OpenFile, type Shelf, shelfOf } from "./shelf.ts";

const HIPS_FILE = /^(properties|Moc\.fits|Norder\d+\/(Allsky|Dir\d+\/Npix\d+)(_\d+)?(\.\w+){1,2})$/;
const HIPS_FOLDER = /^Norder\d+(\/Dir\d+)?$/;

/** Adds to `files` the paths under `folder`, and to `outside` the links that lead out of `root`. */
function walk(root: string, folder: string, files: string[], outside: string[]): void {
  const here = join(root, folder);
  for (const entry of attempt("open", here, () => readdirSync(here, { withFileTypes: true }))) {
    const path = folder + entry.name;
    if (!HIPS_FILE.test(path) && !HIPS_FOLDER.test(path)) continue;
    const full = join(root, path);
    const target = entry.isSymbolicLink() ? statSync(full, { throwIfNoEntry: false }) : entry;
    if (!target) continue;
    if (entry.isSymbolicLink() && !isInside(root, full)) outside.push(path);
    else if (target.isDirectory() && HIPS_FOLDER.test(path)) walk(root, `${path}/`, files, outside);
    else if (target.isFile() && HIPS_FILE.test(path)) files.push(path);
  }
}

/** What the tiles show, in the words of `properties`. Orders below a gap could not be stated, and are left out. */
function foundProperties(tiles: readonly NamedTile[]): { order: number; lowest: number; formats: string[] } {
  const orders = new Set(tiles.map(({ order }) => order));
  const order = Math.max(...orders);
  let lowest = order;
  while (orders.has(lowest - 1)) lowest--;
  const formats = TILE_FORMATS.filter((each) =>
    tiles.some((tile) => tile.order === order && tile.format === each),
  );
  return { order, lowest, formats };
}

/** A page cannot list a folder, so it is given the `properties` and the MOC that agree with the files. */
function describe(files: Map<string, Opener>, tiles: readonly NamedTile[], stated: Properties): void {
  const { order, lowest, formats } = foundProperties(tiles);
  const statedFormats = String(stated.hips_tile_format).split(/[\s,]+/);
  const isTrue =
    Number(stated.hips_order) === order &&
    Number(stated.hips_order_min ?? 0) === lowest &&
    TILE_FORMATS.find((each) => statedFormats.includes(each)) === formats[0];
  const found = { hips_order: order, hips_order_min: lowest, hips_tile_format: formats.join(" ") };
  if (!isTrue) files.set("properties", inMemory(formatProperties({ ...stated, ...found })));
  if (isTrue && files.has("Moc.fits")) return;
  const cells = new Set(tiles.filter((tile) => tile.order === order).map(({ index }) => index));
  files.set("Moc.fits", inMemory(mocFile([...cells], order, frameOfProperties(stated))));
}

/** Adds to `warnings` what it leaves out. */
export async function hipsOnDisk(name: string, warnings: Notice[]): Promise<Shelf> {
  const root = attempt("open", name, () => realpathSync(name));
  const [paths, outside]: string[][] = [[], []];
  walk(root, "", paths, outside);
  const files = new Map(paths.map((path) => [path, confined(root, path)]));
  const tiles = paths.flatMap((path) => tileNamed(path) ?? []);
  if (tiles.length === 0) {
    const problem = outside.length > 0 ? linksOut(name, outside) : `${name} has no tiles`;
    throw new DataError(problem, { code: "not-found", facts: { input: name } });
  }
  if (outside.length > 0) warnings.push(notice("left-out", linksOut(name, outside), { links: outside }));
  // A page asks for Npix0.fits, though the file be Npix0.fits.gz.
  for (const tile of tiles) {
    const usual = `${tilePath(tile)}.${EXTENSIONS[tile.format]}`;
    if (files.has(usual)) continue;
    files.delete(tile.path);
    files.set(usual, confined(root, tile.path));
  }
  const stated = files.has("properties") ? await readProperties(diskFolder(root)) : undefined;
  describe(files, tiles, stated ?? {});
  return shelfOf(files);
}

/** Fetches each file when it is asked for, so the other server need not allow other origins. */
export function hipsOnServer(folder: Folder): Shelf {
  return {
    paths: [],
    async open(path: string): Promise<OpenFile | undefined> {
      const source = HIPS_FILE.test(path) ? await folder.get(path) : undefined;
      return source && { source, version: uniqueName() };
    },
  };
}
