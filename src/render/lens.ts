import type { ArrayPair } from "../core/batch.ts";
import type { Frame } from "../sphere/frame.ts";

/** How the sky lies in a picture. Places are in pixels from the top left corner, so the first pixel's middle is (½, ½). */
export interface Lens {
  readonly width: number;
  readonly height: number;
  readonly frame: Frame;
  /** NaN off the sky. */
  toSky(xs: Float64Array, ys: Float64Array): ArrayPair;
  /** NaN for a point that the projection does not show. Other points may lie outside the picture. */
  toPicture(lons: Float64Array, lats: Float64Array): ArrayPair;
}

/** Points joined by arcs of great circles. */
export interface SkyLine {
  readonly lons: ArrayLike<number>;
  readonly lats: ArrayLike<number>;
}
