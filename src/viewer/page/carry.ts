// Keeping the place in view when the projection, the frame or the input changes.
import { HpxError } from "../../core/errors.ts";
import { frameTransform } from "../../sphere/frame-transform.ts";
import { fitted, wholeOf } from "../camera.ts";
import type { Shot, Surface, View } from "../view.ts";

/** The view of the same place on another surface. Undefined if the two have no places in common. */
export function carried(shot: Shot, to: Surface): View | undefined {
  const { surface: from, view } = shot;
  if (from.type === "flat" || to.type === "flat")
    return from.type === to.type && from.width === to.width && from.height === to.height ? view : undefined;
  const showsAll = view.span >= 0.9 * fitted(wholeOf(from), shot).span;
  const span = showsAll ? fitted(wholeOf(to), shot).span : view.span;
  try {
    const transform = frameTransform(from.frame, to.frame);
    const [x, y] = transform.convert(view.x, view.y);
    return { x, y, span, roll: transform.isIdentity ? view.roll : 0 };
  } catch (error) {
    if (error instanceof HpxError) return undefined;
    throw error;
  }
}
