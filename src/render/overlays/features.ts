import type { Notice } from "../../core/notice.ts";
import type { Region } from "../../region/region.ts";
import type { Frame } from "../../sphere/frame.ts";
import type { SkyLine } from "../lens.ts";

export interface Points {
  readonly lons: Float64Array;
  readonly lats: Float64Array;
  /** Empty for a point that has none. */
  readonly names?: readonly string[];
  /** Whether only the names are drawn, centered on the points. */
  readonly isBare?: boolean;
}

/** What is in one frame. */
export interface Layer {
  /** Undefined if it is the picture's. */
  readonly frame: Frame | undefined;
  readonly region?: Region;
  readonly lines?: readonly SkyLine[];
  readonly points?: Points;
}

/** Outlines, lines and points that have been read, and can be drawn over any picture. */
export class Features {
  /** For the legend and for messages. Empty if the input has no name. */
  readonly label: string;
  /** @internal */
  readonly layers: readonly Layer[];
  /** @internal */
  readonly warningDetails: readonly Notice[];

  /** @internal */
  constructor(layers: readonly Layer[], warnings: readonly Notice[] = [], label = "") {
    this.layers = layers;
    this.warningDetails = warnings;
    this.label = label;
  }
}

export function featuresOfRegion(region: Region): Features {
  return new Features([{ frame: region.frame, region }], region.warningDetails);
}

export function pointsOf(list: readonly { lon: number; lat: number; name?: string }[]): Points {
  return {
    lons: Float64Array.from(list, ({ lon }) => lon),
    lats: Float64Array.from(list, ({ lat }) => lat),
    names: list.map(({ name }) => String(name ?? "")),
  };
}
