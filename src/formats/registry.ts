// Every format that can be opened. They are tried in this order, and each is loaded only if it may be the one.

import { HIPS_MARK } from "../bytes/folder.ts";
import { decodeText } from "../core/text.ts";
import { looksLikeRegion } from "../region/text/recognize.ts";
import type { Format, Probe, Sort } from "./format.ts";
import { holdsAlm } from "./harmonic-tables.ts";
import { isClassicNetcdf, isHdf5 } from "./netcdf/signature.ts";

function format(name: string, sort: Sort, mayBe: Format["mayBe"], load: Format["load"]): Format {
  return { name, sort, mayBe, load };
}

function isFits({ hdus }: Probe): boolean {
  return hdus !== undefined;
}

/** For a FITS file in which some HDU has this card. */
function hasCard(key: RegExp, value: RegExp): Format["mayBe"] {
  return ({ hdus = [] }) =>
    hdus.some(({ header }) =>
      header.cards.some((card) => key.test(card.key) && value.test(String(card.value).trim())),
    );
}

/** GLESP tables need not have a card that marks them. */
function mayBeGlesp({ hdus = [] }: Probe): boolean {
  const named = hdus.flatMap(({ header }) => header.string("PIXTYPE")?.toUpperCase() ?? []);
  return hdus.length > 1 && (named.length === 0 || named.includes("GLESP"));
}

function hasAlm({ hdus = [] }: Probe): boolean {
  return hdus.some(holdsAlm);
}

function mayBeCatalogue({ hdus = [] }: Probe): boolean {
  return hdus.some(({ kind }) => kind === "table");
}

function isEcsv({ source, start }: Probe): boolean {
  return source !== undefined && /^\s*#\s*%ECSV/.test(decodeText(start));
}

function isTiff({ start }: Probe): boolean {
  return /^(II[*+]\0|MM\0[*+])/.test(String.fromCharCode(...start.subarray(0, 4)));
}

function mayBeRegion({ source, start }: Probe): boolean {
  return source !== undefined && looksLikeRegion(decodeText(start));
}

function isFolder({ folder }: Probe): boolean {
  return folder !== undefined;
}

function mayBeZarr({ folder }: Probe): boolean {
  return folder !== undefined && folder.mark !== HIPS_MARK;
}

function isNetcdf({ source, start }: Probe): boolean {
  return source !== undefined && (isHdf5(start) || isClassicNetcdf(start));
}

function isOtherFile(probe: Probe): boolean {
  return probe.source !== undefined && !isNetcdf(probe);
}

/** A column is named healpix. */
function mayBeCsvMap({ source, start }: Probe): boolean {
  return source !== undefined && /(^|[\s,;|#"])healpix["\s,;|]/i.test(decodeText(start));
}

export const FORMATS: readonly Format[] = [
  format("Zarr", "map", mayBeZarr, () => import("./zarr/open.ts")),
  format("HiPS", "map", isFolder, () => import("./hips/open.ts")),
  format("NetCDF", "map", isNetcdf, () => import("./netcdf/open.ts")),
  format("HealSparse", "map", hasCard(/^PIXTYPE$/i, /^HEALSPARSE$/i), () => import("./healsparse.ts")),
  format(
    "gamma-ray cube",
    "map",
    hasCard(/^(INDXSCHM|TTYPE\d+)$/i, /^(SPARSE|LOCAL|NSIDE)$/i),
    () => import("./gamma-ray/open.ts"),
  ),
  format("coefficients", "map", hasAlm, () => import("./coefficients.ts")),
  format("GLESP", "map", mayBeGlesp, () => import("./glesp/open.ts")),
  format(
    "multi-order map or MOC",
    "map",
    hasCard(/^(ORDERING|TTYPE\d+)$/i, /^(N?UNIQ|RANGE)$/i),
    () => import("./multi-order.ts"),
  ),
  format("FITS catalogue", "catalogue", mayBeCatalogue, () => import("./catalogue/fits.ts")),
  format("HEALPix map", "map", isFits, () => import("./healpix/open.ts")),
  format("FITS image", "image", isFits, () => import("./fits-image.ts")),
  format("header in FITS", "header", isFits, () => import("./header-hdu.ts")),
  format("GeoTIFF", "image", isTiff, () => import("./geotiff/open.ts")),
  format("region as text", "map", mayBeRegion, () => import("./region-text.ts")),
  format("ECSV catalogue", "catalogue", isEcsv, () => import("./catalogue/ecsv.ts")),
  format("header as text", "header", isOtherFile, () => import("./header-text.ts")),
  format("map as CSV", "map", mayBeCsvMap, () => import("./csv/open.ts")),
  format("text catalogue", "catalogue", isOtherFile, () => import("./catalogue/text.ts")),
];
