// What fitsjs has opened, read again from its raw text and bytes: its own decoding corrupts 64-bit numbers,
// D exponents and strings with a slash.

import { type ByteSource, type BytesLike, toSource } from "../bytes/source.ts";
import { ParameterError } from "../core/errors.ts";
import { padded } from "../fits/hdu.ts";
import { emptyPrimary } from "../fits/write.ts";
import type { OpenImageOptions, OpenMapOptions } from "../formats/format.ts";
import { openImage, openMap } from "../formats/open.ts";
import type { SkyImage } from "../map/sky-image.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { Wcs, type WcsOptions } from "../wcs/wcs.ts";

export interface FitsjsHeader {
  readonly block: string;
}

export interface FitsjsHdu {
  readonly header: FitsjsHeader;
  readonly data?: { readonly buffer?: ArrayBuffer; readonly blob?: Blob };
}

/** An `astro.FITS`. */
export interface FitsjsFile {
  readonly hdus: readonly FitsjsHdu[];
}

function checkBlock(header: FitsjsHeader | undefined): string {
  if (typeof header?.block === "string") return header.block;
  throw new ParameterError("expected a header or an HDU from fitsjs");
}

function joined(parts: readonly ByteSource[]): ByteSource {
  return {
    size: parts.reduce((total, { size }) => total + size, 0),
    async read(offset, into): Promise<void> {
      let start = 0;
      for (const part of parts) {
        const [from, to] = [Math.max(offset, start), Math.min(offset + into.length, start + part.size)];
        if (from < to) await part.read(from - start, into.subarray(from - offset, to - offset));
        start += part.size;
      }
    },
  };
}

function partsOf(hdu: FitsjsHdu): BytesLike[] {
  const block = checkBlock(hdu?.header);
  const text = Uint8Array.from(block.padEnd(padded(block.length)), (character) => character.charCodeAt(0));
  // Beside a Blob, the buffer holds only the rows that fitsjs read last.
  const data = toSource(hdu.data?.blob ?? hdu.data?.buffer ?? new Uint8Array(0));
  return [text, data, new Uint8Array(padded(data.size) - data.size)];
}

/** The FITS file that holds these HDUs. */
function fileOf(given: FitsjsFile | FitsjsHdu): ByteSource {
  const hdus = (given as FitsjsFile)?.hdus ?? [given];
  const parts = hdus.flatMap(partsOf);
  return joined(
    [...(hdus[0]?.header.block.startsWith("XTENSION") ? [emptyPrimary()] : []), ...parts].map(toSource),
  );
}

export function wcsFromFitsjs(given: FitsjsHeader | FitsjsHdu, options?: WcsOptions): Wcs {
  return Wcs.fromHeader(checkBlock((given as FitsjsHdu)?.header ?? given), options);
}

/** Give the whole file where the map needs another HDU, as a gamma-ray cube does. */
export async function mapFromFitsjs(
  given: FitsjsFile | FitsjsHdu,
  options?: OpenMapOptions,
): Promise<SkyMap> {
  return openMap(fileOf(given), options);
}

export async function imageFromFitsjs(
  given: FitsjsFile | FitsjsHdu,
  options?: OpenImageOptions,
): Promise<SkyImage> {
  return openImage(fileOf(given), options);
}
