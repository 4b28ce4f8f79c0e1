import { recentered, spanOf } from "./one-turn.ts";
import { Wcs } from "./wcs.ts";

/** The same image, with as much of it as can be, to its pixels' edges, inside its cylindrical projection. */
export function withinOneTurn(wcs: Wcs): Wcs {
  const span = spanOf(wcs.description);
  if (!span || Math.abs(span.middle) + span.reach <= 180 + 1e-6) return wcs;
  const moved = recentered(wcs.description, span.middle);
  return moved ? new Wcs(moved) : wcs;
}
