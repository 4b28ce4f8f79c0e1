import { memoryScratch } from "../../bytes/source.ts";
import { DataError } from "../../core/errors.ts";
import { oneOf } from "../../core/text.ts";
import { type Hdu, product } from "../../fits/hdu.ts";
import { Header } from "../../fits/header.ts";
import { chooseHdu, hduLabel } from "../../fits/open.ts";
import { ownCards, withFrameCards } from "../../map/map-cards.ts";
import type { MapBody } from "../../map/parts.ts";
import { SkyMap } from "../../map/sky-map.ts";
import { withAccount } from "../../map/stale-cards.ts";
import { checkVersion } from "../../map/version.ts";
import { isPicture } from "../fits-image.ts";
import { readSparseCube, withBands } from "../gamma-ray.ts";
import { readGlesp } from "../glesp/open.ts";
import { readFull } from "../healpix/full.ts";
import { readImageMap } from "../healpix/image.ts";
import { findIndex, readPartial } from "../healpix/partial.ts";
import { readHealSparse } from "../healsparse.ts";
import { readMultiOrder } from "../multi-order.ts";
import { readAxisTables, readBands } from "../side-tables.ts";
import { readAxes } from "./axis-cards.ts";
import { readNamedGrid } from "./grid-cards.ts";
import { listsOfTable } from "./lists.ts";
import { type OpenMapOptions, Stated } from "./stated.ts";

function isMarked({ header }: Hdu): boolean {
  return ["PIXTYPE", "NSIDE", "ORDERING", "NEST"].some((key) => header.has(key));
}

/** A table; or an image that has one axis, or HEALPix cards and no projection. */
function couldBeMap(hdu: Hdu): boolean {
  if (hdu.kind !== "image") return hdu.kind === "table";
  const isList =
    hdu.shape.filter((length) => length > 1).length === 1 &&
    (hdu.shape.length === 1 || !hdu.header.has("CTYPE2"));
  return (
    hdu.dataBytes > 0 && (isList || (isMarked(hdu) && !/^.{4}-/.test(hdu.header.string("CTYPE1") ?? "")))
  );
}

/** The HDUs that hold maps: those with HEALPix cards, or in a file without pictures, any that could. */
export function mapHdus(hdus: readonly Hdu[]): Hdu[] {
  const possible = hdus.filter(couldBeMap);
  if (possible.some(isMarked)) return possible.filter(isMarked);
  if (hdus.some((hdu) => isPicture(hdu) && !couldBeMap(hdu))) return [];
  const fitting = possible.filter(({ kind, shape }) =>
    [shape[1], shape[1] * 1024, kind === "image" && product(shape)].some((count) =>
      Number.isInteger(Math.sqrt(Number(count) / 12 || NaN)),
    ),
  );
  return (fitting.length > 0 ? fitting : possible).slice(0, 1);
}

export function holdsMap(hdus: readonly Hdu[], choice: number | string | undefined): boolean {
  return choice === undefined
    ? mapHdus(hdus).length > 0 || !hdus.some(isPicture)
    : couldBeMap(chooseHdu(hdus, choice));
}

async function readBody(hdu: Hdu, hdus: readonly Hdu[], stated: Stated): Promise<MapBody> {
  const pixtype = stated.word("PIXTYPE") ?? "HEALPIX";
  checkVersion(stated.header);
  if (pixtype === "HEALSPARSE") return readHealSparse(hdus[hdu.index - 1], hdu, stated);
  if (!/^(HEALPIX|HPX|FITS-HPX|GLESP)/.test(pixtype))
    throw new DataError(`PIXTYPE = '${pixtype}' is not a pixelisation that can be read`);
  if (hdu.kind === "image") return readImageMap(hdu, stated);
  const lists = listsOfTable(hdu, stated);
  const bands = await readBands(
    hdus.filter((other) => other !== hdu),
    stated.header,
  );
  const glesp = (pixtype === "GLESP" || !isMarked(hdu)) && (await readGlesp(lists, hdus, stated));
  if (glesp) return { ...glesp, columns: withBands(glesp.columns, bands, stated) };
  if (pixtype === "GLESP")
    throw new DataError("PIXTYPE is GLESP, but the table does not hold cosines, ring lengths and values");
  const scheme = stated.word("INDXSCHM");
  if (scheme === "LOCAL")
    throw new DataError(
      "INDXSCHM = 'LOCAL' numbers cells within a region, which cannot be read; save it as EXPLICIT",
    );
  if (scheme === "SPARSE") return readSparseCube(lists, bands, stated);
  const named = await readNamedGrid(stated.header);
  const index = findIndex(lists, stated);
  const body =
    (!named && (await readMultiOrder(lists, stated))) ||
    (await (index ? readPartial(index, lists, stated, named) : readFull(lists, stated, named)));
  return { ...body, columns: withBands(body.columns, bands, stated) };
}

function findMap(hdus: readonly Hdu[], choice: number | string | undefined): Hdu {
  const [hdu] = choice === undefined ? mapHdus(hdus) : [chooseHdu(hdus, choice)].filter(couldBeMap);
  // HealSparse has its index first, and its values next.
  const isIndex = hdu?.header.string("PIXTYPE")?.toUpperCase() === "HEALSPARSE" && hdu.index === 0;
  if (isIndex && hdus.length < 2)
    throw new DataError("the HealSparse file is truncated: it has no SPARSE HDU");
  if (hdu) return isIndex ? hdus[1] : hdu;
  if ((choice === undefined ? hdus : [chooseHdu(hdus, choice)]).some(isPicture))
    throw new DataError(
      "this is an image, not a HEALPix map; `hpx map` (imageToMap) turns an image into a map",
    );
  throw new DataError(
    choice === undefined
      ? "the file holds no binary table, so no HEALPix map; it may be truncated"
      : `HDU ${choice} holds no map`,
  );
}

export async function mapOfHdus(hdus: readonly Hdu[], options: OpenMapOptions = {}): Promise<SkyMap> {
  const hdu = findMap(hdus, options.hdu);
  const header = new Header([...hdu.header.cards, ...(hdu.index > 0 ? hdus[0].header.cards : [])]);
  const stated = new Stated(header, options, readAxes(header, await readAxisTables(hdus, header.cards)));
  const body = await readBody(hdu, hdus, stated);
  const frame = stated.frame();
  const others = mapHdus(hdus).filter((other) => other !== hdu && stated.word("PIXTYPE") !== "HEALSPARSE");
  if (others.length > 0 && options.hdu === undefined)
    stated.warnings.push(
      `HDU ${hduLabel(hdu)} is read; --hdu chooses another map: ${oneOf(others.map(hduLabel), 8)}`,
    );
  const cards = ownCards(stated.header.cards).filter(({ key }) => hdu.kind === "table" || key !== "BUNIT");
  const parts = {
    ...body,
    frame,
    cards: options.assumeFrame === undefined ? cards : withFrameCards(cards, frame),
    warnings: [...new Set(stated.warnings)],
    scratch: hdu.source.scratch ?? memoryScratch,
    close: (): void => hdu.source.close?.(),
  };
  return new SkyMap(body.multiOrder ? withAccount(parts, body.multiOrder.account) : parts);
}
