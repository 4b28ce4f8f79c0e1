// What a file that is named on the command line holds.

import { type ByteSource, readBytes } from "../bytes/source.ts";
import { openInput } from "../cli/files.ts";
import { DataError } from "../core/errors.ts";
import { textEncodingOf } from "../core/text.ts";
import type { Hdu } from "../fits/hdu.ts";
import type { Header } from "../fits/header.ts";
import { toHeader } from "../fits/header-input.ts";
import { openHdus } from "../fits/open.ts";
import type { SkyImage } from "../map/sky-image.ts";
import type { SkyMap } from "../map/sky-map.ts";
import type { OpenMapOptions } from "./fits-map/stated.ts";
import { mapOrImage } from "./open.ts";

export type Contents = { map: SkyMap } | { image?: SkyImage; header: Header };

export type ReadFlags = OpenMapOptions;

const MAX_HEADER_BYTES = 2 ** 23;

/** A header with no data after it, or undefined. */
async function bareHeader(source: ByteSource): Promise<Header | undefined> {
  if (source.size > MAX_HEADER_BYTES) return undefined;
  const bytes = await readBytes(source, 0, source.size);
  const lines = bytes.includes(10) || bytes.includes(13);
  if (textEncodingOf(bytes) === "utf-8" && (bytes.includes(0) || (!lines && bytes.length % 80 > 3)))
    return undefined;
  const header = toHeader(bytes);
  return header.cards.some(({ key }) => /^(CTYPE\d|AMDX1)/.test(key)) ? header : undefined;
}

export async function contentsOfHdus(hdus: readonly Hdu[], flags: ReadFlags): Promise<Contents> {
  const { map, image } = await mapOrImage(hdus, flags);
  return map ? { map } : { image, header: image.header };
}

/** A map, an image, or a header alone. */
export async function openContents(path: string, flags: ReadFlags): Promise<Contents> {
  const source = await openInput(path);
  try {
    return await contentsOfHdus(await openHdus(source), flags);
  } catch (error) {
    const header = error instanceof DataError && (await bareHeader(source));
    if (!header) throw error;
    return { header };
  }
}
