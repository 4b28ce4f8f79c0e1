// How files of coefficients and of spectra are told from maps and catalogues.
import { DataError } from "../core/errors.ts";
import { decodeText } from "../core/text.ts";
import type { Hdu } from "../fits/hdu.ts";
import type { Probe } from "./format.ts";

function matches({ header }: Hdu, key: string, pattern: RegExp): boolean {
  return pattern.test(header.string(key) ?? "");
}

export function holdsAlm(hdu: Hdu): boolean {
  return (
    matches(hdu, "TTYPE1", /^index/i) && matches(hdu, "TTYPE2", /real/i) && matches(hdu, "TTYPE3", /imag/i)
  );
}

/** TT to 3·nside − 1 can have as many rows as a map has cells, and the same name for its column. */
function holdsSpectra(hdu: Hdu): boolean {
  if (!matches(hdu, "TTYPE1", /^TEMPERATURE$/i) || hdu.header.has("ORDERING") || hdu.header.has("PIXTYPE"))
    return false;
  return (
    matches(hdu, "CREATOR", /^(healpy|fits-hpx)$/) ||
    matches(hdu, "TTYPE2", /^GRADIENT$/i) ||
    matches(hdu, "EXTNAME", /POWER SPEC/i)
  );
}

export function refuseSpectra({ hdus, source, start, options }: Probe): void {
  // To give an ordering is to say that the table is a map.
  if (options.assumeOrdering) return;
  if (hdus?.[1] ? holdsSpectra(hdus[1]) : source && /^ell,(ellMin,ellMax,)?TT\b/.test(decodeText(start)))
    throw new DataError(
      "this is a table of power spectra, not a map; hpx sky makes a random map that has them",
      { code: "wrong-sort" },
    );
}
