// What to say of an input that no format takes. Other formats of a single file are named in bytes/foreign.ts.
import type { Folder } from "../bytes/folder.ts";
import { foreignFormat } from "../bytes/foreign.ts";
import { DataError } from "../core/errors.ts";
import { shown } from "../core/text.ts";
import type { Hdu } from "../fits/hdu.ts";
import { chooseHdu } from "../fits/open.ts";
import type { Probe } from "./format.ts";

/** A name, a file that marks such a folder, and a mend. */
const FOLDERS: readonly (readonly [string, RegExp, string])[] = [
  ["a CASA image or table", /^table\.dat$/, "write it as FITS with exportfits"],
  ["a Parquet data set", /^_common_metadata$|\.parquet$/, "save its table as CSV or FITS, with pandas"],
];

function unknown(problem: string): DataError {
  return new DataError(problem, { code: "unknown-format" });
}

export async function unknownFolder(folder: Folder): Promise<DataError> {
  const names = (await folder.list?.("")) ?? [];
  const found = FOLDERS.find(([, mark]) => names.some((name) => mark.test(name)));
  return found
    ? foreignFormat(found[0], found[2])
    : unknown(
        "the folder is not a HiPS: it has no Norder folders; nor is it a Zarr store, with zarr.json or .zgroup",
      );
}

/** The tables beside visibilities list antennas and sources, and are read only if they are chosen. */
export function refuseRandomGroups({ hdus, options }: Probe): void {
  if (hdus?.[0].kind !== "other") return;
  const holdsSky = ({ kind, header, dataBytes }: Hdu): boolean =>
    kind === "image" ? dataBytes > 0 : ["PIXTYPE", "NSIDE", "ORDERING"].some((key) => header.has(key));
  if (options.hdu === undefined ? !hdus.some(holdsSky) : chooseHdu(hdus, options.hdu).index === 0)
    throw foreignFormat("FITS in random groups, such as UVFITS", "make an image of its visibilities first");
}

export async function unknownFormat({ hdus, folder, options }: Probe): Promise<DataError> {
  if (folder) return unknownFolder(folder);
  if (!hdus)
    return unknown(
      "not a FITS file, nor any other format that can be read: FITS, a HiPS, Zarr, NetCDF, GeoTIFF, a table of text or a header",
    );
  const candidates = options.hdu === undefined ? hdus : [chooseHdu(hdus, options.hdu)];
  const other = candidates.find(({ kind }) => kind === "other")?.header.string("XTENSION");
  if (other)
    return foreignFormat(`a FITS extension of type ${shown(other)}`, "convert it to an image or a table");
  return unknown(
    options.hdu === undefined
      ? "the file holds no image and no binary table or ASCII table, so no HEALPix map; it may be truncated"
      : `HDU ${options.hdu} holds no map, image or catalogue`,
  );
}
