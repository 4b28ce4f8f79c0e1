// A HiPS at the coarsest order that serves some work. Any other map is left as it is.

import { DataError } from "../core/errors.ts";
import { type Notice, notice, type Terms } from "../core/notice.ts";
import { bytesPer, plain } from "../fits/encoding.ts";
import { cellsOf } from "../fits/moves.ts";
import type { Grid } from "../grid/grid.ts";
import { HealpixGrid, healpix } from "../grid/healpix.ts";
import type { Column } from "../map/column.ts";
import { type Level, type Pyramid, placeIn, pyramidOf, type Reading } from "../map/pyramid.ts";
import { SkyMap } from "../map/sky-map.ts";
import { withAccount } from "../map/stale-cards.ts";
import { type Frame, sameFrame } from "../sphere/frame.ts";
import { SKY_AREA } from "../wcs/footprint.ts";
import type { Wcs } from "../wcs/wcs.ts";
import { scaledCells } from "./divide.ts";
import { isSampling, type Method, mergingOf } from "./methods.ts";
import { describeHierarchy, FITS, factorOf, fitOf, type Want } from "./order-fit.ts";
import { imagePlane, resolutionOf } from "./plane.ts";
import { readingOfImage, tilesAcross } from "./tiles-under.ts";

interface Need {
  /** The coarsest that will do. */
  readonly nside: number;
  readonly want: Want;
  /** Whether cells of that nside are the result. */
  readonly isAligned?: boolean;
  /** How much of the sky is read. Default: all. */
  readonly share?: number;
  readonly reading?: (order: number) => Promise<Reading>;
}

/** In cells: what is read gladly for a better result, and what is read at all. */
const BUDGETS = { remote: { glad: 2 ** 26, most: 2 ** 28 }, local: { glad: 2 ** 28, most: 2 ** 34 } };
/** A request costs as much as this many cells. */
const LEAST_TILE_CELLS = 2 ** 14;
const FIGURE_CELLS = 2 ** 22;
/** Cells across a patch that is drawn alone. */
const FIGURE_SPAN = 2 ** 13;

async function tilesRead(pyramid: Pyramid, order: number, share = 1): Promise<number> {
  return Math.min((await pyramid.tilesAt(order)).count, Math.ceil(share * 12 * 4 ** order));
}

function tileBudget({ isRemote, facts }: Pyramid, which: "glad" | "most"): number {
  const cells = BUDGETS[isRemote ? "remote" : "local"][which];
  return Math.ceil(cells / Math.max(facts.tileWidth ** 2, isRemote ? LEAST_TILE_CELLS : 1));
}

async function orderFor(
  map: SkyMap,
  pyramid: Pyramid,
  need: Need,
): Promise<[order: number, isRough: boolean]> {
  const { usable, facts, order: own } = pyramid;
  for (const order of usable.filter((each) => each < own && facts.tileWidth * 2 ** each >= need.nside)) {
    const isDirect = Boolean(need.isAligned) && facts.tileWidth * 2 ** order === need.nside;
    const fits = map.parts.columns.map((column) => fitOf(pyramid, column, need.want, isDirect));
    const fit = FITS.findLast((each) => fits.includes(each));
    const isCheap = (await tilesRead(pyramid, own, need.share)) <= tileBudget(pyramid, "glad");
    if (fit === "none" || (isCheap && (fit === "rough" || (fit === "near" && !pyramid.isRemote)))) break;
    if (await pyramid.isWhole(order)) return [order, fit === "rough"];
  }
  return [own, false];
}

function scaled(column: Column, factor: number): Column {
  if (factor === 1) return column;
  const encoding = plain(column.encoding.type === "float32" ? "float32" : "float64");
  const through =
    (read: Column["read"]): Column["read"] =>
    async (start, into) => {
      const count = into.length / bytesPer(encoding);
      const stored = cellsOf(new Uint8Array(count * bytesPer(column.encoding)), bytesPer(column.encoding));
      await read(start, stored.bytes);
      into.set(scaledCells(stored, count, column.encoding, encoding, factor).bytes);
    };
  return { ...column, encoding, read: through(column.read), listed: column.listed && through(column.listed) };
}

/** The map's own choice of columns, kinds and frame, with the values of another order. */
function withLevel({ parts }: SkyMap, pyramid: Pyramid, level: Level, want: Want): SkyMap["parts"] {
  const children = parts.grid.size / level.grid.size;
  const columns = parts.columns.map((column) => {
    const { read, listed, encoding } = level.columns[placeIn(pyramid, column)];
    return scaled({ ...column, read, listed, encoding }, factorOf(pyramid, column, want, children));
  });
  return { ...parts, ...level, columns, produce: undefined, prepare: undefined, pyramid: undefined };
}

async function tooLarge(pyramid: Pyramid, order: number, need: Need): Promise<DataError | undefined> {
  const [tiles, limit] = [await tilesRead(pyramid, order, need.share), tileBudget(pyramid, "most")];
  if (tiles <= limit) return undefined;
  const { tileWidth, hierarchy } = pyramid.facts;
  let [suits] = pyramid.usable;
  for (const each of pyramid.usable)
    if ((await tilesRead(pyramid, each)) <= tileBudget(pyramid, "glad")) suits = each;
  const isKindsFault = pyramid.usable.length > 1 && need.nside <= tileWidth * 2 ** (order - 1);
  const mend = (terms: Terms): string =>
    isKindsFault
      ? `its lower orders hold ${describeHierarchy(hierarchy)}, which do not suit this kind and method; see ${terms.option("kind")} and ${terms.option("method")}`
      : `give ${terms.option("nside", tileWidth * 2 ** suits)} or less, or cut out a part with ${terms.call("toImage")} and ${terms.option("projection", "TAN")}`;
  return new DataError(
    (terms) =>
      `this would read ${tiles} tiles of order ${order} of the HiPS, past the limit of ${limit}; ${mend(terms)}`,
    { code: "too-large", facts: { tiles, order, limit } },
  );
}

/** Past the limit, the error comes with a map that throws it when it is read. */
async function atOrderFor(
  map: SkyMap,
  pyramid: Pyramid,
  need: Need,
): Promise<[SkyMap, DataError | undefined]> {
  const [order, isRough] = await orderFor(map, pyramid, need);
  const error = await tooLarge(pyramid, order, need);
  const refuse = (): never => {
    throw error;
  };
  const reading = error
    ? { isNeeded: refuse }
    : ((await need.reading?.(order)) ?? { likely: "all" as const });
  const parts = withLevel(map, pyramid, await pyramid.at(order, reading), need.want);
  if (order === pyramid.order) return [new SkyMap(parts), error];
  const held = describeHierarchy(pyramid.facts.hierarchy);
  const note = `read from order ${order} of the HiPS, which holds ${held} of order ${pyramid.order}`;
  const doubt = `order ${pyramid.order} is too large to read, so the values are estimated from ${held}`;
  const warnings: Notice[] = isRough ? [notice("method-spoils", doubt, { order })] : [];
  const history = [{ key: "HISTORY", comment: `fits-hpx: from order ${order} of a HiPS`, commentary: true }];
  return [new SkyMap(withAccount(parts, { history, notes: [note], warnings })), error];
}

async function orRefusal(map: SkyMap, pyramid: Pyramid, need: Need): Promise<SkyMap> {
  const [chosen, error] = await atOrderFor(map, pyramid, need);
  if (error) throw error;
  return chosen;
}

function wantOf(method: Method | "show"): Want {
  return isSampling(method) ? "sample" : mergingOf(method);
}

export interface GridUse {
  readonly frame?: Frame;
  readonly method?: Method;
  readonly isSmoothed?: boolean;
  /** How much of the sky is read. Default: all. */
  readonly share?: number;
}

/** For a whole map on `grid`. Cells that do not nest in the new ones must be half their size. */
export async function atOrderForGrid(
  map: SkyMap,
  grid: Grid,
  { frame = map.frame, method = "area", isSmoothed, share }: GridUse,
): Promise<SkyMap> {
  const pyramid = pyramidOf(map.parts);
  if (!pyramid) return map;
  const nside = Math.sqrt(grid.size / 12);
  const isStandard = grid instanceof HealpixGrid && grid.H === 4 && grid.K === 3 && !grid.ellipsoid;
  const isAligned =
    isStandard && Number.isInteger(Math.log2(nside)) && sameFrame(map.frame, frame) && !isSmoothed;
  const part = share !== undefined && { share, reading: async (): Promise<Reading> => ({}) };
  return orRefusal(map, pyramid, {
    nside: isAligned ? nside : 2 * nside,
    want: wantOf(method),
    isAligned,
    ...part,
  });
}

/** For a projection. A kind that is merged by default is only sampled for a figure, so its refusal waits for a read. */
export async function atOrderForImage(
  map: SkyMap,
  wcs: Wcs,
  method: Method | "show" | undefined,
): Promise<SkyMap> {
  const pyramid = pyramidOf(map.parts);
  if (!pyramid) return map;
  const want = wantOf(method ?? (map.columns.every(({ kind }) => kind === "intensity") ? "nearest" : "area"));
  const { resolution, size } = imagePlane(wcs, wcs.description.shape as number[]);
  const matching = (0.999 * resolutionOf(healpix({ nside: 1 }))) / resolution;
  // A spline is fitted to the whole sky.
  const part = method !== "spline" && {
    share: Math.min(1, (size * resolution ** 2) / SKY_AREA),
    reading: async (order: number) => readingOfImage(wcs, map.frame, order, await pyramid.tilesAt(order)),
  };
  const need = { nside: (want === "sample" ? 1 : 2) * matching, want, ...part };
  if (method || want === "sample") return orRefusal(map, pyramid, need);
  return (await atOrderFor(map, pyramid, need))[0];
}

/** For a picture of all that the HiPS covers: the deepest order at which that is a few million cells, close together. */
export async function atOrderForFigure(map: SkyMap): Promise<SkyMap> {
  const pyramid = pyramidOf(map.parts);
  if (!pyramid) return map;
  const { tileWidth } = pyramid.facts;
  let nside = tileWidth * 2 ** pyramid.usable[0];
  for (const order of pyramid.usable) {
    const tiles = await pyramid.tilesAt(order);
    if (tiles.count * Math.max(tileWidth ** 2, pyramid.isRemote ? LEAST_TILE_CELLS : 1) > FIGURE_CELLS) break;
    if (tileWidth * tilesAcross(tiles, order) > FIGURE_SPAN) break;
    nside = tileWidth * 2 ** order;
  }
  return orRefusal(map, pyramid, { nside, want: "sample" });
}
