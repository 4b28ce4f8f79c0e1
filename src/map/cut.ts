// A map with only the cells whose centers are in a region.

import { DataError } from "../core/errors.ts";
import { notice } from "../core/notice.ts";
import { bytesPer } from "../fits/encoding.ts";
import type { ReadValues } from "../fits/table.ts";
import { nsideToOrder } from "../grid/orders.ts";
import { orderForBorder } from "../region/border-length.ts";
import { keysAtOrder, rangesIn } from "../region/cells-in.ts";
import { Moc } from "../region/moc/moc.ts";
import type { Region, RegionMode } from "../region/region.ts";
import { intersectionOf, type Runs } from "../region/runs.ts";
import { describeFrame, type Frame } from "../sphere/frame.ts";
import { historyCard } from "./account.ts";
import { type Column, layoutOf } from "./column.ts";
import { Coverage } from "./coverage.ts";
import { rangedOf, withoutUsualAccount, withRanged } from "./multi-order.ts";
import { commonCells, coveredKeys, onCells } from "./own-cells.ts";
import { partialColumn } from "./partial.ts";
import type { MapParts, MultiOrder } from "./parts.ts";
import { SkyMap } from "./sky-map.ts";
import { withAccount } from "./stale-cards.ts";

/** Runs that are closer than this many cells are read as one, up to `LONGEST_READ`. */
const SMALL_GAP = 2 ** 10;
const LONGEST_READ = 2 ** 18;
/** A multi-order map is cut at its finest order, or at the one at which the border is this many cells long. */
const BORDER_CELLS = 2 ** 18;

export function regionFor(region: Region, frame: Frame): Region {
  if (frame.name !== "unknown" || !region.frame) return region.inFrame(frame);
  const stated = describeFrame(region.frame);
  throw new DataError(
    (terms) =>
      `the region is ${stated}, but the data's frame is unknown; ${terms.option("assumeFrame")} names it`,
    { code: "frame-unknown" },
  );
}

/** Reads the values of the listed cells from a column of the whole grid. */
export function listedReader({ read, encoding }: Column, coverage: Coverage): ReadValues {
  const size = bytesPer(encoding);
  return async (start, into): Promise<void> => {
    const runs: [cell: number, at: number, count: number][] = [];
    coverage.eachRun(start, start + into.length / size, (cell, place, count) =>
      runs.push([cell, place - start, count]),
    );
    const endOf = (run: number): number => runs[run][0] + runs[run][2];
    for (let first = 0, last = 0; first < runs.length; first = ++last) {
      const [from, at, count] = runs[first];
      while (
        last + 1 < runs.length &&
        runs[last + 1][0] - endOf(last) < SMALL_GAP &&
        endOf(last + 1) - from <= LONGEST_READ
      )
        last++;
      const span =
        last === first
          ? into.subarray(at * size, (at + count) * size)
          : new Uint8Array((endOf(last) - from) * size);
      await read(from, span);
      if (last === first) continue;
      for (const [cell, to, length] of runs.slice(first, last + 1))
        into.set(span.subarray((cell - from) * size, (cell - from + length) * size), to * size);
    }
  };
}

export function runsOfMap({ grid, coverage }: Pick<MapParts, "grid" | "coverage">): Runs {
  return coverage?.runs() ?? Float64Array.of(0, grid.size);
}

/** Even a multi-order map is cut as it is on its grid. */
export async function cutOnGrid(
  { parts }: SkyMap,
  region: Region,
  mode: RegionMode = "center",
): Promise<SkyMap> {
  const runs = intersectionOf(
    rangesIn(parts.grid, regionFor(region, parts.frame), { mode }),
    runsOfMap(parts),
  );
  const coverage = Coverage.ofRuns(runs);
  const columns: Column[] = [];
  for (const column of parts.columns)
    columns.push(
      await partialColumn({ ...layoutOf(column), read: listedReader(column, coverage) }, coverage),
    );
  return new SkyMap({ ...parts, columns, coverage, produce: undefined, multiOrder: undefined });
}

async function cutOwnCells({ parts }: SkyMap, given: Region): Promise<SkyMap> {
  const { finestNside, isKept } = parts.multiOrder as MultiOrder;
  const region = regionFor(given, parts.frame);
  const finest = nsideToOrder(finestNside);
  const order = region instanceof Moc ? finest : orderForBorder(region, finest, BORDER_CELLS);
  const ranged = rangedOf(parts.columns);
  const cells = commonCells(
    ranged,
    intersectionOf(keysAtOrder(order, region, {}, parts.grid.ellipsoid), coveredKeys(ranged)),
  );
  const cut = await withRanged(
    parts,
    ranged.map((column) => onCells(column, cells)),
  );
  const multiOrder = { ...(cut.multiOrder as MultiOrder), isKept };
  return new SkyMap({ ...(isKept ? withoutUsualAccount(cut) : cut), multiOrder });
}

export async function cutMap(map: SkyMap, region: Region): Promise<SkyMap> {
  const { parts } = await (map.parts.multiOrder ? cutOwnCells(map, region) : cutOnGrid(map, region));
  const isEmpty = (parts.coverage?.count ?? parts.multiOrder?.cellCount) === 0;
  const empty = isEmpty ? [notice("incomplete", "no cell of the map has its center in the region")] : [];
  const warnings = [...region.warningDetails, ...empty];
  return new SkyMap(withAccount(parts, { history: [historyCard("cut to a region")], notes: [], warnings }));
}
