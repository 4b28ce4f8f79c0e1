// The files of a new HiPS: which there are, and the bytes of each. Nothing here knows where they go.

import { checkChoice, checkWhole } from "../../core/check.ts";
import { ParameterError } from "../../core/errors.ts";
import type { Told } from "../../core/notice.ts";
import { TYPES } from "../../fits/encoding.ts";
import { type FilePlan, planBytes } from "../../fits/write.ts";
import { areColors } from "../../map/color.ts";
import { factorForParts } from "../../map/merge/rules.ts";
import { listedColumns } from "../../map/partial.ts";
import type { SkyImage } from "../../map/sky-image.ts";
import { type SkyMap, withColumns } from "../../map/sky-map.ts";
import { checkPngOptions, type PngOptions } from "../../render/options.ts";
import { colorTilePainter, tilePainter } from "../../render/tile.ts";
import { gatherValues } from "../../resample/field.ts";
import { resolutionOf } from "../../resample/plane.ts";
import { planFits } from "../to-fits.ts";
import { mocFile } from "./moc.ts";
import { BUILDER, frameProperties, type Properties } from "./properties.ts";
import { EXTENSIONS, type Tile, tilePath } from "./tile.ts";
import { Tiler } from "./tiler.ts";

export interface TilingOptions extends Pick<PngOptions, "colormap" | "stretch" | "min" | "max" | "title"> {
  /** A power of two. Default: 512, or less for a coarse map. */
  tileWidth?: number;
  /** Default: both, or PNG alone for colors. */
  formats?: readonly ("fits" | "png")[];
  /** The HiPS's IVOA identifier. */
  id?: string;
  /** Writes only the tiles [first, last], counted from 0 through all orders. */
  range?: readonly number[];
  /** Writes only share k of n, given as [k, n] from 1. */
  part?: readonly number[];
}

export const TILING_KEYS: readonly string[] =
  "tileWidth formats id range part colormap stretch min max title".split(" ");

export interface HipsFile {
  /** Within the HiPS. */
  readonly path: string;
  plan(): Promise<FilePlan>;
}

export interface Tiling {
  readonly total: number;
  /** The tiles that `range` and `part` leave. */
  readonly chosen: readonly Tile[];
  readonly properties: Properties;
  /** What decides the tiles, beside the values. */
  readonly settings: readonly unknown[];
  /** The files that are no tile's, other than `properties`. */
  readonly extras: readonly HipsFile[];
  /** One a format. */
  filesOf(tile: Tile): HipsFile[];
  /** What was done to the column, and what is doubted. */
  report(): Told;
}

const SAMPLES = 2 ** 16;

/** The same spread of values in every run, so that tiles written apart share their colors. */
async function sampleOf({ parts: { columns, coverage, grid } }: SkyMap): Promise<Float64Array> {
  const count = coverage?.count ?? grid.size;
  const places = new Float64Array(Math.min(count, SAMPLES)).map((_, i) =>
    count > SAMPLES ? Math.floor(((i + ((i * 0.618034) % 1)) * count) / SAMPLES) : i,
  );
  return (await gatherValues({ columns: listedColumns(columns).slice(0, 1) }, places))[0];
}

function chosenTiles(tiles: readonly Tile[], { range, part }: TilingOptions): Tile[] {
  const [first = 0, last = tiles.length - 1] = range ?? [];
  if (range)
    checkWhole(
      "the range's last tile",
      last,
      checkWhole("the range's first tile", first, 0, tiles.length - 1),
    );
  const [share = 1, shares = 1] = part ?? [];
  checkWhole("the part", share, 1, checkWhole("the number of parts", shares, 1));
  // Dealt out in turn, since the low orders cost more a tile.
  return tiles.slice(first, last + 1).filter((_, i) => i % shares === share - 1);
}

function formatsFor(isColor: boolean, options: TilingOptions): ("png" | "fits")[] {
  const given = options.formats ?? (isColor ? ["png"] : ["png", "fits"]);
  const formats = new Set(
    given.map((format) => checkChoice("the tile format", format, ["png", "fits"] as const)),
  );
  if (isColor && formats.has("fits"))
    throw new ParameterError(
      (terms) => `a FITS tile holds one value a cell, not colors; choose one with ${terms.option("column")}`,
      { code: "options-clash" },
    );
  return [...formats];
}

/** Every order of the PNG tiles has one color scale, so they show values that are not rescaled. */
async function tilersToShow(map: SkyMap, tiler: Tiler): Promise<Tiler[]> {
  const { columns } = map.parts;
  if (areColors(columns))
    return Promise.all(columns.map((column) => Tiler.of(withColumns(map, [column]), "show", tiler.width)));
  return [factorForParts(tiler.rule, 4) === 1 ? tiler : await Tiler.of(map, "show", tiler.width)];
}

/** Tiles a map's first column, or its colors. `name` stands in for a title and an identifier. */
export async function planTiles(map: SkyMap, name: string, options: TilingOptions): Promise<Tiling> {
  const { colormap, stretch, min, max, title, id } = options;
  const style = checkPngOptions({ colormap, stretch, min, max });
  const isColor = areColors(map.parts.columns);
  const formats = formatsFor(isColor, options);
  const [frame, frameWarnings] = frameProperties(map.frame);
  const tiler = await Tiler.of(map, "area", options.tileWidth);
  const shown = await tilersToShow(map, tiler);
  const sample = await sampleOf(map);
  const painter = await (isColor ? colorTilePainter : tilePainter)(sample, style);
  const tiles = tiler.list();
  const properties: Properties = {
    creator_did: id ?? `ivo://UNK.AUTH/P/${name.replace(/[^\w.-]/g, "_")}`,
    obs_title: title ?? name,
    dataproduct_type: "image",
    dataproduct_subtype: isColor ? "color" : undefined,
    hips_version: "1.4",
    hips_builder: BUILDER,
    hips_release_date: `${new Date().toISOString().slice(0, 16)}Z`,
    hips_status: "public master clonableOnce",
    hips_tile_format: formats.join(" "),
    hips_tile_width: tiler.width,
    hips_order: tiler.deepest,
    hips_order_min: 0,
    ...frame,
    hips_pixel_bitpix: isColor ? undefined : TYPES[tiler.encoding.type].bitpix,
    hips_pixel_cut: painter.scale && `${painter.scale.min} ${painter.scale.max}`,
    hips_pixel_scale: resolutionOf(map.grid).toPrecision(4),
    hips_hierarchy: tiler.rule === "mean" || tiler.rule === "fraction" ? "mean" : undefined,
    hpx_hierarchy: isColor ? undefined : tiler.rule,
  };
  const deepest = tiles.filter(({ order }) => order === tiler.deepest).map(({ index }) => index);
  return {
    total: tiles.length,
    chosen: chosenTiles(tiles, options),
    properties,
    settings: [tiler.width, formats, style, title, id],
    extras: [{ path: "Moc.fits", plan: async () => planBytes(mocFile(deepest, tiler.deepest, map.frame)) }],
    filesOf(tile): HipsFile[] {
      const made = new Map<Tiler, SkyImage>();
      const imageBy = async (maker: Tiler): Promise<SkyImage> => {
        if (!made.has(maker)) made.set(maker, await maker.image(tile));
        return made.get(maker) as SkyImage;
      };
      const png = async (): Promise<FilePlan> => {
        const images: SkyImage[] = [];
        for (const maker of shown) images.push(await imageBy(maker));
        return planBytes(await painter.paint(images));
      };
      const fits = async (): Promise<FilePlan> => planFits(await imageBy(tiler));
      return formats.map((format) => ({
        path: `${tilePath(tile)}.${EXTENSIONS[format]}`,
        plan: { png, fits }[format],
      }));
    },
    report(): Told {
      const { notes, warnings } = tiler.account();
      return {
        notes: [...new Set([...map.notes, ...notes])],
        warningDetails: [...map.warningDetails, ...frameWarnings, ...warnings],
      };
    },
  };
}
