import { pause, runPausing } from "../core/abort.ts";
import { drawable } from "../map/drawable.ts";
import { checkImage, figureOf, type SkyImage } from "../map/sky-image.ts";
import { watchedImage } from "../map/watched.ts";
import { describeFrame } from "../sphere/frame.ts";
import { colorbarMarks } from "./colorbar.ts";
import { palette } from "./colors.ts";
import { facetMarks } from "./facet-lines.ts";
import { graticuleMarks } from "./graticule.ts";
import type { Drawing, Mark } from "./marks.ts";
import { checkPngOptions, type PngOptions } from "./options.ts";
import { pageOf } from "./page.ts";
import { type Picture, pictureOf } from "./picture.ts";
import { pixelAxes } from "./pixel-axes.ts";
import { makeScale } from "./scale.ts";
import { skyBitmap } from "./sky-bitmap.ts";
import { trueColors } from "./true-colors.ts";
import { withTrueShapes } from "./true-shapes.ts";
import { typeset } from "./units.ts";

function valueLabel({ header }: SkyImage, plane: number): string {
  const name = header.string(`MTYPE${plane + 1}`);
  const unit = typeset(header.string("BUNIT") ?? header.string(`MUNIT${plane + 1}`) ?? "");
  return name && unit ? `${name} [${unit}]` : (name ?? unit);
}

function captionOf({ wcs: { frame, projection } }: SkyImage): string[] {
  if (!frame || !projection) return [];
  return [projection.code, frame.name === "unknown" ? "unknown frame" : describeFrame(frame)];
}

function coordinateMarks(image: SkyImage, picture: Picture, options: PngOptions, textSize: number): Mark[] {
  const { bare, graticule = !bare } = options;
  const { lens } = picture;
  if (!lens) return graticule && !bare ? pixelAxes(image.shape, picture, textSize) : [];
  const { H = 4, K = 3 } = image.wcs.projection?.parameters ?? {};
  const spacing = typeof graticule === "number" ? graticule : undefined;
  return [
    ...(options.facets ? facetMarks(lens, H, K, textSize) : []),
    ...(graticule ? graticuleMarks(lens, { textSize, spacing, labels: bare ? "none" : "margins" }) : []),
  ];
}

export async function drawFigure(source: SkyImage, given: PngOptions): Promise<Drawing> {
  checkImage(source);
  const options = checkPngOptions(given);
  const { bare, signal } = options;
  const image = await withTrueShapes(drawable(await figureOf(watchedImage(source, signal))), options.width);
  const picture = await pictureOf(image, options);
  const { width, height, values } = picture;
  const textSize = Math.max(13, Math.round(Math.max(width, height) / 52));

  const ownColorAt = await trueColors(image, values, options);
  const scale = makeScale(values, given.stretch, options);
  const colorAt = await palette(options.colormap);
  const colorOfPixel = ownColorAt ?? ((at: number) => colorAt(scale.place(values[at])));
  const marks: Mark[] = [
    await runPausing(skyBitmap(picture, colorOfPixel, !bare), signal),
    ...coordinateMarks(image, picture, options, textSize),
  ];
  await pause(signal);
  if (bare) return { width, height, marks };

  const label = valueLabel(image, options.plane ?? 0);
  return pageOf({
    textSize,
    sky: { width, height, marks },
    title: options.title,
    colorbar: ownColorAt
      ? undefined
      : (bar) => colorbarMarks(scale, colorAt, { width: bar, textSize, label }),
    caption: captionOf(image).join(" · "),
  });
}
