// Gamma-ray cubes in the "gamma-astro-data-formats" convention, where they are not plain HEALPix tables.

import { nsideOf } from "../../map/bands.ts";
import { listsOfTable } from "../fits-map/lists.ts";
import { bandsBeside, openMapWith } from "../fits-map/open-with.ts";
import type { Contents, Probe } from "../format.ts";
import { readLocalCube } from "./local.ts";
import { readSparseCube } from "./sparse.ts";

export function open(probe: Probe): Promise<Contents | undefined> {
  return openMapWith(probe, async (found) => {
    const { hdu, stated } = found;
    if (hdu.kind !== "table") return undefined;
    const [scheme, bands] = [stated.word("INDXSCHM"), await bandsBeside(found)];
    if (scheme === "SPARSE") return readSparseCube(listsOfTable(hdu, stated), bands, stated);
    // On the whole sky, a cell's number is its place in the region.
    const isLocal = scheme === "LOCAL" || (scheme === "IMPLICIT" && new Set(bands.map(nsideOf)).size > 1);
    return isLocal ? readLocalCube(listsOfTable(hdu, stated), bands, stated) : undefined;
  });
}
