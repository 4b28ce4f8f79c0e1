// A HiPS as a map. A tile's place comes from its name, since its header may be missing or wrong.

import type { Folder } from "../../bytes/folder.ts";
import type { Input, ReachOptions } from "../../bytes/place.ts";
import { placeOf } from "../../bytes/place.ts";
import type { Scratch } from "../../bytes/source.ts";
import { memoryScratch } from "../../bytes/source.ts";
import { checkKeys, isPowerOfTwo } from "../../core/check.ts";
import { about, DataError, fromFile, ParameterError } from "../../core/errors.ts";
import type { Notice } from "../../core/notice.ts";
import { notice } from "../../core/notice.ts";
import { bytesPer, type Encoding, isFloat } from "../../fits/encoding.ts";
import type { Header } from "../../fits/header.ts";
import { cellsOf, newCells } from "../../fits/moves.ts";
import { openHdus } from "../../fits/open.ts";
import { healpix } from "../../grid/healpix.ts";
import type { Ordering } from "../../grid/healpix-options.ts";
import { fittingColumns } from "../../layout/restore.ts";
import { type Column, withMapBlanks } from "../../map/column.ts";
import { inOrder } from "../../map/column-values.ts";
import { Coverage } from "../../map/coverage.ts";
import { recordedCards, recordedColumns } from "../../map/image-cards.ts";
import { unknownFrame } from "../../map/map-cards.ts";
import { partialColumn } from "../../map/partial.ts";
import { PatchMover } from "../../map/patch.ts";
import { recoders } from "../../map/recode.ts";
import { reordered } from "../../map/reorder.ts";
import type { SkyImage } from "../../map/sky-image.ts";
import { SkyMap } from "../../map/sky-map.ts";
import { type Frame, toFrame } from "../../sphere/frame.ts";
import { imageOfHdus, isPicture } from "../fits-image.ts";
import type { Contents, Probe } from "../format.ts";
import { frameOfProperties, readProperties } from "./properties.ts";
import { tileSteps } from "./tiler.ts";

export interface OpenHipsOptions extends ReachOptions {
  /** Default: the deepest. */
  order?: number;
  /** Default: that of the map that the HiPS was made from, or else "nested". */
  ordering?: Ordering;
  assumeFrame?: Frame | string;
}

export interface TileFile {
  /** A path that `tileNamed` can read. */
  readonly path: string;
  /** The image is closed once it is read. */
  open(): Promise<SkyImage>;
}

interface LoadedTile {
  readonly header: Header;
  readonly width: number;
  readonly encoding: Encoding;
  /** In NESTED order. */
  readonly bytes: Uint8Array;
}

const CACHE_BYTES = 2 ** 26;

/** The order and index in a path such as Norder3/Dir0/Npix12.fits. */
export function tileNamed(path: string): [order: number, index: number] | undefined {
  const [, order, index] = /.*Norder(\d+)\D.*Npix(\d+)\.fits?(\.[gf]z)?$/.exec(path) ?? [];
  return order === undefined ? undefined : [Number(order), Number(index)];
}

async function tileOf({ header, shape, parts }: SkyImage): Promise<LoadedTile> {
  const [width, height] = shape;
  if (width !== height || !isPowerOfTwo(width) || width > 8192)
    throw new DataError(`a tile must be a square whose side is a power of two, got ${width} × ${height}`);
  const [{ encoding, read }] = parts.rasters;
  const pixels = newCells(width * width, bytesPer(encoding));
  const nested = newCells(width * width, bytesPer(encoding));
  await read({ plane: 0, x: 0, y: 0, width, height }, pixels.bytes);
  const patch = { row: 0, column: 0, x: 0, y: 0, width, height };
  const mover = new PatchMover(healpix({ nside: width, ordering: "nested" }));
  await mover.write((start, _count, [values]) => nested.bytes.set(values, start * nested.size), patch, [
    { cells: cellsOf(pixels.bytes, pixels.size), ...tileSteps(width) },
  ]);
  return { header, width, encoding, bytes: nested.bytes };
}

function loadTile({ path, open }: TileFile): Promise<LoadedTile> {
  return about(path, async () => {
    const image = await open();
    return tileOf(image).finally(() => image.close());
  });
}

/** Reads the tiles' values one after another, and keeps the last few. */
function tileReader(files: readonly TileFile[], first: LoadedTile): Column["read"] {
  const cache = new Map<number, Uint8Array>();
  const form = ({ width, encoding }: LoadedTile): string =>
    `${width} × ${width} ${Object.values(encoding).join(" ")}`;
  const { length } = first.bytes;
  return async (start, into): Promise<void> => {
    for (let done = 0, offset = start * bytesPer(first.encoding); done < into.length; ) {
      const place = Math.floor((offset + done) / length);
      let bytes = cache.get(place);
      if (!bytes) {
        const tile = await loadTile(files[place]);
        if (form(tile) !== form(first))
          throw new DataError(
            `${files[place].path} is ${form(tile)} (type, BSCALE, BZERO, BLANK), but the first tile is ${form(first)}`,
          );
        if (cache.size * (length + 256) >= CACHE_BYTES) cache.delete(cache.keys().next().value as number);
        bytes = tile.bytes;
        cache.set(place, bytes);
      }
      const part = bytes.subarray((offset + done) % length).subarray(0, into.length - done);
      into.set(part, done);
      done += part.length;
    }
  };
}

/** The column as the map had it, where the tiles record that and still fit it. */
async function restoredColumn(
  first: LoadedTile,
  read: Column["read"],
  count: number,
  warnings: Notice[],
): Promise<Column> {
  const stored = { name: "", unit: undefined, encoding: first.encoding, read };
  const [layout] = await fittingColumns(
    recordedColumns(first.header, 1, first.encoding),
    first.encoding,
    inOrder([stored], count),
    warnings,
  );
  const restore = recoders(layout.encoding, first.encoding)[1];
  return {
    ...layout,
    encoding: isFloat(layout.encoding) ? withMapBlanks(layout.encoding) : layout.encoding,
    async read(start: number, into: Uint8Array): Promise<void> {
      const bytes =
        layout.encoding.type === first.encoding.type
          ? into
          : new Uint8Array((into.length / bytesPer(layout.encoding)) * bytesPer(first.encoding));
      await read(start, bytes);
      restore(bytes, into);
    },
  };
}

/** A map from tiles of one order, each named as in a HiPS. */
export async function mapOfTiles(
  given: readonly TileFile[],
  stated: Frame,
  options: OpenHipsOptions,
  scratch: Scratch = memoryScratch,
): Promise<SkyMap> {
  const tiles = given
    .map((file) => ({ ...file, place: tileNamed(file.path) as number[] }))
    .sort((a, b) => a.place[1] - b.place[1]);
  const [order] = tiles[0].place;
  const odd = tiles.find(
    ({ place }, i) =>
      place[0] !== order || place[1] >= 12 * 4 ** order || place[1] === tiles[i - 1]?.place[1],
  );
  if (odd) throw new DataError(`${odd.path} is not a further tile of order ${order}`);
  const first = await loadTile(tiles[0]);
  const grid = fromFile(`order ${order}`, () =>
    healpix({ nside: first.width * 2 ** order, ordering: "nested" }),
  );
  const area = first.width ** 2;
  const frame = stated.name === "unknown" ? toFrame(options.assumeFrame ?? stated) : stated;
  const warnings = frame.name === "unknown" ? [unknownFrame("no hips_frame")] : [];
  const column = await restoredColumn(first, tileReader(tiles, first), tiles.length * area, warnings);
  const listed = new Coverage(
    Float64Array.from(tiles, ({ place }) => place[1] * area),
    new Float64Array(tiles.length + 1).map((_, i) => i * area),
  );
  const isWhole = listed.count === grid.size;
  if (!isWhole)
    warnings.push(
      notice(
        "incomplete",
        `${tiles.length} of the ${12 * 4 ** order} tiles of order ${order} are there; the other cells are blank`,
      ),
    );
  const ordering =
    options.ordering ?? (/ordering=ring/.test(first.header.string("HPXGRID") ?? "") ? "ring" : "nested");
  const columns = [isWhole ? column : await partialColumn(column, listed)];
  const coverage = 3 * listed.count <= grid.size ? listed : undefined;
  return reordered(
    new SkyMap({
      grid,
      frame,
      columns,
      coverage,
      cards: recordedCards(first.header),
      warnings,
      scratch,
    }),
    ordering,
  );
}

async function tileFiles(folder: Folder, name: string, order: number): Promise<TileFile[]> {
  const files: TileFile[] = [];
  const folders = ((await folder.list?.(`Norder${order}`)) ?? []).filter((each) => /^Dir\d+$/.test(each));
  for (const within of folders.map((each) => `Norder${order}/${each}`)) {
    const paths = ((await folder.list?.(within)) ?? []).map((each) => `${within}/${each}`);
    for (const path of paths.filter((each) => /\/Npix/.test(each) && tileNamed(each))) {
      const open = async (): Promise<SkyImage> => {
        const source = await folder.get(path);
        if (!source) throw new DataError("the tile is no longer there", { code: "source-changed" });
        const hdus = await openHdus(source);
        if (!hdus.some(isPicture)) throw new DataError("the tile holds no image");
        return imageOfHdus(hdus);
      };
      files.push({ path: `${name}/${path}`, open });
    }
  }
  return files;
}

/** Undefined if the folder has no tiles. */
async function hipsIn(folder: Folder, name: string, options: OpenHipsOptions): Promise<SkyMap | undefined> {
  const properties = (await readProperties(folder)) ?? {};
  const orders = ((await folder.list?.("")) ?? [])
    .flatMap((each) => /^Norder(\d+)$/.exec(each)?.[1] ?? [])
    .map(Number);
  if (orders.length === 0) return undefined;
  const order = options.order ?? Math.max(...orders);
  if (!orders.includes(order))
    throw new ParameterError(
      `the HiPS has no order ${order}, only ${orders.sort((a, b) => a - b).join(", ")}`,
    );
  const files = await tileFiles(folder, name, order);
  if (files.length === 0)
    throw new DataError(`order ${order} has no FITS tiles; PNG and JPEG tiles hold colors, not values`);
  const map = await mapOfTiles(files, frameOfProperties(properties), options, folder.scratch);
  if (options.order === undefined && Number(properties.hips_order) > order)
    map.parts.warnings.push(
      notice("incomplete", `hips_order is ${properties.hips_order}, but the tiles stop at order ${order}`),
    );
  return map;
}

export async function open({ folder, name, options }: Probe): Promise<Contents | undefined> {
  const map = folder && (await hipsIn(folder, name, { assumeFrame: options.assumeFrame }));
  return map && { sort: "map", map };
}

/** Opens a HiPS at one of its orders. The tiles are read when their values are asked for. */
export async function openHips(input: Input, options: OpenHipsOptions = {}): Promise<SkyMap> {
  checkKeys("openHips", options, ["order", "ordering", "assumeFrame", "signal"]);
  const { folder, name, source } = await placeOf(input, options);
  if (source !== input) source?.close?.();
  return about(name, async () => {
    const map = folder && (await hipsIn(folder, name, options));
    if (map) return map;
    const problem = folder
      ? "the folder is not a HiPS: it has no Norder folders"
      : "this is a file, not the folder of a HiPS";
    throw new DataError(problem, { code: "unknown-format" });
  });
}
