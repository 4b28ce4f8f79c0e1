import { pause } from "../core/abort.ts";
import { healpix } from "../grid/healpix.ts";
import { drawable } from "../map/drawable.ts";
import { checkImage, figureOf, type SkyImage } from "../map/sky-image.ts";
import { watchedImage } from "../map/watched.ts";
import { describeFrame, isSurface } from "../sphere/frame.ts";
import { Canvas } from "./canvas.ts";
import { COLORBAR_HEIGHT, drawColorbar } from "./colorbar.ts";
import { BLANK, INK, PAPER, palette } from "./colors.ts";
import { drawGraticule, isCutout, type Viewport } from "./graticule.ts";
import { borderCover } from "./lines.ts";
import { checkPngOptions, type PngOptions } from "./options.ts";
import { type Picture, pictureOf } from "./picture.ts";
import { makeScale } from "./scale.ts";
import { drawText, fitted } from "./text.ts";
import { trueColors } from "./true-colors.ts";
import { withTrueShapes } from "./true-shapes.ts";

function valueLabel({ header }: SkyImage, plane: number): string {
  const name = header.string(`MTYPE${plane + 1}`);
  const unit = header.string("BUNIT") ?? header.string(`MUNIT${plane + 1}`);
  return name && unit ? `${name} [${unit}]` : (name ?? unit ?? "");
}

/** A canvas with room around the picture for the title, the labels and the color bar. */
function layOut(
  { width, height }: Picture,
  options: PngOptions,
  marginLabels: boolean,
  barHeight: number,
): [Canvas, Viewport] {
  const size = Math.max(13, Math.round(Math.max(width, height) / 52));
  if (options.bare) return [new Canvas(width, height), { left: 0, top: 0, width, height, size }];
  const left = Math.max(Math.round((marginLabels ? 5 : 1.2) * size), Math.round(13 * size - width / 2));
  const top = Math.round((options.title ? 3 : 1.2) * size);
  const canvas = new Canvas(width + 2 * left, top + height + Math.round((barHeight + 3.4) * size));
  canvas.data.fill(PAPER[0]);
  return [canvas, { left, top, width, height, size }];
}

export async function drawFigure(source: SkyImage, given: PngOptions): Promise<Canvas> {
  checkImage(source);
  const options = checkPngOptions(given);
  const image = await withTrueShapes(
    drawable(await figureOf(watchedImage(source, options.signal))),
    options.width,
  );
  const picture = await pictureOf(image, options);
  const { frame, projection } = image.wcs;
  const world = frame && (options.graticule || options.facets) ? await picture.world() : undefined;
  const marginLabels = Boolean(world && options.graticule && isCutout(world, picture.width));
  const ownColorAt = await trueColors(image, picture.values, options);
  const [canvas, view] = layOut(picture, options, marginLabels, ownColorAt ? 0 : COLORBAR_HEIGHT);
  const paint = (at: number, color: typeof INK, opacity?: number): void =>
    canvas.paint(view.left + (at % view.width), view.top + Math.floor(at / view.width), color, opacity);

  const scale = makeScale(picture.values, options.stretch, options);
  const colorAt = await palette(options.colormap);
  for (let at = 0; at < picture.values.length; at++) {
    if (options.signal && at % 2 ** 16 === 0) await pause(options.signal);
    const value = picture.values[at];
    if (!Number.isNaN(value)) paint(at, ownColorAt?.(at) ?? colorAt(scale.place(value)));
    else if (picture.sky[at] && !options.bare) paint(at, BLANK);
  }
  if (world && options.facets) {
    const { H = 4, K = 3 } = projection?.parameters ?? {};
    const facets = healpix({ nside: 1, H, K: Math.max(K, 2) }).pixelAtMany(...world);
    borderCover(facets, view.width, Math.ceil(view.size / 30)).forEach((on, at) => {
      if (on) paint(at, INK, 0.85);
    });
  }
  if (world && frame && options.graticule) {
    drawGraticule(canvas, view, world, {
      spacing: options.graticule === true ? undefined : options.graticule,
      labels: options.bare ? "none" : marginLabels ? "margins" : "inside",
      signed: isSurface(frame),
    });
  }
  await pause(options.signal);
  if (options.bare) return canvas;

  const { size } = view;
  const middle = canvas.width / 2;
  const title = fitted(options.title ?? "", 1.25 * size, canvas.width - size);
  drawText(canvas, title, middle, 1.9 * size, { size: 1.25 * size, color: INK, anchor: 0.5 });
  if (!ownColorAt)
    drawColorbar(
      canvas,
      view.top + view.height + 2 * size,
      size,
      scale,
      colorAt,
      valueLabel(image, options.plane ?? 0),
    );
  if (frame && projection) {
    const caption = `${projection.code} · ${frame.name === "unknown" ? "unknown frame" : describeFrame(frame)}`;
    drawText(canvas, caption, canvas.width - size, canvas.height - 0.7 * size, {
      size: 0.7 * size,
      color: [110, 110, 110],
      anchor: 1,
    });
  }
  return canvas;
}
