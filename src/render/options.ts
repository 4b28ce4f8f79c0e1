import type { AbortOptions } from "../core/abort.ts";
import { checkChoice, checkFinite, checkKeys, checkWhole } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import type { ProgressOptions } from "../core/progress.ts";
import { checkOverlayOptions, OVERLAY_KEYS, type OverlayOptions } from "./overlays/options.ts";

export type Stretch = "linear" | "log" | "asinh" | "histogram";
export type Limits = "auto" | "zscale" | "minmax";
export type Colormap =
  "viridis" | "inferno" | "magma" | "plasma" | "cividis" | "turbo" | "diverging" | "gray";

export const STRETCHES: readonly Stretch[] = ["linear", "log", "asinh", "histogram"];
export const LIMITS: readonly Limits[] = ["auto", "zscale", "minmax"];
export const COLORMAPS: readonly Colormap[] = [
  "viridis",
  "inferno",
  "magma",
  "plasma",
  "cividis",
  "turbo",
  "diverging",
  "gray",
];
export const MAX_PICTURE_SIDE = 8192;

export interface PngOptions extends OverlayOptions, ProgressOptions, AbortOptions {
  /** Default "viridis". */
  colormap?: Colormap;
  /** How values are spread over the colors. A figure's default is "linear", or "asinh" where that shows more. */
  stretch?: Stretch;
  /** The values at the ends of the color bar. Default: by `limits`. */
  min?: number;
  max?: number;
  /** How the ends are found. Default "auto": the 0.5th and 99.5th percentiles, or wider for sparse maps and sources. */
  limits?: Limits;
  /** Draws labeled meridians and parallels: true, or their spacing in degrees. Default: true, unless `bare`. */
  graticule?: boolean | number;
  /** Outlines the HEALPix facets. */
  facets?: boolean;
  title?: string;
  /** The width of the sky in pixels, without margins. Default: about 1000. */
  width?: number;
  /** Only the sky: no margins, color bar or text, and transparent blanks. */
  bare?: boolean;
  /** Which plane of a stack to draw, from 0. */
  plane?: number;
}

export const PNG_KEYS: readonly string[] = [
  ..."colormap stretch min max limits graticule facets title width bare plane onProgress signal".split(" "),
  ...OVERLAY_KEYS,
];

export function checkPngOptions(options: PngOptions): PngOptions & { colormap: Colormap; stretch: Stretch } {
  checkKeys("a figure", options, PNG_KEYS);
  checkOverlayOptions(options);
  const { min, max, width, graticule } = options;
  const stretch = checkChoice("stretch", options.stretch ?? "linear", STRETCHES);
  for (const [name, limit] of Object.entries({ min, max })) {
    if (limit === undefined) continue;
    if (checkFinite(name, limit) <= 0 && stretch === "log")
      throw new ParameterError(`a log stretch needs a ${name} above 0, got ${limit}`);
  }
  if (min !== undefined && max !== undefined && min >= max)
    throw new ParameterError(`min must be below max, got ${min} and ${max}`);
  checkChoice("limits", options.limits ?? "auto", LIMITS);
  if (width !== undefined) checkWhole("width", width, 16, MAX_PICTURE_SIDE);
  if (typeof graticule === "number" && !(graticule > 0 && graticule <= 180)) {
    throw new ParameterError(
      `the graticule's spacing must be above 0 and at most 180 degrees, got ${graticule}`,
    );
  }
  return { ...options, stretch, colormap: checkChoice("colormap", options.colormap ?? "viridis", COLORMAPS) };
}
