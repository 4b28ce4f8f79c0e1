// The tiles of a HiPS (IVOA 2017). Each is worked out from the map alone.

import { memoryStore } from "../../bytes/source.ts";
import { checkWhole, isPowerOfTwo } from "../../core/check.ts";
import { ParameterError } from "../../core/errors.ts";
import type { Card } from "../../fits/card.ts";
import { bytesPer, type Encoding, isFloat, plain } from "../../fits/encoding.ts";
import { Header } from "../../fits/header.ts";
import { copyRun, newCells } from "../../fits/moves.ts";
import { rasterOf } from "../../fits/raster.ts";
import { imageCards } from "../../fits/write.ts";
import { gridSpec } from "../../grid/catalog.ts";
import { briefGrid, describeGrid } from "../../grid/grid.ts";
import { HealpixGrid, healpix } from "../../grid/healpix.ts";
import { accountOf } from "../../map/account.ts";
import type { Column } from "../../map/column.ts";
import { recordCards } from "../../map/image-cards.ts";
import { encodeNumbers } from "../../map/merge/numbers.ts";
import { type Group, type MergePlan, planMerge } from "../../map/merge/plan.ts";
import { isExact, type Merging, type Rule } from "../../map/merge/rules.ts";
import { listedColumns } from "../../map/partial.ts";
import type { Account, MapParts } from "../../map/parts.ts";
import { PatchMover } from "../../map/patch.ts";
import { commonEncoding, recodedColumn } from "../../map/recode.ts";
import { SkyImage } from "../../map/sky-image.ts";
import type { SkyMap } from "../../map/sky-map.ts";
import { changedCards, changedColumn } from "../../map/stale-cards.ts";
import { Rescaler } from "../../resample/rescale.ts";
import { type Tile, tileSteps, tileWcs } from "./tile.ts";

/** Every order has one data type, which must hold what merging makes of whole numbers. */
async function tileEncoding(
  { columns, coverage, grid }: MapParts,
  plan: MergePlan,
  isDeep: boolean,
): Promise<Encoding> {
  const [rule, merged] = [plan.rules[0], plan.layouts[0].encoding];
  const own = listedColumns(columns.slice(0, 1));
  if (!isDeep || rule === "mean" || isFloat(own[0].encoding))
    return commonEncoding(own, coverage?.count ?? grid.size);
  if (isExact(rule)) return merged;
  return plain(rule === "fraction" && bytesPer(own[0].encoding) < 4 ? "float32" : "float64");
}

export class Tiler {
  readonly width: number;
  readonly deepest: number;
  readonly encoding: Encoding;
  /** How the cells of a lower order are merged. */
  readonly rule: Rule;
  private readonly map: SkyMap;
  private readonly grid: HealpixGrid;
  private readonly column: Column;
  private readonly plan: MergePlan;
  private readonly rescalers: Rescaler[] = [];

  private constructor(map: SkyMap, plan: MergePlan, width: number, encoding: Encoding) {
    this.map = map;
    this.grid = map.grid as HealpixGrid;
    this.width = width;
    this.deepest = Math.log2(this.grid.nside / width);
    this.encoding = encoding;
    this.plan = plan;
    this.rule = plan.rules[0];
    this.column = recodedColumn(map.parts.columns[0], encoding);
  }

  /** Tiles the map's first column; any others are its companions. By default there are orders 0 to 3 at least, where the map is fine enough. */
  static async of(map: SkyMap, merging: Merging, given?: number): Promise<Tiler> {
    const { grid } = map;
    if (!(grid instanceof HealpixGrid && grid.H === 4 && grid.K === 3 && isPowerOfTwo(grid.nside)))
      throw new ParameterError(
        (terms) =>
          `a HiPS needs standard HEALPix with an nside that is a power of two, got ${describeGrid(grid)}; give ${terms.option("nside")}`,
        { code: "grid-unsuitable" },
      );
    const width = checkWhole(
      "the tile width",
      given ?? Math.min(512, Math.max(grid.nside / 8, Math.min(grid.nside, 8))),
      1,
      Math.min(grid.nside, 1024),
    );
    if (!isPowerOfTwo(width)) throw new ParameterError(`the tile width must be a power of two, got ${width}`);
    const plan = await planMerge([{ ...map.parts, size: grid.size }], merging, { hasGaps: true });
    return new Tiler(map, plan, width, await tileEncoding(map.parts, plan, grid.nside > width));
  }

  /** The deepest tiles that a partial map reaches. */
  private coveredTiles(): number[] | undefined {
    const { grid, width } = this;
    const { coverage } = this.map.parts;
    const tiles = new Set<number>();
    coverage?.eachRun(0, coverage.count, (first, _place, count) => {
      for (
        let cell = first;
        cell < first + count;
        cell = grid.ordering === "ring" ? cell + 1 : (Math.floor(cell / width ** 2) + 1) * width ** 2
      )
        tiles.add(Math.floor(grid.toNested(cell) / width ** 2));
    });
    return coverage && [...tiles].sort((a, b) => a - b);
  }

  /** Every tile, order by order. */
  list(): Tile[] {
    const covered = this.coveredTiles();
    checkWhole(
      "the number of tiles at the deepest order",
      covered?.length ?? 12 * 4 ** this.deepest,
      0,
      2 ** 22,
    );
    return Array.from({ length: this.deepest + 1 }, (_, order): Tile[] => {
      const indices = covered
        ? new Set(covered.map((index) => Math.floor(index / 4 ** (this.deepest - order))))
        : Array(12 * 4 ** order).keys();
      return Array.from(indices, (index) => ({ order, index }));
    }).flat();
  }

  /** The deepest order holds the map's own bits, and each other its cells merged. */
  private async pixels({ order, index }: Tile): Promise<Uint8Array> {
    const { grid, width, encoding, column } = this;
    const { row, column: facet, x, y } = healpix({ nside: 2 ** order, ordering: "nested" }).cellOf(index);
    const patch = { row, column: facet, x: x * width, y: y * width, width, height: width };
    const canvas = { cells: newCells(width * width, bytesPer(encoding)), ...tileSteps(width) };
    if (order === this.deepest) await new PatchMover(grid).read(column.read, patch, canvas);
    else {
      const means = newCells(width * width, bytesPer(encoding));
      const group = this.plan.groups.find(({ outputs }) => outputs.includes(0)) as Group;
      this.rescalers[order] ??= new Rescaler(this.map.parts, this.plan, width * 2 ** order);
      encodeNumbers((await this.rescalers[order].coarser(group, patch))[0], encoding, means.bytes);
      for (let j = 0; j < width; j++)
        copyRun(canvas.cells, canvas.origin + j, canvas.stepX, means, j * width, 1, width);
    }
    return canvas.cells.bytes;
  }

  private record({ order }: Tile): Card[] {
    const { columns, cards } = this.map.parts;
    const own = { ...columns[0], vector: undefined };
    if (order === this.deepest) return recordCards([own], cards, false);
    const what = `${briefGrid(this.grid)} to nside ${this.width * 2 ** order}`;
    const { history } = accountOf({ what, named: undefined, columns, treatments: [this.rule] });
    const merged = this.rule === "mean" ? own : { ...own, encoding: this.encoding };
    return recordCards([changedColumn(merged, own.encoding, this.rule)], changedCards(cards, history), false);
  }

  /** What the lower orders did to the column. */
  account(): Account {
    const treatments = this.deepest > 0 ? [this.rule] : [];
    return accountOf({ what: "", named: undefined, columns: this.map.parts.columns, treatments });
  }

  async image(tile: Tile): Promise<SkyImage> {
    const { frame, scratch } = this.map.parts;
    const shape = [this.width, this.width];
    const header = new Header([
      ...imageCards(shape, this.encoding),
      ...tileWcs(tile, this.width, frame).toHeader().cards,
      { key: "ORDER", value: tile.order },
      { key: "NPIX", value: tile.index },
      { key: "HPXGRID", value: gridSpec(this.grid), comment: "the map's grid" },
      ...this.record(tile),
    ]);
    const bytes = await this.pixels(tile);
    const raster = rasterOf({
      index: 0,
      kind: "image",
      header,
      shape,
      source: memoryStore(bytes),
      dataOffset: 0,
      dataBytes: bytes.length,
    });
    return new SkyImage({ rasters: [raster], warnings: [], scratch });
  }
}
