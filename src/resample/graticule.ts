// Images whose columns lie between meridians, and whose rows lie between parallels.
import { wrap180 } from "../sphere/angles.ts";
import type { Wcs } from "../wcs/wcs.ts";

/** Columns are counted eastward and rows southward, however the image is stored. */
export interface Graticule {
  readonly columns: number;
  /** The longitude at the middle of the projection, which ends 180° to either side. */
  readonly meridian: number;
  /** In degrees: how far east of that the first column begins, and a column's width. */
  readonly west: number;
  readonly step: number;
  /** The number of the north-western pixel, and the steps to the next column's and the next row's. */
  readonly corner: number;
  readonly eastward: number;
  readonly southward: number;
  /** The latitudes of the rows' edges. Any that is past a pole is at it. */
  parallels(): Float64Array;
}

/** Undefined unless the image is cylindrical and upright. */
export function graticuleOf(wcs: Wcs, shape: readonly number[]): Graticule | undefined {
  const { sky, matrix, axes } = wcs;
  if (!sky || wcs.distortion || sky.rotation.deltaP !== 90) return undefined;
  const { projection, lon, lat } = sky.celestial;
  const isDiagonal = [0, 1].every((row) => matrix[row].every((term, axis) => axis === row || term === 0));
  if (!/^(CAR|CEA|MER)$/.test(projection.code) || lon + lat !== 1 || !isDiagonal) return undefined;
  const [across, up] = [matrix[lon][lon], matrix[lat][lat]];
  const [width, height] = [shape[lon], shape[lat]];
  const strides = [1, shape[0]];
  /** Where the edge before a pixel is in the plane of projection. */
  const edge = (axis: number, pixel: number): number =>
    matrix[axis][axis] * (pixel + 0.5 - axes[axis].crpix) + sky.offset[axis === lon ? 0 : 1];
  return {
    columns: width,
    // Calabretta & Greisen 2002, eq. 3.
    meridian: wrap180(sky.rotation.alphaP - sky.rotation.phiP - 180),
    west: edge(lon, across > 0 ? 0 : width),
    step: Math.abs(across),
    corner: (across > 0 ? 0 : width - 1) * strides[lon] + (up > 0 ? height - 1 : 0) * strides[lat],
    eastward: Math.sign(across) * strides[lon],
    southward: -Math.sign(up) * strides[lat],
    parallels(): Float64Array {
      const ys = new Float64Array(height + 1).map((_, row) => edge(lat, up > 0 ? height - row : row));
      const [, lats] = projection.inverseMany(new Float64Array(ys.length), ys);
      return lats.map((latitude, row) => (Number.isNaN(latitude) ? 90 * Math.sign(ys[row]) : latitude));
    },
  };
}
