// What a FITS file holds beside the HDUs that were read.

import { type Notice, notice, type Terms } from "../core/notice.ts";
import { allOf, oneOf } from "../core/text.ts";
import type { CarriedTable } from "../fits/carried-table.ts";
import type { Hdu } from "../fits/hdu.ts";
import { hduLabel } from "../fits/open.ts";

/** A copy of a table's header as a VOTable, and the lookup tables of a distortion, hold no data of their own. */
function holdsData({ dataBytes, header }: Hdu): boolean {
  return (
    dataBytes > 0 && !header.has("VOTMETA") && !/^(WCSDVARR|D2IMARR)$/i.test(header.string("EXTNAME") ?? "")
  );
}

function named(hdus: readonly Hdu[]): string {
  return `${hdus.length > 1 ? "HDUs" : "HDU"} ${allOf(hdus.map(hduLabel), 8)}`;
}

/** They may be a second file joined on, an HDU whose first card is damaged, or rows that NAXIS2 does not count. */
function strayWarnings(hdus: readonly Hdu[]): Notice[] {
  const before = hdus.filter(({ strayBytes }) => strayBytes);
  const bytes = before.reduce((total, { strayBytes = 0 }) => total + strayBytes, 0);
  const wording = `${bytes} bytes after ${named(before)} belong to no HDU, and are left out; the file may be damaged`;
  return bytes > 0 ? [notice("left-out", wording, { bytes })] : [];
}

/** The warnings that name the rest of the file. `carried` are the tables that travel with what was `read`. */
export function otherHdus(
  read: readonly Hdu[],
  hdus: readonly Hdu[],
  carried: readonly CarriedTable[] = [],
): Notice[] {
  const names = new Set(carried.map(({ name }) => name.toUpperCase()));
  const isCarried = ({ kind, header }: Hdu): boolean =>
    kind === "table" && names.has(header.string("EXTNAME")?.toUpperCase() ?? "");
  const others = hdus.filter((hdu) => holdsData(hdu) && !read.includes(hdu) && !isCarried(hdu));
  const wording = (terms: Terms): string =>
    `${named(read)} ${read.length > 1 ? "are" : "is"} read; ${terms.option("hdu")} chooses what is left out: ${oneOf(others.map(hduLabel), 8)}`;
  const facts = { hdus: others.map(({ index }) => index) };
  return [...(others.length > 0 ? [notice("left-out", wording, facts)] : []), ...strayWarnings(hdus)];
}
