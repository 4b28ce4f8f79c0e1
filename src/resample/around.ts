// The header of an image that is framed on some points, in any projection.
import type { ArrayPair, Pair } from "../core/batch.ts";
import { checkWhole } from "../core/check.ts";
import { DataError } from "../core/errors.ts";
import type { Frame } from "../sphere/frame.ts";
import { pixelsOfSky } from "../wcs/footprint.ts";
import { Wcs } from "../wcs/wcs.ts";
import { type Framing, framedWcs, MAX_SIDE, projectionOf } from "./framing.ts";

export interface Surroundings {
  readonly center: Pair;
  readonly points: ArrayPair;
  /** In degrees: the least that the image spans, and a pixel's size if nothing else gives it. */
  readonly narrowest: number;
  readonly resolution: number;
  /** In pixels: the longer side, in place of `resolution`. */
  readonly side?: number;
}

const MARGIN = 1.16;
/** The shorter side is at least this share of the longer. */
const SLIMMEST = 0.6;

/** A projection with straight parallels is turned about the poles, and any other centered on the points. */
function centerFor(framing: Framing, [lon, lat]: Pair): readonly number[] | undefined {
  const { code, origin } = projectionOf(framing);
  // These keep their cells square.
  if (code === "HPX" || code === "XPH") return undefined;
  return origin[1] === 0 && !/^[TCQ]SC$/.test(code) ? [lon] : [lon, lat];
}

/** What the framing leaves open follows the points. */
export function wcsAround(around: Surroundings, framing: Framing, frame: Frame): Wcs {
  const center = framing.center ?? centerFor(framing, around.center);
  // Its pixels are the projection's own degrees, from the reference point.
  const plane = framedWcs({ ...framing, center, size: [1, 1], scale: 1 }, frame, 1);
  const places = pixelsOfSky(plane, ...around.points).map((axis) => axis.filter(Number.isFinite).sort());
  if (places[0].length === 0)
    throw new DataError("the projection shows none of the signal, so there is nothing to crop to");
  const middle = places.map((axis) => (axis[0] + axis[axis.length - 1]) / 2);
  const needed = places.map((axis) => Math.max(MARGIN * (axis[axis.length - 1] - axis[0]), around.narrowest));
  const longest = Math.max(...needed);
  const spans = needed.map((span) => Math.max(span, SLIMMEST * longest));
  const size = framing.size && [framing.size[0], framing.size[1] ?? framing.size[0]];
  const usual = around.side ? longest / around.side : around.resolution;
  const scale = framing.scale ?? (size ? Math.max(needed[0] / size[0], needed[1] / size[1]) : usual);
  const shape = (size ?? spans.map((span) => Math.ceil(span / scale - 1e-9))).map((side) =>
    checkWhole("each side of the size", side, 1, MAX_SIDE),
  );
  const { description } = framedWcs({ ...framing, center, size: shape, scale }, frame, 1);
  const axes = description.axes.map((axis, i) => ({ ...axis, crpix: axis.crpix - middle[i] / scale }));
  return new Wcs({ ...description, axes });
}
