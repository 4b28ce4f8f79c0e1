import { memoryScratch } from "../../bytes/source.ts";
import { DataError } from "../../core/errors.ts";
import type { Notice, Terms } from "../../core/notice.ts";
import { distinct, notice } from "../../core/notice.ts";
import { oneOf } from "../../core/text.ts";
import type { Hdu } from "../../fits/hdu.ts";
import { Header } from "../../fits/header.ts";
import { hduLabel } from "../../fits/open.ts";
import { nsideOf, withBand } from "../../map/bands.ts";
import type { Column } from "../../map/column.ts";
import { ownCards, withFrameCards } from "../../map/map-cards.ts";
import type { Band } from "../../map/meaning.ts";
import type { MapBody } from "../../map/parts.ts";
import { SkyMap } from "../../map/sky-map.ts";
import { withAccount } from "../../map/stale-cards.ts";
import { checkVersion } from "../../map/version.ts";
import type { Contents, Probe } from "../format.ts";
import { readAxisTables, readBands } from "../side-tables.ts";
import { readAxes } from "./axis-cards.ts";
import { findMap, mapHdus } from "./find.ts";
import { Stated } from "./stated.ts";

// What every format of map in a FITS file shares: its HDU, its cards and its frame.

/** The HDU that holds a map, among the others of its file. */
export interface MapHdu {
  readonly hdu: Hdu;
  readonly hdus: readonly Hdu[];
  readonly stated: Stated;
}

function otherMaps({ hdu, hdus, stated }: MapHdu): Notice[] {
  const others = mapHdus(hdus).filter((other) => other !== hdu && stated.word("PIXTYPE") !== "HEALSPARSE");
  const wording = (terms: Terms): string =>
    `HDU ${hduLabel(hdu)} is read; ${terms.option("hdu")} chooses another map: ${oneOf(others.map(hduLabel), 8)}`;
  return others.length > 0 ? [notice("left-out", wording, { hdus: others.map(({ index }) => index) })] : [];
}

/** `readBody` gives the grid and the columns, or undefined if the map is in another format. */
export async function openMapWith(
  { hdus = [], options }: Probe,
  readBody: (found: MapHdu) => Promise<MapBody | undefined>,
): Promise<Contents | undefined> {
  const hdu = findMap(hdus, options);
  if (!hdu) return undefined;
  const header = new Header([...hdu.header.cards, ...(hdu.index > 0 ? hdus[0].header.cards : [])]);
  checkVersion(header);
  const stated = new Stated(header, options, readAxes(header, await readAxisTables(hdus, header.cards)));
  const found = { hdu, hdus, stated };
  const body = await readBody(found);
  if (!body) return undefined;
  const frame = stated.frame();
  const cards = ownCards(header.cards).filter(({ key }) => hdu.kind === "table" || key !== "BUNIT");
  const parts = {
    ...body,
    frame,
    cards: options.assumeFrame === undefined ? cards : withFrameCards(cards, frame),
    warnings: distinct([...stated.warnings, ...(options.hdu === undefined ? otherMaps(found) : [])]),
    scratch: hdu.source.scratch ?? memoryScratch,
    close: (): void => hdu.source.close?.(),
  };
  return {
    sort: "map",
    map: new SkyMap(body.multiOrder ? withAccount(parts, body.multiOrder.account) : parts),
  };
}

export function bandsBeside({ hdu, hdus, stated }: MapHdu): Promise<Band[]> {
  return readBands(
    hdus.filter((other) => other !== hdu),
    stated.header,
  );
}

/** Gives each channel's column its band. */
export function withBands(
  columns: readonly Column[],
  bands: readonly Band[],
  { header }: Stated,
): readonly Column[] {
  const named = columns.filter(({ name }) => /^(CHANNEL|ENERGY|BIN)\d+$/i.test(name));
  const channels = named.length > 0 ? named : columns;
  if (channels.length !== bands.length) return columns;
  if (new Set(bands.map(nsideOf)).size > 1)
    throw new DataError("the bands differ in NSIDE, which only a SPARSE table can hold");
  return columns.map((column) =>
    channels.includes(column)
      ? withBand(column, bands[channels.indexOf(column)], header.string("BUNIT"))
      : column,
  );
}
