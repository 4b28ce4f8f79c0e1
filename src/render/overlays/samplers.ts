// The values of a map or an image at any points, from the nearest cell or blended between cells.
import { DataError } from "../../core/errors.ts";
import { widthOfCells } from "../../grid/orders.ts";
import { imageToMap } from "../../layout/to-map.ts";
import { withSkyFirst } from "../../map/sky-first.ts";
import type { SkyImage } from "../../map/sky-image.ts";
import type { SkyMap } from "../../map/sky-map.ts";
import { clamp, RADIANS } from "../../sphere/angles.ts";
import { unturned } from "../../sphere/euler.ts";
import { type Frame, UNKNOWN_FRAME } from "../../sphere/frame.ts";
import { pixelsOfSky } from "../../wcs/footprint.ts";
import type { Subject } from "./overlay.ts";
import { type LensTurner, lensTurner } from "./turned-lens.ts";

export interface Sampler {
  /** About how many radians its cells are across. */
  readonly cell: number;
  /** Whether it also has far smaller ones. */
  readonly isMixed?: boolean;
  /** NaN for a blank. */
  at(
    lons: Float64Array,
    lats: Float64Array,
    how: { isSmooth: boolean; signal?: AbortSignal },
  ): Promise<Float64Array> | Float64Array;
}

/** A subject's values: a map wherever it has cells, or else an image. */
export type Source = ({ map: SkyMap; image?: undefined } | { map?: undefined; image: SkyImage }) & {
  readonly frame: Frame;
  readonly turned: LensTurner;
};

export const MOST_PIXELS: number = 2 ** 25;

async function cellsOf(image: SkyImage): Promise<SkyMap | undefined> {
  try {
    return await imageToMap(image);
  } catch (error) {
    if (error instanceof DataError) return undefined;
    throw error;
  }
}

export async function sourceOf({ map: given, image, frame: picture }: Subject): Promise<Source | undefined> {
  const map = given ?? (image && (await cellsOf(image)));
  const own = map?.frame ?? image?.wcs.frame ?? UNKNOWN_FRAME;
  // Data of no stated frame has been drawn as if it were in the picture's.
  const frame = own.name === "unknown" ? unturned(picture)[0] : own;
  const turned = lensTurner("the data", frame, picture);
  if (map) return { map, frame, turned };
  return image?.wcs.sky && { image: withSkyFirst(image), frame, turned };
}

/** For a map of one resolution. */
export function mapSampler(map: SkyMap, column: number): Sampler {
  return {
    cell: widthOfCells(map.grid.size) * RADIANS,
    at: (lons, lats, { isSmooth, signal }) =>
      map.valueAtMany(lons, lats, { column, signal, method: isSmooth ? "bilinear" : "nearest" }),
  };
}

/** A mean by weight that passes over blanks. */
export function blended(
  values: ArrayLike<number>,
  weights: ArrayLike<number>,
  from: number,
  to: number,
): number {
  let [sum, total] = [0, 0];
  for (let i = from; i < to; i++) {
    if (Number.isNaN(values[i]) || weights[i] === 0) continue;
    sum += weights[i] * values[i];
    total += weights[i];
  }
  return sum / total;
}

export function pixelSizeOf({ wcs }: SkyImage): number {
  const [[a, b], [c, d]] = wcs.matrix;
  return Math.sqrt(Math.abs(a * d - b * c)) * RADIANS;
}

/** For one plane, which is read when it is first needed. */
export function planeSampler(
  image: SkyImage,
  read: (signal?: AbortSignal) => Promise<Float64Array>,
): Sampler {
  const [width, height] = image.shape;
  let kept: Float64Array | undefined;
  return {
    cell: pixelSizeOf(image),
    async at(lons, lats, { isSmooth, signal }): Promise<Float64Array> {
      kept ??= await read(signal);
      const plane = kept;
      const valueAt = (x: number, y: number): number =>
        plane[clamp(y, 0, height - 1) * width + clamp(x, 0, width - 1)];
      const [xs, ys] = pixelsOfSky(image.wcs, lons, lats);
      return xs.map((x, i) => {
        const y = ys[i];
        if (!(x >= -0.5 && x <= width - 0.5 && y >= -0.5 && y <= height - 0.5)) return NaN;
        const own = valueAt(Math.round(x), Math.round(y));
        if (!isSmooth || Number.isNaN(own)) return own;
        const [left, low] = [Math.floor(x), Math.floor(y)];
        const [u, v] = [x - left, y - low];
        const around = [
          valueAt(left, low),
          valueAt(left + 1, low),
          valueAt(left, low + 1),
          valueAt(left + 1, low + 1),
        ];
        return blended(around, [(1 - u) * (1 - v), u * (1 - v), (1 - u) * v, u * v], 0, 4);
      });
    },
  };
}
