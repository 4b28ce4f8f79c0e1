// The map that an expression makes of others.

import { memoryScratch } from "../../bytes/source.ts";
import { distinct, type Notice, notice } from "../../core/notice.ts";
import { bytesPer, type Encoding, integerRange, plain } from "../../fits/encoding.ts";
import { span } from "../../fits/moves.ts";
import type { Grid } from "../../grid/grid.ts";
import { historyCard } from "../../map/account.ts";
import {
  type Column,
  type ColumnLayout,
  layoutOf,
  type RangedColumn,
  withMapBlanks,
} from "../../map/column.ts";
import { rowBytes } from "../../map/column-values.ts";
import { isFlagsOrLabel } from "../../map/kind.ts";
import { withFrameCards } from "../../map/map-cards.ts";
import { withoutUsualAccount } from "../../map/multi-order.ts";
import { rangedColumnOf } from "../../map/own-cells.ts";
import { spreadColumn } from "../../map/partial.ts";
import type { Producer } from "../../map/parts.ts";
import { SkyMap } from "../../map/sky-map.ts";
import { changedCards, changedColumn } from "../../map/stale-cards.ts";
import { mapOfOwnCells } from "../../map/to-multi-order.ts";
import { WriteBehind } from "../../map/write-behind.ts";
import { WHOLE_SKY } from "../../region/keys.ts";
import { unionOf } from "../../region/runs.ts";
import type { Frame } from "../../sphere/frame.ts";
import { commonFrame, listingOver, matched, type NamedMap } from "../match.ts";
import { formulaReader } from "./evaluate.ts";
import { columnsIn, type Formula, formulaOf } from "./formula.ts";
import type { Tree } from "./parse.ts";
import { Positions } from "./positions.ts";
import { resultCount, scopeOf } from "./scope.ts";

const WRITE_BYTES = 2 ** 22;

export interface Labels {
  /** Of the result's column. Default: that of the column that it is like, or "VALUE". */
  name?: string;
  /** Default: that of the column that it is like. */
  unit?: string;
}

/** No digit of an input is lost. A truth is a float, since healpy knows no other blank than a float's. */
function encodingOf(formula: Formula): Encoding {
  const { type, like } = formula;
  const staysWhole = type === "whole" && typeof like === "object" && isFlagsOrLabel(like);
  if (type === "bits" || staysWhole) return { ...plain("int64"), blank: integerRange("int64")[0] };
  const inputs = columnsIn(formula).map(({ encoding }) => encoding);
  const isNarrow = inputs.length > 0 && inputs.every((each) => each.type === "float32" || bytesPer(each) < 4);
  return withMapBlanks(plain(type === "truth" || isNarrow ? "float32" : "float64"));
}

function layoutFor(formula: Formula, fallbackName: string, labels: Labels): ColumnLayout {
  const { type, like } = formula;
  const encoding = encodingOf(formula);
  const keepsMeaning = typeof like === "object" && (type !== "real" || !isFlagsOrLabel(like));
  const kind = type === "truth" ? "fraction" : type === "bits" ? "flags" : "intensity";
  const layout: ColumnLayout = keepsMeaning
    ? changedColumn({ ...layoutOf(like), encoding }, like.encoding)
    : {
        name: fallbackName,
        unit: undefined,
        encoding,
        meaning: { kind, by: kind === "intensity" ? "default" : "choice" },
      };
  const isRenamed = labels.name !== undefined || labels.unit !== undefined;
  return {
    ...layout,
    ...(labels.name !== undefined && { name: labels.name, vector: undefined }),
    ...(labels.unit !== undefined && { unit: labels.unit || undefined }),
    // A new name or unit may state a kind where nothing else has.
    ...(isRenamed && layout.meaning?.by === "default" && { meaning: undefined }),
  };
}

function layoutsFor(formulas: readonly Formula[], labels: Labels): ColumnLayout[] {
  if (formulas.length === 1) return [{ ...layoutFor(formulas[0], "VALUE", labels), vector: undefined }];
  const numbered = (stem: string | undefined, i: number): string | undefined => stem && `${stem}${i + 1}`;
  const layouts = formulas.map((formula, i) =>
    layoutFor(formula, `VALUE${i + 1}`, { ...labels, name: numbered(labels.name, i) }),
  );
  const areDistinct = new Set(layouts.map(({ name }) => name)).size === layouts.length;
  return areDistinct ? layouts : layouts.map((layout, i) => ({ ...layout, name: `${layout.name}${i + 1}` }));
}

function unusedMaps(maps: readonly NamedMap[], used: readonly Column[]): Notice[] {
  return maps
    .filter(({ map }) => !map.parts.columns.some((column) => used.includes(column)))
    .map(({ name }) => notice("left-out", `the expression takes no value from ${name}, only its cells`));
}

/** Works out the next cells while the last are being written. */
function writingBehind(columns: readonly Column[], size: number): Producer {
  return async (write, { progress }): Promise<void> => {
    const writer = new WriteBehind(write);
    const step = Math.ceil(WRITE_BYTES / rowBytes(columns));
    try {
      for (let start = 0; start < size; start += step) {
        const count = Math.min(step, size - start);
        for (const [i, { read, encoding }] of columns.entries())
          await read(start, span(writer.buffer(i, count, bytesPer(encoding)), 0, count));
        await writer.write(start, count);
        progress?.((start + count) / size);
      }
    } finally {
      await writer.finish();
    }
  };
}

function emptyMap(grid: Grid, frame: Frame): SkyMap {
  return new SkyMap({ grid, frame, columns: [], cards: [], warnings: [], scratch: memoryScratch });
}

/** `blank` gives the cells if there is no map. */
export async function calculate(
  { tree, text }: { tree: Tree; text: string },
  given: readonly NamedMap[],
  labels: Labels,
  blank: () => Promise<[Grid, Frame]>,
): Promise<SkyMap> {
  const maps = given.length > 0 ? (await matched(given)).map((map, i) => ({ map, name: given[i].name })) : [];
  const first = maps[0]?.map ?? emptyMap(...(await blank()));
  const [frame, warnings] = maps.length > 0 ? commonFrame(maps) : [first.frame, []];
  const everywhere = first.parts.multiOrder ? WHOLE_SKY : Float64Array.of(0, first.grid.size);
  const count = resultCount(tree, maps);
  const formulas = Array.from({ length: count }, (_, turn) =>
    formulaOf(tree, scopeOf(maps, turn, everywhere, warnings)),
  );
  const used = [...new Set(formulas.flatMap(columnsIn))];
  const [listing, coverage] = listingOver(first, formulas.map(({ extent }) => extent).reduce(unionOf), used);
  const positions = new Positions(first.grid, listing);
  const byPlace = (column: Column): Column => listing.columns[used.indexOf(column)];
  const columns = layoutsFor(formulas, labels).map((layout, i) => ({
    ...layout,
    read: formulaReader(formulas[i], layout.encoding, byPlace, positions),
  }));
  const all = maps.map(({ map }) => withoutUsualAccount(map.parts));
  const cards = (all[0]?.cards ?? []).filter(({ key }) => key !== "BUNIT");
  const parts = {
    frame,
    cards: changedCards(withFrameCards(cards, frame), [historyCard(`calc ${text.replace(/\s+/g, " ")}`)]),
    notes: count > 1 ? [`the expression is worked out for each of ${count} columns`] : [],
    warnings: distinct([
      ...all.flatMap((each) => each.warnings),
      ...warnings,
      ...(maps.length > 1 ? unusedMaps(maps, used) : []),
    ]),
    scratch: first.parts.scratch,
    prepare: (signal: AbortSignal): Promise<unknown> =>
      Promise.all(all.map((each) => each.prepare?.(signal))),
    close(): void {
      for (const { map } of maps) map.close();
    },
  };
  if (!listing.ranges)
    return new SkyMap({
      ...parts,
      grid: first.grid,
      coverage,
      produce: coverage ? undefined : writingBehind(columns, listing.count),
      columns: coverage ? columns.map((each) => spreadColumn(each, coverage)) : columns,
    });
  const ranged: RangedColumn[] = [];
  for (const column of columns) {
    const stored = new Uint8Array(listing.count * bytesPer(column.encoding));
    await column.read(0, stored);
    ranged.push(rangedColumnOf(column, listing.ranges, stored));
  }
  return mapOfOwnCells(parts, ranged);
}
