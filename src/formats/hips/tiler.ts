// Cuts a map into tiles, and merges its cells for the lower orders.

import { checkWhole, isPowerOfTwo } from "../../core/check.ts";
import { ParameterError } from "../../core/errors.ts";
import { bytesPer, type Encoding, isFloat, plain } from "../../fits/encoding.ts";
import { copyRun, newCells } from "../../fits/moves.ts";
import { describeGrid, type Grid } from "../../grid/grid.ts";
import { HealpixGrid, healpix } from "../../grid/healpix.ts";
import type { Column } from "../../map/column.ts";
import { exactEncoding } from "../../map/merge/exact-encoding.ts";
import { encodeNumbers } from "../../map/merge/numbers.ts";
import { type Group, type MergePlan, planMerge } from "../../map/merge/plan.ts";
import { isExact, type Merging, type Rule } from "../../map/merge/rules.ts";
import { listedColumns } from "../../map/partial.ts";
import type { MapParts } from "../../map/parts.ts";
import { PatchMover } from "../../map/patch.ts";
import { commonEncoding, recodedColumn } from "../../map/recode.ts";
import type { SkyMap } from "../../map/sky-map.ts";
import { Rescaler } from "../../resample/rescale.ts";
import { ALLSKY_ORDER, allskyTileWidth, type Tile, tileSteps } from "./tile.ts";

export interface TiledMap {
  readonly map: SkyMap;
  /** So many of its first columns are tiled, and merged by one rule. Any others are their companions. */
  readonly count: number;
  /** The grid that the tiles record. The map may have been reordered only to be tiled. */
  readonly recordedGrid: Grid;
}

/** Every tile has one data type, which must hold what merging makes of whole numbers. */
async function tileEncoding({ map, count }: TiledMap, rule: Rule, isMerged: boolean): Promise<Encoding> {
  const { columns, coverage, grid } = map.parts;
  const own = listedColumns(columns.slice(0, count));
  const size = coverage?.count ?? grid.size;
  if (!isMerged || rule === "mean" || isFloat(own[0].encoding)) return commonEncoding(own, size);
  const sources = own.map((column) => ({ column, count: size }));
  if (isExact(rule)) return exactEncoding(sources, rule === "or", true);
  return plain(rule === "fraction" && bytesPer(own[0].encoding) < 4 ? "float32" : "float64");
}

/** Some viewers start at order 3, so tiles are narrow enough to reach it. Below that, Allsky has the whole map. */
function usualWidth(nside: number): number {
  const width = nside / 2 ** ALLSKY_ORDER;
  return width > 1 ? Math.min(512, width) : nside;
}

export class Tiler {
  readonly parts: MapParts;
  readonly grid: HealpixGrid;
  readonly recordedGrid: Grid;
  readonly width: number;
  readonly deepest: number;
  readonly encoding: Encoding;
  /** How the cells of a lower order are merged. */
  readonly rule: Rule;
  private readonly columns: readonly Column[];
  private readonly plan: MergePlan;
  private readonly mover: PatchMover;
  /** By the nside that they give. */
  private readonly rescalers: Map<number, Rescaler> = new Map();

  private constructor(
    { map, count, recordedGrid }: TiledMap,
    plan: MergePlan,
    width: number,
    encoding: Encoding,
  ) {
    this.parts = map.parts;
    this.grid = map.grid as HealpixGrid;
    this.recordedGrid = recordedGrid;
    this.width = width;
    this.deepest = Math.log2(this.grid.nside / width);
    this.encoding = encoding;
    this.plan = plan;
    this.rule = plan.rules[0];
    this.columns = map.parts.columns.slice(0, count).map((column) => recodedColumn(column, encoding));
    this.mover = new PatchMover(this.grid);
  }

  static async of(tiled: TiledMap, merging: Merging, given?: number): Promise<Tiler> {
    const { grid, parts } = tiled.map;
    if (!(grid instanceof HealpixGrid && grid.H === 4 && grid.K === 3 && isPowerOfTwo(grid.nside)))
      throw new ParameterError(
        (terms) =>
          `a HiPS needs standard HEALPix with an nside that is a power of two, got ${describeGrid(grid)}; give ${terms.option("nside")}`,
        { code: "grid-unsuitable" },
      );
    const width = checkWhole(
      "the tile width",
      given ?? usualWidth(grid.nside),
      1,
      Math.min(grid.nside, 1024),
    );
    if (!isPowerOfTwo(width)) throw new ParameterError(`the tile width must be a power of two, got ${width}`);
    const plan = await planMerge([{ ...parts, size: grid.size }], merging, { hasGaps: true });
    const isMerged = grid.nside > Math.min(width, allskyTileWidth(width) * 2 ** ALLSKY_ORDER);
    return new Tiler(tiled, plan, width, await tileEncoding(tiled, plan.rules[0], isMerged));
  }

  /** One column's pixels, bottom row first. At the map's own nside they are its own bits. */
  async pixels({ order, index }: Tile, place: number, width: number = this.width): Promise<Uint8Array> {
    const { encoding, rescalers } = this;
    const nside = width * 2 ** order;
    const { row, column, x, y } = healpix({ nside: 2 ** order, ordering: "nested" }).cellOf(index);
    const patch = { row, column, x: x * width, y: y * width, width, height: width };
    const canvas = { cells: newCells(width * width, bytesPer(encoding)), ...tileSteps(width) };
    if (nside === this.grid.nside) {
      await this.mover.read(this.columns[place].read, patch, canvas);
      return canvas.cells.bytes;
    }
    const rescaler = rescalers.get(nside) ?? new Rescaler(this.parts, this.plan, nside);
    rescalers.set(nside, rescaler);
    const group = this.plan.groups.find(({ outputs }) => outputs.includes(place)) as Group;
    const merged = newCells(width * width, bytesPer(encoding));
    encodeNumbers((await rescaler.coarser(group, patch))[place], encoding, merged.bytes);
    for (let j = 0; j < width; j++)
      copyRun(canvas.cells, canvas.origin + j, canvas.stepX, merged, j * width, 1, width);
    return canvas.cells.bytes;
  }
}
