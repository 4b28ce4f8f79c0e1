// A picture of an image's own pixels needs no coordinates, so a header that cannot be used does not stop it.

import { DataError } from "../core/errors.ts";
import { distinct, headerNotices, type Notice, notice } from "../core/notice.ts";
import { Header } from "../fits/header.ts";
import { isPixelKey, isWcsKey } from "../wcs/cards.ts";
import type { Wcs } from "../wcs/wcs.ts";
import { SkyImage } from "./sky-image.ts";

/** What `read` gives, or the warning that stands for its complaint. */
export function wcsOrFault(
  read: () => Wcs,
): { wcs: Wcs; fault?: undefined } | { wcs?: undefined; fault: Notice } {
  try {
    return { wcs: read() };
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    const fault = notice(
      "header",
      (terms) => `the header's coordinates cannot be used: ${error.wordedFor(terms)}`,
      error.facts,
    );
    return { fault };
  }
}

export function hasUsableHeader(image: SkyImage): boolean {
  return wcsOrFault(() => image.wcs).fault === undefined;
}

/** The image, with all that there is to say of its coordinates among its warnings. */
export function withHeaderWarnings(image: SkyImage): SkyImage {
  const { parts } = image;
  const { wcs, fault } = wcsOrFault(() => image.wcs);
  const told = wcs ? headerNotices(wcs) : [fault];
  return told.length > 0
    ? new SkyImage({ ...parts, warnings: distinct([...parts.warnings, ...told]) })
    : image;
}

/** The image, less any coordinates that cannot be used, or that leave out an axis of the picture. */
export function drawable(image: SkyImage): SkyImage {
  const { parts } = image;
  if (image.hdus.every((hdu) => hasUsableHeader(hdu) && hdu.wcs.axes.length > 1)) return image;
  const rasters = parts.rasters.map((raster) => ({
    ...raster,
    header: new Header(raster.header.cards.filter(({ key }) => !isWcsKey(key) && !isPixelKey(key))),
  }));
  return new SkyImage({ ...parts, rasters });
}
