// Each overlay stays in its own frame, and sees the picture through a lens that is turned into it.
import { DataError, ParameterError } from "../../core/errors.ts";
import { unturned } from "../../sphere/euler.ts";
import { describeFrame, type Frame, sameFrame } from "../../sphere/frame.ts";
import { FrameTransform } from "../../sphere/frame-transform.ts";
import type { Lens } from "../lens.ts";

export type LensTurner = (lens: Lens) => Lens;

function transformOf(what: string, own: Frame, picture: Frame): FrameTransform {
  try {
    return new FrameTransform(own, picture);
  } catch (error) {
    if (!(error instanceof ParameterError)) throw error;
    const start = `${what} is ${describeFrame(own)}, but the picture's frame is ${describeFrame(picture)}`;
    if (unturned(picture)[0].name !== "unknown")
      throw new ParameterError(`${start}, and there is no conversion`, { code: "frame-unsuitable" });
    throw new DataError((terms) => `${start}; say what it is with ${terms.option("assumeFrame")}`, {
      code: "frame-unknown",
    });
  }
}

/** `what` names the overlay in an error. */
export function lensTurner(what: string, own: Frame, picture: Frame): LensTurner {
  if (sameFrame(own, picture)) return (lens) => lens;
  const forward = transformOf(what, own, picture);
  const back = new FrameTransform(picture, own);
  return (lens) => ({
    width: lens.width,
    height: lens.height,
    frame: own,
    toSky: (xs, ys) => back.convertMany(...lens.toSky(xs, ys)),
    toPicture: (lons, lats) => lens.toPicture(...forward.convertMany(lons, lats)),
  });
}
