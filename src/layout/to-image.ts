import type { ArrayPair } from "../core/batch.ts";
import { checkChoice, checkFinite, checkKeys } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import type { Card } from "../fits/card.ts";
import { Header } from "../fits/header.ts";
import type { Raster } from "../fits/raster.ts";
import { imageCards } from "../fits/write.ts";
import { gridSpec } from "../grid/catalog.ts";
import type { Grid } from "../grid/grid.ts";
import { HealpixGrid } from "../grid/healpix.ts";
import type { LatticeGrid } from "../grid/lattice-grid.ts";
import { unusualColumns } from "../map/left-out.ts";
import { planesFor } from "../map/planes.ts";
import { type ColumnChoices, chooseColumns } from "../map/select.ts";
import { SkyImage } from "../map/sky-image.ts";
import { checkMap, type SkyMap, selectColumns } from "../map/sky-map.ts";
import { versionCard } from "../map/version.ts";
import { wrap360 } from "../sphere/angles.ts";
import { authalicFrame } from "../sphere/authalic-frame.ts";
import { FrameTransform } from "../sphere/frame-transform.ts";
import { type Chart, chartOf } from "../wcs/chart.ts";
import { frameCards } from "../wcs/frame-cards.ts";
import { SEAMS, type Seam } from "../wcs/seam.ts";
import { boxOfCoverage, boxOfPoints, boxOfValues, cropped } from "./crop.ts";
import { doubledCells, ownCells } from "./laid-cells.ts";
import { LAYOUTS, type Layout } from "./layouts.ts";
import { placementsToWrite } from "./placement.ts";
import { type Sheet, sheetWcs } from "./sheet.ts";
import { checkLayout, sheetsOf } from "./sheets.ts";

export interface LayoutOptions {
  /** Default: the first column, with all its planes. Several, or "all", are stacked on a further axis. */
  column?: ColumnChoices;
  /** Default: "rotated" for HEALPix, and its own layout for another grid. */
  layout?: Layout;
  /** For the rotated layout. Default "split", which writes every cell once. */
  seam?: Seam;
  /** The longitude in the middle: a multiple of 360/H. Default 0. */
  center?: number;
  /** Cuts the image down to the part that holds values. */
  crop?: boolean;
}

function checkCenter(center: number, grid: Grid): number {
  const step = 360 / (grid instanceof HealpixGrid ? grid.H : (grid as LatticeGrid).rows.H);
  const steps = checkFinite("center", center) / step;
  if (Math.abs(steps - Math.round(steps)) < 1e-4) return wrap360(Math.round(steps) * step);
  throw new ParameterError(
    (terms) =>
      `a lossless layout can be centered on multiples of ${Number(step.toFixed(4))}°, got ${center}; ${terms.call("project")} allows any center`,
    { code: "options-clash", facts: { step } },
  );
}

function layoutCards({ grid, parts }: SkyMap, layout: Layout, sheets: number): Card[] {
  return [
    { key: "HPXLAYOU", value: layout, comment: "layout of the cells" },
    { key: "HPXGRID", value: gridSpec(grid), comment: "the map's grid" },
    ...(parts.coverage ? [{ key: "HPXINDEX", value: "EXPLICIT", comment: "the map is partial" }] : []),
    ...(layout === "facets" ? [{ key: "HPXPARTS", value: sheets, comment: "HDUs that hold the map" }] : []),
  ];
}

/** The map as an image whose pixels are its cells. No value is changed. */
export async function mapToImage(map: SkyMap, options: LayoutOptions = {}): Promise<SkyImage> {
  checkMap(map);
  checkKeys("mapToImage", options, ["column", "layout", "seam", "center", "crop"]);
  return layoutOf(map, options);
}

/** With `points`, those are what it is cropped to. */
export async function layoutOf(map: SkyMap, options: LayoutOptions, points?: ArrayPair): Promise<SkyImage> {
  const layout = checkLayout(options.layout && checkChoice("layout", options.layout, LAYOUTS), map.grid);
  if (options.seam && layout !== "rotated")
    throw new ParameterError(`the seam is a choice of the rotated layout, not of ${layout}`);
  if (options.crop && (layout === "cube" || layout === "facets"))
    throw new ParameterError(`the ${layout} layout cannot be cropped`);
  const seam = checkChoice("seam", options.seam ?? "split", SEAMS);
  const sheets = sheetsOf(layout, map.grid, seam, checkCenter(options.center ?? 0, map.grid));

  const chosen = selectColumns(map, options.column).parts;
  const { cards, scratch, close, warnings, notes } = chosen;
  const frame = authalicFrame(chosen.frame, map.grid.ellipsoid);
  const doubles = map.grid.name === "healpix" && (layout === "double" || layout === "cube");
  const { grid, columns, coverage, encoding, pixels } = await (doubles ? doubledCells : ownCells)(chosen);
  const stack = planesFor(columns, cards);
  const version = versionCard([...stack.cards, ...frameCards(frame)]);
  const record = [
    ...layoutCards(map, layout, sheets.length),
    ...stack.cards.map((card) => (card.key === version.key ? version : card)),
  ];
  const rasterOf = (sheet: Sheet, i: number): Raster => {
    const wcs = stack.withAxes(sheetWcs(sheet, frame));
    const chart = chartOf(wcs) as Chart;
    const shape = [...sheet.shape, ...stack.shape];
    const name = layout === "facets" ? [{ key: "EXTNAME", value: `FACET${i}` }] : [];
    return {
      header: new Header([...imageCards(shape, encoding), ...wcs.toHeader().cards, ...name, ...record]),
      shape,
      encoding,
      ...pixels(chart, sheet),
    };
  };
  const [whole] = sheets;
  if (options.crop && points)
    sheets[0] = cropped(
      whole,
      boxOfPoints(
        sheetWcs(whole, frame),
        whole,
        new FrameTransform(chosen.frame, frame).convertMany(...points),
      ),
    );
  else if (options.crop) {
    const box =
      coverage && grid instanceof HealpixGrid
        ? boxOfCoverage(
            grid,
            coverage,
            placementsToWrite(chartOf(sheetWcs(whole, frame)) as Chart, whole.shape, whole.seam),
          )
        : await boxOfValues(rasterOf(whole, 0));
    sheets[0] = cropped(whole, box);
  }
  return new SkyImage({
    rasters: sheets.map(rasterOf),
    ...stack.parts,
    shown: { map, columns: chooseColumns(map.parts.columns, options.column).map(({ place }) => place) },
    warnings,
    leftOut: options.column === undefined ? unusualColumns(map.parts.columns, true) : undefined,
    notes,
    scratch,
    close,
    prepare: map.parts.prepare,
  });
}
