// A map that is synthesized from coefficients when its values are needed.
import { memoryScratch } from "../bytes/source.ts";
import { type Notice, notice } from "../core/notice.ts";
import { plain } from "../fits/encoding.ts";
import { fromStoredArray } from "../fits/values.ts";
import { briefGrid, type Grid } from "../grid/grid.ts";
import { healpix } from "../grid/healpix.ts";
import { historyCard } from "../map/account.ts";
import { deferredMap } from "../map/deferred.ts";
import { withFrameCards } from "../map/map-cards.ts";
import type { MapParts, Producer } from "../map/parts.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { CONVENTION_KEYS } from "../map/stokes.ts";
import { type MapAlm, withAlmBehind } from "./map-alm.ts";
import { synthesis } from "./series.ts";
import { shareStages } from "./stages.ts";
import { carriedLmax, parallelsToFill } from "./transform.ts";

const CHUNK_CELLS = 2 ** 18;

/** The least power of two whose 3·nside − 1 reaches lmax. */
export function nsideFor(lmax: number): number {
  return 2 ** Math.max(0, Math.ceil(Math.log2((lmax + 1) / 3)));
}

export function usualGrid({ alms, ellipsoid }: MapAlm): Grid {
  return healpix({ nside: nsideFor(alms[0].lmax), ellipsoid });
}

function aliasWarnings(grid: Grid, lmax: number): Notice[] {
  const carried = carriedLmax(grid);
  // HEALPix maps are often made to 4·nside.
  if (3 * lmax <= 4 * (carried + 1)) return [];
  const message = `the coefficients reach l = ${lmax}, but ${briefGrid(grid)} carries ${carried}; each value is the sky at its cell's center, not the mean over the cell`;
  return [notice("detail-lost", message)];
}

export function synthesizedMap(
  source: MapAlm,
  grid: Grid,
  { warnings = [], notes, scratch = memoryScratch, close }: Partial<MapParts> = {},
): SkyMap {
  const { alms, frame, header } = source;
  const [{ lmax }] = alms;
  const produce: Producer = async (write, { progress, signal }) => {
    const parallels = parallelsToFill(grid, usualGrid(source));
    const fields = await shareStages(synthesis(parallels, grid.size, alms, progress, true), signal);
    for (let start = 0; start < grid.size; start += CHUNK_CELLS) {
      const count = Math.min(CHUNK_CELLS, grid.size - start);
      const stored = fields.map(() => new Uint8Array(8 * count));
      for (const [i, field] of fields.entries())
        fromStoredArray(field.subarray(start, start + count), stored[i]);
      await write(start, count, stored);
    }
  };
  const cards = [
    ...withFrameCards(header.cards, frame).filter(
      ({ key }) => alms.length === 1 || !CONVENTION_KEYS.includes(key),
    ),
    ...(alms.length > 1 ? [{ key: "POLCCONV", value: "COSMO" }] : []),
    historyCard(`synthesized from coefficients to lmax ${lmax}`),
  ];
  const map = deferredMap(
    { grid, frame, cards, warnings: [...warnings, ...aliasWarnings(grid, lmax)], notes, scratch, close },
    source.columns.map(({ name, unit }) => ({ name, unit, encoding: plain("float64") })),
    produce,
  );
  return withAlmBehind(map, source);
}
