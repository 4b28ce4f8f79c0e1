import type { SkyImage } from "../map/sky-image.ts";
import { drawFigure } from "./figure.ts";
import type { PngOptions } from "./options.ts";
import { svgOf } from "./svg.ts";

/** The figure of `toPng` as the text of an SVG file. Only the data are pixels. */
export async function toSvg(image: SkyImage, options: PngOptions = {}): Promise<string> {
  return svgOf(await drawFigure(image, options));
}
