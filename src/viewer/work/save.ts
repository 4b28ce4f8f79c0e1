// What is on the screen, as a file.
import { toImage } from "../../convert/to-image.ts";
import { realCard } from "../../fits/card-format.ts";
import { Header } from "../../fits/header.ts";
import type { Raster } from "../../fits/raster.ts";
import { toFits } from "../../formats/to-fits.ts";
import { SkyImage } from "../../map/sky-image.ts";
import { PAPER } from "../../render/colors.ts";
import type { Drawing, Mark } from "../../render/marks.ts";
import { svgOf } from "../../render/svg.ts";
import type { Picture } from "../calls.ts";
import { canvasOf, paintMarks } from "../paint-marks.ts";
import { lensOf, type Shot } from "../view.ts";
import type { Work } from "./passes.ts";
import type { Scene } from "./scene.ts";
import type { Sheet } from "./sheet.ts";
import { wcsOfShot } from "./shot-wcs.ts";

function fullSize({ shot: { width, height }, pixels, pitch }: Picture): ImageData {
  if (pitch === 1) return pixels;
  const context = new OffscreenCanvas(width, height).getContext("2d") as OffscreenCanvasRenderingContext2D;
  context.imageSmoothingEnabled = false;
  context.drawImage(canvasOf(pixels), 0, 0, pixels.width * pitch, pixels.height * pitch);
  return context.getImageData(0, 0, width, height);
}

/** The sky, with its color bar below. */
function drawingOf(picture: Picture): Drawing {
  const { graticule, overlays, legend } = picture;
  const { width, height, data } = fullSize(picture);
  const sky: Mark[] = [{ type: "bitmap", x: 0, y: 0, width, height, data }, ...graticule, ...overlays];
  const marks: Mark[] = [{ type: "group", x: 0, y: 0, clip: [width, height], marks: sky }];
  if (!legend) return { width, height, background: PAPER, marks };
  const top = height + Math.round(legend.height / 5);
  marks.push({ type: "group", x: Math.round((width - legend.width) / 2), y: top, marks: legend.marks });
  return { width, height: top + legend.height, background: PAPER, marks };
}

export async function figureOf(picture: Picture, format: "png" | "svg"): Promise<Blob> {
  const drawing = drawingOf(picture);
  if (format === "svg") return new Blob([await svgOf(drawing)], { type: "image/svg+xml" });
  const canvas = new OffscreenCanvas(drawing.width, drawing.height);
  const context = canvas.getContext("2d", { willReadFrequently: true }) as OffscreenCanvasRenderingContext2D;
  context.fillStyle = "white";
  context.fillRect(0, 0, drawing.width, drawing.height);
  paintMarks(context, drawing.marks);
  return canvas.convertToBlob({ type: "image/png" });
}

/** Cards that tie other tables or a plate to the old pixels would be wrong for a part of them. */
function isCuttable({ image: { wcs }, panels }: Sheet): boolean {
  const hasPlate = panels[0].raster.header.has("PLTRAH");
  return panels.length === 1 && !wcs.sky?.celestial.lookup && !hasPlate;
}

function cutHeader(header: Header, corner: readonly number[], shape: readonly number[]): Header {
  const cards = header.cards
    .filter(({ key }) => key !== "CHECKSUM" && key !== "DATASUM")
    .map((card) => {
      const [, name, axis] = /^(NAXIS|CRPIX|LTV)([12])[A-Z]?$/.exec(card.key) ?? [];
      if (!name) return card;
      const { key, comment, value } = card;
      if (name === "NAXIS") return { key, comment, value: shape[Number(axis) - 1] };
      return realCard(key, Number(value) - corner[Number(axis) - 1], comment);
    });
  const unstated = [1, 2].filter((axis) => !header.has(`CRPIX${axis}`));
  return new Header([...cards, ...unstated.map((axis) => realCard(`CRPIX${axis}`, -corner[axis - 1]))]);
}

/** The pixels of a sheet that are in view, unchanged; or all of them, if it cannot be cut. */
function windowOf(sheet: Sheet, shot: Shot): SkyImage {
  const { image, panels, across, down } = sheet;
  const [xs, ys] = lensOf(shot).toSky(Float64Array.of(0, shot.width), Float64Array.of(0, shot.height));
  const [left, right] = [Math.max(0, Math.floor(xs[0])), Math.min(across, Math.ceil(xs[1]))];
  const [top, bottom] = [Math.max(0, Math.floor(ys[0])), Math.min(down, Math.ceil(ys[1]))];
  const [width, height] = [right - left, bottom - top];
  if (!isCuttable(sheet) || (width === across && height === down)) return image;
  const [x, y] = [panels[0].mirrored ? across - right : left, down - bottom];
  const [raster] = image.parts.rasters;
  const cut: Raster = {
    header: cutHeader(raster.header, [x, y], [width, height]),
    shape: [width, height, ...raster.shape.slice(2)],
    encoding: raster.encoding,
    bandRows: raster.bandRows,
    read: (window, into) => raster.read({ ...window, x: window.x + x, y: window.y + y }, into),
  };
  return new SkyImage({ ...image.parts, rasters: [cut] });
}

export async function fitsOf(scene: Scene, shot: Shot, { signal, progress }: Work): Promise<Blob> {
  const { input, layer, sheet } = scene;
  const { surface } = shot;
  const image =
    surface.type === "globe"
      ? await toImage(input.map ?? (input.image as SkyImage), {
          like: wcsOfShot(shot, surface),
          column: layer.places,
          signal,
        })
      : windowOf(sheet as Sheet, shot);
  return new Blob([await toFits(image, { signal, onProgress: progress })]);
}
