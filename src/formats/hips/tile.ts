// A tile of a HiPS (IVOA 2017): its name, its place on the sky, and where its cells lie in it.

import { isPowerOfTwo } from "../../core/check.ts";
import { DataError } from "../../core/errors.ts";
import { Header } from "../../fits/header.ts";
import { healpix } from "../../grid/healpix.ts";
import type { Frame } from "../../sphere/frame.ts";
import { axisTypes, frameCards } from "../../wcs/frame-cards.ts";
import { Wcs } from "../../wcs/wcs.ts";

export const MAX_TILE_WIDTH = 8192;

export interface Tile {
  readonly order: number;
  readonly index: number;
  /** In a cube, from 0. */
  readonly frame?: number;
}

export const ALLSKY_ORDER = 3;

/** How wide a tile is in the Allsky file. */
export function allskyTileWidth(tileWidth: number): number {
  return Math.min(tileWidth, 64);
}

function frameSuffix(frame: number | undefined): string {
  return frame ? `_${frame}` : "";
}

/** Without the extension. */
export function tilePath({ order, index, frame }: Tile): string {
  return `Norder${order}/Dir${Math.floor(index / 10000) * 10000}/Npix${index}${frameSuffix(frame)}`;
}

/** Without the extension. */
export function allskyPath(frame: number): string {
  return `Norder${ALLSKY_ORDER}/Allsky${frameSuffix(frame)}`;
}

export type TileFormat = "fits" | "png" | "jpeg";

/** The best to read comes first. */
export const TILE_FORMATS: readonly TileFormat[] = ["fits", "png", "jpeg"];
export const EXTENSIONS: Readonly<Record<TileFormat, string>> = { fits: "fits", png: "png", jpeg: "jpg" };

export interface NamedTile extends Required<Tile> {
  readonly format: TileFormat;
  readonly path: string;
}

/** What a path such as Norder3/Dir0/Npix12.fits, or Npix12_5.fits in a cube, says. */
export function tileNamed(path: string): NamedTile | undefined {
  const [, order, index, frame = 0, ending] =
    /.*Norder(\d+)\D.*Npix(\d+)(?:_(\d+))?\.(fits?(?:\.[gf]z)?|png|jpe?g)$/.exec(path) ?? [];
  if (order === undefined) return undefined;
  const format = ending.startsWith("fit") ? "fits" : ending === "png" ? "png" : "jpeg";
  return { order: Number(order), index: Number(index), frame: Number(frame), format, path };
}

export function checkTileShape(width: number, height: number): void {
  if (width !== height || !isPowerOfTwo(width) || width > MAX_TILE_WIDTH)
    throw new DataError(
      `a tile must be a square whose side is a power of two up to ${MAX_TILE_WIDTH}, got ${width} × ${height}`,
    );
}

/** The HPX header of a tile that is `width` pixels wide. */
export function tileWcs({ order, index }: Tile, width: number, frame: Frame): Wcs {
  const grid = healpix({ nside: 2 ** order, ordering: "nested" });
  const cell = grid.cellOf(index);
  const east = grid.facets.eastOf(cell);
  // The tile's center, in half tiles.
  const [x, y] = [
    east > 4 * grid.nside ? east - 8 * grid.nside : east,
    2 * grid.nside - grid.facets.depthOf(cell),
  ];
  const s = 45 / (width * grid.nside);
  const [CTYPE1, CTYPE2] = axisTypes(frame, "HPX");
  const [CRPIX1, CRPIX2] = [x - y, x + y].map((halves) => (width + 1 + halves * width) / 2);
  const cards = Object.entries({
    CTYPE1,
    CTYPE2,
    CRPIX1,
    CRPIX2,
    CD1_1: -s,
    CD1_2: -s,
    CD2_1: s,
    CD2_2: -s,
  }).map(([key, value]) => ({ key, value }));
  return Wcs.fromHeader(new Header([...cards, ...frameCards(frame)]));
}

/** Where a tile's cell (x, y) lies among its pixels: column y, and row x from the top. */
export function tileSteps(width: number): { origin: number; stepX: number; stepY: number } {
  return { origin: (width - 1) * width, stepX: -width, stepY: 1 };
}
