// The `within` option, from whatever form it is given in.
import type { Region } from "../region/region.ts";
import { type Frame, frameFor, toFrame, UNKNOWN_FRAME } from "../sphere/frame.ts";
import type { Opened } from "./inputs.ts";
import type { MapOptions } from "./map-options.ts";

type Options = Pick<MapOptions, "within" | "frame" | "assumeFrame" | "signal">;

export function frameOfResult(
  { map, image, catalogue }: Opened,
  { frame, assumeFrame = UNKNOWN_FRAME }: Options,
): Frame {
  const own = (map ?? catalogue ?? image?.wcs)?.frame ?? UNKNOWN_FRAME;
  return frameFor(frame, toFrame(own.name === "unknown" ? assumeFrame : own));
}

/** A region that states no frame is in the result's. */
export async function withinOf(input: Opened, options: Options): Promise<Region | undefined> {
  if (options.within === undefined) return undefined;
  const { regionOf } = await import("./region-of.ts");
  const frame = frameOfResult(input, options);
  return (await regionOf(options.within, frame, { signal: options.signal })).assuming(frame);
}
