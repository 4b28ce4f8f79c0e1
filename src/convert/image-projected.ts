// A map or an image, in a projection.

import type { Notice } from "../core/notice.ts";
import { oneOf } from "../core/text.ts";
import { withHeaderWarnings } from "../map/drawable.ts";
import { unusualColumns } from "../map/left-out.ts";
import { SkyImage } from "../map/sky-image.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { writtenUndistorted } from "../map/undistorted.ts";
import { atOrderForFigure, atOrderForGrid } from "../resample/choose-order.ts";
import { imageField } from "../resample/field.ts";
import { showsOnlyField } from "../resample/framing.ts";
import type { ProjectOptions } from "../resample/project.ts";
import { projectedMap } from "../resample/project.ts";
import { regrid } from "../resample/regrid.ts";
import { reprojected } from "../resample/reproject.ts";
import { BINNING_KEYS } from "./binning-options.ts";
import type { NamedColumns } from "./choices.ts";
import { chosen, refuseOptions } from "./choices.ts";
import { figureField } from "./figure-field.ts";
import { figureWidth, type Request, signalRequest } from "./image-request.ts";
import { mapOfOpened } from "./make-map.ts";
import { framedAsTile } from "./project.ts";

/** Each of these gives an ordinary image new pixels. */
const FRAMING_KEYS = ["projection", "like", "frame", "center", "scale", "size"] as const;
const KEPT_AS_IT_IS =
  "the image is copied as it is: its pixels are not HEALPix cells, and no projection, layout or nside was asked for";

function projectOptions(options: Request, columns: NamedColumns): ProjectOptions {
  const { like, projection, parameters, size, center, scale, frame, method, onProgress, signal } = options;
  const framing = { like, projection, parameters, size, center, scale, frame };
  const column = chosen(options.column, columns);
  return { ...framing, method, column, onProgress, signal, defaultWidth: figureWidth(options) };
}

/** `image` is what the map was made from, if anything. */
export async function projected(given: SkyMap, options: Request, image?: SkyImage): Promise<SkyImage> {
  const { method, nside, figure } = options;
  const merging = method === "conserve" || method === "average" ? method : undefined;
  const map = nside ? await regrid(given, { nside, method: merging }) : given;
  const asked = projectOptions(options, map.columns);
  const framed = image ? framedAsTile(image, map, asked) : asked;
  // A whole sky at the resolution of a HiPS may be too much to read.
  if (!figure && !framed.size && !framed.scale && !framed.like && !showsOnlyField(framed))
    await atOrderForGrid(map, map.grid, {});
  if (!figure) return projectedMap(map, framed);
  const shown = framed.center || framed.scale || framed.like ? map : await atOrderForFigure(map);
  return projectedMap(map, { ...framed, ...figureField(shown, framed) });
}

/** A figure is framed on a small signal unless the options say what it shows. Cropping frames any projection. */
export function seeksSignal(options: Request): boolean {
  const { crop, projection, layout, seam, like, center, size, scale } = options;
  if (crop !== undefined && projection) return crop;
  if (crop === false || !figureWidth(options) || layout || seam) return false;
  return [projection, like, center, size, scale].every((each) => each === undefined);
}

export async function framedOnSignal(map: SkyMap, options: Request): Promise<SkyImage | undefined> {
  const { wcsOnSignal } = await import("./signal-field.ts");
  const { within } = options;
  const cut = within
    ? await mapOfOpened([{ sort: "map", map, name: "" }], { within: within.inFrame(map.frame) })
    : map;
  const like = await wcsOnSignal(cut, signalRequest(map, options));
  if (!like) return undefined;
  const unset = { projection: undefined, parameters: undefined, center: undefined, frame: undefined };
  const image = await projected(map, { ...options, ...unset, size: undefined, scale: undefined, like });
  return new SkyImage({ ...image.parts, isFramed: true });
}

/** An image whose pixels are not cells goes straight to its new pixels. If none are asked for, it keeps its own. */
export async function redrawn(image: SkyImage, options: Request, leftOut: Notice[]): Promise<SkyImage> {
  refuseOptions(options, BINNING_KEYS, () => "is for catalogues, but the input is an image");
  const isFramed = FRAMING_KEYS.some((key) => options[key] !== undefined);
  if (!isFramed)
    refuseOptions(
      options,
      ["method", "kind", "parameters"],
      (terms) =>
        `needs new pixels, from ${oneOf(
          FRAMING_KEYS.map((name) => terms.option(name)),
          6,
        )}`,
    );
  if (!isFramed && options.column === undefined) {
    const copy = withHeaderWarnings(new SkyImage({ ...image.parts, notes: [...image.notes, KEPT_AS_IT_IS] }));
    return options.distortion === false ? writtenUndistorted(copy) : copy;
  }
  const { columns } = imageField(image);
  if (options.column === undefined) leftOut.push(...unusualColumns(columns, !options.figure));
  const { assumeFrame } = options;
  const asked = { ...projectOptions(options, columns), kind: chosen(options.kind, columns), assumeFrame };
  return reprojected(image, isFramed ? asked : { ...asked, like: image.wcs, method: "nearest" });
}
