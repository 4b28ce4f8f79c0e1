// The solid angles of an image's pixels, in the projections where a formula gives them.
import { distortion } from "../projection/distortion.ts";
import { clamp, RADIANS, sind } from "../sphere/angles.ts";
import type { Wcs } from "../wcs/wcs.ts";

/** In steradians. Pixels are numbered row after row. */
export type PixelAreas = (pixel: number) => number;

const EQUAL_AREA = /^(ZEA|CEA|SFL|PAR|MOL|AIT|COE|BON|QSC|HPX|XPH)$/;

export function hasEqualPixels(wcs: Wcs): boolean {
  return !wcs.distortion && EQUAL_AREA.test(wcs.projection?.code ?? "");
}

/** A pixel that the sky's outline cuts has its whole area, except past the poles of CAR. */
export function exactPixelAreas(wcs: Wcs, width: number): PixelAreas | undefined {
  const { projection, celestialAxes } = wcs;
  if (!projection || !celestialAxes || wcs.distortion) return undefined;
  const [[a, b], [c, d]] = celestialAxes.map((axis) => wcs.matrix[axis]);
  if (hasEqualPixels(wcs)) {
    const area = (Math.abs(a * d - b * c) * RADIANS ** 2) / distortion(projection, 10, 20).jacobian;
    return () => area;
  }
  if (projection.code !== "CAR" || b !== 0 || c !== 0) return undefined;
  const firstLatitude = d * (1 - wcs.axes[1].crpix) + (wcs.sky?.offset[1] ?? 0);
  const height = (row: number): number => sind(clamp(firstLatitude + d * row, -90, 90));
  return (pixel) => {
    const row = Math.floor(pixel / width);
    return Math.abs(a * RADIANS * (height(row + 0.5) - height(row - 0.5)));
  };
}
