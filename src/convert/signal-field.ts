// An image that is framed on a map's signal.
import type { Extent } from "../analysis/extent.ts";
import { signalOf } from "../analysis/signal.ts";
import type { Job } from "../core/progress.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { wcsAround } from "../resample/around.ts";
import { atOrderForFigure } from "../resample/choose-order.ts";
import { type Framing, showsOnlyField } from "../resample/framing.ts";
import { resolutionOf } from "../resample/plane.ts";
import { frameChange } from "../resample/regrid.ts";
import type { Frame } from "../sphere/frame.ts";
import type { Wcs } from "../wcs/wcs.ts";
import { WIDEST_FIELD } from "./figure-field.ts";

export interface SignalRequest extends Framing, Job {
  readonly column: number;
  readonly frame: Frame;
  /** Whether cropping was asked for, so that even a wide signal is framed. */
  readonly isAsked: boolean;
  /** The longer side of a figure. */
  readonly side?: number;
}

/** Radii in degrees. Past the first, TAN stretches the edge by over a tenth. */
const [WIDEST_TAN, WIDEST_CUTOUT, WIDEST_CROP] = [18, 70, 150];
/** A field is at least so many cells across, up to so many degrees. */
const [FEWEST_CELLS, NARROW_FIELD] = [24, 60];

/** In the frame of the request. Undefined if there is no signal, or it is too wide. */
export async function extentOfSignal(map: SkyMap, request: SignalRequest): Promise<Extent | undefined> {
  const { isAsked, projection } = request;
  const crop = projection && !showsOnlyField(request) ? WIDEST_CROP : WIDEST_CUTOUT;
  const transform = frameChange(map.frame, request.frame);
  const extent = await signalOf(
    await atOrderForFigure(map),
    request.column,
    isAsked ? crop : WIDEST_FIELD,
    request,
  );
  return (
    extent && {
      ...extent,
      center: transform.convert(...extent.center),
      points: transform.convertMany(...extent.points),
    }
  );
}

export async function wcsOnSignal(map: SkyMap, request: SignalRequest): Promise<Wcs | undefined> {
  const extent = await extentOfSignal(map, request);
  if (!extent) return undefined;
  const { parameters, center, size, scale, side, frame } = request;
  const narrowest = Math.min(FEWEST_CELLS * extent.finest, NARROW_FIELD);
  const isNarrow = Math.max(extent.radius, narrowest / 2) < WIDEST_TAN;
  const projection = request.projection ?? (isNarrow ? "TAN" : "ZEA");
  const resolution = Math.min(resolutionOf(map.grid), extent.finest);
  return wcsAround(
    { ...extent, narrowest, resolution, side },
    { projection, parameters, center, size, scale },
    frame,
  );
}
