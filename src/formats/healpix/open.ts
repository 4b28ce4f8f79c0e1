import { DataError } from "../../core/errors.ts";
import type { MapBody } from "../../map/parts.ts";
import { hasPositions } from "../catalogue/fits-columns.ts";
import { assumesMap } from "../fits-map/find.ts";
import { readNamedGrid } from "../fits-map/grid-cards.ts";
import { listsOfTable } from "../fits-map/lists.ts";
import type { MapHdu } from "../fits-map/open-with.ts";
import { bandsBeside, openMapWith, withBands } from "../fits-map/open-with.ts";
import type { Contents, OpenMapOptions, Probe } from "../format.ts";
import { readFull } from "./full.ts";
import { readImageMap } from "./image.ts";
import { withMapsInRows } from "./map-rows.ts";
import { findIndex, readPartial, withRowNumbersLast } from "./partial.ts";

// A HEALPix table, whole or partial; one of our other grids; or a map in an image HDU.

async function readBody(found: MapHdu, options: OpenMapOptions): Promise<MapBody> {
  const { hdu, stated } = found;
  const pixtype = stated.word("PIXTYPE") ?? "HEALPIX";
  if (!/^(HEALPIX|HPX|FITS-HPX)/.test(pixtype))
    throw new DataError(`PIXTYPE = '${pixtype}' is not a pixelization that can be read`, {
      code: "unknown-format",
    });
  if (hdu.kind === "image") return readImageMap(found);
  const lists = listsOfTable(hdu, stated);
  const named = await readNamedGrid(stated.header);
  const index = findIndex(lists, stated, named);
  const body = await (index
    ? readPartial(index, lists, stated, named)
    : readFull(await withRowNumbersLast(named ? lists : withMapsInRows(lists, hdu, stated)), stated, named));
  const banded = { ...body, columns: withBands(body.columns, await bandsBeside(found), stated) };
  if (!hasPositions(hdu) || assumesMap(options)) return banded;
  return (await import("../fits-map/positioned.ts")).withPositionsChecked(banded, found);
}

export function open(probe: Probe): Promise<Contents | undefined> {
  return openMapWith(probe, (found) => readBody(found, probe.options));
}
