// A catalogue or an event list in a FITS file: which HDU holds it, if any does.

import { DataError } from "../../core/errors.ts";
import type { Hdu } from "../../fits/hdu.ts";
import { chooseHdu } from "../../fits/open.ts";
import type { PointChoices } from "../../map/catalogue.ts";
import { isPicture } from "../fits-image.ts";
import { assumesMap, findMap, fitsSky, isStatedMap } from "../fits-map/find.ts";
import type { Contents, Probe } from "../format.ts";
import { otherHdus } from "../other-hdus.ts";
import { columnsIn, hasPositions } from "./fits-columns.ts";
import { fitsTable, isEventList } from "./fits-table.ts";
import { catalogueOf, describeTable, noPositions } from "./typed-catalogue.ts";

/** The table with the named columns, the events, the first with positions, or else the largest. */
function likeliest(tables: readonly Hdu[], positions: readonly string[] | undefined): Hdu {
  const hasNamed = ({ header }: Hdu): boolean => {
    const names = columnsIn(header).map(({ name }) => name.toLowerCase());
    return positions?.every((name) => names.includes(name.trim().toLowerCase())) ?? false;
  };
  const found = [tables.filter(hasNamed), tables.filter(hasPositions)].find((each) => each.length > 0);
  const ranked = found ?? tables.toSorted((a, b) => b.shape[1] - a.shape[1]);
  return ranked.find(isEventList) ?? ranked.find(({ shape }) => shape[1] > 0) ?? ranked[0];
}

/** With no HEALPix cards, 12·n² rows of several columns are as likely a catalogue as a map. */
async function mapOrCatalogue(hdu: Hdu, primary: Hdu): Promise<DataError> {
  const table = describeTable(await fitsTable(hdu, primary, []));
  return new DataError(
    (terms) =>
      `${table}, and there is no ORDERING card; if it is a map, give ${terms.option("assumeOrdering", "ring")} or ${terms.option("assumeOrdering", "nested")}; if a catalogue, name the position's columns with ${terms.option("positions")}`,
    { code: "ordering-unknown" },
  );
}

/** A table that has positions beside the cards of a map is a catalogue if that is asked for, or it cannot be a map. */
async function despiteCards({ hdus = [], options }: Probe, isAsked: boolean): Promise<Contents | undefined> {
  const hdu = findMap(hdus, options);
  if (!hdu || !hasPositions(hdu) || !isStatedMap(hdu, hdus)) return undefined;
  const { asCatalogue } = await import("../fits-map/positioned.ts");
  const warnings = isAsked ? [] : await asCatalogue(hdu, hdus[0]);
  if (!warnings) return undefined;
  const others = options.hdu === undefined ? otherHdus([hdu], hdus) : [];
  return catalogueOf(await fitsTable(hdu, hdus[0], [...warnings, ...others]), options);
}

export async function open(probe: Probe): Promise<Contents | undefined> {
  const { hdus = [], options, wanted } = probe;
  const candidates = options.hdu === undefined ? hdus : [chooseHdu(hdus, options.hdu)];
  const tables = candidates.filter((hdu) => hdu.kind === "table" && !isStatedMap(hdu, hdus));
  // A conversion opens its input with all of its options.
  const { positions } = options as PointChoices;
  const isAsked = wanted === "catalogue" || positions !== undefined;
  const stated = tables.some(hasPositions) ? undefined : await despiteCards(probe, isAsked);
  if (stated || tables.length === 0) return stated;
  const hdu = likeliest(tables, positions);
  const map = findMap(hdus, options);
  const hasOther = map ? isStatedMap(map, hdus) || assumesMap(options) : candidates.some(isPicture);
  if (hasOther) {
    // An event list's image is only a preview; any other image or map comes before the tables beside it.
    const comesFirst = isAsked || (!map && isEventList(hdu));
    const isUsable = hasPositions(hdu) || (positions !== undefined && !map);
    if (!comesFirst || !isUsable) return undefined;
  } else if (map && !isAsked) {
    const isOpen =
      map.kind === "table" && fitsSky(map) && !map.header.has("ORDER") && !map.header.has("NESTED");
    if (isOpen && columnsIn(map.header).length > 1) throw await mapOrCatalogue(map, hdus[0]);
    return undefined;
  }
  const table = await fitsTable(hdu, hdus[0], options.hdu === undefined ? otherHdus([hdu], hdus) : []);
  if (wanted && !isAsked && !hasPositions(hdu))
    throw new DataError(noPositions(table), { code: "unknown-format" });
  return catalogueOf(table, options);
}
