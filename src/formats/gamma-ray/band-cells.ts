// What the schemes share: each band lists its own cells, at its own nside.

import { isPowerOfTwo } from "../../core/check.ts";
import { DataError } from "../../core/errors.ts";
import type { HealpixGrid } from "../../grid/healpix.ts";
import { DEEPEST } from "../../grid/orders.ts";
import { nsideOf } from "../../map/bands.ts";
import type { Ranges } from "../../map/column.ts";
import type { Band } from "../../map/meaning.ts";
import type { Stated } from "../fits-map/stated.ts";

export function gridOfBand(bands: readonly Band[], band: number, stated: Stated): HealpixGrid {
  const nside = (bands[band] && nsideOf(bands[band])) ?? stated.nside ?? 0;
  if (!isPowerOfTwo(nside))
    throw new DataError(`band ${band} needs an NSIDE that is a power of two, got ${nside || "none"}`);
  return stated.grid(nside);
}

export function regionCard({ header }: Stated): string | undefined {
  return header.string("HPX_REG") ?? header.string("HPXREG") ?? header.string("HPXREGION");
}

/** From the first cell of each run and the one after its last, numbered NESTED. */
export function rangesOfRuns(nside: number, firsts: ArrayLike<number>, ends: ArrayLike<number>): Ranges {
  const shift = BigInt(2 * (DEEPEST - Math.log2(nside)));
  const deepest = (cells: ArrayLike<number>): BigInt64Array =>
    new BigInt64Array(cells.length).map((_, i) => BigInt(cells[i]) << shift);
  return { starts: deepest(firsts), ends: deepest(ends) };
}
