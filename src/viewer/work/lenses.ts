// One lens from another: in another frame, or between an image's pixels and its sky.
import type { ArrayPair } from "../../core/batch.ts";
import type { Lens } from "../../render/lens.ts";
import type { Circle } from "../../resample/plane.ts";
import type { Frame } from "../../sphere/frame.ts";
import { FrameTransform } from "../../sphere/frame-transform.ts";
import { multiply, turnAbout } from "../../sphere/matrix3.ts";
import { Turn } from "../../sphere/turn.ts";
import type { Sheet } from "./sheet.ts";

/** The lens, with its sky in another frame. */
export function inFrame(lens: Lens, frame: Frame): Lens {
  const [there, back] = [new FrameTransform(lens.frame, frame), new FrameTransform(frame, lens.frame)];
  if (there.isIdentity) return lens;
  return {
    ...lens,
    frame,
    toSky: (xs, ys) => there.convertMany(...lens.toSky(xs, ys)),
    toPicture: (lons, lats) => lens.toPicture(...back.convertMany(lons, lats)),
  };
}

/** From a lens on a sheet's pixels to one on its sky. */
export function ontoSky(lens: Lens, sheet: Sheet, isStrict: boolean): Lens {
  return {
    ...lens,
    frame: sheet.frame,
    toSky: (xs, ys) => sheet.toSky(...lens.toSky(xs, ys), isStrict),
    toPicture: (lons, lats) => lens.toPicture(...sheet.fromSky(lons, lats)),
  };
}

/** NaN for points outside a circle. Far from its image, a distortion is slow to undo, and may fold back on it. */
function within([lons, lats]: ArrayPair, circle: Circle | undefined): ArrayPair {
  if (!circle) return [lons, lats];
  const [lon, lat] = circle.center;
  const heights = new Float64Array(lats.length);
  const toPole = new Turn(multiply(turnAbout("y", 90 - lat), turnAbout("z", lon)));
  toPole.applyMany(lons, lats, new Float64Array(lons.length), heights);
  for (let i = 0; i < lons.length; i++) if (heights[i] < 90 - circle.radius) lons[i] = lats[i] = NaN;
  return [lons, lats];
}

/** From a lens on a sheet's sky to one on its pixels. */
export function ontoPixels(lens: Lens, sheet: Sheet, field: Circle | undefined): Lens {
  return {
    ...lens,
    toSky: (xs, ys) => sheet.fromSky(...within(lens.toSky(xs, ys), field)),
    toPicture: (xs, ys) => lens.toPicture(...sheet.toSky(xs, ys)),
  };
}
