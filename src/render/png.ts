import { pause } from "../core/abort.ts";
import type { SkyImage } from "../map/sky-image.ts";
import type { Canvas } from "./canvas.ts";
import { drawFigure } from "./figure.ts";
import type { PngOptions } from "./options.ts";

/** The image as a figure with a color bar, as the bytes of a PNG file. */
export async function toPng(image: SkyImage, options: PngOptions = {}): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = await encodePng(await drawFigure(image, options));
  await pause(options.signal);
  return bytes;
}

export async function encodePng({ width, height, data }: Canvas): Promise<Uint8Array<ArrayBuffer>> {
  const { encode } = await import("fast-png");
  return encode({ width, height, data, channels: 4 }) as Uint8Array<ArrayBuffer>;
}
