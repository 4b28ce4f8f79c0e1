// What a new HiPS holds: its properties and its tiles. Nothing here knows where they go.

import { checkChoice } from "../../core/check.ts";
import { ParameterError } from "../../core/errors.ts";
import type { Told } from "../../core/notice.ts";
import { TYPES } from "../../fits/encoding.ts";
import { accountOf } from "../../map/account.ts";
import { areColors } from "../../map/color.ts";
import { factorForParts } from "../../map/merge/rules.ts";
import { listedColumns } from "../../map/partial.ts";
import { checkPngOptions, type PngOptions } from "../../render/options.ts";
import { makeScale } from "../../render/scale.ts";
import type { TileStyle } from "../../render/tile.ts";
import { gatherValues } from "../../resample/field.ts";
import { resolutionOf } from "../../resample/plane.ts";
import { cubeNotes, cubeProperties } from "./cube.ts";
import { mocFile } from "./moc.ts";
import { BUILDER, frameProperties, type Properties } from "./properties.ts";
import { TILE_FORMATS, type Tile, type TileFormat } from "./tile.ts";
import { chosenTiles, listTiles, type ShareOptions } from "./tile-list.ts";
import { type TiledMap, Tiler } from "./tiler.ts";

export interface TilingOptions
  extends Pick<PngOptions, "colormap" | "stretch" | "min" | "max" | "title">,
    ShareOptions {
  /** A power of two. Default: 512, or less for a coarse map. */
  tileWidth?: number;
  /** Default: PNG and FITS, or PNG alone for colors. */
  formats?: readonly ("fits" | "png" | "jpeg")[];
  /** The HiPS's IVOA identifier. */
  id?: string;
}

export const TILING_KEYS: readonly string[] =
  "tileWidth formats id range part colormap stretch min max title".split(" ");

export interface Tiling {
  /** In a cube, each stands for all its frames. */
  readonly tiles: readonly Tile[];
  /** Those that `range` and `part` leave. */
  readonly chosen: readonly Tile[];
  /** 1, but for a cube. */
  readonly frames: number;
  readonly formats: readonly TileFormat[];
  /** Gives the values of the FITS tiles. */
  readonly tiler: Tiler;
  /** Gives those of the pictures. Every order has one color scale, so these are not rescaled. */
  readonly shown: Tiler;
  readonly style: TileStyle;
  readonly properties: Properties;
  /** What decides the files, beside the map. */
  readonly settings: readonly unknown[];
  readonly moc: Uint8Array;
  /** What was done to the columns, and what is doubted. */
  report(): Told;
}

const SAMPLES = 2 ** 16;

/** The same spread of values in every run, so that tiles written apart share their colors. */
async function sampleOf({ map }: TiledMap, frames: number): Promise<Float64Array> {
  const { columns, coverage, grid } = map.parts;
  const count = coverage?.count ?? grid.size;
  const wanted = Math.ceil(SAMPLES / frames);
  const places = new Float64Array(Math.min(count, wanted)).map((_, i) =>
    count > wanted ? Math.floor(((i + ((i * 0.618034) % 1)) * count) / wanted) : i,
  );
  const samples = await gatherValues({ columns: listedColumns(columns).slice(0, frames) }, places);
  const sample = new Float64Array(frames * places.length);
  for (const [frame, values] of samples.entries()) sample.set(values, frame * places.length);
  return sample;
}

function formatsFor(isColor: boolean, options: TilingOptions): TileFormat[] {
  const given: readonly string[] = options.formats ?? (isColor ? ["png"] : ["png", "fits"]);
  const formats = new Set(
    given.map((format) => checkChoice("the tile format", format === "jpg" ? "jpeg" : format, TILE_FORMATS)),
  );
  if (formats.size === 0) throw new ParameterError("choose at least one tile format");
  if (isColor && formats.has("fits"))
    throw new ParameterError(
      (terms) => `a FITS tile holds one value a cell, not colors; choose one with ${terms.option("column")}`,
      { code: "options-clash" },
    );
  return [...formats];
}

/** Of the values in the FITS tiles, and the ends of the pictures' color scale. */
function valueProperties({ encoding, rule }: Tiler, { sample, options }: TileStyle): Properties {
  const { min, max } = makeScale(sample, options.stretch, options);
  return {
    hips_pixel_bitpix: TYPES[encoding.type].bitpix,
    hips_pixel_cut: `${min} ${max}`,
    hpx_hierarchy: rule,
  };
}

/** Tiles one column, the frames of a cube, or three colors. `name` stands in for a title and an identifier. */
export async function planTiles(tiled: TiledMap, name: string, options: TilingOptions): Promise<Tiling> {
  const { map, count } = tiled;
  const { columns, coverage } = map.parts;
  const { colormap, stretch, min, max, title, id } = options;
  const painting = checkPngOptions({ colormap, stretch, min, max });
  const isColor = areColors(columns);
  const frames = isColor ? 1 : count;
  const formats = formatsFor(isColor, options);
  const [frame, frameWarnings] = frameProperties(map.frame);
  const tiler = await Tiler.of(tiled, "area", options.tileWidth);
  const { grid, width, deepest, rule } = tiler;
  const shown = factorForParts(rule, 4) === 1 ? tiler : await Tiler.of(tiled, "show", width);
  const style = { isColor, sample: await sampleOf(tiled, frames), options: painting };
  const tiles = listTiles(grid, coverage, width);
  const deepestTiles = tiles.filter(({ order }) => order === deepest).map(({ index }) => index);
  const properties: Properties = {
    creator_did: id ?? `ivo://UNK.AUTH/P/${name.replace(/[^\w.-]/g, "_")}`,
    obs_title: title ?? name,
    dataproduct_type: frames > 1 ? "cube" : "image",
    dataproduct_subtype: isColor ? "color" : undefined,
    hips_version: "1.4",
    hips_builder: BUILDER,
    hips_release_date: `${new Date().toISOString().slice(0, 16)}Z`,
    hips_status: "public master clonableOnce",
    hips_tile_format: formats.join(" "),
    hips_tile_width: width,
    hips_order: deepest,
    hips_order_min: 0,
    ...frame,
    ...cubeProperties(columns.slice(0, frames)),
    hips_pixel_scale: resolutionOf(grid).toPrecision(4),
    hips_hierarchy: rule === "mean" || rule === "fraction" ? "mean" : undefined,
    ...(isColor ? {} : valueProperties(tiler, style)),
  };
  return {
    ...{ tiles, frames, formats, tiler, shown, style, properties },
    chosen: chosenTiles(tiles, options),
    settings: [width, frames, formats, painting, title, id, tiled.recordedGrid.parameters],
    moc: mocFile(deepestTiles, deepest, map.frame),
    report(): Told {
      const treatments = Array(deepest > 0 ? frames : 0).fill(rule);
      const { notes, warnings } = accountOf({ what: "", named: undefined, columns, treatments });
      return {
        notes: [...new Set([...map.notes, ...notes, ...cubeNotes(frames)])],
        warningDetails: [...map.warningDetails, ...frameWarnings, ...warnings],
      };
    },
  };
}
