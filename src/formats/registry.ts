// Every format that can be opened. They are tried in this order, and each is loaded only if it may be the one.

import { decodeText } from "../core/text.ts";
import { looksLikeRegion } from "../region/text/recognize.ts";
import type { Format, Probe, Sort } from "./format.ts";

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

function mayBeCatalogue({ hdus = [] }: Probe): boolean {
  return hdus.some(({ kind }) => kind === "table");
}

function isEcsv({ source, start }: Probe): boolean {
  return source !== undefined && /^\s*#\s*%ECSV/.test(decodeText(start));
}

function mayBeRegion({ source, start }: Probe): boolean {
  return source !== undefined && looksLikeRegion(decodeText(start));
}

function isFolder({ folder }: Probe): boolean {
  return folder !== undefined;
}

function isOtherFile({ source }: Probe): boolean {
  return source !== undefined;
}

/** A column is named healpix. */
function mayBeCsvMap({ source, start }: Probe): boolean {
  return source !== undefined && /(^|[\s,;|#"])healpix["\s,;|]/i.test(decodeText(start));
}

export const FORMATS: readonly Format[] = [
  format("HiPS", "map", isFolder, () => import("./hips/open.ts")),
  format("HealSparse", "map", hasCard(/^PIXTYPE$/i, /^HEALSPARSE$/i), () => import("./healsparse.ts")),
  format(
    "gamma-ray cube",
    "map",
    hasCard(/^(INDXSCHM|TTYPE\d+)$/i, /^(SPARSE|LOCAL|NSIDE)$/i),
    () => import("./gamma-ray/open.ts"),
  ),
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
  format("region as text", "map", mayBeRegion, () => import("./region-text.ts")),
  format("ECSV catalogue", "catalogue", isEcsv, () => import("./catalogue/ecsv.ts")),
  format("header as text", "header", isOtherFile, () => import("./header-text.ts")),
  format("map as CSV", "map", mayBeCsvMap, () => import("./csv/open.ts")),
  format("text catalogue", "catalogue", isOtherFile, () => import("./catalogue/text.ts")),
];
