import { pause, runPausing } from "../core/abort.ts";
import type { SkyImage } from "../map/sky-image.ts";
import { encodePng } from "./encode-png.ts";
import { drawFigure } from "./figure.ts";
import type { Drawing } from "./marks.ts";
import type { PngOptions } from "./options.ts";
import { painted } from "./paint.ts";

export async function pngOf(drawing: Drawing, signal?: AbortSignal): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = await encodePng(await runPausing(painted(drawing), signal));
  await pause(signal);
  return bytes;
}

/** The image as a figure with a color bar, as the bytes of a PNG file. */
export async function toPng(image: SkyImage, options: PngOptions = {}): Promise<Uint8Array<ArrayBuffer>> {
  return pngOf(await drawFigure(image, options), options.signal);
}
