// The values of whole cells of any orders. Each point is blended among cells of the size of its own.

import { healpix } from "../../grid/healpix.ts";
import { widthOfCells } from "../../grid/orders.ts";
import type { Ranges } from "../../map/column.ts";
import { orderOfRow } from "../../map/own-cells.ts";
import { keysOfNumbers } from "../../region/keys.ts";
import { eachKeyChunk } from "../../region/moc/lists.ts";
import { boundsPassed } from "../../region/runs.ts";
import { RADIANS } from "../../sphere/angles.ts";
import { authalicMany, type Ellipsoid } from "../../sphere/ellipsoid.ts";
import { blended, type Sampler } from "./samplers.ts";

/** Past this, cells cannot be numbered with doubles, and are not blended. */
const FINEST_ORDER = 24;
const STENCIL = 4;

/** The distinct cells of stencils, and where each entry is among them. Neighboring points mostly share theirs. */
function distinctCells(cells: Float64Array): [distinct: number[], places: Int32Array] {
  const known = new Map<number, number>();
  const places = new Int32Array(cells.length);
  for (let i = 0; i < cells.length; i++) {
    const isRepeat = i >= STENCIL && cells[i] === cells[i - STENCIL];
    places[i] = isRepeat ? places[i - STENCIL] : (known.get(cells[i]) ?? known.size);
    if (places[i] === known.size) known.set(cells[i], known.size);
  }
  return [[...known.keys()], places];
}

export class MultiOrderSampler implements Sampler {
  readonly cell: number;
  readonly isMixed = true;
  private readonly starts: Float64Array;
  private readonly ends: Float64Array;
  private readonly orders: Uint8Array;
  private readonly values: Float64Array;
  private readonly ellipsoid: Ellipsoid | undefined;

  constructor(ranges: Ranges, values: Float64Array, ellipsoid: Ellipsoid | undefined) {
    this.ellipsoid = ellipsoid;
    [this.starts, this.ends] = [ranges.starts, ranges.ends].map(keysOfNumbers);
    this.orders = Uint8Array.from(values, (_, row) => orderOfRow(ranges, row));
    this.values = values;
    const coarsest = this.orders.reduce((least, order) => Math.min(least, order), FINEST_ORDER);
    this.cell = widthOfCells(12 * 4 ** coarsest) * RADIANS;
  }

  at(lons: Float64Array, lats: Float64Array, { isSmooth }: { isSmooth: boolean }): Float64Array {
    return this.valuesAt(lons, authalicMany(lats, this.ellipsoid), isSmooth ? FINEST_ORDER + 1 : 0);
  }

  /** −1 outside the cells. */
  private rowsAt(lons: Float64Array, lats: Float64Array): Int32Array {
    const { starts, ends } = this;
    const rows = new Int32Array(lons.length);
    let row = 0;
    eachKeyChunk(lons, lats, (keys, start) => {
      for (let i = 0; i < keys.length; i++) {
        if (!(keys[i] >= starts[row] && keys[i] < ends[row]))
          row = Math.max(0, boundsPassed(starts, keys[i]) - 1);
        rows[start + i] = keys[i] >= starts[row] && keys[i] < ends[row] ? row : -1;
      }
    });
    return rows;
  }

  /** Blends the points whose cells are of an order below `limit`. */
  private valuesAt(lons: Float64Array, lats: Float64Array, limit: number): Float64Array {
    const rows = this.rowsAt(lons, lats);
    const found = new Float64Array(rows.length);
    const byOrder = Array.from({ length: limit }, (): number[] => []);
    for (let i = 0; i < rows.length; i++) {
      found[i] = rows[i] < 0 ? NaN : this.values[rows[i]];
      if (!Number.isNaN(found[i]) && this.orders[rows[i]] < limit) byOrder[this.orders[rows[i]]].push(i);
    }
    for (const [order, points] of byOrder.entries()) {
      if (points.length === 0) continue;
      const grid = healpix({ nside: 2 ** order, ordering: "nested" });
      const [cells, weights] = grid.weightsMany(
        points.map((i) => lons[i]),
        points.map((i) => lats[i]),
      );
      const [distinct, places] = distinctCells(cells);
      // A neighbor that is part of a larger cell is itself blended, so that no step shows where the order changes.
      const atCenters = this.valuesAt(...grid.centerMany(distinct), order);
      for (let i = 0; i < cells.length; i++) cells[i] = atCenters[places[i]];
      for (let k = 0; k < points.length; k++)
        found[points[k]] = blended(cells, weights, STENCIL * k, STENCIL * (k + 1));
    }
    return found;
  }
}
