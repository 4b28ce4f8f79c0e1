import { memoryScratch } from "../../bytes/source.ts";
import { DataError, fromFile } from "../../core/errors.ts";
import { distinct } from "../../core/notice.ts";
import type { CarriedTable } from "../../fits/carried-table.ts";
import type { Hdu } from "../../fits/hdu.ts";
import { Header } from "../../fits/header.ts";
import { nsideOf, withBand } from "../../map/bands.ts";
import type { Column } from "../../map/column.ts";
import { tablesOfAxes } from "../../map/further-axes.ts";
import { ownCards, withFrameCards } from "../../map/map-cards.ts";
import type { Band } from "../../map/meaning.ts";
import { onEllipsoid } from "../../map/on-ellipsoid.ts";
import type { MapBody } from "../../map/parts.ts";
import { SkyMap } from "../../map/sky-map.ts";
import { withAccount } from "../../map/stale-cards.ts";
import { checkVersion } from "../../map/version.ts";
import type { Contents, Probe } from "../format.ts";
import { otherHdus } from "../other-hdus.ts";
import { readAxisTables, readBands } from "../side-tables.ts";
import { axesOf, readAxes } from "./axis-cards.ts";
import { findMap } from "./find.ts";
import { Stated } from "./stated.ts";

// What every format of map in a FITS file shares: its HDU, its cards and its frame.

/** The HDU that holds a map, among the others of its file. */
export interface MapHdu {
  readonly hdu: Hdu;
  readonly hdus: readonly Hdu[];
  readonly stated: Stated;
  /** Whether the caller asked for this HDU alone. */
  readonly isChosen: boolean;
  /** A reader adds any other HDU that it takes. */
  readonly used: Set<Hdu>;
}

function tablesOf({ columns }: MapBody): CarriedTable[] {
  return [...columns.flatMap(({ band }) => band?.table ?? []), ...tablesOfAxes(axesOf(columns))];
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
  const found = { hdu, hdus, stated, isChosen: options.hdu !== undefined, used: new Set([hdu]) };
  const cells = await readBody(found);
  if (!cells) return undefined;
  const body = fromFile("ELLIPSOI", () => onEllipsoid(cells, header.string("ELLIPSOI")));
  const frame = stated.frame();
  const cards = ownCards(header.cards).filter(({ key }) => hdu.kind === "table" || key !== "BUNIT");
  const read = hdus.filter((each) => found.used.has(each));
  const others = found.isChosen ? [] : otherHdus(read, hdus, tablesOf(body));
  const parts = {
    ...body,
    frame,
    cards: options.assumeFrame === undefined ? cards : withFrameCards(cards, frame),
    warnings: distinct([...stated.warnings, ...others]),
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
    throw new DataError("the bands differ in NSIDE, which needs INDXSCHM to be IMPLICIT, LOCAL or SPARSE");
  return columns.map((column) =>
    channels.includes(column)
      ? withBand(column, bands[channels.indexOf(column)], header.string("BUNIT"))
      : column,
  );
}
