// What is asked of an image.

import type { OpenMapOptions } from "../formats/format.ts";
import type { LayoutOptions } from "../layout/to-image.ts";
import { chooseColumns } from "../map/select.ts";
import type { SkyMap } from "../map/sky-map.ts";
import type { Region } from "../region/region.ts";
import type { PngOptions } from "../render/options.ts";
import type { ProjectOptions } from "../resample/project.ts";
import { frameFor } from "../sphere/frame.ts";
import type { BinningOptions } from "./binning-options.ts";
import type { ColumnOptions } from "./choices.ts";
import { chosen } from "./choices.ts";
import { FIGURE_SIDE } from "./figure-field.ts";
import type { RegionInput } from "./inputs.ts";
import type { SignalRequest } from "./signal-field.ts";

export interface ImageOptions
  extends OpenMapOptions,
    ColumnOptions,
    BinningOptions,
    Pick<LayoutOptions, "layout" | "seam">,
    Omit<ProjectOptions, "center" | "column" | "kind" | "defaultWidth"> {
  /** [lon, lat], or text such as "05:35:17,-05:23:28". A layout takes only a longitude. */
  center?: readonly number[] | string;
  /** Frames the image on the map's signal, or a layout on its values. Default: for a figure whose signal is small. */
  crop?: boolean;
  /** Changes the map's resolution first. */
  nside?: number;
  /** Blanks what is outside this region, and frames it where nothing else does. */
  within?: RegionInput;
  /** That the image is to be drawn, perhaps with these options. Its size and extent then suit a figure. */
  figure?: boolean | PngOptions;
}

/** With the center as numbers, and the region read. */
export type Request = Omit<ImageOptions, "center" | "within"> &
  Pick<ProjectOptions, "center"> & { within?: Region };

export const LAYOUT_KEYS = ["layout", "seam", "crop"] as const;
const FIGURE_WIDTH = 1200;

export function asksForLayout(options: Request): boolean {
  return !options.projection && LAYOUT_KEYS.some((key) => options[key] !== undefined);
}

export function figureWidth({ figure }: Request): number | undefined {
  const { bare, width = FIGURE_WIDTH } = typeof figure === "object" ? figure : {};
  return figure && !bare ? width : undefined;
}

export function signalRequest(map: SkyMap, options: Request): SignalRequest {
  const { projection, parameters, center, size, scale, figure, crop, within, signal } = options;
  const { plane = 0, width = FIGURE_SIDE } = typeof figure === "object" ? figure : {};
  const columns = chooseColumns(map.parts.columns, chosen(options.column, map.columns));
  return {
    ...{ projection, parameters, center, size, scale, signal },
    column: (columns[plane] ?? columns[0]).place,
    frame: frameFor(options.frame, map.frame),
    isAsked: Boolean(crop ?? within),
    side: figureWidth(options) && width,
  };
}
