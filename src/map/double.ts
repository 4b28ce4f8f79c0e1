// Between a HEALPix map and its double pixelization. The cells that they share keep their bits.

import { bytesPer } from "../fits/encoding.ts";
import { newCells, span } from "../fits/moves.ts";
import { DoubleHealpixGrid } from "../grid/double.ts";
import type { HealpixGrid } from "../grid/healpix.ts";
import type { Arc } from "../grid/ring-lattice.ts";
import { type Column, layoutOf, withMapBlanks } from "./column.ts";
import { inOrder } from "./column-values.ts";
import { deferredMap } from "./deferred.ts";
import { DoubleArcs } from "./double-arcs.ts";
import { GatherPlan } from "./gather.ts";
import type { SkyMap } from "./sky-map.ts";

function arcsOfRange({ rows }: DoubleHealpixGrid, start: number, count: number): Arc[] {
  const arcs: Arc[] = [];
  for (let depth = rows.rowOf(start); depth <= rows.rowOf(start + count - 1); depth++) {
    const first = Math.max(0, start - rows.rowStart(depth));
    const end = Math.min(rows.size(depth), start + count - rows.rowStart(depth));
    arcs.push({ depth, first, count: end - first });
  }
  return arcs;
}

/** A HEALPix column on the double grid. It suits long reads, and takes one at a time. */
export function doubledColumn(grid: DoubleHealpixGrid, source: HealpixGrid, column: Column): Column {
  let arcs: DoubleArcs | undefined;
  return {
    ...layoutOf(column),
    encoding: withMapBlanks(column.encoding),
    async read(start: number, into: Uint8Array): Promise<void> {
      arcs ??= new DoubleArcs(grid, source, column);
      await arcs.load(arcsOfRange(grid, start, into.length / bytesPer(column.encoding)));
      arcs.read(start, into);
    },
  };
}

export function doubled(map: SkyMap): SkyMap {
  const { parts } = map;
  const source = parts.grid as HealpixGrid;
  const grid = new DoubleHealpixGrid({ nside: source.nside });
  return deferredMap({ ...parts, grid }, parts.columns, (write, job) => {
    const columns = parts.columns.map((column) => doubledColumn(grid, source, column));
    return inOrder(columns, grid.size)(write, job);
  });
}

/** Drops the added cells. */
export function undoubled(map: SkyMap, grid: HealpixGrid): SkyMap {
  const { parts } = map;
  const source = parts.grid as DoubleHealpixGrid;
  const chunk = 2 ** 18;
  return deferredMap({ ...parts, grid }, parts.columns, async (write, { progress }) => {
    for (let start = 0; start < grid.size; start += chunk) {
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
