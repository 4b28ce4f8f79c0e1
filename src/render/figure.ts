import { pause, runPausing } from "../core/abort.ts";
import { DataError } from "../core/errors.ts";
import { distinct } from "../core/notice.ts";
import { chosenPlaces } from "../map/chosen-places.ts";
import { drawable } from "../map/drawable.ts";
import { checkImage, figureOf, type SkyImage } from "../map/sky-image.ts";
import { watchedImage } from "../map/watched.ts";
import { splitAuthalic } from "../sphere/authalic-frame.ts";
import { ellipsoidName } from "../sphere/ellipsoid.ts";
import { describeFrame } from "../sphere/frame.ts";
import { colorbarMarks } from "./colorbar.ts";
import { palette } from "./colors.ts";
import { facetMarks } from "./facet-lines.ts";
import { graticuleMarks } from "./graticule.ts";
import { legendOf } from "./legend.ts";
import type { Drawing, Mark } from "./marks.ts";
import { checkPngOptions, type PngOptions } from "./options.ts";
import { hasOverlays } from "./overlays/options.ts";
import type { Overlay } from "./overlays/overlay.ts";
import { pageOf } from "./page.ts";
import { type Picture, pictureOf } from "./picture.ts";
import { pixelAxes } from "./pixel-axes.ts";
import { makeScale } from "./scale.ts";
import { skyBitmap } from "./sky-bitmap.ts";
import { withLonePixelsEnlarged } from "./specks.ts";
import { trueColors } from "./true-colors.ts";
import { withTrueShapes } from "./true-shapes.ts";
import { typeset } from "./units.ts";

function valueLabel({ header }: SkyImage, plane: number): string {
  const name = header.string(`MTYPE${plane + 1}`);
  const unit = typeset(header.string("BUNIT") ?? header.string(`MUNIT${plane + 1}`) ?? "");
  return name && unit ? `${name} [${unit}]` : (name ?? unit);
}

/** A step of a store says which it is. */
function usualTitle({ header }: SkyImage, plane: number): string | undefined {
  const labels = chosenPlaces(header.cards, header.string(`MTYPE${plane + 1}`)).map(({ label }) => label);
  if (labels.length === 0) return undefined;
  return [header.string(`MAP TCOMM${plane + 1}`), ...labels].filter(Boolean).join(", ");
}

function captionOf({ wcs: { frame, projection } }: SkyImage): string[] {
  if (!frame || !projection) return [];
  const [geodetic, ellipsoid] = splitAuthalic(frame);
  const words = geodetic.name === "unknown" ? "unknown frame" : describeFrame(geodetic);
  return [projection.code, words, ...(ellipsoid ? [ellipsoidName(ellipsoid)] : [])];
}

function coordinateMarks(image: SkyImage, picture: Picture, options: PngOptions, textSize: number): Mark[] {
  const { bare, graticule = !bare } = options;
  const { lens } = picture;
  if (!lens) return graticule && !bare ? pixelAxes(image.shape, picture, textSize) : [];
  const { H = 4, K = 3 } = image.wcs.projection?.parameters ?? {};
  const [, laidOn] = splitAuthalic(image.wcs.frame ?? lens.frame);
  const ellipsoid = laidOn ?? image.parts.shown?.map.grid.ellipsoid;
  const spacing = typeof graticule === "number" ? graticule : undefined;
  return [
    ...(options.facets ? facetMarks(lens, H, K, textSize, ellipsoid) : []),
    ...(graticule ? graticuleMarks(lens, { textSize, spacing, labels: bare ? "none" : "margins" }) : []),
  ];
}

/** What is drawn over the sky, and what the key says of it. */
async function overlaid(
  image: SkyImage,
  { lens, values }: Picture,
  options: PngOptions,
  textSize: number,
): Promise<[Mark[], Overlay[]]> {
  if (!hasOverlays(options)) return [[], []];
  if (!lens)
    throw new DataError("the image has no celestial axes, so nothing can be drawn over it", {
      code: "header",
    });
  const { overlayMarks, prepareOverlays } = await import("./overlays/index.ts");
  const { plane = 0, signal } = options;
  const { shown } = image.parts;
  const subject = shown ? { map: shown.map, column: shown.columns[plane] } : { image, column: plane };
  const overlays = await prepareOverlays({ frame: lens.frame, ...subject }, options, signal);
  return [await overlayMarks(overlays, { lens, values, textSize, signal }), overlays];
}

export async function drawFigure(source: SkyImage, given: PngOptions): Promise<Drawing> {
  checkImage(source);
  const options = checkPngOptions(given);
  const { bare, signal } = options;
  const image = await withTrueShapes(drawable(await figureOf(watchedImage(source, signal))), options.width);
  const picture = await pictureOf(image, options);
  const { width, height, lens } = picture;
  const textSize = Math.max(13, Math.round(Math.max(width, height) / 52));

  const ownColorAt = await trueColors(image, picture.values, options);
  const scale = makeScale(picture.values, given.stretch, options);
  const enlarged = bare || ownColorAt ? undefined : withLonePixelsEnlarged(picture, scale);
  const values = enlarged ?? picture.values;
  const colorAt = await palette(options.colormap);
  const colorOfPixel = ownColorAt ?? ((at: number) => colorAt(scale.place(values[at])));
  const [over, overlays] = await overlaid(image, picture, options, textSize);
  source.drawingWarnings = distinct(overlays.flatMap(({ warnings }) => warnings));
  const marks: Mark[] = [
    await runPausing(skyBitmap({ ...picture, values }, colorOfPixel, !bare), signal),
    ...coordinateMarks(image, picture, options, textSize),
    ...over,
  ];
  await pause(signal);
  if (bare) return { width, height, marks };

  const label = valueLabel(image, options.plane ?? 0);
  const entries = overlays.flatMap(({ legend }) => legend ?? []);
  const inset = source.parts.isFramed && lens && (await import("./inset.ts")).insetOf(lens, textSize);
  return pageOf({
    textSize,
    sky: { width, height, marks },
    title: options.title ?? usualTitle(image, options.plane ?? 0),
    legend: entries.length > 0 ? (room) => legendOf(entries, room, textSize) : undefined,
    colorbar: ownColorAt
      ? undefined
      : (bar) => colorbarMarks(scale, colorAt, { width: bar, textSize, label }),
    inset: inset ? await inset : undefined,
    caption: [...(enlarged ? ["lone pixels enlarged"] : []), ...captionOf(image)].join(" · "),
  });
}
