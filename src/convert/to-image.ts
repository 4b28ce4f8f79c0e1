// Any input to an image: a lossless layout, or a projection.

import { checkKeys } from "../core/check.ts";
import { about, ParameterError } from "../core/errors.ts";
import { oneOf } from "../core/text.ts";
import type { OpenMapOptions } from "../formats/format.ts";
import { OPEN_KEYS } from "../formats/format.ts";
import { layoutsFor } from "../layout/sheets.ts";
import type { LayoutOptions } from "../layout/to-image.ts";
import { mapToImage } from "../layout/to-image.ts";
import { usualChoice } from "../map/select.ts";
import { figureOf, type SkyImage } from "../map/sky-image.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { watchedMap } from "../map/watched.ts";
import type { PngOptions } from "../render/options.ts";
import type { ProjectOptions } from "../resample/project.ts";
import { project } from "../resample/project.ts";
import { regrid } from "../resample/regrid.ts";
import type { ColumnOptions } from "./choices.ts";
import { chosen, refuseOptions } from "./choices.ts";
import type { Data, Opened } from "./inputs.ts";
import { opened } from "./inputs.ts";
import type { BinningOptions } from "./map-options.ts";
import { BINNING_KEYS } from "./map-options.ts";
import { startingMap } from "./to-map.ts";

export interface ImageOptions
  extends OpenMapOptions,
    ColumnOptions,
    BinningOptions,
    Pick<LayoutOptions, "layout" | "seam" | "crop">,
    Omit<ProjectOptions, "column" | "kind" | "defaultWidth"> {
  /** Changes the map's resolution first. */
  nside?: number;
  /** That the image is to be drawn, perhaps with these options. Its size and extent then suit a figure. */
  figure?: boolean | PngOptions;
}

const LAYOUT_KEYS = ["layout", "seam", "crop"] as const;
const PROJECTION_KEYS = ["projection", "like", "parameters", "size", "scale"] as const;
/** With none of these, an image is drawn as it is. */
const CHANGING_KEYS = [
  ...LAYOUT_KEYS,
  ...PROJECTION_KEYS,
  "column",
  "kind",
  "center",
  "nside",
  "frame",
  "method",
] as const;
const FIGURE_WIDTH = 1200;

function figureWidth({ figure }: ImageOptions): number | undefined {
  const { bare, width = FIGURE_WIDTH } = typeof figure === "object" ? figure : {};
  return figure && !bare ? width : undefined;
}

async function projected(given: SkyMap, options: ImageOptions): Promise<SkyImage> {
  const { like, projection, parameters, size, center, scale, frame, method, nside, onProgress } = options;
  const merging = method === "conserve" || method === "average" ? method : undefined;
  const map = nside ? await regrid(given, { nside, method: merging }) : given;
  const column = chosen(options.column, map.columns);
  const framing = { like, projection, parameters, size, center, scale, frame };
  return project(map, {
    ...framing,
    method,
    column,
    onProgress,
    signal: options.signal,
    defaultWidth: figureWidth(options),
  });
}

/** A small patch would be lost in a picture of the whole sky. */
function isSmallPatch({ grid, parts }: SkyMap): boolean {
  return 20 * (parts.coverage?.count || Infinity) < grid.size;
}

/** `cropsPatch` is whether a small patch is cut out unless the options say otherwise. */
async function laidOut(given: SkyMap, options: ImageOptions, cropsPatch: boolean): Promise<SkyImage> {
  const { layout, seam, nside, frame, method, center = [] } = options;
  if (center[1])
    throw new ParameterError(
      (terms) =>
        `a lossless layout is centered on the equator; ${terms.option("projection")} allows any center`,
      { code: "options-clash" },
    );
  const column = chosen(options.column, given.columns) ?? usualChoice(given.parts.columns);
  const map = await regrid(given, { nside, frame, method, column });
  const crop = options.crop ?? (cropsPatch && layout !== "cube" && layout !== "facets" && isSmallPatch(map));
  return mapToImage(watchedMap(map, options.signal), {
    column: "all",
    layout,
    seam,
    center: center[0],
    crop,
  });
}

async function imageOf(input: Opened, options: ImageOptions): Promise<SkyImage> {
  const { figure, layout, nside, frame } = options;
  if (input.image && figure && [...CHANGING_KEYS, ...BINNING_KEYS].every((key) => options[key] === undefined))
    return input.image;
  const map = await startingMap(input, options);
  if (options.projection || options.like) return projected(map, options);
  if (figure && !layout && layoutsFor(map.grid).length === 0)
    return projected(map, { ...options, projection: "MOL" });
  refuseOptions(options, ["size", "scale", "parameters"], (terms) => `needs ${terms.option("projection")}`);
  if (input.map && !nside && !frame && !map.parts.multiOrder)
    refuseOptions(
      options,
      ["method"],
      (terms) =>
        `needs ${oneOf(["projection", "nside", "frame"].map((name) => terms.option(name)))}; a layout changes no value`,
    );
  return laidOut(map, options, Boolean(figure) || !input.map);
}

/** An image of a map, a HiPS, a catalogue or another image. It is what `hpx image` writes or draws. */
export async function toImage(data: Data, options: ImageOptions = {}): Promise<SkyImage> {
  checkKeys("toImage", options, [...CHANGING_KEYS, "figure", "onProgress", ...BINNING_KEYS, ...OPEN_KEYS]);
  if (options.projection || options.like)
    refuseOptions(
      options,
      LAYOUT_KEYS,
      (terms) => `is for lossless layouts, not for ${terms.option("projection")} or ${terms.option("like")}`,
    );
  const input = await opened(data, options);
  return about(input.name, async () => {
    const image = await imageOf(input, options);
    return options.figure ? figureOf(image, options.signal) : image;
  });
}
