// The pixels, sky and cells of the file that `hpx coords` works with.

import { DataError, ParameterError } from "../../core/errors.ts";
import type { Notice } from "../../core/notice.ts";
import { headerNotices } from "../../core/notice.ts";
import type { Header } from "../../fits/header.ts";
import { plainName } from "../../formats/catalogue/table-columns.ts";
import type { Contents } from "../../formats/format.ts";
import { wrongSort } from "../../formats/open.ts";
import type { Grid } from "../../grid/grid.ts";
import type { HealpixOptions } from "../../grid/healpix-options.ts";
import { healpix64 } from "../../grid/healpix64.ts";
import type { SkyMap } from "../../map/sky-map.ts";
import { type Frame, UNKNOWN_FRAME } from "../../sphere/frame.ts";
import { type CellTie, findCells } from "../../wcs/cells.ts";
import { Wcs } from "../../wcs/wcs.ts";
import type { CoordsFlags } from "../../cli/coords-options.ts";

export interface Cells {
  readonly size: bigint;
  pixelAt(lon: number, lat: number): bigint;
  center(cell: bigint): number[];
  /** When the image's pixels are these cells. */
  readonly tie?: CellTie;
}

function cellsOfGrid(grid: Grid, tie?: CellTie): Cells {
  return {
    size: BigInt(grid.size),
    pixelAt: (lon, lat) => BigInt(grid.pixelAt(lon, lat)),
    center: (cell) => grid.center(Number(cell)),
    tie,
  };
}

function healpixCells(options: HealpixOptions, tie?: CellTie): Cells {
  const grid = healpix64(options);
  return { size: grid.size, pixelAt: grid.pixelAt.bind(grid), center: grid.center.bind(grid), tie };
}

/** World coordinates are the longitude, the latitude, then any other axes. Pixels keep the header's order. */
export class Space {
  readonly frame: Frame;
  readonly warnings: readonly Notice[];
  readonly isMap: boolean;
  private readonly contents: { map: SkyMap } | { header: Header };
  private readonly flags: CoordsFlags;
  private readonly parsed: Wcs | undefined;

  constructor({ map, image, header }: Contents, flags: CoordsFlags) {
    const found = image?.header ?? header;
    if (!map && !found) throw wrongSort("catalogue", ["image", "map"]);
    const contents = map ? { map } : { header: found as Header };
    this.contents = contents;
    this.flags = flags;
    this.isMap = "map" in contents;
    this.parsed = "map" in contents ? undefined : Wcs.fromHeader(contents.header, { alt: flags.alt });
    if (this.parsed && !this.parsed.sky)
      throw new DataError(["the header has no celestial axes", ...this.parsed.warnings].join("; "));
    const owner = map ?? this.wcs;
    this.frame = owner.frame ?? UNKNOWN_FRAME;
    this.warnings = map ? map.warningDetails : headerNotices(owner);
  }

  private get wcs(): Wcs {
    if (this.parsed) return this.parsed;
    throw new ParameterError("a map has cells but no image pixels; use --to healpix or --from healpix");
  }

  /** The header's axes in the order of the world coordinates. */
  private get order(): number[] {
    const pair = this.wcs.celestialAxes ?? [];
    return [...new Set([...pair, ...this.wcs.axes.keys()])];
  }

  /** Names for the coordinates after the first two. */
  furtherNames(kind: string): string[] {
    const others = this.parsed ? this.order.slice(2) : [];
    return others.map((axis, i) =>
      kind === "pixel"
        ? i
          ? `pixel${i + 3}`
          : "z"
        : plainName(this.wcs.axes[axis].type) || `world${axis + 1}`,
    );
  }

  /** Two coordinates stand for the celestial axes, at the first pixel of the others. */
  private pixelAxes(count: number): number[] {
    return this.order.slice(0, count).sort((a, b) => a - b);
  }

  toWorld(pixels: readonly Float64Array[]): Float64Array[] {
    const given = this.pixelAxes(pixels.length);
    const world = this.wcs.pixelToWorldMany(
      this.wcs.axes.map((_, axis) => pixels[given.indexOf(axis)] ?? pixels[0].map(() => 0)),
    );
    return this.order.slice(0, pixels.length).map((axis) => world[axis]);
  }

  toPixels(world: readonly Float64Array[]): Float64Array[] {
    const { order, wcs } = this;
    const pixels = wcs.worldToPixelMany(
      wcs.axes.map(({ crval }, axis) => world[order.indexOf(axis)] ?? world[0].map(() => crval)),
    );
    // On a cube, a pixel means nothing without its face.
    return this.pixelAxes(wcs.sky?.celestial.face === undefined ? world.length : order.length).map(
      (axis) => pixels[axis],
    );
  }

  get isCube(): boolean {
    return this.parsed?.sky?.celestial.face !== undefined;
  }

  cells(): Cells {
    const { contents, flags } = this;
    if ("map" in contents) {
      const { grid } = contents.map;
      if (grid.name !== "healpix" && !flags.nside) return cellsOfGrid(grid);
      const own = (grid.name === "healpix" ? grid.parameters : {}) as unknown as HealpixOptions;
      return healpixCells({
        ...own,
        nside: flags.nside ?? own.nside,
        ordering: flags.ordering ?? own.ordering,
      });
    }
    const { header } = contents;
    // HiPS tiles are NESTED.
    const nested =
      /ordering=nested/.test(header.string("HPXGRID") ?? "") || (header.has("ORDER") && header.has("NPIX"));
    const ordering = flags.ordering ?? (nested ? "nested" : "ring");
    const tie = findCells(
      this.wcs,
      flags.nside
        ? {}
        : { ordering: /^(double|cube)$/.test(header.string("HPXLAYOU") ?? "") ? flags.ordering : ordering },
    );
    if (flags.nside) return healpixCells({ nside: flags.nside, ordering });
    if (!tie.found)
      throw new ParameterError(
        `the pixels are not HEALPix cells: ${tie.message}; give --nside to find the cell under each point`,
      );
    return tie.name === "healpix"
      ? healpixCells({ nside: tie.nside, H: tie.H, K: tie.K, ordering }, tie)
      : cellsOfGrid(tie.grid, tie);
  }
}
