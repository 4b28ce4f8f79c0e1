// Everything in "fits-hpx", with paths accepted wherever bytes are.

import type { OpenImageOptions } from "../formats/fits-image.ts";
import type { OpenMapOptions } from "../formats/fits-map/stated.ts";
import {
  type FitsContents,
  openFits as openFitsBytes,
  openImage as openImageBytes,
  openMap as openMapBytes,
} from "../formats/open.ts";
import type { SkyImage } from "../map/sky-image.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { type Input, opened } from "./input.ts";

export * from "../index.ts";
export { type SaveOptions, save } from "./save.ts";

export function openMap(input: Input, options?: OpenMapOptions): Promise<SkyMap> {
  return opened(input, (source) => openMapBytes(source, options));
}

export function openFits(input: Input, options?: OpenMapOptions): Promise<FitsContents> {
  return opened(input, (source) => openFitsBytes(source, options));
}

export function openImage(input: Input, options?: OpenImageOptions): Promise<SkyImage> {
  return opened(input, (source) => openImageBytes(source, options));
}

export { type OpenHipsOptions, openHips } from "../formats/hips/open.ts";
export { type HipsOptions, saveHips } from "./write-hips.ts";
