// Several maps, brought to the same cells so that their values can be set side by side.

import { DataError } from "../core/errors.ts";
import { type Notice, notice, type Terms } from "../core/notice.ts";
import { briefGrid, describeGrid, type Grid, sameBody, sameGrid } from "../grid/grid.ts";
import { HealpixGrid } from "../grid/healpix.ts";
import type { Column } from "../map/column.ts";
import { Coverage } from "../map/coverage.ts";
import { listedReader, runsOfMap } from "../map/cut.ts";
import { rangedOf } from "../map/multi-order.ts";
import { commonCells, coveredKeys, onCells } from "../map/own-cells.ts";
import { reordered } from "../map/reorder.ts";
import { withConvention } from "../map/restate.ts";
import { type Listing, listingOf, listingOfRanges } from "../map/scan.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { findOddInU, statedConvention } from "../map/stokes.ts";
import { WHOLE_SKY } from "../region/keys.ts";
import type { Runs } from "../region/runs.ts";
import { bodyName } from "../sphere/ellipsoid.ts";
import { describeFrame, type Frame, frameWord, sameFrame } from "../sphere/frame.ts";

export interface NamedMap {
  readonly name: string;
  readonly map: SkyMap;
}

function differ(
  first: NamedMap,
  other: NamedMap,
  words: [string, string],
  mend: (terms: Terms) => string,
): DataError {
  return new DataError(
    (terms) => `${first.name} is ${words[0]} and ${other.name} is ${words[1]}; ${mend(terms)}`,
    {
      code: "inputs-differ",
      facts: { inputs: [first.name, other.name] },
    },
  );
}

/** ICRS and FK5 J2000 are 0.03″ apart, and HEALPix files name one or the other by chance. */
function areAlike(a: Frame, b: Frame): boolean {
  const isJ2000 = ({ name, equinox }: Frame): boolean =>
    name === "icrs" || (name === "fk5" && equinox === 2000);
  return sameFrame(a, b) || (isJ2000(a) && isJ2000(b));
}

/** The frame that the maps share, with a warning of any that states none. */
export function commonFrame(maps: readonly NamedMap[]): [Frame, Notice[]] {
  const stating = maps.filter(({ map }) => map.frame.name !== "unknown");
  const [first = maps[0]] = stating;
  const { frame } = first.map;
  const other = stating.find(({ map }) => !areAlike(map.frame, frame));
  if (other)
    throw differ(
      first,
      other,
      [describeFrame(frame), describeFrame(other.map.frame)],
      (terms) =>
        `convert the second with ${terms.call("toMap")} and ${terms.option("frame", frameWord(frame))}`,
    );
  const silent = stating.length > 0 ? maps.filter((each) => !stating.includes(each)) : [];
  const doubt = ({ name }: NamedMap): Notice =>
    notice(
      "frame-unknown",
      `${name} states no frame, and is taken to be ${describeFrame(frame)}, as ${first.name} is`,
    );
  return [frame, silent.map(doubt)];
}

function hasSameCells(a: Grid, b: Grid): boolean {
  const areHealpix = a instanceof HealpixGrid && b instanceof HealpixGrid;
  return areHealpix ? a.nside === b.nside && a.H === b.H && a.K === b.K : sameGrid(a, b);
}

function checkGrids(first: NamedMap, other: NamedMap): void {
  const [a, b] = [first.map, other.map];
  if (!sameBody(a.grid, b.grid))
    throw differ(
      first,
      other,
      [`on ${bodyName(a.grid.ellipsoid)}`, `on ${bodyName(b.grid.ellipsoid)}`],
      (terms) =>
        `convert the second with ${terms.call("toMap")} and ${terms.option("ellipsoid", String(a.grid.parameters.ellipsoid ?? "sphere"))}`,
    );
  if (a.parts.multiOrder && b.parts.multiOrder) return;
  if (!a.parts.multiOrder && !b.parts.multiOrder && hasSameCells(a.grid, b.grid)) return;
  const describe = briefGrid(a.grid) === briefGrid(b.grid) ? describeGrid : briefGrid;
  const words = [a, b].map((map) => (map.parts.multiOrder ? "multi-order" : describe(map.grid)));
  const [{ name, parameters }, which] = a.parts.multiOrder ? [b.grid, "first"] : [a.grid, "second"];
  const settings = Object.entries(parameters).map((entry) => entry.join("="));
  const isUsual = (grid: Grid): boolean => grid instanceof HealpixGrid && grid.H === 4 && grid.K === 3;
  const flag = (terms: Terms): string =>
    isUsual(a.grid) && isUsual(b.grid)
      ? terms.option("nside", Number(parameters.nside))
      : terms.option("grid", `${name}:${settings.join()}`);
  throw differ(
    first,
    other,
    [words[0], words[1]],
    (terms) => `convert the ${which} with ${terms.call("toMap")} and ${flag(terms)}`,
  );
}

/** The maps in the first one's ordering and sign of U. Different grids are refused. */
export async function matched(maps: readonly NamedMap[]): Promise<SkyMap[]> {
  const [first] = maps;
  for (const other of maps) checkGrids(first, other);
  const conventionOf = ({ parts }: SkyMap): ReturnType<typeof statedConvention> =>
    findOddInU(parts.columns).length > 0 ? statedConvention(parts.cards, "to be compared") : undefined;
  const convention = maps.length > 1 ? maps.map(({ map }) => conventionOf(map)).find(Boolean) : undefined;
  const results: SkyMap[] = [];
  for (const { map } of maps) {
    const signed = convention && conventionOf(map) ? await withConvention(map, convention) : map;
    results.push(
      first.map.grid.name === "healpix" ? await reordered(signed, first.map.grid.ordering) : signed,
    );
  }
  return results;
}

/** Where a matched map may have values: runs of cells, or of keys for a multi-order one. */
export function extentOf(map: SkyMap): Runs {
  const { parts } = map;
  if (!parts.multiOrder) return runsOfMap(parts);
  const ranged = rangedOf(parts.columns);
  return ranged.some(({ outside }) => !Number.isNaN(outside)) ? WHOLE_SKY : coveredKeys(ranged);
}

/** Columns of matched maps, on the cells of an extent. */
export function listingOver(first: SkyMap, extent: Runs, columns: readonly Column[]): [Listing, Coverage?] {
  if (first.parts.multiOrder) {
    const ranged = rangedOf(columns);
    const cells = commonCells(ranged.length > 0 ? ranged : rangedOf(first.parts.columns), extent);
    return [
      listingOfRanges(
        cells,
        ranged.map((each) => onCells(each, cells).column),
        first.grid.ellipsoid,
      ),
    ];
  }
  const listed = Coverage.ofRuns(extent);
  const coverage = listed.count < first.grid.size ? listed : undefined;
  const own = columns.map((column) => ({ ...column, listed: coverage && listedReader(column, coverage) }));
  return [listingOf({ grid: first.grid, columns: own, coverage }), coverage];
}
