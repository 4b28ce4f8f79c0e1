// An image whose distortions are left out.

import { Header } from "../fits/header.ts";
import { isDistortionKey, isWcsKey } from "../wcs/cards.ts";
import { withoutDistortion } from "../wcs/file-header.ts";
import { Wcs } from "../wcs/wcs.ts";
import { wcsOrFault } from "./drawable.ts";
import { SkyImage } from "./sky-image.ts";

function withHeaders({ parts }: SkyImage, change: (header: Header) => Header): SkyImage {
  const rasters = parts.rasters.map((raster) => ({ ...raster, header: change(raster.header) }));
  return new SkyImage({ ...parts, rasters });
}

/** Its cards stay as they are, but are read without their distortions. */
export function readUndistorted(image: SkyImage): SkyImage {
  return withHeaders(image, withoutDistortion);
}

/** Alternate descriptions go too, since they were made for the distorted pixels. */
function plainHeader(header: Header): Header {
  const read = (distortion: boolean): Wcs | undefined =>
    wcsOrFault(() => Wcs.fromHeader(header, { distortion })).wcs;
  const [whole, plain] = [read(true), read(false)];
  const isDistorted = !whole || whole.distortion || header.cards.some(({ key }) => isDistortionKey(key));
  if (!plain || !isDistorted) return header;
  const others = new Header(header.cards.filter(({ key }) => !isWcsKey(key) && !isDistortionKey(key)));
  const own = plain.toHeader().cards.filter(({ key }) => !others.has(key));
  return new Header([...others.cards, ...own]);
}

/** With cards that state no distortion, so that any program reads it as we do. */
export function writtenUndistorted(image: SkyImage): SkyImage {
  return withHeaders(image, plainHeader);
}
