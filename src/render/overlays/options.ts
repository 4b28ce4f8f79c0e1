// What can be drawn over a picture. This file is loaded at the command's start, so it imports little.
import { checkFinite } from "../../core/check.ts";
import { ParameterError } from "../../core/errors.ts";
import { shown } from "../../core/text.ts";
import type { Catalogue } from "../../map/catalogue.ts";
import type { Region } from "../../region/region.ts";
import { type Frame, type FrameName, toFrame } from "../../sphere/frame.ts";
import type { Features } from "./features.ts";

/** In degrees, in the frame of the picture. */
export interface OverlayPoint {
  readonly lon: number;
  readonly lat: number;
  readonly name?: string;
}

/** A region or a MOC; a shape in words; a GeoJSON object; a catalogue; points; or what `openOverlay` gives. */
export type OverlayInput =
  Region | string | { readonly type: string } | Catalogue | readonly OverlayPoint[] | Features;

export interface OverlayOptions {
  /** Outlines, lines and named markers. Each input has a color of its own. */
  overlay?: OverlayInput | readonly OverlayInput[];
  /** The values at which contours are drawn, or true for a few round ones. */
  contour?: readonly number[] | true;
  /** The percentages of a probability that are outlined, or true for 50 and 90. */
  credible?: readonly number[] | true;
  /** The Earth's coasts. */
  coasts?: boolean;
  /** The frame whose equator is drawn, such as "galactic" or "ecliptic". */
  equator?: FrameName | Frame;
  /** Sticks along the polarization, from Q and U. */
  sticks?: boolean;
}

export const OVERLAY_KEYS: readonly string[] = [
  "overlay",
  "contour",
  "credible",
  "coasts",
  "equator",
  "sticks",
];
const MOST_LEVELS = 100;
const MOST_INPUTS = 100;

function isPoint(value: unknown): boolean {
  return typeof value === "object" && value !== null && ("lon" in value || "lat" in value);
}

/** The inputs of an `overlay` option. A list of points is one input. */
export function overlayInputsOf<T>(overlay: T | readonly T[] | undefined): T[] {
  if (overlay === undefined) return [];
  const list = (Array.isArray(overlay) ? overlay : [overlay]) as T[];
  return isPoint(list[0]) ? [list as T] : list;
}

export function hasOverlays(options: OverlayOptions): boolean {
  return OVERLAY_KEYS.some((key) => ![undefined, false].includes(options[key as "coasts"]));
}

function checkLevels(name: string, levels: unknown, example: string): number[] {
  if (levels === undefined || typeof levels === "boolean") return [];
  if (Array.isArray(levels) && levels.length > 0 && levels.length <= MOST_LEVELS)
    return levels.map((level) => checkFinite(`each level of ${name}`, level));
  const got = Array.isArray(levels) ? `${levels.length} levels` : shown(levels);
  throw new ParameterError(
    (terms) =>
      `${terms.option(name)} takes a list of 1 to ${MOST_LEVELS} levels, such as ${example}, got ${got}`,
  );
}

/** Looks only at the overlays' own keys. */
export function checkOverlayOptions(options: OverlayOptions): void {
  checkLevels("contour", options.contour, "0.5 and 1");
  for (const percent of checkLevels("credible", options.credible, "50 and 90")) {
    if (percent > 0 && percent <= 100) continue;
    throw new ParameterError(
      (terms) => `${terms.option("credible")} takes percentages above 0 and up to 100, got ${percent}`,
    );
  }
  for (const name of ["coasts", "sticks"] as const) {
    if (options[name] === undefined || typeof options[name] === "boolean") continue;
    throw new ParameterError(`${name} must be true or false, got ${shown(options[name])}`);
  }
  if (options.equator !== undefined) toFrame(options.equator ?? "", "equator");
  const count = overlayInputsOf<OverlayInput>(options.overlay).length;
  if (count > MOST_INPUTS)
    throw new ParameterError(`a figure may have at most ${MOST_INPUTS} overlays, got ${count}`, {
      code: "too-large",
    });
}
