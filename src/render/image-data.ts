import { runPausing } from "../core/abort.ts";
import { checkKeys } from "../core/check.ts";
import type { SkyImage } from "../map/sky-image.ts";
import { drawFigure } from "./figure.ts";
import { PNG_KEYS, type PngOptions } from "./options.ts";
import { painted } from "./paint.ts";

/** An `ImageData` where there is such a class, and else its three members. */
export type Pixels = typeof globalThis extends { ImageData: { prototype: infer Native } }
  ? Native
  : { readonly width: number; readonly height: number; readonly data: Uint8ClampedArray<ArrayBuffer> };

/** The pixels of `toPng`, top row first, for `putImageData`. It is `bare` unless the options say otherwise. */
export async function toImageData(image: SkyImage, options: PngOptions = {}): Promise<Pixels> {
  checkKeys("toImageData", options, PNG_KEYS);
  const drawing = await drawFigure(image, { ...options, bare: options.bare ?? true });
  const { width, height, data } = await runPausing(painted(drawing), options.signal);
  if (typeof ImageData === "function") return new ImageData(data, width, height);
  return { width, height, data, colorSpace: "srgb" };
}
