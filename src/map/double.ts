// Between a HEALPix map and its double pixelisation. The cells that they share keep their bits.

import { bytesPer } from "../fits/encoding.ts";
import { type Cells, copyRun, copyValue, newCells, span } from "../fits/moves.ts";
import { blankBytes, decode, encode, fillWith } from "../fits/values.ts";
import { DoubleHealpixGrid } from "../grid/double.ts";
import type { HealpixGrid } from "../grid/healpix.ts";
import type { Column } from "./column.ts";
import { deferredMap } from "./deferred.ts";
import { GatherPlan } from "./gather.ts";
import { kindOf } from "./kind.ts";
import { reordered } from "./reorder.ts";
import type { SkyMap } from "./sky-map.ts";

interface LoadedRing {
  readonly halfWidth: number;
  readonly stored: Cells;
  readonly values: Float64Array;
}

async function loadRing(grid: HealpixGrid, { read, encoding }: Column, depth: number): Promise<LoadedRing> {
  const halfWidth = Math.max(0, grid.facets.halfWidth(depth));
  const stored = newCells(4 * halfWidth, bytesPer(encoding));
  if (halfWidth > 0) await read(grid.ringStart(depth), stored.bytes);
  return { halfWidth, stored, values: decode(stored.bytes, encoding, new Float64Array(4 * halfWidth)) };
}

/** Visits the cells that meet at each HEALPix corner on the middle ring, and are not blank. */
function eachMeeting(
  [north, middle, south]: readonly LoadedRing[],
  first: number,
  visit: (corner: number, ring: LoadedRing, place: number) => void,
): void {
  const m = middle.halfWidth;
  let corner = 0;
  const add = (ring: LoadedRing, given: number): void => {
    const place = given < 0 ? given + ring.values.length : given;
    if (!Number.isNaN(ring.values[place])) visit(corner, ring, place);
  };
  const addFrom = (ring: LoadedRing, gore: number, offset: number): void => {
    if (Math.abs(offset) > ring.halfWidth) return;
    const place = ((2 * gore + 1) * ring.halfWidth + offset) >> 1;
    add(ring, place);
    // On a seam, the longer ring has a cell on either side.
    if (ring.halfWidth > m && offset === -m) add(ring, place - 1);
  };
  if (m === 0) for (let place = 0; place < 4; place++) add(north.halfWidth > 0 ? north : south, place);
  for (let east = first; corner < 4 * m; corner++, east += 2) {
    const gore = Math.floor(east / (2 * m));
    add(middle, (east - 1) >> 1);
    add(middle, ((east + 1) >> 1) % (4 * m));
    addFrom(north, gore, east - (2 * gore + 1) * m);
    addFrom(south, gore, east - (2 * gore + 1) * m);
  }
}

function meanCorners({ encoding }: Column, rings: readonly LoadedRing[], first: number, added: Cells): void {
  const length = added.bytes.length / added.size;
  const [sums, counts] = [new Float64Array(length), new Float64Array(length)];
  eachMeeting(rings, first, (corner, { values }, place) => {
    // In quarters, which cannot overflow.
    sums[corner] += values[place] / 4;
    counts[corner] += 0.25;
  });
  const means = sums.map((sum, corner) => sum / counts[corner]);
  encode(means, encoding, added.bytes);
  if (encoding.blank === undefined || rings[1].halfWidth === 0) return;
  // A rounded mean may fall on the mark for blanks; it takes a neighbor's value instead.
  decode(added.bytes, encoding, new Float64Array(length)).forEach((value, i) => {
    if (Number.isNaN(value) && !Number.isNaN(means[i])) copyValue(added, i, rings[1].stored, i);
  });
}

/** Flags, labels and distances cannot be blended, so a corner takes the value of the first cell that meets there. */
function copiedCorners(
  { encoding }: Column,
  rings: readonly LoadedRing[],
  first: number,
  added: Cells,
): void {
  fillWith(added.bytes, blankBytes(encoding));
  let last = -1;
  eachMeeting(rings, first, (corner, { stored }, place) => {
    if (corner !== last) copyValue(added, corner, stored, place);
    last = corner;
  });
}

function doubledRow(column: Column, rings: readonly LoadedRing[], first: number): Uint8Array {
  const { stored, halfWidth } = rings[1];
  const count = Math.max(1, 4 * halfWidth);
  const added = newCells(count, stored.size);
  const isBlended = !["flags", "label", "distance"].includes(kindOf(column));
  (isBlended ? meanCorners : copiedCorners)(column, rings, first, added);
  if (halfWidth === 0) return added.bytes;
  const row = newCells(2 * count, stored.size);
  copyRun(row, first, 2, added, 0, 1, count);
  copyRun(row, 1 - first, 2, stored, 0, 1, count);
  return row.bytes;
}

export async function doubled(map: SkyMap): Promise<SkyMap> {
  const { parts } = await reordered(map, "ring");
  const source = parts.grid as HealpixGrid;
  const { nside } = source;
  const grid = new DoubleHealpixGrid({ nside });
  return deferredMap({ ...parts, grid }, parts.columns, async (write, { progress, claim }) => {
    if (claim && !claim()) return;
    const rings = await Promise.all(
      parts.columns.map((column) => Promise.all([-2, -1, 0].map((depth) => loadRing(source, column, depth)))),
    );
    for (let depth = 0; depth <= 4 * nside; depth++) {
      const first = depth > nside && depth < 3 * nside ? (depth - nside) % 2 : 0;
      for (const [i, column] of parts.columns.entries())
        rings[i] = [...rings[i].slice(1), await loadRing(source, column, depth + 1)];
      const rows = parts.columns.map((column, i) => doubledRow(column, rings[i], first));
      await write(grid.rows.rowStart(depth), grid.rows.size(depth), rows);
      progress?.(depth / (4 * nside));
    }
  });
}

/** Drops the added cells. */
export function undoubled(map: SkyMap, grid: HealpixGrid): SkyMap {
  const { parts } = map;
  const source = parts.grid as DoubleHealpixGrid;
  const chunk = 2 ** 18;
  return deferredMap({ ...parts, grid }, parts.columns, async (write, { progress, claim }) => {
    for (let start = 0; start < grid.size; start += chunk) {
      if (claim && !claim()) continue;
      const count = Math.min(chunk, grid.size - start);
      const plan = new GatherPlan(
        new Float64Array(count).map((_, i) => source.fromHealpix(start + i, grid.ordering)),
      );
      const buffers = parts.columns.map(({ encoding }) => newCells(count, bytesPer(encoding)));
      for (const [i, { read }] of parts.columns.entries()) await plan.gather(read, buffers[i]);
      await write(
        start,
        count,
        buffers.map((buffer) => span(buffer, 0, count)),
      );
      progress?.((start + count) / grid.size);
    }
  });
}
