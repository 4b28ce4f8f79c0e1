import { checkChoice, checkKeys, isPowerOfTwo } from "../core/check.ts";
import { DataError, fromFile, ParameterError } from "../core/errors.ts";
import { distinct, headerNotices } from "../core/notice.ts";
import { bytesPer, type Encoding, isFloat } from "../fits/encoding.ts";
import type { Header } from "../fits/header.ts";
import { makeGrid, parseGridSpec } from "../grid/catalog.ts";
import type { Grid } from "../grid/grid.ts";
import { HealpixGrid } from "../grid/healpix.ts";
import { ORDERINGS, type Ordering } from "../grid/healpix-options.ts";
import type { LatticeCells } from "../grid/lattice.ts";
import type { FamilyGrid } from "../grid/ring-lattice.ts";
import type { Column, ColumnLayout } from "../map/column.ts";
import { bytesReader } from "../map/column-values.ts";
import { MAX_LISTED } from "../map/coverage.ts";
import { deferredMap } from "../map/deferred.ts";
import { columnsOfImage } from "../map/image-columns.ts";
import { partialColumn } from "../map/partial.ts";
import type { MapParts, Producer } from "../map/parts.ts";
import { withSkyFirst } from "../map/sky-first.ts";
import { checkImage, type SkyImage } from "../map/sky-image.ts";
import { SkyMap } from "../map/sky-map.ts";
import { UNKNOWN_FRAME } from "../sphere/frame.ts";
import type { Chart } from "../wcs/chart.ts";
import { type Charted, chartAll } from "./charted.ts";
import { facetCells } from "./facet-cells.ts";
import { latticeCells } from "./lattice-cells.ts";
import { listedCells } from "./listed-cells.ts";
import { Merger } from "./merge.ts";
import { isFacetAligned, placementsOf } from "./placement.ts";
import { fittingColumns, restoring } from "./restore.ts";

export interface ToMapOptions {
  /** Default: the ordering of the map that the image came from, or else "ring". */
  ordering?: Ordering;
  /** Whether to list only the cells that have values. Default: if the map did, or the images cover little. */
  partial?: boolean;
  /** For the double and cube layouts of a HEALPix map: "double" keeps the added cells. Default: as recorded. */
  grid?: "healpix" | "double";
}

type Parts = Omit<MapParts, "columns"> & { grid: Grid & LatticeCells };

async function gridOf(
  { kind, plane: { nside, H, K } }: Chart,
  header: Header,
  options: ToMapOptions,
): Promise<Grid & LatticeCells> {
  const [entry, recorded] = fromFile("HPXGRID", () => parseGridSpec(header.string("HPXGRID") ?? kind.name));
  const wanted = options.grid ? checkChoice("grid", options.grid, ["healpix", "double"]) : entry.name;
  const name = kind.name === "double" && wanted === "healpix" ? wanted : kind.name;
  if (options.grid && name !== wanted)
    throw new ParameterError(`the pixels are ${name} cells, not ${wanted} ones; use regrid`);
  if (name !== "healpix") {
    if (options.ordering)
      throw new ParameterError(`the ${name} grid has one ordering; the choice is for healpix`);
    return (await makeGrid(name, {
      nside,
      centers: name === entry.name ? recorded.centers : undefined,
    })) as Parts["grid"];
  }
  if (H * K * nside ** 2 > 2 ** 53)
    throw new DataError(`nside ${nside} is past the limit of 2^53 cells for a map`);
  const usual = recorded.ordering === "nested" && isPowerOfTwo(nside) ? "nested" : "ring";
  return new HealpixGrid({
    nside,
    H,
    K,
    ordering: checkChoice("ordering", options.ordering ?? usual, ORDERINGS),
  });
}

function producerOf(grid: Parts["grid"], images: readonly Charted[], merger: Merger): Producer {
  if (!(grid instanceof HealpixGrid && images.every(({ chart }) => isFacetAligned(chart))))
    return latticeCells(grid as FamilyGrid, images, merger);
  const placed = images.map(({ raster, chart }) => ({
    raster,
    placements: placementsOf(chart, raster.shape),
  }));
  return facetCells(grid, placed, images[0].raster.encoding, merger);
}

async function listedMap(
  parts: Parts,
  images: readonly Charted[],
  recorded: readonly ColumnLayout[],
  merger: Merger,
  partial: boolean,
): Promise<SkyMap> {
  const stored = images[0].raster.encoding;
  const [coverage, values] = await listedCells(parts.grid, images, merger);
  const layouts = await fittingColumns(
    recorded,
    stored,
    async (write) =>
      write(
        0,
        coverage.count,
        values.map((each) => each.slice()),
      ),
    parts.warnings,
  );
  const columns: Column[] = [];
  const keep = async (_start: number, _count: number, restored: readonly Uint8Array[]): Promise<void> => {
    for (const [i, layout] of layouts.entries())
      columns.push(
        await partialColumn(
          { ...layout, read: bytesReader(restored[i], bytesPer(layout.encoding)) },
          coverage,
        ),
      );
  };
  await restoring(keep, layouts, stored)(0, coverage.count, values);
  return new SkyMap({ ...parts, columns, coverage: partial ? coverage : undefined });
}

/** Integers without a BLANK card cannot say that a cell is missing. */
async function lacksBlanks(encoding: Encoding, produce: Producer, merger: Merger): Promise<boolean> {
  if (isFloat(encoding) || encoding.blank !== undefined) return false;
  await produce(() => undefined, {});
  return merger.incomplete;
}

/** The map whose cells are the pixels of an image, or of several, such as tiles. No value is changed. */
export async function imageToMap(
  input: SkyImage | readonly SkyImage[],
  options: ToMapOptions = {},
): Promise<SkyMap> {
  const given = [input].flat();
  for (const image of given.length > 0 ? given : [undefined]) checkImage(image);
  checkKeys("imageToMap", options, ["ordering", "partial", "grid"]);
  const hdus = given.flatMap((image) => image.hdus).map(withSkyFirst);
  const images = chartAll(hdus);
  const [{ header, wcs }] = hdus;
  const stored = images[0].raster.encoding;
  const own = columnsOfImage(hdus[0], images[0].faces > 1 ? 3 : 2);
  const parts: Parts = {
    grid: await gridOf(images[0].chart, header, options),
    frame: wcs.frame ?? UNKNOWN_FRAME,
    cards: own.cards,
    warnings: [
      ...distinct(hdus.flatMap((image) => [...image.parts.warnings, ...headerNotices(image.wcs)])),
      ...own.warnings,
    ],
    scratch: given[0].parts.scratch,
    close: (): void => {
      for (const image of given) image.close();
    },
  };
  const recorded = own.columns;
  const merger = new Merger(stored, parts.warnings);
  const pixels = images.reduce(
    (total, { raster, faces }) => total + raster.shape[0] * raster.shape[1] * faces,
    0,
  );
  const partial =
    options.partial ??
    (header.string("HPXINDEX") === "EXPLICIT" || pixels <= Math.min(parts.grid.size / 3, MAX_LISTED));
  if (partial) return listedMap(parts, images, recorded, merger, true);
  const produce = producerOf(parts.grid, images, merger);
  if (await lacksBlanks(stored, produce, merger)) return listedMap(parts, images, recorded, merger, false);
  const columns = await fittingColumns(recorded, stored, produce, parts.warnings);
  return deferredMap(parts, columns, (write, job) => produce(restoring(write, columns, stored), job));
}
