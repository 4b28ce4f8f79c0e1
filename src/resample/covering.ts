// The header of a new image that covers an old one, as far as the options leave it open.

import type { ArrayPair, Pair } from "../core/batch.ts";
import { ParameterError } from "../core/errors.ts";
import { findProjection } from "../projection/registry.ts";
import { DEGREES } from "../sphere/angles.ts";
import { type Frame, sameFrame } from "../sphere/frame.ts";
import type { FrameTransform } from "../sphere/frame-transform.ts";
import { separation } from "../sphere/matrix3.ts";
import { pixelsOfSky, skyOfPixels } from "../wcs/footprint.ts";
import { Wcs } from "../wcs/wcs.ts";
import { faceCount, lattice, pixelLength, rangeOf } from "./area/pixel-blocks.ts";
import { areasWithin, cornersOf } from "./area/pixel-overlaps.ts";
import type { ImageField } from "./field.ts";
import { type Framing, framedWcs } from "./framing.ts";
import { frameChange } from "./regrid.ts";

type Old = Pick<ImageField, "wcs" | "plane" | "frame">;

/** An image is probed at this many steps a side. */
const STEPS = 128;
/** An image that reaches further from its middle, in degrees, is framed as the whole sky is. */
const WIDEST_PATCH = 70;
/** A center that would make the new image this many times as wide as the old is taken for a slip. */
const MOST_GROWTH = 8;

function sizeOf({ plane: { bounds } }: Old): Pair {
  return [bounds[1] + 1, bounds[3] + 1];
}

/** Points all over the image, edges included, in the new frame. The middle one is the image's. */
function probesOf(old: Old, transform: FrameTransform): ArrayPair {
  const steps = sizeOf(old).map((side) => (side - 2e-9) / STEPS);
  const points = lattice([1e-9 - 0.5, 1e-9 - 0.5], steps, STEPS + 1, STEPS + 1);
  return transform.convertMany(...skyOfPixels(old.wcs, ...points));
}

/** The header's own figure, unless the projection makes the pixels in the middle quite another size. */
function patchScale(old: Old): number {
  const [x, y] = sizeOf(old).map((side) => (side - 1) / 2);
  const [area] = areasWithin(skyOfPixels(old.wcs, ...cornersOf({ x, y, width: 1, height: 1 })), 1, 1);
  const measured = Math.sqrt(area) * DEGREES;
  return Math.abs(measured / old.plane.resolution - 1) > 0.1 ? measured : old.plane.resolution;
}

/** The image of this size whose middle is at the pixel `middle` of `wcs`. */
function cropped({ description }: Wcs, shape: readonly number[], middle: readonly number[]): Wcs {
  const axes = description.axes.map((axis, i) => ({
    ...axis,
    crpix: axis.crpix + (shape[i] - 1) / 2 - middle[i],
  }));
  return new Wcs({ ...description, axes, shape });
}

function rangesIn(wcs: Wcs, [lons, lats]: ArrayPair): Pair[] {
  return pixelsOfSky(wcs, lons, lats).map(rangeOf);
}

function patchWcs(old: Old, probes: ArrayPair, framing: Framing, frame: Frame, mostWidth = Infinity): Wcs {
  const middle = probes.map((axis) => axis[axis.length >> 1]);
  const center = framing.center ?? middle;
  const own = patchScale(old);
  const at = (scale: number, size: readonly number[]): Wcs =>
    framedWcs({ ...framing, center, scale, size }, frame, own);
  if (framing.size && (framing.center || framing.scale)) return at(framing.scale ?? own, framing.size);

  // In an image of one pixel, the reference point is at 0.
  const ranges = rangesIn(at(own, [1, 1]), probes);
  const offsets = ranges.map(([least, most]) => (framing.center ? 0 : (own * (least + most)) / 2));
  const spans = ranges.map(
    ([least, most]) => own * (framing.center ? 2 * Math.max(-least, most) : most - least),
  );
  const longest = Math.max(...spans);
  if (!(longest > 0 && longest < MOST_GROWTH * Math.max(...sizeOf(old)) * pixelLength(old.wcs)))
    throw new ParameterError(
      (terms) =>
        `the image lies around ${middle.map((angle) => angle.toFixed(3))} in the new frame, far from the center; ` +
        `mend ${terms.option("center")}, or give ${terms.option("size")}`,
      { code: "options-clash", facts: { middle } },
    );
  const { size } = framing;
  const fitted = size && Math.max(...size.map((side, i) => spans[i] / side));
  const scale = framing.scale ?? fitted ?? Math.max(own, longest / mostWidth);
  const shape = spans.map((span, i) => size?.[i] ?? Math.max(1, Math.ceil(span / scale - 1e-4)));
  return cropped(
    at(scale, shape),
    shape,
    shape.map((side, i) => (side - 1) / 2 + offsets[i] / scale),
  );
}

/** The whole sky, less the rows and columns that a strip leaves empty. */
function wideWcs(old: Old, probes: ArrayPair, framing: Framing, frame: Frame, mostWidth?: number): Wcs {
  const { wcs, plane } = old;
  const { projection, axes, celestialAxes = [] } = wcs;
  const isSame =
    sameFrame(frame, old.frame) && findProjection(framing.projection ?? "")?.code === projection?.code;
  const kept = isSame && {
    center: framing.center ?? celestialAxes.map((axis) => axes[axis].crval),
    parameters: framing.parameters ?? projection?.parameters,
  };
  const width = mostWidth && mostWidth < 360 / plane.resolution ? mostWidth : undefined;
  const whole = framedWcs({ ...framing, ...kept }, frame, plane.resolution, width);
  if (framing.size || faceCount(wcs) > 1) return whole;
  const margin = (2 * Math.max(...sizeOf(old)) * pixelLength(wcs)) / STEPS / pixelLength(whole);
  const sides = whole.description.shape as number[];
  const ends = rangesIn(whole, probes).map(([least, most], i) =>
    most - least < 0.7 * sides[i]
      ? [Math.max(0, Math.floor(least - margin)), Math.min(sides[i] - 1, Math.ceil(most + margin))]
      : [0, sides[i] - 1],
  );
  if (!ends.every(([first, last]) => first <= last)) return whole;
  return cropped(
    whole,
    ends.map(([first, last]) => last - first + 1),
    ends.map(([first, last]) => (first + last) / 2),
  );
}

/** `mostWidth` is for a figure, which has no use for more pixels. */
export function coveringWcs(old: Old, given: Framing, frame: Frame, mostWidth?: number): Wcs {
  const framing = { ...given, projection: given.projection ?? old.wcs.projection?.code };
  const probes = probesOf(old, frameChange(old.frame, frame));
  const [lons, lats] = probes;
  const middle = lons.length >> 1;
  const isPatch =
    faceCount(old.wcs) === 1 &&
    lons.every((lon, k) => separation(lon, lats[k], lons[middle], lats[middle]) < WIDEST_PATCH);
  return (isPatch ? patchWcs : wideWcs)(old, probes, framing, frame, mostWidth);
}
