// A multi-order map opens as a map at one usable nside, whose columns still know their own cells.

import type { Notice, Terms } from "../core/notice.ts";
import { notice } from "../core/notice.ts";
import type { Ellipsoid } from "../sphere/ellipsoid.ts";
import type { Column, RangedColumn } from "./column.ts";
import { accountOfFlat, flatten } from "./flatten.ts";
import { withMeanings } from "./kind.ts";
import type { MapBody, MapParts, MultiOrder } from "./parts.ts";
import { rangedLookUp } from "./ranged-look-up.ts";
import { finestOrder } from "./ranges.ts";
import { withAccount } from "./stale-cards.ts";

/** Its rotated image is 2560 pixels wide. */
const USUAL_ORDER = 9;

export function lostDetail(finestNside: number, nside: number): Notice[] {
  const wording = (terms: Terms): string =>
    `the map has cells down to nside ${finestNside}, and loses detail when flattened to nside ${nside}; ${terms.option("nside")} chooses another`;
  return nside < finestNside ? [notice("detail-lost", wording, { finestNside, nside })] : [];
}

/** `statedNside` is that of the smallest cell, where the ranges may not show it. */
export async function multiOrderBody(
  given: readonly RangedColumn[],
  statedNside: number = 1,
  ellipsoid?: Ellipsoid,
): Promise<MapBody> {
  const settled = withMeanings(given.map(({ column }) => column));
  const columns = given.map((each, i) => ({ ...each, column: settled[i] }));
  const allRanges = [...new Set(columns.map(({ ranges }) => ranges))];
  const finestNside = Math.max(statedNside, 2 ** Math.max(...allRanges.map(finestOrder)));
  const nside = Math.min(finestNside, 2 ** USUAL_ORDER);
  const flat = await flatten(columns, nside, "area", ellipsoid);
  const account = accountOfFlat(flat, columns.length);
  return {
    grid: flat.grid,
    columns: flat.columns.map((column, i) => ({
      ...column,
      ranged: columns[i],
      lookUp: rangedLookUp(columns[i], ellipsoid),
    })),
    multiOrder: {
      finestNside,
      cellCount: allRanges.reduce((total, { starts }) => total + starts.length, 0),
      account: { ...account, warnings: [...lostDetail(finestNside, nside), ...account.warnings] },
    },
  };
}

/** The map's own cells, for its columns as they are now chosen. */
export function rangedOf(columns: readonly Column[]): RangedColumn[] {
  return columns.map(({ ranged, vector }) => {
    const own = ranged as RangedColumn;
    return { ...own, column: { ...own.column, vector } };
  });
}

/** For work that starts again from the map's own cells. */
export function withoutUsualAccount(parts: MapParts): MapParts {
  if (!parts.multiOrder) return parts;
  const { history, notes, warnings } = parts.multiOrder.account;
  return {
    ...parts,
    cards: parts.cards.filter((card) => !history.includes(card)),
    notes: parts.notes?.filter((note) => !notes.includes(note)),
    warnings: parts.warnings.filter((warning) => !warnings.includes(warning)),
  };
}

/** The multi-order map with other columns on the same cells. */
export async function withRanged(parts: MapParts, columns: readonly RangedColumn[]): Promise<MapParts> {
  const body = await multiOrderBody(columns, parts.multiOrder?.finestNside, parts.grid.ellipsoid);
  return withAccount({ ...withoutUsualAccount(parts), ...body }, (body.multiOrder as MultiOrder).account);
}
