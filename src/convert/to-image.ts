// Any input to an image: a lossless layout, or a projection.

import { checkKeys } from "../core/check.ts";
import { about, ParameterError } from "../core/errors.ts";
import type { Notice } from "../core/notice.ts";
import { oneOf } from "../core/text.ts";
import type { OpenMapOptions } from "../formats/format.ts";
import { OPEN_KEYS } from "../formats/format.ts";
import { layoutsFor } from "../layout/sheets.ts";
import type { LayoutOptions } from "../layout/to-image.ts";
import { layoutOf } from "../layout/to-image.ts";
import { hasUsableHeader, withHeaderWarnings } from "../map/drawable.ts";
import { undrawnPlanes, unusualColumns } from "../map/left-out.ts";
import { chooseColumns, usualChoice } from "../map/select.ts";
import { figureOf, SkyImage } from "../map/sky-image.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { writtenUndistorted } from "../map/undistorted.ts";
import { watchedMap } from "../map/watched.ts";
import type { Region } from "../region/region.ts";
import type { PngOptions } from "../render/options.ts";
import { atOrderForFigure, atOrderForGrid } from "../resample/choose-order.ts";
import { imageField } from "../resample/field.ts";
import { showsOnlyField } from "../resample/framing.ts";
import type { ProjectOptions } from "../resample/project.ts";
import { projectedMap } from "../resample/project.ts";
import { regrid } from "../resample/regrid.ts";
import { reprojected } from "../resample/reproject.ts";
import { frameFor } from "../sphere/frame.ts";
import { Wcs } from "../wcs/wcs.ts";
import type { BinningOptions } from "./binning-options.ts";
import { BINNING_KEYS } from "./binning-options.ts";
import type { ColumnOptions, NamedColumns } from "./choices.ts";
import { chosen, refuseOptions } from "./choices.ts";
import { FIGURE_SIDE, figureField, isOneField, isSpeck } from "./figure-field.ts";
import { hasCells } from "./from-images.ts";
import type { Data, Opened, RegionInput } from "./inputs.ts";
import { opened } from "./inputs.ts";
import { mapOfOpened, startingMap } from "./make-map.ts";
import { centerOfText } from "./points/arguments.ts";
import { framedAsTile } from "./project.ts";
import type { SignalRequest } from "./signal-field.ts";
import { frameOfResult, withinOf } from "./within-option.ts";

export interface ImageOptions
  extends OpenMapOptions,
    ColumnOptions,
    BinningOptions,
    Pick<LayoutOptions, "layout" | "seam">,
    Omit<ProjectOptions, "center" | "column" | "kind" | "defaultWidth"> {
  /** [lon, lat], or text such as "05:35:17,-05:23:28". A layout takes only a longitude. */
  center?: readonly number[] | string;
  /** Frames the image on the map's signal, or a layout on its values. Default: for a figure whose signal is small. */
  crop?: boolean;
  /** Changes the map's resolution first. */
  nside?: number;
  /** Blanks what is outside this region, and frames it where nothing else does. */
  within?: RegionInput;
  /** That the image is to be drawn, perhaps with these options. Its size and extent then suit a figure. */
  figure?: boolean | PngOptions;
}

/** With the center as numbers, and the region read. */
type Request = Omit<ImageOptions, "center" | "within"> & Pick<ProjectOptions, "center"> & { within?: Region };

const LAYOUT_KEYS = ["layout", "seam", "crop"] as const;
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
/** Each of these gives an ordinary image new pixels. */
const FRAMING_KEYS = ["projection", "like", "frame", "center", "scale", "size"] as const;
const KEPT_AS_IT_IS =
  "the image is copied as it is: its pixels are not HEALPix cells, and no projection, layout or nside was asked for";
const FIGURE_WIDTH = 1200;

function asksForLayout(options: Request): boolean {
  return !options.projection && LAYOUT_KEYS.some((key) => options[key] !== undefined);
}

function figureWidth({ figure }: Request): number | undefined {
  const { bare, width = FIGURE_WIDTH } = typeof figure === "object" ? figure : {};
  return figure && !bare ? width : undefined;
}

function projectOptions(options: Request, columns: NamedColumns): ProjectOptions {
  const { like, projection, parameters, size, center, scale, frame, method, onProgress, signal } = options;
  const framing = { like, projection, parameters, size, center, scale, frame };
  const column = chosen(options.column, columns);
  return { ...framing, method, column, onProgress, signal, defaultWidth: figureWidth(options) };
}

/** `image` is what the map was made from, if anything. */
async function projected(given: SkyMap, options: Request, image?: SkyImage): Promise<SkyImage> {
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

function signalRequest(map: SkyMap, options: Request): SignalRequest {
  const { projection, parameters, center, size, scale, figure, crop, signal } = options;
  const { plane = 0, width = FIGURE_SIDE } = typeof figure === "object" ? figure : {};
  const columns = chooseColumns(map.parts.columns, chosen(options.column, map.columns));
  return {
    ...{ projection, parameters, center, size, scale, signal },
    column: (columns[plane] ?? columns[0]).place,
    frame: frameFor(options.frame, map.frame),
    isAsked: Boolean(crop),
    side: figureWidth(options) && width,
  };
}

/** A figure is framed on a small signal unless the options say what it shows. Cropping frames any projection. */
function seeksSignal(options: Request): boolean {
  const { crop, projection, layout, seam, like, center, size, scale, within } = options;
  if (crop !== undefined && projection) return crop;
  if (crop === false || !figureWidth(options) || layout || seam) return false;
  return [projection, like, center, size, scale].every((each) => each === undefined) && (crop || !within);
}

async function framedOnSignal(map: SkyMap, options: Request): Promise<SkyImage | undefined> {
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
async function redrawn(image: SkyImage, options: Request, leftOut: Notice[]): Promise<SkyImage> {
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

/** A small patch would be lost in a picture of the whole sky. */
function isSmallPatch({ grid, parts }: SkyMap): boolean {
  return 20 * (parts.coverage?.count || Infinity) < grid.size;
}

/** `cropsPatch` is whether a small patch is cut out unless the options say otherwise. */
async function laidOut(given: SkyMap, options: Request, cropsPatch: boolean): Promise<SkyImage> {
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

/** Adds to `leftOut` a warning of any columns that it does not take. */
async function imageOf(input: Opened, options: Request, leftOut: Notice[]): Promise<SkyImage> {
  const { figure, layout, nside, frame } = options;
  if (input.image && figure && [...CHANGING_KEYS, ...BINNING_KEYS].every((key) => options[key] === undefined))
    return withHeaderWarnings(input.image);
  const asksForCells = nside !== undefined || asksForLayout(options);
  if (input.image && !asksForCells && !(hasUsableHeader(input.image) && hasCells(input.image)))
    return redrawn(input.image, options, leftOut);
  const map = await startingMap(input, options);
  if (options.column === undefined && !input.catalogue)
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
