import type { Axis, Celestial } from "./description.ts";

/** What moves pixels before the matrix takes them. Both directions work in place, on one array an axis. */
export interface PixelDistortion {
  apply(pixels: readonly Float64Array[]): void;
  undo(pixels: readonly Float64Array[]): void;
}

export function pixelDistortionOf(axes: readonly Axis[], { lon, lat, distortion }: Celestial): PixelDistortion | undefined {
  if (distortion?.name !== "SIP") return undefined;
  const { polynomial } = distortion;
  const [x, y] = [Math.min(lon, lat), Math.max(lon, lat)];
  const origin = [axes[x].crpix - 1, axes[y].crpix - 1];
  return {
    apply: (pixels) => polynomial.apply(pixels[x], pixels[y], origin),
    undo: (pixels) => polynomial.undo(pixels[x], pixels[y], origin),
  };
}
