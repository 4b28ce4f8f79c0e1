// The centers in a simple shape, ring by ring: one sum for each ring, however many cells it has.
import type { HealpixGrid } from "../../grid/healpix.ts";
import { BORDER, type Outline, type Sweep } from "../outline.ts";
import { RunList, type Runs } from "../runs.ts";
import { addPlaces } from "./blocks.ts";
import { type Band, nestedRuns } from "./ring-to-nested.ts";

function bandOf({ facets }: HealpixGrid, { region }: Outline, { north, south }: Sweep): Band {
  const top = Math.max(1, Math.floor(facets.depthAt(Math.min(north + BORDER, 90))));
  const bottom = Math.min(facets.count, Math.ceil(facets.depthAt(Math.max(south - BORDER, -90))));
  return {
    top,
    bottom,
    hasNorth: top > 1 && region.holds(0, 90),
    hasSouth: bottom < facets.count && region.holds(0, -90),
  };
}

/** As RING numbers, whatever the grid's ordering. */
function ringRuns(grid: HealpixGrid, sweep: Sweep, { top, bottom, hasNorth, hasSouth }: Band): Runs {
  const { facets } = grid;
  const list = new RunList();
  let ring = 0;
  const addSpan = (west: number, east: number): void => {
    const size = facets.size(ring);
    const origin = facets.firstLongitude(ring);
    const first = Math.ceil(((west - origin) * size) / 360);
    const last = Math.floor(((east - origin) * size) / 360);
    addPlaces(list, grid.ringStart(ring + 1), size, first, last + 1);
  };
  if (hasNorth) list.add(0, grid.ringStart(top));
  for (ring = top - 1; ring < bottom; ring++) sweep.spansAt(facets.ringLatitude(ring), addSpan);
  if (hasSouth) list.add(grid.ringStart(bottom + 1), grid.size);
  return list.finish();
}

export function sweptCenters(grid: HealpixGrid, outline: Outline, sweep: Sweep): Runs {
  const band = bandOf(grid, outline, sweep);
  const runs = ringRuns(grid, sweep, band);
  return grid.ordering === "ring" ? runs : nestedRuns(grid, runs, band);
}
