// What every overlay is given, and gives.
import type { Notice } from "../../core/notice.ts";
import type { SkyImage } from "../../map/sky-image.ts";
import type { SkyMap } from "../../map/sky-map.ts";
import type { Frame } from "../../sphere/frame.ts";
import type { Color } from "../colors.ts";
import type { Lens } from "../lens.ts";
import type { Lines, Mark, Path } from "../marks.ts";
import { haloOf } from "./halo.ts";
import type { Labels } from "./labels.ts";

/** What a picture shows. */
export interface Subject {
  /** The picture's. */
  readonly frame: Frame;
  /** With all its columns, in its own frame. */
  readonly map?: SkyMap;
  readonly image?: SkyImage;
  /** The column that is shown, or the image's plane, from 0. */
  readonly column: number;
}

export interface Scene {
  readonly lens: Lens;
  /** Of the picture's pixels, top row first, with NaN for blanks. */
  readonly values: Float64Array;
  readonly textSize: number;
  readonly signal?: AbortSignal;
}

export interface Legend {
  readonly label: string;
  readonly color: Color;
  /** A white line needs it to show on paper. */
  readonly halo: Color;
  readonly dash?: number;
  /** Whether it is drawn as markers, with no lines. */
  readonly isMarker?: boolean;
}

export interface Overlay {
  /** The name of its group of marks. */
  readonly name: string;
  /** Drawing may add more. */
  readonly warnings: Notice[];
  readonly legend?: Legend;
  draw(scene: Scene, labels: Labels): Mark[] | Promise<Mark[]>;
}

export function legendOf(label: string, color: Color): Legend {
  return { label, color, halo: haloOf(color) };
}

/** No mark if there are no paths. */
export function stroked(paths: readonly Path[], color: Color, textSize: number, weight = 1): Lines[] {
  const width = weight * Math.max(1, textSize / 11);
  return paths.length > 0 ? [{ type: "lines", paths, color, width, halo: haloOf(color) }] : [];
}

/** An overlay may be drawn many times. */
export function warnOnce(warnings: Notice[], warning: Notice): void {
  if (!warnings.some(({ message }) => message === warning.message)) warnings.push(warning);
}
