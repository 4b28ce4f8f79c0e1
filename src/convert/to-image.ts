// Any input to an image: a lossless layout, or a projection.

import { checkKeys } from "../core/check.ts";
import { about } from "../core/errors.ts";
import type { Notice } from "../core/notice.ts";
import { oneOf } from "../core/text.ts";
import { OPEN_KEYS } from "../formats/format.ts";
import { layoutsFor } from "../layout/sheets.ts";
import { hasUsableHeader, withHeaderWarnings } from "../map/drawable.ts";
import { undrawnPlanes, unusualColumns } from "../map/left-out.ts";
import { figureOf, SkyImage } from "../map/sky-image.ts";
import type { Region } from "../region/region.ts";
import { Wcs } from "../wcs/wcs.ts";
import { BINNING_KEYS } from "./binning-options.ts";
import { refuseOptions } from "./choices.ts";
import { isOneField, isSpeck } from "./figure-field.ts";
import { hasCells } from "./from-images.ts";
import { laidOut } from "./image-laid-out.ts";
import { framedOnSignal, projected, redrawn, seeksSignal } from "./image-projected.ts";
import { asksForLayout, type ImageOptions, LAYOUT_KEYS, type Request } from "./image-request.ts";
import type { Data, Opened } from "./inputs.ts";
import { opened } from "./inputs.ts";
import { startingMap } from "./make-map.ts";
import { centerOfText } from "./points/arguments.ts";
import { frameOfResult, withinOf } from "./within-option.ts";

const PROJECTION_KEYS = ["projection", "like", "parameters", "size", "scale"] as const;
/** With none of these, an image is drawn as it is. */
const CHANGING_KEYS = [
  ...LAYOUT_KEYS,
  ...PROJECTION_KEYS,
  "column",
  "kind",
  "center",
  "nside",
  "frame",
  "method",
] as const;
/** Adds to `leftOut` a warning of any columns that it does not take. */
async function imageOf(input: Opened, options: Request, leftOut: Notice[]): Promise<SkyImage> {
  const { figure, layout, nside, frame } = options;
  if (input.image && figure && [...CHANGING_KEYS, ...BINNING_KEYS].every((key) => options[key] === undefined))
    return withHeaderWarnings(input.image);
  const asksForCells = nside !== undefined || asksForLayout(options);
  if (input.image && !asksForCells && !(hasUsableHeader(input.image) && hasCells(input.image)))
    return redrawn(input.image, options, leftOut);
  const map = await startingMap(input, options);
  const hasSticks = typeof figure === "object" && figure.sticks;
  if (options.column === undefined && !input.catalogue && !hasSticks)
    leftOut.push(...unusualColumns(map.parts.columns, !options.figure));
  const framed = seeksSignal(options) && (await framedOnSignal(map, options));
  if (framed) return framed;
  if (options.projection || options.like) return projected(map, options, input.image);
  if (figure && !layout && layoutsFor(map.grid).length === 0)
    return projected(map, { ...options, projection: "MOL" });
  // A layout would shear a small field of points, and cut it in two where it crosses a seam.
  if (figure && input.catalogue && isOneField(map) && !asksForLayout(options))
    return projected(map, { ...options, projection: "TAN", method: "nearest" });
  if (figure && !asksForCells && isSpeck(map)) return projected(map, { ...options, projection: "TAN" });
  refuseOptions(options, ["size", "scale", "parameters"], (terms) => `needs ${terms.option("projection")}`);
  if (input.map && !nside && !frame && !map.parts.multiOrder)
    refuseOptions(
      options,
      ["method"],
      (terms) =>
        `needs ${oneOf(["projection", "nside", "frame"].map((name) => terms.option(name)))}; a layout changes no value`,
    );
  return laidOut(map, options, Boolean(figure) || !input.map);
}

/** A layout loses the cells that are outside the region, and any other image the pixels. */
async function imageWithin(
  input: Opened,
  options: Request,
  within: Region,
  leftOut: Notice[],
): Promise<SkyImage> {
  const { framedOn, maskedImage, regionFor } = await import("./image-within.ts");
  const frame = frameOfResult(input, options);
  const region = regionFor(within, frame);
  const isOrdinary = input.image && !hasCells(input.image) && options.nside === undefined;
  const isLeftOpen = !isOrdinary && options.crop === undefined && !asksForLayout(options);
  const field = isLeftOpen ? framedOn(region, options, input.map?.grid) : {};
  const image = await imageOf(input, { ...options, ...field }, leftOut);
  const cut = image.parts.isCut ? image : maskedImage(image, within, frame);
  return field.center ? new SkyImage({ ...cut.parts, isFramed: true }) : cut;
}

function centerOf(input: Opened, options: ImageOptions): Request["center"] {
  const { center } = options;
  return typeof center === "string" ? centerOfText(center, frameOfResult(input, options)) : center;
}

/** A `Wcs` has been read already, and is followed as it is. */
function likeOf({ like, distortion }: ImageOptions): Request["like"] {
  return !like || like instanceof Wcs ? like : Wcs.fromHeader(like, { distortion });
}

/** An image of a map, a HiPS, a catalogue or another image. It is what `hpx image` writes or draws. */
export async function toImage(data: Data, options: ImageOptions = {}): Promise<SkyImage> {
  checkKeys("toImage", options, [
    ...CHANGING_KEYS,
    "within",
    "figure",
    "onProgress",
    ...BINNING_KEYS,
    ...OPEN_KEYS,
  ]);
  if (options.projection || options.like)
    refuseOptions(
      options,
      options.like ? LAYOUT_KEYS : (["layout", "seam"] as const),
      (terms) => `is for lossless layouts, not for ${terms.option("projection")} or ${terms.option("like")}`,
    );
  const input = await opened(data, options);
  return about(input.name, async () => {
    const { figure, signal } = options;
    const leftOut: Notice[] = [];
    const within = await withinOf(input, options);
    const request = { ...options, within, center: centerOf(input, options), like: likeOf(options) };
    const made = await (within
      ? imageWithin(input, request, within, leftOut)
      : imageOf(input, request, leftOut));
    const image = figure ? await figureOf(made, signal) : made;
    if (figure && (figure === true || figure.plane === undefined)) leftOut.push(...undrawnPlanes(image));
    const { isFramed } = made.parts;
    if (leftOut.length === 0 && !isFramed) return image;
    return new SkyImage({ ...image.parts, isFramed, leftOut: [...leftOut, ...(image.parts.leftOut ?? [])] });
  });
}
