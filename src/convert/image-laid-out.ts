import { ParameterError } from "../core/errors.ts";
import { layoutOf } from "../layout/to-image.ts";
import { chooseColumns, usualChoice } from "../map/select.ts";
import { SkyImage } from "../map/sky-image.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { watchedMap } from "../map/watched.ts";
import { atOrderForFigure } from "../resample/choose-order.ts";
import { regrid } from "../resample/regrid.ts";
import { chosen } from "./choices.ts";
import { figureWidth, type Request, signalRequest } from "./image-request.ts";
import { mapOfOpened } from "./make-map.ts";

/** A small patch would be lost in a picture of the whole sky. */
function isSmallPatch({ grid, parts }: SkyMap): boolean {
  return 20 * (parts.coverage?.count || Infinity) < grid.size;
}

/** `cropsPatch` is whether a small patch is cut out unless the options say otherwise. */
export async function laidOut(given: SkyMap, options: Request, cropsPatch: boolean): Promise<SkyImage> {
  const { layout, seam, nside, frame, method, within, center = [] } = options;
  if (center[1])
    throw new ParameterError(
      (terms) =>
        `a lossless layout is centered on the equator; ${terms.option("projection")} allows any center`,
      { code: "options-clash" },
    );
  const column = chosen(options.column, given.columns) ?? usualChoice(given.parts.columns);
  const source = options.figure && !nside ? await atOrderForFigure(given) : given;
  const map = within
    ? await mapOfOpened([{ sort: "map", map: source, name: "" }], { nside, frame, method, column, within })
    : await regrid(source, {
        ...(nside === undefined ? { grid: source.grid } : { nside }),
        frame,
        method,
        column,
      });
  const mayCrop = (cropsPatch || Boolean(within)) && layout !== "cube" && layout !== "facets";
  const crop = options.crop ?? (mayCrop && (within ? Boolean(map.parts.coverage?.count) : isSmallPatch(map)));
  const seeks = options.crop && figureWidth(options) && !within;
  const request = { ...signalRequest(source, options), projection: "HPX" };
  const signal = seeks
    ? await (await import("./signal-field.ts")).extentOfSignal(source, request)
    : undefined;
  const laying = { column: "all", layout, seam, center: center[0], crop };
  const { parts } = await layoutOf(watchedMap(map, options.signal), laying, signal?.points);
  // Overlays may need the columns that the layout leaves out.
  const columns = chooseColumns(source.parts.columns, column).map(({ place }) => place);
  const shown = map.grid.size === source.grid.size && !within ? { map: source, columns } : parts.shown;
  return new SkyImage({ ...parts, shown, isCut: Boolean(within), isFramed: crop });
}
