// The `remove` option of a map: where its fit is made.

import { checkChoice } from "../core/check.ts";
import { removeMultipole } from "../harmonics/dipole.ts";
import { chooseColumns } from "../map/select.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { regionWithout } from "../region/combined.ts";
import { Region } from "../region/region.ts";
import { checkAngle } from "../region/shapes/checks.ts";
import { strip } from "../region/shapes/strip.ts";
import { frameFor } from "../sphere/frame.ts";
import { chosen } from "./choices.ts";
import type { MapOptions } from "./map-options.ts";

/** Unless the fit is given its own limits, it is of the cells that are kept. */
export function withoutMultipole(map: SkyMap, options: MapOptions): Promise<SkyMap> {
  const { fitWithin, fitCut, signal } = options;
  const what = checkChoice("remove", options.remove, ["monopole", "dipole"]);
  const given = fitWithin ?? (fitCut === undefined ? options.within : undefined);
  const within = given instanceof Region ? given : undefined;
  const among = chooseColumns(map.parts.columns, chosen(options.column, map.columns) ?? "all").map(
    ({ place }) => place,
  );
  const frame = frameFor(options.frame, map.frame);
  if (!fitCut || frame.name !== "galactic" || ["galactic", "unknown"].includes(map.frame.name))
    return removeMultipole(map, what, { within, cut: fitCut, signal }, among);
  // Whoever asks for a galactic map and a cut means the Milky Way.
  const band = strip(-checkAngle("the cut in latitude", fitCut, 0, 90), fitCut, { frame });
  return removeMultipole(
    map,
    what,
    { within: regionWithout(within ?? strip(-90, 90, { frame }), band), signal },
    among,
  );
}
