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

/** The warning that names the other HDUs. `carried` are the tables that travel with what was `read`. */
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
  return others.length > 0 ? [notice("left-out", wording, { hdus: others.map(({ index }) => index) })] : [];
}
