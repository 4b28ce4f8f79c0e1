// A multi-order map or a MOC, drawn from its own cells, down to order 29.

import { pause } from "../../core/abort.ts";
import type { Pair } from "../../core/batch.ts";
import { type Healpix64Grid, healpix64 } from "../../grid/healpix64.ts";
import { DEEPEST } from "../../grid/orders.ts";
import type { RangedColumn } from "../../map/column.ts";
import { lastAtMost } from "../../map/coverage.ts";
import type { MultiOrder } from "../../map/parts.ts";
import type { Ellipsoid } from "../../sphere/ellipsoid.ts";
import { SKY_AREA } from "../../wcs/footprint.ts";
import { Bins, type Merging, pixelsAt } from "./bins.ts";
import type { Sight } from "./cells.ts";
import { latticeIn, type Pass, roughPitch, type Work } from "./passes.ts";
import { type Cell, edgeSteps, type Source, unzipped } from "./source.ts";

/** With the grid of each order. */
interface GriddedColumn extends RangedColumn {
  readonly grids: readonly Healpix64Grid[];
}

/** In pixels. A range with a smaller area may slip between their middles. */
const SMALL_AREA = 4;

function widthAt(order: number): number {
  return Math.sqrt(SKY_AREA / 12) / 2 ** order;
}

/** -1 outside the ranges. `guess` spares the search, since neighboring pixels often share a row. */
function rowOf({ ranges: { starts, ends } }: RangedColumn, cell: bigint, guess = -1): number {
  if (guess >= 0 && cell >= starts[guess] && cell < ends[guess]) return guess;
  const row = lastAtMost(starts, cell);
  return row >= 0 && cell < ends[row] ? row : -1;
}

/** The largest cell that holds the point and lies within its range. */
function cellAt(column: GriddedColumn, point: Pair): Cell | undefined {
  const finest = column.grids[DEEPEST].pixelAt(...point);
  const row = rowOf(column, finest);
  if (row < 0) return undefined;
  const shiftAt = (order: number): bigint => BigInt(2 * (DEEPEST - order));
  const order = column.grids.findIndex((_, each) => {
    const shift = shiftAt(each);
    const start = (finest >> shift) << shift;
    return start >= column.ranges.starts[row] && start + (1n << shift) <= column.ranges.ends[row];
  });
  const [index, width] = [finest >> shiftAt(order), widthAt(order)];
  return {
    name: `${index} at order ${order}`,
    width,
    outline: () => unzipped(column.grids[order].boundary(index, edgeSteps(width))),
  };
}

function sampled(column: GriddedColumn, sight: Sight, pitch: number): Pass {
  const { width, height, points } = latticeIn(sight, pitch);
  const cells = column.grids[DEEPEST].pixelAtMany(...points);
  const [values, sky] = [new Float64Array(cells.length).fill(NaN), new Uint8Array(cells.length)];
  for (let i = 0, row = -1; i < cells.length; i++) {
    if (Number.isNaN(points[0][i])) continue;
    row = rowOf(column, cells[i], row);
    values[i] = row < 0 ? column.outside : column.values[row];
    sky[i] = 1;
  }
  return { width, height, pitch, channels: [values], sky };
}

/** Each small range counts toward a pixel by its area. The rest of the pixel keeps the value at its middle. */
function withSmallRanges(column: GriddedColumn, { lens, step }: Sight, pass: Pass, merging: Merging): Pass {
  const { starts, ends } = column.ranges;
  const areas = Float64Array.from(
    starts,
    (start, row) => Number(ends[row] - start) * (widthAt(DEEPEST) / step) ** 2,
  );
  const rows = Uint32Array.from(areas.keys()).filter((row) => areas[row] < SMALL_AREA);
  const middles = BigInt64Array.from(rows, (row) => (starts[row] + ends[row]) / 2n);
  const pixels = pixelsAt(lens.toPicture(...column.grids[DEEPEST].centerMany(middles)), lens);
  const [under] = pass.channels;
  const bins = new Bins(new Float64Array(under.length), merging);
  bins.add(
    pixels,
    Float64Array.from(rows, (row) => column.values[row]),
    Float64Array.from(rows, (row) => Math.min(1, areas[row])),
  );
  const rest = bins.weights.map((weight) => Math.max(0, 1 - weight));
  bins.add(Int32Array.from(under.keys()), under, rest);
  return { ...pass, channels: [bins.values] };
}

export function multiOrderSource(
  given: RangedColumn,
  multiOrder: MultiOrder,
  merging: Merging,
  ellipsoid?: Ellipsoid,
): Source {
  const grids = Array.from({ length: DEEPEST + 1 }, (_, order) =>
    healpix64({ nside: 2 ** order, ordering: "nested", ellipsoid }),
  );
  const column = { ...given, grids };
  return {
    lies: "sky",
    cellWidths: [widthAt(Math.log2(multiOrder.finestNside)), widthAt(0)],
    async *passes(sight: Sight, work: Work): AsyncGenerator<Pass> {
      yield sampled(column, sight, roughPitch(work));
      if (work.depth !== "full") return;
      await pause(work.signal);
      yield withSmallRanges(
        column,
        sight,
        sampled(column, sight, 1),
        multiOrder.region ? "largest" : merging,
      );
    },
    cellAt: (point) => cellAt(column, point),
    async valuesAt(point): Promise<number[]> {
      const row = rowOf(column, column.grids[DEEPEST].pixelAt(...point));
      return [row < 0 ? column.outside : column.values[row]];
    },
  };
}
